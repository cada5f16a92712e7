"""The reserved vocabulary, grouped by what the reader does with it."""

from typing import Final

from owlk_store.owl.vocabulary import LITERAL, OWL, OWLK, RDF, RDFS, XSD

SWRL: Final = "http://www.w3.org/2003/11/swrl#"


def _in(namespace: str, names: str) -> tuple[str, ...]:
    return tuple(namespace + name for name in names.split())


TYPE: Final = RDF + "type"
FIRST: Final = RDF + "first"
REST: Final = RDF + "rest"
NIL: Final = RDF + "nil"
RESOURCE: Final = RDFS + "Resource"

# Predicates that state an axiom. The second spellings are from the drafts of OWL 1.

SUB_CLASS_OF: Final = RDFS + "subClassOf"
EQUIVALENT_CLASS: Final = _in(OWL, "equivalentClass sameClassAs")
DISJOINT_WITH: Final = OWL + "disjointWith"
DISJOINT_UNION_OF: Final = OWL + "disjointUnionOf"
SUB_PROPERTY_OF: Final = RDFS + "subPropertyOf"
EQUIVALENT_PROPERTY: Final = _in(OWL, "equivalentProperty samePropertyAs")
PROPERTY_DISJOINT_WITH: Final = OWL + "propertyDisjointWith"
PROPERTY_CHAIN: Final = OWL + "propertyChainAxiom"
INVERSE_OF: Final = OWL + "inverseOf"
DOMAIN: Final = RDFS + "domain"
RANGE: Final = RDFS + "range"
HAS_KEY: Final = OWL + "hasKey"
SAME_AS: Final = _in(OWL, "sameAs sameIndividualAs")
DIFFERENT_FROM: Final = _in(OWL, "differentFrom differentIndividualFrom")
IMPORTS: Final = OWL + "imports"
VERSION_IRI: Final = OWL + "versionIRI"

STATEMENTS: Final = frozenset(
    (TYPE, SUB_CLASS_OF, *EQUIVALENT_CLASS, DISJOINT_WITH, DISJOINT_UNION_OF, SUB_PROPERTY_OF,
     *EQUIVALENT_PROPERTY, PROPERTY_DISJOINT_WITH, PROPERTY_CHAIN, DOMAIN, RANGE, HAS_KEY, *SAME_AS,
     *DIFFERENT_FROM, IMPORTS, VERSION_IRI)
)  # fmt: skip

# Predicates that are parts of a list, an expression, or an axiom with a node of its own.

ON_PROPERTY: Final = OWL + "onProperty"
ON_PROPERTIES: Final = OWL + "onProperties"
SOME_VALUES_FROM: Final = OWL + "someValuesFrom"
ALL_VALUES_FROM: Final = OWL + "allValuesFrom"
HAS_VALUE: Final = OWL + "hasValue"
HAS_SELF: Final = OWL + "hasSelf"
ON_CLASS: Final = OWL + "onClass"
ON_DATA_RANGE: Final = OWL + "onDataRange"
MINIMUM: Final = _in(OWL, "minCardinality minQualifiedCardinality")
MAXIMUM: Final = _in(OWL, "maxCardinality maxQualifiedCardinality")
EXACT: Final = _in(OWL, "cardinality qualifiedCardinality")
QUALIFIED: Final = (MINIMUM[1], MAXIMUM[1], EXACT[1])
INTERSECTION_OF: Final = OWL + "intersectionOf"
UNION_OF: Final = OWL + "unionOf"
COMPLEMENT_OF: Final = OWL + "complementOf"
ONE_OF: Final = OWL + "oneOf"
DATATYPE_COMPLEMENT_OF: Final = OWL + "datatypeComplementOf"
ON_DATATYPE: Final = OWL + "onDatatype"
WITH_RESTRICTIONS: Final = OWL + "withRestrictions"
MEMBERS: Final = _in(OWL, "members distinctMembers")
SOURCE_INDIVIDUAL: Final = OWL + "sourceIndividual"
ASSERTION_PROPERTY: Final = OWL + "assertionProperty"
TARGET_INDIVIDUAL: Final = OWL + "targetIndividual"
TARGET_VALUE: Final = OWL + "targetValue"
ANNOTATED: Final = _in(OWL, "annotatedSource annotatedProperty annotatedTarget")
KEY_CLASS: Final = (OWLK + "onClass", ON_CLASS)
KEY_PROPERTY: Final = (OWLK + "byProperty", OWL + "byProperty")

CONSTRAINTS: Final = frozenset(
    (SOME_VALUES_FROM, ALL_VALUES_FROM, HAS_VALUE, HAS_SELF, *MINIMUM, *MAXIMUM, *EXACT)
)
RESTRICTION_PARTS: Final = CONSTRAINTS | {ON_PROPERTY, ON_PROPERTIES}
CONNECTIVES: Final = frozenset((INTERSECTION_OF, UNION_OF, COMPLEMENT_OF, ONE_OF))
DATA_RANGE_PARTS: Final = frozenset((DATATYPE_COMPLEMENT_OF, ON_DATATYPE, WITH_RESTRICTIONS))
CONSTRUCTORS: Final = RESTRICTION_PARTS | CONNECTIVES | DATA_RANGE_PARTS
NEGATIVE_PARTS: Final = (SOURCE_INDIVIDUAL, ASSERTION_PROPERTY, TARGET_INDIVIDUAL, TARGET_VALUE)
PARTS: Final = CONSTRUCTORS | frozenset(
    (FIRST, REST, INVERSE_OF, ON_DATA_RANGE, *MEMBERS, *NEGATIVE_PARTS, *ANNOTATED, *KEY_CLASS, *KEY_PROPERTY)
)

# Objects of rdf:type

CLASS_TYPES: Final = (*_in(OWL, "Class Restriction DeprecatedClass"), RDFS + "Class")
DATATYPE_TYPES: Final = (RDFS + "Datatype", OWL + "DataRange")
OBJECT_PROPERTY: Final = OWL + "ObjectProperty"
DATA_PROPERTY: Final = OWL + "DatatypeProperty"
ANNOTATION_PROPERTY_TYPES: Final = _in(OWL, "AnnotationProperty OntologyProperty")
PROPERTY_TYPES: Final = (RDF + "Property", OWL + "DeprecatedProperty", RDFS + "ContainerMembershipProperty")
DEPRECATED_TYPES: Final = _in(OWL, "DeprecatedClass DeprecatedProperty")
NAMED_INDIVIDUAL: Final = OWL + "NamedIndividual"
ONTOLOGY: Final = OWL + "Ontology"
FUNCTIONAL: Final = OWL + "FunctionalProperty"
INVERSE_FUNCTIONAL: Final = OWL + "InverseFunctionalProperty"
OBJECT_CHARACTERISTICS: Final = _in(
    OWL, "ReflexiveProperty IrreflexiveProperty SymmetricProperty AsymmetricProperty TransitiveProperty"
)
ALL_DIFFERENT: Final = OWL + "AllDifferent"
ALL_DISJOINT_CLASSES: Final = OWL + "AllDisjointClasses"
ALL_DISJOINT_PROPERTIES: Final = OWL + "AllDisjointProperties"
NEGATIVE_ASSERTION: Final = OWL + "NegativePropertyAssertion"
KEY_TYPES: Final = (OWLK + "ICAssertion", OWL + "ICAssertion")
REIFICATION_TYPES: Final = _in(OWL, "Axiom Annotation")
AXIOM_TYPES: Final = (
    ALL_DIFFERENT, ALL_DISJOINT_CLASSES, ALL_DISJOINT_PROPERTIES, NEGATIVE_ASSERTION, *KEY_TYPES,
    *REIFICATION_TYPES,
)  # fmt: skip
TYPES: Final = frozenset(
    (*CLASS_TYPES, *DATATYPE_TYPES, OBJECT_PROPERTY, DATA_PROPERTY, *ANNOTATION_PROPERTY_TYPES,
     *PROPERTY_TYPES, NAMED_INDIVIDUAL, ONTOLOGY, FUNCTIONAL, INVERSE_FUNCTIONAL, *OBJECT_CHARACTERISTICS,
     *AXIOM_TYPES, RDF + "List", RESOURCE)
)  # fmt: skip

# Built-in entities

DEPRECATED: Final = OWL + "deprecated"
ANNOTATION_PROPERTIES: Final = (
    *_in(RDFS, "label comment seeAlso isDefinedBy"),
    *_in(OWL, "deprecated versionInfo priorVersion backwardCompatibleWith incompatibleWith"),
    OWLK + "rule",  # Constraint rules mean nothing in the open world.
)
CLASSES: Final = _in(OWL, "Thing Nothing")
OBJECT_PROPERTIES: Final = _in(OWL, "topObjectProperty bottomObjectProperty")
DATA_PROPERTIES: Final = _in(OWL, "topDataProperty bottomDataProperty")
DATATYPES: Final = frozenset(
    (
        LITERAL,
        *_in(OWL, "real rational"),
        *_in(RDF, "PlainLiteral XMLLiteral HTML JSON langString dirLangString"),
    )
)
BUILT_IN: Final = DATATYPES | {*ANNOTATION_PROPERTIES, *CLASSES, *OBJECT_PROPERTIES, *DATA_PROPERTIES}

#: Terms of RDF that mean nothing special to OWL, and so are read as any user's class or property.
ORDINARY: Final = frozenset(
    (
        *_in(RDF, "value subject predicate object reifies Statement Bag Seq Alt"),
        *_in(RDFS, "member Container"),
    )
)
KNOWN: Final = STATEMENTS | PARTS | TYPES | BUILT_IN | ORDINARY

_RESERVED: Final = (RDF, RDFS, OWL, OWLK, XSD, SWRL)


def is_reserved(iri: str) -> bool:
    """Is the IRI in one of the namespaces that only the standards may add to?"""
    return iri.startswith(_RESERVED)


def is_syntax(iri: str) -> bool:
    """Is it a reserved term, perhaps a misspelt one, that names no class or property of OWL?"""
    return is_reserved(iri) and iri not in BUILT_IN and iri not in ORDINARY and not iri.startswith(RDF + "_")


def is_facet(iri: str) -> bool:
    return iri.startswith(XSD) or iri == RDF + "langRange"


def is_built_in_datatype(iri: str) -> bool:
    return iri.startswith(XSD) or iri in DATATYPES
