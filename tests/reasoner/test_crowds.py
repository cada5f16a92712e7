"""Large data is reasoned over by groups of look-alikes, and the tableau sees only what it must."""

import pytest

from owlk_store.formats import read
from owlk_store.owl.from_rdf import read_ontology
from owlk_store.owl.vocabulary import PREFIXES
from owlk_store.reasoner import Reasoner

HEADER = "".join(f"@prefix {name}: <{iri}> .\n" for name, iri in {**PREFIXES, "": "urn:x:"}.items())
SCHEMA = """
    :key a owlk:ICAssertion ; owlk:onClass :Person ; owlk:byProperty :id, :in .
    :id a owl:DatatypeProperty ; rdfs:range xsd:int . :in a owl:ObjectProperty . :knows a owl:ObjectProperty .
    :Person rdfs:subClassOf [ owl:unionOf ( :Adult :Child ) ],
        [ owl:onProperty :status ; owl:hasValue :alive ] .
    :Adult rdfs:subClassOf :Aged . :Child rdfs:subClassOf :Aged .
    :Local owl:equivalentClass [ owl:onProperty :in ; owl:someValuesFrom :Town ] .
    :Living owl:equivalentClass [ owl:onProperty :status ; owl:hasValue :alive ] .
    :town0 a :Town .
"""
PEOPLE = "".join(f":p{n} a :Person ; :id {n} ; :in :town{n % 3} ; :knows :p{n // 2} .\n" for n in range(300))

TWISTS = {
    "none": "",
    "a key merges two": ":twin a :Person, :Odd ; :id 3 ; :in :town0 .",
    "a key merges by cases": ":twin a [ owl:unionOf ( :P :Q ) ] ; :id 3 ; :in :town0 ."
    ":P rdfs:subClassOf :Person, :Odd . :Q rdfs:subClassOf :Person, :Odd .",
    "an unnamed one has a key that is taken": """
        :x a [ owl:onProperty :knows ; owl:someValuesFrom [ owl:intersectionOf ( :Person :Odd
            [ owl:onProperty :id ; owl:hasValue 3 ] [ owl:onProperty :in ; owl:hasValue :town0 ] ) ] ] .""",
    "a choice passes along an edge": """
        :p6 a [ owl:unionOf ( [ owl:onProperty :knows ; owl:allValuesFrom :P ]
                              [ owl:onProperty :knows ; owl:allValuesFrom :Q ] ) ] .
        :P rdfs:subClassOf :Odd . :Q rdfs:subClassOf :Odd .""",
}


def answers(axioms, plain):
    reasoner = Reasoner(axioms, plain=plain)
    supers = {name: sorted(above) for name, above in reasoner.classify().supers.items()}
    facts = reasoner.realise()
    found = {
        "supers": supers,
        "types": {one.iri: sorted(types) for one, types in zip(facts.individuals, facts.types, strict=True)},
        "same": sorted(map(sorted, facts.same)),
        "links": {name: sorted(pairs) for name, pairs in facts.links.items()},
        "values": {name: sorted(pairs) for name, pairs in facts.values.items()},
    }
    return found, len(reasoner._facts_prover().tableau.graph.individuals)


@pytest.mark.parametrize("twist", TWISTS)
def test_few_reach_the_tableau_and_the_answers_are_the_same(twist):
    quads = read(data=HEADER + SCHEMA + PEOPLE + TWISTS[twist], format="ttl").quads
    axioms = read_ontology(quads).ontology.axioms
    (found, given), (expected, everyone) = answers(axioms, False), answers(axioms, True)
    assert found == expected
    assert given < 130 < 300 < everyone
    odd = ["urn:x:Odd"] if twist != "none" else []
    assert found["types"]["urn:x:p3"] == ["urn:x:Aged", "urn:x:Living", "urn:x:Local", *odd, "urn:x:Person"]
