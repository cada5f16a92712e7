"""The structural model of OWL 2 with OWL-K's identification constraint.

Types carry the names of the OWL 2 Structural Specification. All are immutable and compare by value.
"""

from __future__ import annotations

from owlk_store.owl.immutable import immutable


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


@immutable
class Class(ClassExpression):
    iri: str


@immutable
class Datatype(DataRange):
    iri: str


@immutable
class ObjectProperty:
    iri: str


@immutable
class DataProperty:
    iri: str


@immutable
class AnnotationProperty:
    iri: str


@immutable
class NamedIndividual:
    iri: str


@immutable
class AnonymousIndividual:
    node_id: str


@immutable
class ObjectInverseOf:
    property: ObjectProperty


@immutable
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


@immutable
class DataIntersectionOf(DataRange):
    operands: tuple[DataRange, ...]


@immutable
class DataUnionOf(DataRange):
    operands: tuple[DataRange, ...]


@immutable
class DataComplementOf(DataRange):
    operand: DataRange


@immutable
class DataOneOf(DataRange):
    literals: tuple[Literal, ...]


@immutable
class DatatypeRestriction(DataRange):
    """`facets` pairs the IRI of each facet with its value."""

    datatype: Datatype
    facets: tuple[tuple[str, Literal], ...]


# Class expressions. An unqualified cardinality has the filler owl:Thing or rdfs:Literal.


@immutable
class ObjectIntersectionOf(ClassExpression):
    operands: tuple[ClassExpression, ...]


@immutable
class ObjectUnionOf(ClassExpression):
    operands: tuple[ClassExpression, ...]


@immutable
class ObjectComplementOf(ClassExpression):
    operand: ClassExpression


@immutable
class ObjectOneOf(ClassExpression):
    individuals: tuple[Individual, ...]


@immutable
class ObjectSomeValuesFrom(ClassExpression):
    property: ObjectPropertyExpression
    filler: ClassExpression


@immutable
class ObjectAllValuesFrom(ClassExpression):
    property: ObjectPropertyExpression
    filler: ClassExpression


@immutable
class ObjectHasValue(ClassExpression):
    property: ObjectPropertyExpression
    value: Individual


@immutable
class ObjectHasSelf(ClassExpression):
    property: ObjectPropertyExpression


@immutable
class ObjectMinCardinality(ClassExpression):
    cardinality: int
    property: ObjectPropertyExpression
    filler: ClassExpression


@immutable
class ObjectMaxCardinality(ClassExpression):
    cardinality: int
    property: ObjectPropertyExpression
    filler: ClassExpression


@immutable
class ObjectExactCardinality(ClassExpression):
    cardinality: int
    property: ObjectPropertyExpression
    filler: ClassExpression


@immutable
class DataSomeValuesFrom(ClassExpression):
    property: DataProperty
    filler: DataRange


@immutable
class DataAllValuesFrom(ClassExpression):
    property: DataProperty
    filler: DataRange


@immutable
class DataHasValue(ClassExpression):
    property: DataProperty
    value: Literal


@immutable
class DataMinCardinality(ClassExpression):
    cardinality: int
    property: DataProperty
    filler: DataRange


@immutable
class DataMaxCardinality(ClassExpression):
    cardinality: int
    property: DataProperty
    filler: DataRange


@immutable
class DataExactCardinality(ClassExpression):
    cardinality: int
    property: DataProperty
    filler: DataRange


# Axioms


@immutable
class Declaration(Axiom):
    entity: Entity


@immutable
class SubClassOf(Axiom):
    sub: ClassExpression
    sup: ClassExpression


@immutable
class EquivalentClasses(Axiom):
    operands: tuple[ClassExpression, ...]


@immutable
class DisjointClasses(Axiom):
    operands: tuple[ClassExpression, ...]


@immutable
class DisjointUnion(Axiom):
    whole: Class
    operands: tuple[ClassExpression, ...]


@immutable
class SubObjectPropertyOf(Axiom):
    sub: ObjectPropertyExpression
    sup: ObjectPropertyExpression


@immutable
class SubPropertyChainOf(Axiom):
    """`SubObjectPropertyOf(ObjectPropertyChain(…) sup)`."""

    chain: tuple[ObjectPropertyExpression, ...]
    sup: ObjectPropertyExpression


@immutable
class EquivalentObjectProperties(Axiom):
    operands: tuple[ObjectPropertyExpression, ...]


@immutable
class DisjointObjectProperties(Axiom):
    operands: tuple[ObjectPropertyExpression, ...]


@immutable
class InverseObjectProperties(Axiom):
    first: ObjectPropertyExpression
    second: ObjectPropertyExpression


@immutable
class ObjectPropertyDomain(Axiom):
    property: ObjectPropertyExpression
    domain: ClassExpression


@immutable
class ObjectPropertyRange(Axiom):
    property: ObjectPropertyExpression
    range: ClassExpression


@immutable
class FunctionalObjectProperty(Axiom):
    property: ObjectPropertyExpression


@immutable
class InverseFunctionalObjectProperty(Axiom):
    property: ObjectPropertyExpression


@immutable
class ReflexiveObjectProperty(Axiom):
    property: ObjectPropertyExpression


@immutable
class IrreflexiveObjectProperty(Axiom):
    property: ObjectPropertyExpression


@immutable
class SymmetricObjectProperty(Axiom):
    property: ObjectPropertyExpression


@immutable
class AsymmetricObjectProperty(Axiom):
    property: ObjectPropertyExpression


@immutable
class TransitiveObjectProperty(Axiom):
    property: ObjectPropertyExpression


@immutable
class SubDataPropertyOf(Axiom):
    sub: DataProperty
    sup: DataProperty


@immutable
class EquivalentDataProperties(Axiom):
    operands: tuple[DataProperty, ...]


@immutable
class DisjointDataProperties(Axiom):
    operands: tuple[DataProperty, ...]


@immutable
class DataPropertyDomain(Axiom):
    property: DataProperty
    domain: ClassExpression


@immutable
class DataPropertyRange(Axiom):
    property: DataProperty
    range: DataRange


@immutable
class FunctionalDataProperty(Axiom):
    property: DataProperty


@immutable
class DatatypeDefinition(Axiom):
    datatype: Datatype
    range: DataRange


@immutable
class HasKey(Axiom):
    """OWL 2's key: it binds named individuals only, and allows many values."""

    on_class: ClassExpression
    properties: tuple[PropertyExpression, ...]


@immutable
class ICAssertion(Axiom):
    """OWL-K's key: instances with a value for every property are the same iff their values are.

    `name` is the IRI of the key, if it has one.
    """

    on_class: ClassExpression
    properties: tuple[PropertyExpression, ...]
    name: str | None = None


@immutable
class SameIndividual(Axiom):
    individuals: tuple[Individual, ...]


@immutable
class DifferentIndividuals(Axiom):
    individuals: tuple[Individual, ...]


@immutable
class ClassAssertion(Axiom):
    type: ClassExpression
    individual: Individual


@immutable
class ObjectPropertyAssertion(Axiom):
    property: ObjectPropertyExpression
    subject: Individual
    object: Individual


@immutable
class DataPropertyAssertion(Axiom):
    property: DataProperty
    subject: Individual
    value: Literal


@immutable
class NegativeObjectPropertyAssertion(Axiom):
    property: ObjectPropertyExpression
    subject: Individual
    object: Individual


@immutable
class NegativeDataPropertyAssertion(Axiom):
    property: DataProperty
    subject: Individual
    value: Literal


# Annotations, which have no logical meaning. A plain string is an IRI.


@immutable
class AnnotationAssertion(Axiom):
    property: AnnotationProperty
    subject: str | AnonymousIndividual
    value: str | AnonymousIndividual | Literal


@immutable
class SubAnnotationPropertyOf(Axiom):
    sub: AnnotationProperty
    sup: AnnotationProperty


@immutable
class AnnotationPropertyDomain(Axiom):
    property: AnnotationProperty
    domain: str


@immutable
class AnnotationPropertyRange(Axiom):
    property: AnnotationProperty
    range: str


class Ontology:
    """Axioms, with the header that they came under."""

    def __init__(
        self,
        axioms: list[Axiom] | None = None,
        iri: str | None = None,
        version_iri: str | None = None,
        imports: list[str] | None = None,
    ) -> None:
        self.axioms = [] if axioms is None else axioms
        self.iri = iri
        self.version_iri = version_iri
        self.imports = [] if imports is None else imports

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Ontology) and vars(self) == vars(other)
