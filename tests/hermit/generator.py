"""Random ontologies with a larger TBox than those of tests/oracles, and ABoxes full of look-alikes."""

import random

from owlk_store.owl import model as m
from owlk_store.owl.vocabulary import XSD
from tests.oracles import signature as s

VALUES = {
    "integer": ["0", "1", "2", "5"],
    "decimal": ["0.5", "1.0", "2.5"],
    "double": ["0.5", "1.0", "2.5"],
    "dateTime": ["2001-01-01T00:00:00Z", "2002-01-01T00:00:00Z"],
    "string": ["a", "ab", "abc"],
    "boolean": ["true", "false"],
}


def ontology(seed):
    return _Generator(random.Random(seed)).axioms()


def _names(kind, stem, count):
    return [kind(f"{s.NAMESPACE}{stem}{n}") for n in range(count)]


class _Generator:
    def __init__(self, rng):
        self.rng, self.any = rng, rng.choice
        self.horn, self.nominals, self.inverses, self.counting, self.data = (
            rng.random() < odds for odds in (0.4, 0.35, 0.7, 0.6, 0.45)
        )
        self.largest = 12 if rng.random() < 0.1 else 4
        self.classes = _names(m.Class, "C", rng.randint(6, 15))
        self.simple_roles = _names(m.ObjectProperty, "p", rng.randint(2, 4))
        self.complex_roles = _names(m.ObjectProperty, "t", self.any([0, 0, 1, 2, 4]))
        self.attributes = _names(m.DataProperty, "v", 2)
        self.datatypes = {p: self.any(list(VALUES)) for p in self.attributes}
        self.individuals = _names(m.NamedIndividual, "i", self.any([3, 6, 12, 20, 30]))

    def pick(self, *options):
        """Call one of the functions, each of which follows its weight."""
        return self.rng.choices(options[1::2], options[::2])[0]()

    def name(self):
        return self.any(self.classes)

    def two(self, items):
        return tuple(self.rng.sample(items, 2))

    def directed(self, role):
        return m.ObjectInverseOf(role) if self.inverses and self.rng.random() < 0.25 else role

    def simple(self):
        return self.directed(self.any(self.simple_roles))

    def role(self):
        return self.directed(self.any(self.simple_roles + self.complex_roles))

    def value(self, attribute):
        name = self.datatypes[attribute]
        return m.Literal(self.any(VALUES[name]), XSD + name)

    def range(self, attribute):
        name = self.datatypes[attribute]
        if name == "boolean" or self.rng.random() < 0.2:
            return self.any([s.datatype(name), m.DataOneOf((self.value(attribute),))])
        if name == "string":
            facets = [(XSD + self.any(["minLength", "maxLength"]), s.literal(self.any("123")))]
        else:
            ends = self.any([["min"], ["max"], ["min", "max"]])
            facets = [
                (XSD + end + self.any(["Inclusive", "Exclusive"]), self.value(attribute)) for end in ends
            ]
        return m.DatatypeRestriction(s.datatype(name), tuple(facets))

    def concept(self, depth, side):
        """In a Horn ontology, the side (`sub`, `sup` or `both`) limits what may be built."""
        if depth == 0:
            return self.name()
        full, attribute = not self.horn, self.any(self.attributes)
        sup, number = full or side == "sup", self.rng.randint(1, self.largest)
        few, most = self.individuals[:3], number if full else 1

        def part():
            return self.concept(self.rng.randrange(depth), side)

        def filler():
            return self.any([s.THING, self.name(), self.name()])

        return self.pick(
            3, self.name,
            4, lambda: m.ObjectIntersectionOf((self.name(), part())),
            6, lambda: m.ObjectSomeValuesFrom(self.role(), part()),
            3 * sup, lambda: m.ObjectAllValuesFrom(self.role(), part()),
            2 * (full or side == "sub"), lambda: m.ObjectUnionOf((self.name(), part())),
            0.7 * sup, lambda: m.ObjectComplementOf(self.name()),
            0.2, lambda: m.ObjectHasSelf(self.simple()),
            self.nominals, lambda: m.ObjectHasValue(self.role(), self.any(few)),
            0.5 * self.nominals, lambda: m.ObjectOneOf(self.two(few) if full else (self.any(few),)),
            sup * self.counting, lambda: m.ObjectMinCardinality(number, self.simple(), filler()),
            sup * self.counting, lambda: m.ObjectMaxCardinality(most, self.simple(), filler()),
            0.4 * full * self.counting, lambda: m.ObjectExactCardinality(number, self.simple(), filler()),
            2 * self.data, lambda: m.DataSomeValuesFrom(attribute, self.range(attribute)),
            0.7 * sup * self.data, lambda: m.DataAllValuesFrom(attribute, self.range(attribute)),
            0.3 * sup * self.data, lambda: m.DataMinCardinality(2, attribute, self.range(attribute)),
        )  # fmt: skip

    def axiom(self):
        attribute = self.any(self.attributes)
        return self.pick(
            10, lambda: m.SubClassOf(self.name(), self.concept(2, "sup")),
            6, lambda: m.EquivalentClasses((self.name(), self.concept(2, "both"))),
            3, lambda: m.SubClassOf(self.concept(2, "sub"), self.concept(1, "sup")),
            0.5, lambda: m.DisjointClasses(self.two(self.classes)),
            1, lambda: self.any([m.ObjectPropertyDomain, m.ObjectPropertyRange])(self.role(), self.name()),
            1, lambda: m.SubObjectPropertyOf(self.simple(), self.role()),
            0.5 * self.inverses, lambda: m.InverseObjectProperties(*self.two(self.simple_roles)),
            self.counting, lambda: m.FunctionalObjectProperty(self.simple()),
            0.4, lambda: m.HasKey(self.name(), (attribute if self.data else self.simple(),)),
            0.5 * self.data, lambda: m.FunctionalDataProperty(attribute),
            0.2 * self.data, lambda: m.SubDataPropertyOf(*self.two(self.attributes)),
        )  # fmt: skip

    def chains(self):
        """Regular, because each property is made of itself, at one end, and of earlier ones."""
        for place, role in enumerate(self.complex_roles):
            lower = self.simple_roles + self.complex_roles[:place] * 2
            first, second, third = (self.directed(self.any(lower)) for _ in range(3))
            yield m.SubPropertyChainOf(self.any([(first, second), (first, second, third)]), role)
            if self.rng.random() < 0.6:
                yield m.SubPropertyChainOf(self.any([(role, role), (role, third), (third, role)]), role)

    def assertions(self):
        """Individuals of one kind have the same class and property, so most of them look alike."""
        kinds = [(self.name(), self.role(), self.any(self.individuals), self.rng.random()) for _ in range(3)]
        for place, one in enumerate(self.individuals):
            name, role, hub, shape = self.any(kinds)
            yield m.ClassAssertion(name, one)
            if shape < 0.7:
                yield m.ObjectPropertyAssertion(
                    role, one, hub if shape < 0.35 else self.individuals[place - 1]
                )
            if self.data and shape > 0.5:
                yield m.DataPropertyAssertion(self.attributes[0], one, self.value(self.attributes[0]))
        for _ in range(self.rng.randint(0, 3)):
            pair = self.two(self.individuals)
            yield self.any([
                m.ClassAssertion(self.concept(2, "sup"), pair[0]),
                m.ObjectPropertyAssertion(self.role(), *pair),
                m.DifferentIndividuals(pair),
                m.SameIndividual(pair),
            ])  # fmt: skip

    def axioms(self):
        count = self.rng.randint(10, min(40, 3 * len(self.classes)))
        found = [*self.chains()]
        found += [self.axiom() for _ in range(count - len(found))]
        return found + (list(self.assertions()) if self.rng.random() < 0.8 else [])
