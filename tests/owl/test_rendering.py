import dataclasses

import pytest

from owlk_store.owl import model as m
from owlk_store.owl.names import Names
from owlk_store.owl.rendering import render
from owlk_store.owl.vocabulary import THING, XSD

EX = "http://example.org/"
NAMES = Names({"": EX})
A, B, C = (m.Class(EX + name) for name in "ABC")
P, U = m.ObjectProperty(EX + "p"), m.DataProperty(EX + "u")
ONE = m.Literal("1", XSD + "integer")
SMALL = m.DatatypeRestriction(
    m.Datatype(XSD + "int"), ((XSD + "minExclusive", ONE), (XSD + "totalDigits", ONE))
)


@pytest.mark.parametrize(
    ("item", "text"),
    [
        (m.ObjectIntersectionOf((A, m.ObjectUnionOf((B, C)))), ":A and (:B or :C)"),
        (m.ObjectAllValuesFrom(m.ObjectInverseOf(P), m.ObjectComplementOf(A)), "inverse :p only (not :A)"),
        (m.ObjectMaxCardinality(0, P, m.Class(THING)), ":p max 0"),
        (m.DataMinCardinality(2, U, SMALL), ":u min 2 xsd:int[> 1, xsd:totalDigits 1]"),
        (m.DisjointClasses((A, B)), ":A DisjointWith :B"),
        (m.DisjointClasses((A, B, C)), "DisjointClasses: :A, :B, :C"),
        (m.SubPropertyChainOf((P, P), P), ":p o :p SubPropertyOf :p"),
        (m.NegativeDataPropertyAssertion(U, m.AnonymousIndividual("x"), ONE), "not (_:x :u 1)"),
        (m.ICAssertion(A, (P, U), EX + "key"), "Key :key: :A IdentifiedBy :p, :u"),
        (m.Declaration(U), "DataProperty: :u"),
    ],
)
def test_text(item, text):
    assert render(item, NAMES) == text


def test_labels_come_before_prefixes():
    assert (
        render(m.SubClassOf(A, B), Names({"": EX}, {A.iri: "Adam's apple"}))
        == "'Adam\\'s apple' SubClassOf :B"
    )


def test_every_type_of_the_model_shows_all_its_parts():
    kinds = [kind for kind in vars(m).values() if dataclasses.is_dataclass(kind)]
    kinds = [kind for kind in kinds if kind not in (m.Ontology, m.Literal, m.DatatypeRestriction)]
    assert len(kinds) > 60
    for kind in kinds:
        fields = dataclasses.fields(kind)
        marks = [f"mark{number}" for number in range(len(fields))]
        parts = [
            mark
            if field.name in ("iri", "node_id", "name")
            else (m.Class(mark),)
            if "tuple" in str(field.type)
            else m.Class(mark)
            for field, mark in zip(fields, marks, strict=True)
        ]
        text = render(kind(*parts))
        assert all(mark in text for mark in marks), text
