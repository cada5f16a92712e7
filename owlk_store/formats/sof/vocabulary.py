"""The keys of SOF and the axioms that they stand for: table 3.1 of the report, and what extends it."""

from typing import Final, Literal, NamedTuple

from owlk_store.owl import model as m

Sort = Literal[
    "a class expression",
    "a class",
    "a data range",
    "a datatype",
    "an object property",
    "a data property",
    "a property",
    "an annotation property",
    "an individual",
    "a name",
]
CONCEPT: Final = "a class expression"
CLASS: Final = "a class"
RANGE: Final = "a data range"
DATATYPE: Final = "a datatype"
ROLE: Final = "an object property"
ATTRIBUTE: Final = "a data property"
PROPERTY: Final = "a property"
REMARK: Final = "an annotation property"
INDIVIDUAL: Final = "an individual"
NAME: Final = "a name"

#: Annotations of annotations go this deep, which keeps a document well within the limit on nesting.
MAX_REMARKS: Final = 32


class Entry(NamedTuple):
    """With the subject `s` of a frame and an item `x` of the entry, the shapes make these axioms.

    forward: A(s x)      backward: A(x s)      pair: A((s x))      flag: A(s)      group, key: A(s (x…))
    links: A(s i j) for {i: j}                 facts: A(p s v) for {p: v}
    """

    axiom: type
    shape: Literal["forward", "backward", "pair", "flag", "group", "key", "links", "facts"]
    sort: Sort = NAME


class Section(NamedTuple):
    """Frames of one kind. Where two entries can hold an axiom, the first is written."""

    entity: type
    sort: Sort
    entries: dict[str, Entry]


_CHARACTERISTICS: Final = {
    "functional": Entry(m.FunctionalObjectProperty, "flag"),
    "inverse functional": Entry(m.InverseFunctionalObjectProperty, "flag"),
    "reflexive": Entry(m.ReflexiveObjectProperty, "flag"),
    "irreflexive": Entry(m.IrreflexiveObjectProperty, "flag"),
    "symmetric": Entry(m.SymmetricObjectProperty, "flag"),
    "asymmetric": Entry(m.AsymmetricObjectProperty, "flag"),
    "transitive": Entry(m.TransitiveObjectProperty, "flag"),
}


def _hierarchy(axiom: type, sort: Sort) -> dict[str, Entry]:
    return {"subsumed by": Entry(axiom, "forward", sort), "subsumes": Entry(axiom, "backward", sort)}


SECTIONS: Final = {
    "classes": Section(
        m.Class,
        CONCEPT,
        {
            **_hierarchy(m.SubClassOf, CONCEPT),
            "equivalent to": Entry(m.EquivalentClasses, "pair", CONCEPT),
            "disjoint union of": Entry(m.DisjointUnion, "group", CONCEPT),
            "disjoint from": Entry(m.DisjointClasses, "pair", CONCEPT),
            "identified by": Entry(m.ICAssertion, "key", PROPERTY),
            "has key": Entry(m.HasKey, "key", PROPERTY),
            "domain of": Entry(m.ObjectPropertyDomain, "backward", PROPERTY),
            "range of": Entry(m.ObjectPropertyRange, "backward", ROLE),
            "members": Entry(m.ClassAssertion, "forward", INDIVIDUAL),
        },
    ),
    "properties": Section(
        m.ObjectProperty,
        ROLE,
        {
            **_hierarchy(m.SubObjectPropertyOf, ROLE),
            "equivalent to": Entry(m.EquivalentObjectProperties, "pair", ROLE),
            # The report's table has the first spelling, and its example the second.
            "inverse": Entry(m.InverseObjectProperties, "forward", ROLE),
            "inverses": Entry(m.InverseObjectProperties, "forward", ROLE),
            "disjoint from": Entry(m.DisjointObjectProperties, "pair", ROLE),
            "domain": Entry(m.ObjectPropertyDomain, "forward", CONCEPT),
            "range": Entry(m.ObjectPropertyRange, "forward", CONCEPT),
            **_CHARACTERISTICS,
            "related": Entry(m.ObjectPropertyAssertion, "links"),
            "not related": Entry(m.NegativeObjectPropertyAssertion, "links"),
        },
    ),
    "data properties": Section(
        m.DataProperty,
        ATTRIBUTE,
        {
            **_hierarchy(m.SubDataPropertyOf, ATTRIBUTE),
            "equivalent to": Entry(m.EquivalentDataProperties, "pair", ATTRIBUTE),
            "disjoint from": Entry(m.DisjointDataProperties, "pair", ATTRIBUTE),
            "domain": Entry(m.DataPropertyDomain, "forward", CONCEPT),
            "range": Entry(m.DataPropertyRange, "forward", RANGE),
            "functional": Entry(m.FunctionalDataProperty, "flag"),
            "related": Entry(m.ObjectPropertyAssertion, "links"),
            "not related": Entry(m.NegativeObjectPropertyAssertion, "links"),
        },
    ),
    "annotation properties": Section(
        m.AnnotationProperty,
        REMARK,
        {
            **_hierarchy(m.SubAnnotationPropertyOf, REMARK),
            "domain": Entry(m.AnnotationPropertyDomain, "forward"),
            "range": Entry(m.AnnotationPropertyRange, "forward"),
        },
    ),
    "datatypes": Section(
        m.Datatype, DATATYPE, {"equivalent to": Entry(m.DatatypeDefinition, "forward", RANGE)}
    ),
    "individuals": Section(
        m.NamedIndividual,
        INDIVIDUAL,
        {
            "member of": Entry(m.ClassAssertion, "backward", CONCEPT),
            "same as": Entry(m.SameIndividual, "pair", INDIVIDUAL),
            "different from": Entry(m.DifferentIndividuals, "pair", INDIVIDUAL),
            "related": Entry(m.ObjectPropertyAssertion, "facts"),
            "not related": Entry(m.NegativeObjectPropertyAssertion, "facts"),
        },
    ),
}

#: What the entries that take any property make of a data property.
ON_DATA: Final[dict[type, type]] = {
    m.ObjectPropertyDomain: m.DataPropertyDomain,
    m.ObjectPropertyAssertion: m.DataPropertyAssertion,
    m.NegativeObjectPropertyAssertion: m.NegativeDataPropertyAssertion,
}


class Axioms(NamedTuple):
    """Axioms outside any frame. Each key stands for the entry of `section` that it is paired with."""

    section: str
    keys: dict[str, str]
    #: The entry for a binding whose key is none of those.
    otherwise: str


_GROUPS: Final = {"disjoint": "disjoint from", "equal": "equivalent to"}
# Rows 54 and 55 of the table have domain and range the wrong way round.
_OF_PROPERTIES: Final = _GROUPS | {key: key for key in ("domain", "range", "functional")}

COLLECTIONS: Final = {
    "class axioms": Axioms("classes", _GROUPS | {"disjoint union": "disjoint union of"}, "subsumed by"),
    "property axioms": Axioms(
        "properties", _OF_PROPERTIES | {key: key for key in ("inverse", *_CHARACTERISTICS)}, "subsumed by"
    ),
    "data property axioms": Axioms("data properties", _OF_PROPERTIES, "subsumed by"),
    "facts": Axioms(
        "individuals",
        {"same": "same as", "different": "different from", "not related": "not related"},
        "member of",
    ),
}

HEADER: Final = ("namespaces", "ontology iri", "version iri", "imports", "annotations")
#: The keys of a document, in the order in which they are written.
DOCUMENT: Final = (*HEADER, *SECTIONS, *COLLECTIONS, "annotated")
