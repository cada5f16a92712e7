"""What a document can say beyond `owl.model`. It has triples, but the reasoner makes nothing of it."""

from __future__ import annotations

from dataclasses import dataclass, field

from owlk_store.owl import model as m


@dataclass(frozen=True, slots=True)
class Annotation:
    """A remark on an ontology, an axiom or another remark. A plain string is an IRI."""

    annotations: tuple[Annotation, ...]
    property: m.AnnotationProperty
    value: str | m.AnonymousIndividual | m.Literal


@dataclass(slots=True)
class AnnotatedOntology(m.Ontology):
    annotations: tuple[Annotation, ...] = ()
    #: By the position of the axiom in `axioms`.
    axiom_annotations: dict[int, tuple[Annotation, ...]] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class NaryDataRestriction(m.ClassExpression):
    """`DataSomeValuesFrom` or `DataAllValuesFrom` on several properties. No data range of OWL 2 fits it."""

    universal: bool
    properties: tuple[m.DataProperty, ...]
    filler: m.DataRange


@dataclass(frozen=True, slots=True)
class Variable:
    iri: str


@dataclass(frozen=True, slots=True)
class Atom:
    """`kind` is the local name of its class in SWRL. The atoms of equality have no predicate."""

    kind: str
    predicate: m.ClassExpression | m.DataRange | m.PropertyExpression | str | None
    arguments: tuple[Variable | m.Individual | m.Literal, ...]


@dataclass(frozen=True, slots=True)
class Rule(m.Axiom):
    body: tuple[Atom, ...]
    head: tuple[Atom, ...]
