"""The structural model of OWL 2 with OWL-K's identification constraint.

Types carry the names of the OWL 2 Structural Specification. All are immutable and compare by value.
"""

from __future__ import annotations

from dataclasses import dataclass, field


class ClassExpression:
    """A set of individuals."""

    __slots__ = ()


class DataRange:
    """A set of data values."""

    __slots__ = ()


class Axiom:
    """A statement of an ontology."""

    __slots__ = ()


# Entities and literals


@dataclass(frozen=True, slots=True)
class Class(ClassExpression):
    iri: str


@dataclass(frozen=True, slots=True)
class Datatype(DataRange):
    iri: str


@dataclass(frozen=True, slots=True)
class ObjectProperty:
    iri: str


@dataclass(frozen=True, slots=True)
class DataProperty:
    iri: str


@dataclass(frozen=True, slots=True)
class AnnotationProperty:
    iri: str


@dataclass(frozen=True, slots=True)
class NamedIndividual:
    iri: str


@dataclass(frozen=True, slots=True)
class AnonymousIndividual:
    node_id: str


@dataclass(frozen=True, slots=True)
class ObjectInverseOf:
    property: ObjectProperty


@dataclass(frozen=True, slots=True)
class Literal:
    """A literal as written. One with a language has the datatype `rdf:langString`."""

    lexical: str
    datatype: str
    language: str = ""


Entity = Class | Datatype | ObjectProperty | DataProperty | AnnotationProperty | NamedIndividual
Individual = NamedIndividual | AnonymousIndividual
ObjectPropertyExpression = ObjectProperty | ObjectInverseOf
PropertyExpression = ObjectProperty | ObjectInverseOf | DataProperty


# Data ranges


@dataclass(frozen=True, slots=True)
class DataIntersectionOf(DataRange):
    operands: tuple[DataRange, ...]


@dataclass(frozen=True, slots=True)
class DataUnionOf(DataRange):
    operands: tuple[DataRange, ...]


@dataclass(frozen=True, slots=True)
class DataComplementOf(DataRange):
    operand: DataRange


@dataclass(frozen=True, slots=True)
class DataOneOf(DataRange):
    literals: tuple[Literal, ...]


@dataclass(frozen=True, slots=True)
class DatatypeRestriction(DataRange):
    """`facets` pairs the IRI of each facet with its value."""

    datatype: Datatype
    facets: tuple[tuple[str, Literal], ...]


# Class expressions. An unqualified cardinality has the filler owl:Thing or rdfs:Literal.


@dataclass(frozen=True, slots=True)
class ObjectIntersectionOf(ClassExpression):
    operands: tuple[ClassExpression, ...]


@dataclass(frozen=True, slots=True)
class ObjectUnionOf(ClassExpression):
    operands: tuple[ClassExpression, ...]


@dataclass(frozen=True, slots=True)
class ObjectComplementOf(ClassExpression):
    operand: ClassExpression


@dataclass(frozen=True, slots=True)
class ObjectOneOf(ClassExpression):
    individuals: tuple[Individual, ...]


@dataclass(frozen=True, slots=True)
class ObjectSomeValuesFrom(ClassExpression):
    property: ObjectPropertyExpression
    filler: ClassExpression


@dataclass(frozen=True, slots=True)
class ObjectAllValuesFrom(ClassExpression):
    property: ObjectPropertyExpression
    filler: ClassExpression


@dataclass(frozen=True, slots=True)
class ObjectHasValue(ClassExpression):
    property: ObjectPropertyExpression
    value: Individual


@dataclass(frozen=True, slots=True)
class ObjectHasSelf(ClassExpression):
    property: ObjectPropertyExpression


@dataclass(frozen=True, slots=True)
class ObjectMinCardinality(ClassExpression):
    cardinality: int
    property: ObjectPropertyExpression
    filler: ClassExpression


@dataclass(frozen=True, slots=True)
class ObjectMaxCardinality(ClassExpression):
    cardinality: int
    property: ObjectPropertyExpression
    filler: ClassExpression


@dataclass(frozen=True, slots=True)
class ObjectExactCardinality(ClassExpression):
    cardinality: int
    property: ObjectPropertyExpression
    filler: ClassExpression


@dataclass(frozen=True, slots=True)
class DataSomeValuesFrom(ClassExpression):
    property: DataProperty
    filler: DataRange


@dataclass(frozen=True, slots=True)
class DataAllValuesFrom(ClassExpression):
    property: DataProperty
    filler: DataRange


@dataclass(frozen=True, slots=True)
class DataHasValue(ClassExpression):
    property: DataProperty
    value: Literal


@dataclass(frozen=True, slots=True)
class DataMinCardinality(ClassExpression):
    cardinality: int
    property: DataProperty
    filler: DataRange


@dataclass(frozen=True, slots=True)
class DataMaxCardinality(ClassExpression):
    cardinality: int
    property: DataProperty
    filler: DataRange


@dataclass(frozen=True, slots=True)
class DataExactCardinality(ClassExpression):
    cardinality: int
    property: DataProperty
    filler: DataRange


# Axioms


@dataclass(frozen=True, slots=True)
class Declaration(Axiom):
    entity: Entity


@dataclass(frozen=True, slots=True)
class SubClassOf(Axiom):
    sub: ClassExpression
    sup: ClassExpression


@dataclass(frozen=True, slots=True)
class EquivalentClasses(Axiom):
    operands: tuple[ClassExpression, ...]


@dataclass(frozen=True, slots=True)
class DisjointClasses(Axiom):
    operands: tuple[ClassExpression, ...]


@dataclass(frozen=True, slots=True)
class DisjointUnion(Axiom):
    whole: Class
    operands: tuple[ClassExpression, ...]


@dataclass(frozen=True, slots=True)
class SubObjectPropertyOf(Axiom):
    sub: ObjectPropertyExpression
    sup: ObjectPropertyExpression


@dataclass(frozen=True, slots=True)
class SubPropertyChainOf(Axiom):
    """`SubObjectPropertyOf(ObjectPropertyChain(…) sup)`."""

    chain: tuple[ObjectPropertyExpression, ...]
    sup: ObjectPropertyExpression


@dataclass(frozen=True, slots=True)
class EquivalentObjectProperties(Axiom):
    operands: tuple[ObjectPropertyExpression, ...]


@dataclass(frozen=True, slots=True)
class DisjointObjectProperties(Axiom):
    operands: tuple[ObjectPropertyExpression, ...]


@dataclass(frozen=True, slots=True)
class InverseObjectProperties(Axiom):
    first: ObjectPropertyExpression
    second: ObjectPropertyExpression


@dataclass(frozen=True, slots=True)
class ObjectPropertyDomain(Axiom):
    property: ObjectPropertyExpression
    domain: ClassExpression


@dataclass(frozen=True, slots=True)
class ObjectPropertyRange(Axiom):
    property: ObjectPropertyExpression
    range: ClassExpression


@dataclass(frozen=True, slots=True)
class FunctionalObjectProperty(Axiom):
    property: ObjectPropertyExpression


@dataclass(frozen=True, slots=True)
class InverseFunctionalObjectProperty(Axiom):
    property: ObjectPropertyExpression


@dataclass(frozen=True, slots=True)
class ReflexiveObjectProperty(Axiom):
    property: ObjectPropertyExpression


@dataclass(frozen=True, slots=True)
class IrreflexiveObjectProperty(Axiom):
    property: ObjectPropertyExpression


@dataclass(frozen=True, slots=True)
class SymmetricObjectProperty(Axiom):
    property: ObjectPropertyExpression


@dataclass(frozen=True, slots=True)
class AsymmetricObjectProperty(Axiom):
    property: ObjectPropertyExpression


@dataclass(frozen=True, slots=True)
class TransitiveObjectProperty(Axiom):
    property: ObjectPropertyExpression


@dataclass(frozen=True, slots=True)
class SubDataPropertyOf(Axiom):
    sub: DataProperty
    sup: DataProperty


@dataclass(frozen=True, slots=True)
class EquivalentDataProperties(Axiom):
    operands: tuple[DataProperty, ...]


@dataclass(frozen=True, slots=True)
class DisjointDataProperties(Axiom):
    operands: tuple[DataProperty, ...]


@dataclass(frozen=True, slots=True)
class DataPropertyDomain(Axiom):
    property: DataProperty
    domain: ClassExpression


@dataclass(frozen=True, slots=True)
class DataPropertyRange(Axiom):
    property: DataProperty
    range: DataRange


@dataclass(frozen=True, slots=True)
class FunctionalDataProperty(Axiom):
    property: DataProperty


@dataclass(frozen=True, slots=True)
class DatatypeDefinition(Axiom):
    datatype: Datatype
    range: DataRange


@dataclass(frozen=True, slots=True)
class HasKey(Axiom):
    """OWL 2's key: it binds named individuals only, and allows many values."""

    on_class: ClassExpression
    properties: tuple[PropertyExpression, ...]


@dataclass(frozen=True, slots=True)
class ICAssertion(Axiom):
    """OWL-K's key: instances with a value for every property are the same iff their values are.

    `name` is the IRI of the key, if it has one.
    """

    on_class: ClassExpression
    properties: tuple[PropertyExpression, ...]
    name: str | None = None


@dataclass(frozen=True, slots=True)
class SameIndividual(Axiom):
    individuals: tuple[Individual, ...]


@dataclass(frozen=True, slots=True)
class DifferentIndividuals(Axiom):
    individuals: tuple[Individual, ...]


@dataclass(frozen=True, slots=True)
class ClassAssertion(Axiom):
    type: ClassExpression
    individual: Individual


@dataclass(frozen=True, slots=True)
class ObjectPropertyAssertion(Axiom):
    property: ObjectPropertyExpression
    subject: Individual
    object: Individual


@dataclass(frozen=True, slots=True)
class DataPropertyAssertion(Axiom):
    property: DataProperty
    subject: Individual
    value: Literal


@dataclass(frozen=True, slots=True)
class NegativeObjectPropertyAssertion(Axiom):
    property: ObjectPropertyExpression
    subject: Individual
    object: Individual


@dataclass(frozen=True, slots=True)
class NegativeDataPropertyAssertion(Axiom):
    property: DataProperty
    subject: Individual
    value: Literal


# Annotations, which have no logical meaning. A plain string is an IRI.


@dataclass(frozen=True, slots=True)
class AnnotationAssertion(Axiom):
    property: AnnotationProperty
    subject: str | AnonymousIndividual
    value: str | AnonymousIndividual | Literal


@dataclass(frozen=True, slots=True)
class SubAnnotationPropertyOf(Axiom):
    sub: AnnotationProperty
    sup: AnnotationProperty


@dataclass(frozen=True, slots=True)
class AnnotationPropertyDomain(Axiom):
    property: AnnotationProperty
    domain: str


@dataclass(frozen=True, slots=True)
class AnnotationPropertyRange(Axiom):
    property: AnnotationProperty
    range: str


@dataclass(slots=True)
class Ontology:
    """Axioms, with the header that they came under."""

    axioms: list[Axiom] = field(default_factory=list)
    iri: str | None = None
    version_iri: str | None = None
    imports: list[str] = field(default_factory=list)
