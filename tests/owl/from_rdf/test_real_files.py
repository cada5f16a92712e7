"""Published ontologies and test suites are read whole."""

import json
from collections import Counter

import pytest

from owlk_store import formats
from owlk_store.owl import model as m
from owlk_store.owl.from_rdf import read_ontology

ONTOLOGIES = "koala people-pets pizza wine owl2-primer org time gist roberts-family sio galen"


def read_file(path, **options):
    return read_ontology(
        formats.read([path], base="http://example.org/", known=lambda _: True).quads, **options
    )


def counts(items):
    return Counter(type(item) for item in items)


@pytest.mark.parametrize("name", [*ONTOLOGIES.split(), pytest.param("go", marks=pytest.mark.slow)])
def test_ontologies(shared, name):
    manifest = json.loads((shared / "ontologies/manifest.json").read_text("utf-8"))
    [entry] = [entry for entry in manifest if entry["name"] == name]
    reading = read_file(shared / "ontologies" / entry["file"])
    assert (reading.unused, reading.unsupported, reading.warnings) == ([], [], [])
    # The manifest counts neither foaf:Person, which org has only as a domain, nor a contributor's home page.
    extra = name == "org"
    assert counts(reading.entities)[m.Class] == entry["classes"] + extra
    assert counts(reading.entities)[m.NamedIndividual] == entry["individuals"] + extra
    # It leaves out what org and time say with undeclared properties, and counts a repeated axiom once.
    if name in ("people-pets", "pizza", "gist", "roberts-family", "sio", "galen", "go"):
        assert len(reading.ontology.axioms) - len(reading.entities) == entry["logical_axioms"]


def test_w3c_tests(shared):
    files = 0
    for case in json.loads((shared / "w3c-owl2/manifest.json").read_text("utf-8")):
        known = []
        for name in (case["premise"], case["conclusion"], case["nonconclusion"]):
            if name and name.endswith(".rdf"):
                reading = read_file(shared / "w3c-owl2" / case["dir"] / name, known=known)
                assert reading.unsupported == [], case["id"]
                # That one is about a class expression that is in no axiom.
                assert bool(reading.unused) == (case["dir"] == "WebOnt-I5_26-001"), case["id"]
                known = reading.entities
                files += 1
    assert files > 240


def test_a_list_that_ends_in_the_bare_namespace(shared):
    axioms = read_file(shared / "w3c-owl2/New-Feature-Rational-002/premise.rdf").ontology.axioms
    types = [axiom.type for axiom in axioms if isinstance(axiom, m.ClassAssertion)]
    [values] = [one.filler for one in types if isinstance(one, m.DataAllValuesFrom)]
    assert [literal.lexical for literal in values.literals] == ["0.5", "1/2"]


def test_the_thesis_example(shared):
    reading = read_file(shared / "keys/thesis/students.rdf")
    assert counts(reading.ontology.axioms)[m.ICAssertion] == 7
    assert reading.unsupported == []


def test_families(shared):
    reading = read_file(shared / "formats/owl/families.rdf")
    found = counts(reading.ontology.axioms)
    assert (found[m.HasKey], found[m.SubClassOf], found[m.SubPropertyChainOf]) == (1, 8, 2)
    assert (found[m.EquivalentClasses], found[m.DatatypeDefinition]) == (11, 4)
    assert found.total() - found[m.Declaration] == 65


@pytest.mark.parametrize(
    ("file", "classes", "rules"),
    [("obo/bspo-base.owl.gz", 146, 3), ("obo/ro-core.owl.gz", 14, 4), ("owl/bfo-core.rdf.gz", 36, 0)],
)
def test_only_rules_are_left_out(shared, file, classes, rules):
    reading = read_file(shared / "formats" / file)
    assert counts(reading.entities)[m.Class] == classes
    assert ["SWRL rule" in skipped.reason for skipped in reading.unsupported] == [True] * rules
    assert reading.unused == []


@pytest.mark.slow
def test_lubm_data_needs_no_schema(shared):
    reading = read_file(shared / "lubm/lubm1.ttl.gz")
    assert len(reading.ontology.axioms) - len(reading.entities) == 100_543
    assert reading.unused == []
