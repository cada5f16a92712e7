"""Whole commands on real ontologies."""

import csv
import gzip

import pytest

NOTHING = "http://www.w3.org/2002/07/owl#Nothing"
ANSWERS = """
SELECT ?relation ?a ?b {
  { ?a rdfs:subClassOf ?b BIND ("subsumptions" AS ?relation) } UNION { ?a a ?b BIND ("types" AS ?relation) }
  FILTER (isIRI(?a) && isIRI(?b) && ?a != ?b && (?b = owl:Nothing || !STRSTARTS(STR(?b), "http://www.w3.org/")))
}"""


def expected(shared, name, relation):
    with gzip.open(shared / "ontologies" / f"{name}.{relation}.tsv.gz", "rt", encoding="utf-8") as file:
        return sorted(tuple(line.rstrip("\n").split("\t")) for line in file)


@pytest.mark.parametrize("name", ["koala", "people-pets", "pizza"])
def test_query_gives_the_expected_subsumptions_and_types(owlk, shared, name):
    done = owlk("query", shared / "ontologies" / f"{name}.owl", "--reason", ANSWERS, "--format", "csv")
    rows = list(csv.reader(done.stdout.splitlines()))
    assert sorted((a, b) for relation, a, b in rows if relation == "types") == expected(shared, name, "types")
    # The file of an unsatisfiable class asserts some superclasses; the reference lists owl:Nothing alone.
    empty = {a for _, a, b in rows if b == NOTHING}
    found = [
        (a, b) for relation, a, b in rows if relation == "subsumptions" and (a not in empty or b == NOTHING)
    ]
    assert sorted(found) == expected(shared, name, "subsumptions")


def test_classify_gives_the_direct_edges_as_the_named_query_does(owlk, shared):
    path = shared / "ontologies" / "pizza.owl"
    edges = {
        tuple(line.split("\t")) for line in owlk("classify", path, "--format", "tsv").stdout.splitlines()
    }
    closure = set(expected(shared, "pizza", "subsumptions"))
    classes = {parent for _, parent in closure}

    def strictly(sub, parent):
        return (sub, parent) in closure and (parent, sub) not in closure

    assert edges == {
        (a, b) for a, b in closure if not any(strictly(a, c) and strictly(c, b) for c in classes)
    }
    rows = owlk("query", path, "--reason", "@hierarchy", "--format", "csv").stdout.splitlines()[1:]
    assert set(map(tuple, csv.reader(rows))) == edges


def test_the_misspelt_keys_of_the_thesis(owlk, shared):
    warnings = owlk("check", shared / "keys" / "thesis" / "students.rdf").stderr.splitlines()
    assert len(warnings) == 3
    for number in (55, 63, 71):
        assert any(f"is_identified_by{number}" in w and f"is_identified_by_{number}" in w for w in warnings)
