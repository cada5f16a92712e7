"""The axiom that each section of a frame stands for. The reader and the writer share these tables."""

from typing import Any, Final, NamedTuple

from owlk_store.owl import model as m


class Section(NamedTuple):
    """`sort` is what the section lists: the type of entity that is its simplest case, or `str` for IRIs."""

    axiom: Any
    sort: type
    #: The fields of the axiom from those of the frame (`f`) and an entry (`e`): `fe`, `ef`, or `pair`.
    order: str = "fe"


FRAMES: Final[dict[str, type]] = {
    "AnnotationProperty": m.AnnotationProperty,
    "Datatype": m.Datatype,
    "ObjectProperty": m.ObjectProperty,
    "DataProperty": m.DataProperty,
    "Class": m.Class,
    "Individual": m.NamedIndividual,
}

#: The sections in which each entry is an axiom. Where two give one type of axiom, the first is written.
SECTIONS: Final[dict[type, dict[str, Section]]] = {
    m.AnnotationProperty: {
        "SubPropertyOf": Section(m.SubAnnotationPropertyOf, m.AnnotationProperty),
        "SuperPropertyOf": Section(m.SubAnnotationPropertyOf, m.AnnotationProperty, "ef"),
        "Domain": Section(m.AnnotationPropertyDomain, str),
        "Range": Section(m.AnnotationPropertyRange, str),
    },
    m.Datatype: {"EquivalentTo": Section(m.DatatypeDefinition, m.Datatype)},
    m.ObjectProperty: {
        "EquivalentTo": Section(m.EquivalentObjectProperties, m.ObjectProperty, "pair"),
        "SubPropertyOf": Section(m.SubObjectPropertyOf, m.ObjectProperty),
        "SuperPropertyOf": Section(m.SubObjectPropertyOf, m.ObjectProperty, "ef"),
        "DisjointWith": Section(m.DisjointObjectProperties, m.ObjectProperty, "pair"),
        "InverseOf": Section(m.InverseObjectProperties, m.ObjectProperty),
        "Inverses": Section(m.InverseObjectProperties, m.ObjectProperty),
        "Domain": Section(m.ObjectPropertyDomain, m.Class),
        "Range": Section(m.ObjectPropertyRange, m.Class),
    },
    m.DataProperty: {
        "EquivalentTo": Section(m.EquivalentDataProperties, m.DataProperty, "pair"),
        "SubPropertyOf": Section(m.SubDataPropertyOf, m.DataProperty),
        "SuperPropertyOf": Section(m.SubDataPropertyOf, m.DataProperty, "ef"),
        "DisjointWith": Section(m.DisjointDataProperties, m.DataProperty, "pair"),
        "Domain": Section(m.DataPropertyDomain, m.Class),
        "Range": Section(m.DataPropertyRange, m.Datatype),
    },
    m.Class: {
        "EquivalentTo": Section(m.EquivalentClasses, m.Class, "pair"),
        "SubClassOf": Section(m.SubClassOf, m.Class),
        "SuperClassOf": Section(m.SubClassOf, m.Class, "ef"),
        "DisjointWith": Section(m.DisjointClasses, m.Class, "pair"),
        "Individuals": Section(m.ClassAssertion, m.NamedIndividual),
    },
    m.NamedIndividual: {
        "Types": Section(m.ClassAssertion, m.Class, "ef"),
        "SameAs": Section(m.SameIndividual, m.NamedIndividual, "pair"),
        "DifferentFrom": Section(m.DifferentIndividuals, m.NamedIndividual, "pair"),
    },
}

#: The clauses that stand outside frames, with their axiom for each sort of member.
GROUPS: Final[dict[str, dict[type, Any]]] = {
    "EquivalentClasses": {m.Class: m.EquivalentClasses},
    "DisjointClasses": {m.Class: m.DisjointClasses},
    "EquivalentProperties": {
        m.ObjectProperty: m.EquivalentObjectProperties,
        m.DataProperty: m.EquivalentDataProperties,
    },
    "DisjointProperties": {
        m.ObjectProperty: m.DisjointObjectProperties,
        m.DataProperty: m.DisjointDataProperties,
    },
    "SameIndividual": {m.NamedIndividual: m.SameIndividual},
    "DifferentIndividuals": {m.NamedIndividual: m.DifferentIndividuals},
}

CHARACTERISTICS: Final[dict[type, dict[str, Any]]] = {
    m.ObjectProperty: {
        "Functional": m.FunctionalObjectProperty,
        "InverseFunctional": m.InverseFunctionalObjectProperty,
        "Reflexive": m.ReflexiveObjectProperty,
        "Irreflexive": m.IrreflexiveObjectProperty,
        "Symmetric": m.SymmetricObjectProperty,
        "Asymmetric": m.AsymmetricObjectProperty,
        "Transitive": m.TransitiveObjectProperty,
    },
    m.DataProperty: {"Functional": m.FunctionalDataProperty},
}
