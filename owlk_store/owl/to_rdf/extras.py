"""What a document can say beyond `owl.model`. It has triples, but the reasoner makes nothing of it."""

from __future__ import annotations

from owlk_store.owl import model as m
from owlk_store.owl.immutable import immutable


@immutable
class Annotation:
    """A remark on an ontology, an axiom or another remark. A plain string is an IRI."""

    annotations: tuple[Annotation, ...]
    property: m.AnnotationProperty
    value: str | m.AnonymousIndividual | m.Literal


class AnnotatedOntology(m.Ontology):
    def __init__(
        self,
        iri: str | None,
        version_iri: str | None,
        imports: list[str],
        annotations: tuple[Annotation, ...],
    ) -> None:
        super().__init__([], iri, version_iri, imports)
        self.annotations = annotations
        #: By the position of the axiom in `axioms`.
        self.axiom_annotations: dict[int, tuple[Annotation, ...]] = {}


@immutable
class NaryDataRestriction(m.ClassExpression):
    """`DataSomeValuesFrom` or `DataAllValuesFrom` on several properties. No data range of OWL 2 fits it."""

    universal: bool
    properties: tuple[m.DataProperty, ...]
    filler: m.DataRange


@immutable
class Variable:
    iri: str


@immutable
class Atom:
    """`kind` is the local name of its class in SWRL. The atoms of equality have no predicate."""

    kind: str
    predicate: m.ClassExpression | m.DataRange | m.PropertyExpression | str | None
    arguments: tuple[Variable | m.Individual | m.Literal, ...]


@immutable
class Rule(m.Axiom):
    body: tuple[Atom, ...]
    head: tuple[Atom, ...]
