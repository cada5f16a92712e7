"""Data in the vocabulary and shape of LUBM, with the number of rows that each of its 14 queries has.

python -m benchmarks.generators.lubm 150 --answers answers.json > lubm10.ttl

The answers are counted as the data is made, with no reasoner. 15 departments make a university.
"""

import argparse
import json
import random
import sys
from pathlib import Path

PREFIX = "@prefix ub: <http://www.lehigh.edu/~zhp2/2004/0401/univ-bench.owl#> .\n"
DEPARTMENTS_EACH = 15
DEGREE_UNIVERSITIES = 1000
# The least and most of each rank in a department, and of each member's publications.
RANKS = {
    "FullProfessor": ((7, 10), (15, 20)),
    "AssociateProfessor": ((10, 14), (10, 18)),
    "AssistantProfessor": ((8, 11), (5, 10)),
    "Lecturer": ((5, 7), (0, 5)),
}


def university(number):
    return f"<http://www.University{number}.edu>"


class Department:
    """Writes one department, and adds what it contributes to `answers`."""

    def __init__(self, number, seed, stream, answers):
        self.chance = random.Random(f"{seed} {number}")
        self.stream, self.answers = stream, answers
        self.university, self.place = divmod(number, DEPARTMENTS_EACH)
        self.host = f"Department{self.place}.University{self.university}.edu"
        self.iri = f"<http://www.{self.host}>"
        # The queries name the first department and the first university.
        self.is_first, self.in_first = number == 0, self.university == 0
        self.courses = {"Course": [], "GraduateCourse": []}
        self.teacher = {}
        self.professors = []
        self.publications = []

    def write(self):
        if self.place == 0:
            self.say(university(self.university), "University", name=f'"University{self.university}"')
        parent = university(self.university)
        self.say(self.iri, "Department", name=f'"Department{self.place}"', subOrganizationOf=parent)
        for group in range(self.chance.randint(10, 20)):
            self.say(self.thing(f"ResearchGroup{group}"), "ResearchGroup", subOrganizationOf=self.iri)
            self.count(q11=self.in_first)
        staff = 0
        for rank, (members, papers) in RANKS.items():
            for number in range(self.chance.randint(*members)):
                self.faculty(rank, number, self.chance.randint(*papers))
                staff += 1
        for number in range(self.chance.randint(10 * staff, 12 * staff)):
            self.undergraduate(number)
        for number in range(self.chance.randint(3 * staff, 4 * staff)):
            self.graduate(number)

    def thing(self, name):
        return f"<http://www.{self.host}/{name}>"

    def say(self, subject, kind=None, **values):
        parts = [f"a ub:{kind}"] if kind else []
        parts += [f"ub:{name} {value}" for name, value in values.items()]
        self.stream.write(f"{subject} {' ; '.join(parts)} .\n")

    def count(self, **rows):
        for query, number in rows.items():
            self.answers[query] += number

    def person(self, kind, number, **values):
        name = f"{kind}{number}"
        contact = {"emailAddress": f'"{name}@{self.host}"', "telephone": '"xxx-xxx-xxxx"'}
        self.say(self.thing(name), kind, name=f'"{name}"', **contact, **values)
        self.count(q05=self.is_first)
        return self.thing(name)

    def degrees(self, person, *kinds):
        schools = [self.chance.randrange(DEGREE_UNIVERSITIES) for _ in kinds]
        for kind, school in zip(kinds, schools, strict=True):
            self.say(university(school), "University")
            self.say(person, **{f"{kind}DegreeFrom": university(school)})
        self.count(q13=0 in schools)
        return schools

    def faculty(self, rank, number, papers):
        person = self.person(rank, number, worksFor=self.iri)
        self.degrees(person, "undergraduate", "masters", "doctoral")
        if rank != "Lecturer":
            self.say(person, researchInterest=f'"Research{self.chance.randrange(30)}"')
            self.professors.append(person)
            self.count(q04=self.is_first)
        if (rank, number) == ("FullProfessor", 0):
            self.say(person, headOf=self.iri)
            self.count(q12=self.in_first)
        for kind, courses in self.courses.items():
            for _ in range(self.chance.randint(1, 2)):
                name = f"{kind}{len(courses)}"
                courses.append(self.thing(name))
                self.teacher[courses[-1]] = person
                self.say(courses[-1], kind, name=f'"{name}"')
                self.say(person, teacherOf=courses[-1])
        for paper in range(papers):
            iri = self.thing(f"{rank}{number}/Publication{paper}")
            self.say(iri, "Publication", name=f'"Publication{paper}"', publicationAuthor=person)
            self.publications.append(iri)
        self.count(q03=papers * (self.is_first and (rank, number) == ("AssistantProfessor", 0)))

    def student(self, kind, number, courses, advised):
        person = self.person(kind, number, memberOf=self.iri, takesCourse=" , ".join(courses))
        teachers = [self.teacher[course] for course in courses]
        self.count(q06=1, q08=self.in_first)
        self.count(q07=self.is_first * teachers.count(self.thing("AssociateProfessor0")))
        if advised:
            advisor = self.chance.choice(self.professors)
            self.say(person, advisor=advisor)
            self.count(q09=teachers.count(advisor))
        return person

    def undergraduate(self, number):
        courses = self.chance.sample(self.courses["Course"], self.chance.randint(2, 4))
        self.student("UndergraduateStudent", number, courses, advised=self.chance.random() < 0.2)
        self.count(q14=1)

    def graduate(self, number):
        courses = self.chance.sample(self.courses["GraduateCourse"], self.chance.randint(1, 3))
        person = self.student("GraduateStudent", number, courses, advised=True)
        takes_first = self.is_first and self.thing("GraduateCourse0") in courses
        [school] = self.degrees(person, "undergraduate")
        self.count(q01=takes_first, q10=takes_first, q02=school == self.university)
        job = self.chance.random()
        if job < 0.22:
            course = self.chance.choice(self.courses["Course"])
            self.say(person, "TeachingAssistant", teachingAssistantOf=course)
        elif job < 0.5:
            self.say(person, "ResearchAssistant")
        for paper in self.chance.sample(self.publications, self.chance.randint(0, 5)):
            self.say(paper, publicationAuthor=person)


def write(stream, departments, seed=0):
    """Write the data as Turtle, and return the number of rows of each query."""
    answers = {f"q{number:02}": 0 for number in range(1, 15)}
    stream.write(PREFIX)
    for number in range(departments):
        Department(number, seed, stream, answers).write()
    return answers


def main():
    parser = argparse.ArgumentParser(description="Write LUBM-shaped data as Turtle.")
    parser.add_argument("departments", type=int, help="15 make one university, about 100,000 triples")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--answers", type=Path, help="write each query's number of rows here, as JSON")
    options = parser.parse_args()
    if options.departments < 1:
        parser.error("at least one department is needed")
    answers = write(sys.stdout, options.departments, options.seed)
    if options.answers:
        options.answers.write_text(json.dumps(answers, indent=1) + "\n")


if __name__ == "__main__":
    main()
