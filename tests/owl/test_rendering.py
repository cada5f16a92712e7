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
        (m.AnnotationPropertyRange(m.AnnotationProperty(EX + "note"), EX + "A"), ":note Range :A"),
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
