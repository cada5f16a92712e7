"""The node of each entity and expression (Mapping to RDF Graphs, table 1)."""

from collections.abc import Iterable
from typing import Any, Final

from owlk_store.owl import model as m
from owlk_store.owl.to_rdf.extras import Atom, NaryDataRestriction, Variable
from owlk_store.owl.to_rdf.graph import Graph, V
from owlk_store.owl.vocabulary import LITERAL, THING

ENTITY_TYPES: Final[dict[type, str]] = {
    m.Class: "owl:Class",
    m.Datatype: "rdfs:Datatype",
    m.ObjectProperty: "owl:ObjectProperty",
    m.DataProperty: "owl:DatatypeProperty",
    m.AnnotationProperty: "owl:AnnotationProperty",
    m.NamedIndividual: "owl:NamedIndividual",
}

# The type of the node, its predicate, and the field that gives the object.
_CONNECTIVES: Final[dict[type, tuple[str, str, str]]] = {
    m.ObjectIntersectionOf: ("owl:Class", "owl:intersectionOf", "operands"),
    m.ObjectUnionOf: ("owl:Class", "owl:unionOf", "operands"),
    m.ObjectComplementOf: ("owl:Class", "owl:complementOf", "operand"),
    m.ObjectOneOf: ("owl:Class", "owl:oneOf", "individuals"),
    m.DataIntersectionOf: ("rdfs:Datatype", "owl:intersectionOf", "operands"),
    m.DataUnionOf: ("rdfs:Datatype", "owl:unionOf", "operands"),
    m.DataComplementOf: ("rdfs:Datatype", "owl:datatypeComplementOf", "operand"),
    m.DataOneOf: ("rdfs:Datatype", "owl:oneOf", "literals"),
}
_RESTRICTIONS: Final[dict[type, tuple[str, str]]] = {
    m.ObjectSomeValuesFrom: ("owl:someValuesFrom", "filler"),
    m.ObjectAllValuesFrom: ("owl:allValuesFrom", "filler"),
    m.ObjectHasValue: ("owl:hasValue", "value"),
    m.DataSomeValuesFrom: ("owl:someValuesFrom", "filler"),
    m.DataAllValuesFrom: ("owl:allValuesFrom", "filler"),
    m.DataHasValue: ("owl:hasValue", "value"),
}
# The predicate without a filler, the one with a filler, and that of the filler.
_CARDINALITIES: Final[dict[type, tuple[str, str, str]]] = {
    m.ObjectMinCardinality: ("owl:minCardinality", "owl:minQualifiedCardinality", "owl:onClass"),
    m.ObjectMaxCardinality: ("owl:maxCardinality", "owl:maxQualifiedCardinality", "owl:onClass"),
    m.ObjectExactCardinality: ("owl:cardinality", "owl:qualifiedCardinality", "owl:onClass"),
    m.DataMinCardinality: ("owl:minCardinality", "owl:minQualifiedCardinality", "owl:onDataRange"),
    m.DataMaxCardinality: ("owl:maxCardinality", "owl:maxQualifiedCardinality", "owl:onDataRange"),
    m.DataExactCardinality: ("owl:cardinality", "owl:qualifiedCardinality", "owl:onDataRange"),
}
_ANYTHING: Final = (m.Class(THING), m.Datatype(LITERAL))
_ATOM_PREDICATES: Final = {
    "ClassAtom": "swrl:classPredicate",
    "DataRangeAtom": "swrl:dataRange",
    "BuiltinAtom": "swrl:builtin",
}


class Expressions:
    """An expression gets its blank node at once and its triples in `finish`, so nothing recurses."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._waiting: list[tuple[str, Any]] = []
        #: The entities that have been written: for each kind, their nodes by IRI.
        self.used: dict[type, dict[str, str]] = {kind: {} for kind in ENTITY_TYPES}

    def node(self, thing: Any) -> str:
        """The node of an entity, an expression, a literal, an IRI, or a tuple of those."""
        graph, kind = self._graph, type(thing)
        nodes = self.used.get(kind)
        if nodes is not None:
            node = nodes.get(thing.iri)
            if node is None:
                node = nodes[thing.iri] = graph.iri(thing.iri)
            return node
        if kind is str:
            return graph.iri(thing)
        if kind is m.Literal:
            return graph.literal(thing)
        if kind is m.AnonymousIndividual:
            return graph.anonymous(thing)
        if kind is tuple:
            return graph.sequence(self.nodes(thing))
        node = graph.iri(thing.iri) if kind is Variable else graph.blank()
        self._waiting.append((node, thing))
        return node

    def nodes(self, things: Iterable[object]) -> list[str]:
        return [self.node(thing) for thing in things]

    def finish(self) -> None:
        for node, thing in self._waiting:  # which grows
            for predicate, target in self._parts(thing):
                self._graph.add(node, V[predicate], target)
        self._waiting.clear()

    def _parts(self, thing: Any) -> list[tuple[str, str]]:
        kind = type(thing)
        if kind in _CONNECTIVES:
            sort, predicate, field = _CONNECTIVES[kind]
            return [("rdf:type", V[sort]), (predicate, self.node(getattr(thing, field)))]
        if kind is m.ObjectInverseOf:
            return [("owl:inverseOf", self.node(thing.property))]
        if kind is m.DatatypeRestriction:
            return self._datatype_restriction(thing)
        if kind is Variable:
            return [("rdf:type", V["swrl:Variable"])]
        if kind is Atom:
            return self._atom(thing)
        return [("rdf:type", V["owl:Restriction"]), *self._restriction(thing)]

    def _restriction(self, thing: Any) -> list[tuple[str, str]]:
        kind = type(thing)
        if kind is NaryDataRestriction:
            predicate = "owl:allValuesFrom" if thing.universal else "owl:someValuesFrom"
            return [("owl:onProperties", self.node(thing.properties)), (predicate, self.node(thing.filler))]
        on_property = ("owl:onProperty", self.node(thing.property))
        if kind in _RESTRICTIONS:
            predicate, field = _RESTRICTIONS[kind]
            return [on_property, (predicate, self.node(getattr(thing, field)))]
        if kind is m.ObjectHasSelf:
            return [on_property, ("owl:hasSelf", '"true"^^' + V["xsd:boolean"])]
        plain, qualified, on_filler = _CARDINALITIES[kind]
        count = f'"{thing.cardinality}"^^' + V["xsd:nonNegativeInteger"]
        if thing.filler in _ANYTHING:
            return [on_property, (plain, count)]
        return [on_property, (qualified, count), (on_filler, self.node(thing.filler))]

    def _datatype_restriction(self, restriction: m.DatatypeRestriction) -> list[tuple[str, str]]:
        graph = self._graph
        facets = [graph.blank() for _ in restriction.facets]
        for node, (facet, value) in zip(facets, restriction.facets, strict=True):
            graph.add(node, graph.iri(facet), graph.literal(value))
        return [
            ("rdf:type", V["rdfs:Datatype"]),
            ("owl:onDatatype", self.node(restriction.datatype)),
            ("owl:withRestrictions", graph.sequence(facets)),
        ]

    def _atom(self, atom: Atom) -> list[tuple[str, str]]:
        parts = [("rdf:type", V["swrl:" + atom.kind])]
        if atom.predicate is not None:
            predicate = _ATOM_PREDICATES.get(atom.kind, "swrl:propertyPredicate")
            parts.append((predicate, self.node(atom.predicate)))
        if atom.kind == "BuiltinAtom":
            return [*parts, ("swrl:arguments", self.node(atom.arguments))]
        return parts + [(f"swrl:argument{n}", node) for n, node in enumerate(self.nodes(atom.arguments), 1)]
