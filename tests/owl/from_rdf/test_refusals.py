"""Nothing is skipped in silence, and the limits hold."""

# ruff: noqa: E501 - one case to a line

import gc

import pytest

from owlk_store.errors import TimeLimitError
from owlk_store.monitor import Monitor
from owlk_store.owl import model as m
from owlk_store.owl.from_rdf import MAX_DEPTH
from owlk_store.owl.rendering import render

SUB = ":A rdfs:subClassOf "

UNSUPPORTED = [
    (SUB + "[ a owl:Restriction ; owl:someValuesFrom :B ] .", "a restriction has no owl:onProperty"),
    (SUB + "[ owl:onProperty :p , :q ; owl:someValuesFrom :B ] .", "2 values of owl:onProperty"),
    (SUB + "[ owl:onProperty :p ] .", "no filler, value or cardinality"),
    (SUB + "[ owl:onProperty :p ; owl:minCardinality -1 ] .", "-1 on :p is not a non-negative integer"),
    (SUB + "[ owl:onProperty :p ; owl:minCardinality 1.5 ] .", "not a non-negative integer"),
    (SUB + "[ owl:onProperty :p ; owl:minCardinality :one ] .", "not a non-negative integer"),
    (SUB + "[ owl:onProperty :p ; owl:maxQualifiedCardinality 1 ] .", "needs one owl:onClass"),
    (SUB + "[ owl:onProperty :p ; owl:maxCardinality 1 ; owl:onclass :B ] .", "owl:onclass, which is not a term"),
    (SUB + "[ owl:onProperty :p ; owl:hasSelf false ] .", "not true"),
    (SUB + "[ owl:onProperties (:u :v) ; owl:someValuesFrom xsd:int ] .", "several properties"),
    (SUB + "[ owl:onProperty :p ; owl:cardinality 1 ] . :a :p :b , 1 .", "declare it"),
    (SUB + "[ owl:onProperty rdf:type ; owl:hasValue :B ] .", "rdf:type is reserved"),
    (SUB + "[ a owl:Class ] .", "nothing says which"),
    (SUB + "[ owl:unionOf (:B :C) ; owl:complementOf :D ] .", "2 class expressions at once"),
    (SUB + "[ owl:unionOf :B ] .", ":B stands where a list should"),
    (SUB + "[ owl:unionOf [ rdf:first :B ; rdf:rest :C ] ] .", "ends in :C"),
    (SUB + "[ owl:unionOf [ rdf:first :B , :C ; rdf:rest () ] ] .", "2 rdf:first"),
    (SUB + "[ owl:unionOf _:l ] . _:l rdf:first :B ; rdf:rest _:l .", "runs in a circle"),
    (SUB + "_:x . _:x owl:complementOf [ owl:unionOf (:B _:x) ] .", "contains itself"),
    (SUB + '"B" .', '"B" stands where a class should'),
    (SUB + "xsd:int .", "the datatype xsd:int stands where a class should"),
    (":a a [ owl:oneOf (:b 1) ] .", "1 stands where an individual should"),
    (":A owl:onProperty :p .", "no filler"),
    (":p rdfs:subPropertyOf _:q . _:q owl:inverseOf _:q .", "defined by itself"),
    (":p rdfs:subPropertyOf rdfs:subClassOf .", "reserved"),
    (":p owl:propertyChainAxiom () .", "empty"),
    (":u rdfs:range [ owl:onDatatype xsd:int ; owl:withRestrictions ([ :least 1 ]) ] .", "not a facet"),
    ("xsd:int owl:equivalentClass [ owl:oneOf (1) ] .", "built in"),
    ("[] a owl:AllDisjointClasses .", "no lists of owl:members"),
    ("[] owl:members (:A :B) .", "type or rest is missing"),
    ("[] a owl:NegativePropertyAssertion ; owl:sourceIndividual :a ; owl:assertionProperty :p .", "needs one"),
    (
        ':x a swrl:Variable . [] a swrl:Imp ; rdfs:label "r" ; '
        "swrl:body ([ a swrl:ClassAtom ; swrl:classPredicate :A ; swrl:argument1 :x ]) ; "
        "swrl:head ([ a swrl:ClassAtom ; swrl:classPredicate :B ; swrl:argument1 :x ]) .",
        'the SWRL rule "r" (:A -> :B)',
    ),
]  # fmt: skip

BAD_KEYS = [
    (":k a owlk:ICAssertion ; owlk:onClass :C .", "no property"),
    (":k owlk:byProperty :p .", "no values of owlk:onClass"),
    (":k a owlk:ICAssertion ; owlk:onClass :C , :D ; owlk:byProperty :p .", "2 values of owlk:onClass"),
    (
        ":k a owlk:ICAssertion ; owlk:onClass :C ; owlk:byProperty :p ; owlk:byproperty :q .",
        "owlk:byproperty",
    ),
    (':k a owlk:ICAssertion ; owlk:onClass :C ; owlk:byProperty "p" .', '"p" stands where a property should'),
    (":C owl:hasKey :p .", "where a list should"),
    (":C owl:hasKey () .", "no property"),
]

UNUSED = [
    (":p rdfs:Domain :C .", "rdfs:Domain is not a term of OWL; did you mean rdfs:domain?"),
    (":A owl:subClassOf :B .", "did you mean rdfs:subClassOf?"),
    (":p a owl:TransitivProperty .", "did you mean owl:TransitiveProperty?"),
    ("[] owl:complementOf :A .", "not part of any axiom"),
    (':a a "C" .', "only an IRI or a blank node can be a class"),
    (':a owl:sameAs "b" .', "only an IRI or a blank node can be an individual"),
    (":a :says <<( :b :p :c )>> .", "triple terms"),
    ("rdfs:subClassOf a owl:TransitiveProperty .", "the vocabulary of RDF or OWL itself"),
    ("[] a owl:AllDifferent ; owl:members (:a) .", "fewer than two"),
    (
        "[] a owl:Axiom ; owl:annotatedSource :A ; owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget :B .",
        ":A rdfs:subClassOf :B, which is not asserted",
    ),
]  # fmt: skip


@pytest.mark.parametrize(("text", "reason"), UNSUPPORTED + BAD_KEYS)
def test_unsupported(read, lines, text, reason):
    reading = read(text)
    [skipped] = reading.unsupported
    assert reason in skipped.reason
    assert skipped.is_key == ((text, reason) in BAD_KEYS)
    assert [line for line in lines(reading) if "PropertyAssertion" not in line] == []


@pytest.mark.parametrize(("text", "reason"), UNUSED)
def test_unused(read, lines, text, reason):
    reading = read(text)
    [skipped] = reading.unused
    assert reason in skipped.reason
    assert (lines(reading), reading.unsupported) == ([], [])


def test_a_fault_costs_only_the_axioms_that_have_it(read, lines):
    reading = read(
        SUB + "_:bad , :B , [ owl:unionOf (_:good _:bad) ] , _:good . _:good owl:complementOf :C ."
    )
    assert len(reading.unsupported) == 2
    assert lines(reading) == ["SubClassOf| :A SubClassOf :B", "SubClassOf| :A SubClassOf not :C"]


def nested(depth, operands=":B _:n{}"):
    links = "".join(f"_:n{level} owl:unionOf ({operands.format(level + 1)}) ." for level in range(depth - 1))
    return f"{SUB} _:n0 . {links} _:n{depth - 1} owl:complementOf :C ."


def test_the_deepest_expression_can_be_hashed_compared_and_written(read):
    first, second = (read(nested(MAX_DEPTH)).ontology.axioms[-1] for _ in range(2))
    assert isinstance(first, m.SubClassOf)
    assert len({first, second}) == 1
    assert render(first).count(" or ") == MAX_DEPTH - 1


@pytest.mark.parametrize("depth", [MAX_DEPTH + 1, 5000])
def test_a_deeper_expression_is_refused(read, depth):
    [skipped] = read(nested(depth)).unsupported
    assert f"more than {MAX_DEPTH} deep" in skipped.reason


def test_sharing_that_doubles_at_each_level_is_refused(read):
    [skipped] = read(nested(60, "_:n{0} _:n{0}")).unsupported
    assert "terms when written out" in skipped.reason


def test_a_list_of_100_000_members(read):
    members = " ".join(f":i{number}" for number in range(100_000))
    axiom = read(f":A owl:oneOf ({members}) .").ontology.axioms[-1]
    assert len(axiom.operands[1].individuals) == 100_000


def test_the_time_limit_stops_it_and_the_collector_comes_back(read):
    with pytest.raises(TimeLimitError):
        read(":a a :C .", monitor=Monitor(timeout=0))
    assert gc.isenabled()
