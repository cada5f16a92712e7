"""The triples of each axiom, and of annotations (Mapping to RDF Graphs, tables 1 and 2, section 2.3)."""

from itertools import pairwise
from typing import Any, Final

from owlk_store.owl import model as m
from owlk_store.owl.to_rdf.expressions import ENTITY_TYPES, Expressions
from owlk_store.owl.to_rdf.extras import Annotation, Rule
from owlk_store.owl.to_rdf.graph import TYPE, Graph, V

Annotations = tuple[Annotation, ...]

# The field of the subject, the predicate, and the field of the object.
_ONE_TRIPLE: Final[dict[type, tuple[str, str, str]]] = {
    m.SubClassOf: ("sub", "rdfs:subClassOf", "sup"),
    m.DisjointUnion: ("whole", "owl:disjointUnionOf", "operands"),
    m.SubObjectPropertyOf: ("sub", "rdfs:subPropertyOf", "sup"),
    m.SubPropertyChainOf: ("sup", "owl:propertyChainAxiom", "chain"),
    m.ObjectPropertyDomain: ("property", "rdfs:domain", "domain"),
    m.ObjectPropertyRange: ("property", "rdfs:range", "range"),
    m.SubDataPropertyOf: ("sub", "rdfs:subPropertyOf", "sup"),
    m.DataPropertyDomain: ("property", "rdfs:domain", "domain"),
    m.DataPropertyRange: ("property", "rdfs:range", "range"),
    m.DatatypeDefinition: ("datatype", "owl:equivalentClass", "range"),
    m.HasKey: ("on_class", "owl:hasKey", "properties"),
    m.ClassAssertion: ("individual", "rdf:type", "type"),
    m.SubAnnotationPropertyOf: ("sub", "rdfs:subPropertyOf", "sup"),
    m.AnnotationPropertyDomain: ("property", "rdfs:domain", "domain"),
    m.AnnotationPropertyRange: ("property", "rdfs:range", "range"),
}
_CHARACTERISTICS: Final[dict[type, str]] = {
    m.FunctionalObjectProperty: "owl:FunctionalProperty",
    m.InverseFunctionalObjectProperty: "owl:InverseFunctionalProperty",
    m.ReflexiveObjectProperty: "owl:ReflexiveProperty",
    m.IrreflexiveObjectProperty: "owl:IrreflexiveProperty",
    m.SymmetricObjectProperty: "owl:SymmetricProperty",
    m.AsymmetricObjectProperty: "owl:AsymmetricProperty",
    m.TransitiveObjectProperty: "owl:TransitiveProperty",
    m.FunctionalDataProperty: "owl:FunctionalProperty",
}
# The field of the members, the predicate between two, and the type of a node for more if a chain won't do.
_SETS: Final[dict[type, tuple[str, str, str | None]]] = {
    m.EquivalentClasses: ("operands", "owl:equivalentClass", None),
    m.EquivalentObjectProperties: ("operands", "owl:equivalentProperty", None),
    m.EquivalentDataProperties: ("operands", "owl:equivalentProperty", None),
    m.SameIndividual: ("individuals", "owl:sameAs", None),
    m.DisjointClasses: ("operands", "owl:disjointWith", "owl:AllDisjointClasses"),
    m.DisjointObjectProperties: ("operands", "owl:propertyDisjointWith", "owl:AllDisjointProperties"),
    m.DisjointDataProperties: ("operands", "owl:propertyDisjointWith", "owl:AllDisjointProperties"),
    m.DifferentIndividuals: ("individuals", "owl:differentFrom", "owl:AllDifferent"),
}


class Axioms:
    def __init__(self, graph: Graph, expressions: Expressions) -> None:
        self._graph = graph
        self._expressions = expressions

    def write(self, axiom: Any, annotations: Annotations) -> None:
        """An axiom with a node of its own is annotated there; any other, on a copy of each main triple."""
        main = self._main_triple(axiom)
        if main is not None:
            self._state(main, annotations)
        elif type(axiom) in _SETS:
            self._set(axiom, annotations)
        else:
            self.annotate(self._own_node(axiom), annotations)
        self._expressions.finish()

    def annotate(self, root: str, annotations: Annotations) -> None:
        node = self._expressions.node
        waiting = [(root, annotations)]
        for subject, remarks in waiting:  # which grows
            for remark in remarks:
                triple = subject, node(remark.property), node(remark.value)
                self._graph.add(*triple)
                if remark.annotations:
                    waiting.append((self._reified(triple, "owl:Annotation"), remark.annotations))

    def _state(self, triple: tuple[str, str, str], annotations: Annotations) -> None:
        self._graph.add(*triple)
        if annotations:
            self.annotate(self._reified(triple, "owl:Axiom"), annotations)

    def _reified(self, triple: tuple[str, str, str], kind: str) -> str:
        graph = self._graph
        node = graph.typed_blank(kind)
        graph.add(node, V["owl:annotatedSource"], triple[0])
        graph.add(node, V["owl:annotatedProperty"], triple[1])
        graph.add(node, V["owl:annotatedTarget"], triple[2])
        return node

    def _main_triple(self, axiom: Any) -> tuple[str, str, str] | None:
        node, kind = self._expressions.node, type(axiom)
        if kind is m.AnnotationAssertion or kind is m.DataPropertyAssertion:
            return node(axiom.subject), node(axiom.property), node(axiom.value)
        if kind in _ONE_TRIPLE:
            subject, predicate, target = _ONE_TRIPLE[kind]
            return node(getattr(axiom, subject)), V[predicate], node(getattr(axiom, target))
        if kind is m.Declaration:
            return node(axiom.entity), TYPE, V[ENTITY_TYPES[type(axiom.entity)]]
        if kind is m.ObjectPropertyAssertion:
            if isinstance(axiom.property, m.ObjectInverseOf):
                return node(axiom.object), node(axiom.property.property), node(axiom.subject)
            return node(axiom.subject), node(axiom.property), node(axiom.object)
        if kind in _CHARACTERISTICS:
            return node(axiom.property), TYPE, V[_CHARACTERISTICS[kind]]
        if kind is m.InverseObjectProperties:
            # A blank subject would have two owl:inverseOf, with nothing to tell which one defines it.
            first, second = axiom.first, axiom.second
            if isinstance(first, m.ObjectInverseOf):
                both = isinstance(second, m.ObjectInverseOf)
                first, second = (first.property, second.property) if both else (second, first)
            return node(first), V["owl:inverseOf"], node(second)
        return None

    def _set(self, axiom: m.Axiom, annotations: Annotations) -> None:
        field, predicate, group = _SETS[type(axiom)]
        members = self._expressions.nodes(getattr(axiom, field))
        if group is None or len(members) <= 2:
            for first, second in pairwise(members):
                self._state((first, V[predicate], second), annotations)
        else:
            node = self._graph.typed_blank(group)
            self._graph.add(node, V["owl:members"], self._graph.sequence(members))
            self.annotate(node, annotations)

    def _own_node(self, axiom: m.Axiom) -> str:
        graph, node, nodes = self._graph, self._expressions.node, self._expressions.nodes
        own = graph.iri(axiom.name) if isinstance(axiom, m.ICAssertion) and axiom.name else graph.blank()
        if isinstance(axiom, m.ICAssertion):
            parts = [("rdf:type", V["owlk:ICAssertion"]), ("owlk:onClass", node(axiom.on_class))]
            parts += [("owlk:byProperty", one) for one in nodes(axiom.properties)]
        elif isinstance(axiom, m.NegativeObjectPropertyAssertion | m.NegativeDataPropertyAssertion):
            parts = [
                ("rdf:type", V["owl:NegativePropertyAssertion"]),
                ("owl:sourceIndividual", node(axiom.subject)),
                ("owl:assertionProperty", node(axiom.property)),
                ("owl:targetValue", node(axiom.value))
                if isinstance(axiom, m.NegativeDataPropertyAssertion)
                else ("owl:targetIndividual", node(axiom.object)),
            ]
        elif isinstance(axiom, Rule):
            parts = [
                ("rdf:type", V["swrl:Imp"]),
                ("swrl:body", graph.sequence(nodes(axiom.body), "swrl:AtomList")),
                ("swrl:head", graph.sequence(nodes(axiom.head), "swrl:AtomList")),
            ]
        else:
            raise TypeError(f"{axiom!r} is not an axiom")
        for predicate, target in parts:
            graph.add(own, V[predicate], target)
        return own
