"""Small ontologies, in unusual spellings, that are consistent until one more statement is added."""

import pytest

from owlk_store.monitor import Monitor
from owlk_store.owl.from_rdf import read_ontology
from owlk_store.reasoner import Reasoner
from tests.conformance.test_small_cases import denial, facets, on, parse, values

APART = "[] a owl:AllDifferent ; owl:members ( :a :b :c ) ."


def typed(text, name):
    return f'"{text}"^^xsd:{name}'


def one_value(first, same, other):
    return f":p a owl:FunctionalProperty . :a :p {first} , {same} .", f":a :p {other} ."


def holds(count, data_range):
    premise = f":p rdfs:range {data_range} . :a a {on('p', f'minCardinality {count}')} ."
    return premise, f":a a {on('p', f'minCardinality {count + 1}')} ."


NOON, ONE = typed("2020-01-01T12:00:00Z", "dateTime"), typed("2020-01-01T13:00:00+01:00", "dateTime")
CASES = {
    "a world of two": ("owl:Thing owl:oneOf ( :a :b ) .", APART),
    "an empty world": (":A owl:equivalentClass owl:Thing .", ":A owl:equivalentClass owl:Nothing ."),
    "an empty enumeration": (":A owl:oneOf () .", "[] a :A ."),
    "an empty union": (":A a owl:Class ; owl:unionOf () .", "[] a :A ."),
    "an empty intersection": (":A a owl:Class ; owl:intersectionOf () .", "[] a [ owl:complementOf :A ] ."),
    "a union of one": (":A owl:unionOf ( :B ) . :a a :A .", ":a a [ owl:complementOf :B ] ."),
    "two enumerations of one class": (":A owl:oneOf ( :a :b ) , ( :c ) .", ":a owl:differentFrom :b ."),
    "typed list cells": (
        ":A owl:oneOf [ a rdf:List ; rdf:first :a ; rdf:rest rdf:nil ] . :b a :A .",
        ":a owl:differentFrom :b .",
    ),
    "a restriction that is also typed a class": (
        ":a a [ a owl:Class , rdfs:Class , owl:Restriction ;"
        'owl:onProperty :r ; owl:cardinality "00"^^xsd:int ] .',
        ":a :r [] .",
    ),
    "a restriction with a name": (
        ":A a owl:Restriction ; owl:onProperty :r ; owl:hasValue :b . :a :r :b .",
        ":a a [ owl:complementOf :A ] .",
    ),
    "a shared blank class": (
        "_:c owl:unionOf ( :A :B ) . :C rdfs:subClassOf _:c . :D owl:disjointWith _:c . :a a :C .",
        ":a a :D .",
    ),
    "an axiom between blank classes": (
        f"{on('r', 'hasValue :b')} owl:disjointWith {on('s', 'hasValue :b')} . :a :r :b .",
        ":a :s :b .",
    ),
    "a class disjoint with itself": (":A owl:disjointWith :A .", "[] a :A ."),
    "a property disjoint with itself": (":r owl:propertyDisjointWith :r .", ":a :r :b ."),
    "different from itself": (":a owl:differentFrom :b .", ":a owl:differentFrom :a ."),
    "a member twice": (APART, "[] a owl:AllDifferent ; owl:distinctMembers ( :a :a ) ."),
    "a class twice": (":a a :A .", "[] a owl:AllDisjointClasses ; owl:members ( :A :A ) ."),
    "its own inverse": (":r owl:inverseOf :r ; a owl:AsymmetricProperty .", ":a :r :b ."),
    "an axiom on an inverse": (
        "[ owl:inverseOf :r ] a owl:FunctionalProperty . :a :r :c . :b :r :c .",
        APART,
    ),
    "an inverse in a chain": (
        ":t owl:propertyChainAxiom ( :r [ owl:inverseOf :r ] ) . :a :r :c ."
        + denial(":a", "t", "targetIndividual :b"),
        ":b :r :c .",
    ),
    "reflexive and irreflexive": (":r a owl:ReflexiveProperty .", ":r a owl:IrreflexiveProperty ."),
    "the top property": (
        ":a a " + on("r", "allValuesFrom :A") + " .",
        denial(":a", "r", "targetIndividual :b") + "owl:topObjectProperty rdfs:subPropertyOf :r .",
    ),
    "the bottom data property": (":p rdfs:subPropertyOf owl:bottomDataProperty .", ":a :p 1 ."),
    "a qualified data cardinality": (
        f':a a {on("p", "maxQualifiedCardinality 1 ; owl:onDataRange xsd:string")} ; :p "x" , 1 , "x"@en .',
        ':a :p "y" .',
    ),
    "a denied value in another spelling": (denial(":a", "p", "targetValue 1") + ":a :p 1e0 .", ":a :p 1.0 ."),
    "an annotated assertion": (
        ":a a :A . [] a owl:Axiom ; owl:annotatedSource :a ; owl:annotatedProperty rdf:type ;"
        'owl:annotatedTarget :A ; rdfs:comment "x" .',
        ":A rdfs:subClassOf owl:Nothing .",
    ),
    "annotations assert nothing": (
        ":n a owl:AnnotationProperty ; rdfs:range owl:Nothing ; rdfs:domain :A ."
        ":a :n :b ; a [ owl:complementOf :A ] .",
        ":b a owl:Nothing .",
    ),
    "hasKey spares the unnamed": (
        ":A owl:hasKey ( :p ) . :a a :A ; :p 1 ; owl:differentFrom _:x . _:x a :A ; :p 1 .",
        "_:x owl:sameAs :b .",
    ),
    "signed zeros": one_value(typed("0", "float"), typed("0.0", "float"), typed("-0", "float")),
    "not a number": one_value(typed("NaN", "double"), typed("NaN", "double"), typed("NaN", "float")),
    "rounded floats": one_value(
        typed("16777216", "float"), typed("16777217", "float"), typed("16777218", "float")
    ),
    "thirds": one_value('"1/3"^^owl:rational', '"2/6"^^owl:rational', "0.3333333333333333"),
    "offsets": one_value(NOON, typed("2020-01-01T12:00:00+00:00", "dateTimeStamp"), ONE),
    "booleans": holds(2, "xsd:boolean"),
    "bytes of both signs": holds(128, "xsd:byte , xsd:unsignedInt"),
    "both zeros in a span": holds(
        2, facets("float", f"minInclusive {typed(0, 'float')}", f"maxInclusive {typed(0, 'float')}")
    ),
    "the empty binary": holds(1, facets("hexBinary", "maxLength 0")),
    "one instant in every zone": holds(
        1681, facets("dateTime", f"minInclusive {NOON}", f"maxInclusive {ONE}")
    ),
    "a complement": holds(
        1, f"xsd:boolean , [ a rdfs:Datatype ; owl:datatypeComplementOf {values('true')} ]"
    ),
    "a union of ranges": holds(3, f"[ a rdfs:Datatype ; owl:unionOf ( xsd:boolean {values('1 01 true')} ) ]"),
    "a language range": (
        ':p rdfs:range [ owl:onDatatype rdf:PlainLiteral ; owl:withRestrictions ( [ rdf:langRange "en" ] )'
        '] . :a :p "x"@en-GB .',
        ':a :p "x"@de .',
    ),
}


def is_consistent(text):
    reading = read_ontology(parse(text))
    assert not reading.unsupported
    return Reasoner(reading.ontology.axioms, Monitor(10)).is_consistent()


@pytest.mark.parametrize("name", CASES)
def test_clash(name):
    premise, more = CASES[name]
    assert is_consistent(premise)
    assert not is_consistent(premise + more)
