"""Explanations of triples and of inconsistencies, as users get them."""

import json
import random

import pyoxigraph
import pytest

from owlk_store import formats
from owlk_store.errors import InputError, TimeLimitError, UndecidedError
from owlk_store.inference import infer
from owlk_store.inference.explanation import explain
from owlk_store.monitor import Monitor
from owlk_store.owl import model as m
from owlk_store.owl.from_rdf import read_ontology
from owlk_store.reasoner import Reasoner
from owlk_store.reasoner.entailment import entails_axiom

SOURCE = """
:Cat rdfs:subClassOf :Pet ; rdfs:label "cat"@en, "Katze"@de .
:Pet rdfs:subClassOf :Animal ; rdfs:label "pet" .
:Animal owl:disjointWith :Plant .  :Moggy owl:equivalentClass :Cat .  :Triffid rdfs:subClassOf :Pet, :Plant .
:owns rdfs:subPropertyOf :keeps ; rdfs:range :Pet .
:keeps rdfs:subPropertyOf :knows ; rdfs:domain :Person ; owl:equivalentProperty :holds .
:chip rdfs:subPropertyOf :code .  :Animal owl:hasKey (:chip) .
:tom a :Cat ; :chip 7 .  :ann :owns :felix .  :felix :chip 07 .  :fern a :Plant .
"""
CLASH = """
:key a owlk:ICAssertion ; owlk:onClass :P ; owlk:byProperty :id .
:a a :P ; :id 1 ; owl:differentFrom :b .  :b a :P ; :id 1 .  :c a :P ; :id 2 .
"""


@pytest.fixture
def why(turtle, names):
    def ask(source, triple=None, **options):
        return explain(turtle(source), triple and turtle(triple + " .")[0].triple, names=names, **options)

    return ask


@pytest.mark.parametrize(
    ("triple", "lines"),
    [
        (":tom a :Animal", [":tom Type :Cat", ":Cat SubClassOf :Pet", ":Pet SubClassOf :Animal"]),
        (":Cat rdfs:subClassOf :Animal", [":Cat SubClassOf :Pet", ":Pet SubClassOf :Animal"]),
        (":Cat owl:equivalentClass :Moggy", [":Moggy EquivalentTo :Cat"]),
        (":Pet owl:disjointWith :Plant", [":Pet SubClassOf :Animal", ":Animal DisjointWith :Plant"]),
        (":owns rdfs:subPropertyOf :knows", [":owns SubPropertyOf :keeps", ":keeps SubPropertyOf :knows"]),
        (":holds owl:equivalentProperty :keeps", [":keeps EquivalentTo :holds"]),
        (":owns rdfs:domain :Person", [":owns SubPropertyOf :keeps", ":keeps Domain :Person"]),
        (":owns rdfs:range :Animal", [":owns Range :Pet", ":Pet SubClassOf :Animal"]),
        (":ann :keeps :felix", [":ann :owns :felix", ":owns SubPropertyOf :keeps"]),
        (":tom :code 7", [":tom :chip 7", ":chip SubPropertyOf :code"]),
        (":tom a owl:Thing", []),
    ],
)
def test_each_kind_of_triple(why, triple, lines):
    found = why(SOURCE, triple)
    assert found
    assert (found.lines, found.minimal, found.asserted, found.inconsistent) == (lines, True, False, False)


def test_equality_and_difference(why):
    same = why(SOURCE, ":tom owl:sameAs :felix")
    assert (len(same.lines), same.lines[0], same.lines[-1]) == (8, ":tom Type :Cat", ":Animal HasKey :chip")
    assert set(same.individuals) == {f"http://example.org/{name}" for name in ("tom", "felix", "ann")}
    assert not why(SOURCE, ":tom owl:sameAs :felix", keys=False)
    assert why(SOURCE, ":tom owl:differentFrom :fern").lines[-1] == ":Animal DisjointWith :Plant"


def test_an_unsatisfiable_class(why):
    found = why(SOURCE, ":Triffid rdfs:subClassOf owl:Nothing")
    assert found.summary == ":Triffid is unsatisfiable (it can have no instance) because:"
    assert (len(found.lines), found.lines[-1]) == (4, ":Animal DisjointWith :Plant")


def test_an_asserted_triple_explains_itself(why):
    found = why(SOURCE + ":Cat rdfs:subClassOf :Animal .", ":Cat rdfs:subClassOf :Animal")
    assert (found.asserted, found.lines) == (True, [":Cat SubClassOf :Animal"])
    assert why(SOURCE, ':Pet rdfs:label "pet"').lines == [':Pet rdfs:label "pet"']


def test_what_does_not_hold(why):
    found = why(SOURCE, ":fern a :Cat")
    assert not found
    assert str(found) == ":fern rdf:type :Cat does not follow from the source."
    assert why(SOURCE, ":tom a :Animl").notes == ["The source never mentions :Animl."]
    assert "states no axiom" in str(why(SOURCE, ':Pet rdfs:label "dog"'))
    assert not why(SOURCE)
    assert "is consistent" in str(why(SOURCE))


def test_an_inconsistency(why):
    assert str(why(CLASH)).splitlines() == [
        "The source is inconsistent. These axioms cannot all hold:",
        "  :a Type :P",
        "  :a :id 1",
        "  :b Type :P",
        "  :b :id 1",
        "  Key :key: :P IdentifiedBy :id",
        "  :a DifferentFrom :b",
        "Individuals involved: :a, :b",
    ]
    found = why(CLASH, ":c a :P", focus=[pyoxigraph.NamedNode("http://example.org/b")])
    assert "every triple follows" in found.summary
    data = json.loads(json.dumps(found.to_json()))
    assert (data["holds"], data["inconsistent"], data["axioms"]) == (True, True, why(CLASH).lines)


def test_labels(why):
    assert why(SOURCE, ":tom a :Pet", labels=True).lines == [":tom Type 'cat'", "'cat' SubClassOf 'pet'"]
    twins = why(SOURCE + ':tom rdfs:label "pet" .', ":tom a :Pet", labels=True)
    assert twins.lines == [":tom Type 'cat'", "'cat' SubClassOf :Pet"]


def test_a_blank_node_is_the_one_in_the_source(why):
    source = SOURCE + "_:x a :Cat . _:y a :Plant . _:r owl:onProperty :keeps ; owl:someValuesFrom :Pet ."
    assert why(source, "_:x a :Pet").lines == ["_:x Type :Cat", ":Cat SubClassOf :Pet"]
    assert not why(source, "_:y a :Pet")
    assert why(source, ":ann a _:r").summary == ":ann Type :keeps some :Pet holds because:"
    with pytest.raises(InputError, match="no such blank node"):
        why(source, "_:z a :Pet")


def test_an_axiom_that_is_cut_down_says_so(why):
    found = why("[] a owl:AllDisjointClasses ; owl:members (:A :B :C :D) . :x a :B, :D .")
    assert found.lines[-1] == ":B DisjointWith :D"
    assert found.notes[0] == "Axiom 3 has 4 members in the source; these 2 are enough."


def test_unsupported_axioms(why):
    source = SOURCE + ":near a owl:TransitiveProperty, owl:FunctionalProperty ."
    with pytest.raises(UndecidedError, match=":near"):
        why(source, ":tom a :Pet")
    found = why(source, ":tom a :Pet", ignore_unsupported=True)
    assert len(found.lines) == 2
    assert any("may be incomplete" in warning for warning in found.warnings)
    assert not why(source, ":fern a :Pet", ignore_unsupported=True)


def test_a_search_that_is_cut_short_says_so(why):
    def progress(stage, done, total):
        if stage == "explaining" and done > 2:
            raise TimeLimitError("time is up")

    found = why(SOURCE, ":tom a :Pet", monitor=Monitor(progress=progress))
    assert found
    assert not found.minimal
    assert "may not be needed: the time limit" in str(found)


def check(found, holds):
    assert found.minimal
    assert holds(found.axioms)
    for place in range(len(found.axioms)):
        assert not holds(found.axioms[:place] + found.axioms[place + 1 :])


@pytest.mark.parametrize("number", range(28))
def test_key_cases(shared, number):
    case = json.loads((shared / "keys/reasoning/manifest.json").read_text("utf-8"))[number]
    found = explain(formats.read([shared / "keys/reasoning" / case["file"]]).quads, monitor=Monitor(60))
    assert bool(found) == found.inconsistent == (not case["consistent"])
    if found:
        check(found, lambda axioms: not Reasoner(axioms).is_consistent())


@pytest.mark.parametrize(
    "file",
    [
        *("koala.owl", "people-pets.owl", "pizza.owl", "org.ttl", "time.ttl", "owl2-primer.owl", "gist.ttl"),
        *(pytest.param(file, marks=pytest.mark.slow) for file in ("wine.owl", "sio.owl.gz")),
    ],
)
def test_inferred_triples_of_real_ontologies(shared, file):
    quads = list(formats.read([shared / "ontologies" / file]).quads)
    entities = read_ontology(quads).entities
    by_predicate = {}
    for triple in sorted(infer(quads).triples, key=str):
        by_predicate.setdefault(triple.predicate.value, []).append(triple)
    rng = random.Random(0)
    groups = sorted(by_predicate.values(), key=len, reverse=True)[:5]
    assert groups
    for triple in (one for group in groups for one in rng.sample(group, min(3, len(group)))):
        stated = read_ontology([triple], known=entities).ontology.axioms
        (conclusion,) = [axiom for axiom in stated if not isinstance(axiom, m.Declaration)]
        found = explain(quads, triple, monitor=Monitor(60))
        assert found, triple
        check(found, lambda axioms, conclusion=conclusion: entails_axiom(axioms, conclusion))
