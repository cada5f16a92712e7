"""Axioms about properties (Mapping to RDF Graphs, table 16)."""

from collections.abc import Callable
from typing import Final

from owlk_store.owl import model as m
from owlk_store.owl.from_rdf import terms as t
from owlk_store.owl.from_rdf.classes import members_of
from owlk_store.owl.from_rdf.context import Context, Meaningless, Trivial
from owlk_store.owl.from_rdf.graph import IRI, Malformed
from owlk_store.owl.from_rdf.kinds import DATA, LOGICAL, OBJECT
from owlk_store.owl.vocabulary import OWL, THING

_CHARACTERISTICS: Final[dict[str, Callable[[m.ObjectPropertyExpression], m.Axiom]]] = {
    OWL + "ReflexiveProperty": m.ReflexiveObjectProperty,
    OWL + "IrreflexiveProperty": m.IrreflexiveObjectProperty,
    OWL + "SymmetricProperty": m.SymmetricObjectProperty,
    OWL + "AsymmetricProperty": m.AsymmetricObjectProperty,
    OWL + "TransitiveProperty": m.TransitiveObjectProperty,
}


def read_property_axioms(context: Context) -> None:
    graph = context.graph
    context.each(t.SUB_PROPERTY_OF, _sub_property)
    for predicate in t.EQUIVALENT_PROPERTY:
        context.each(predicate, _equivalence)
    context.each(t.PROPERTY_DISJOINT_WITH, _disjoint_pair)
    context.each_instance(t.ALL_DISJOINT_PROPERTIES, _disjoint_members)
    context.each(t.PROPERTY_CHAIN, _chain)
    named = [(first, second) for first, second in graph.pairs(t.INVERSE_OF) if graph.shapes[first] == IRI]
    context.some(t.INVERSE_OF, named, _inverses, False)
    context.each(t.DOMAIN, _domain)
    context.each(t.RANGE, _range)
    context.each_instance(t.FUNCTIONAL, _functional)
    context.each_instance(t.INVERSE_FUNCTIONAL, _inverse_functional)
    for iri in _CHARACTERISTICS:
        context.each_instance(iri, _characteristic)
    for iri, node in graph.iris.items():
        if context.kinds.flags[node] & LOGICAL == LOGICAL and context.kinds.is_in_logic(node):
            context.warnings.append(
                f"{graph.names.short(iri)} is used both with individuals and with literals, so it is read as "
                "an object property and a data property of one name"
            )


def _sub_property(context: Context, sub: int, sup: int) -> None:
    entities, readings = context.entities, context.kinds.readings(sub)
    if not readings and context.kinds.readings(sup):
        raise Meaningless("an annotation property passes nothing on to an object or data property")
    if not context.kinds.readings(sup):
        if context.annotations:
            pair = entities.annotation_property(sub), entities.annotation_property(sup)
            context.axioms.append(m.SubAnnotationPropertyOf(*pair))
        return
    if readings & OBJECT:
        context.axioms.append(
            m.SubObjectPropertyOf(entities.object_property(sub), entities.object_property(sup))
        )
    if readings & DATA:
        context.axioms.append(m.SubDataPropertyOf(entities.data_property(sub), entities.data_property(sup)))


def _equivalence(context: Context, first: int, second: int) -> None:
    entities = context.entities
    readings = context.kinds.readings(first) & context.kinds.readings(second)
    if not readings:
        raise Meaningless("an annotation property has no equivalents in OWL 2")
    if readings & OBJECT:
        roles = entities.object_property(first), entities.object_property(second)
        context.axioms.append(m.EquivalentObjectProperties(roles))
    if readings & DATA:
        attributes = entities.data_property(first), entities.data_property(second)
        context.axioms.append(m.EquivalentDataProperties(attributes))


def _disjoint_pair(context: Context, first: int, second: int) -> None:
    _disjoint(context, [first, second])


def _disjoint_members(context: Context, node: int, _: int) -> None:
    _disjoint(context, members_of(context, node))


def _disjoint(context: Context, nodes: list[int]) -> None:
    entities, kinds = context.entities, context.kinds
    roles = [entities.object_property(node) for node in nodes if kinds.readings(node) & OBJECT]
    attributes = [entities.data_property(node) for node in nodes if kinds.readings(node) & DATA]
    if len(roles) > 1:
        context.axioms.append(m.DisjointObjectProperties(tuple(roles)))
    if len(attributes) > 1:
        context.axioms.append(m.DisjointDataProperties(tuple(attributes)))
    if len(roles) < 2 and len(attributes) < 2:
        raise Trivial("an object property and a data property are always disjoint")


def _chain(context: Context, sup: int, head: int) -> None:
    chain = [context.entities.object_property(node) for node in context.graph.take_list(head)]
    role = context.entities.object_property(sup)
    if not chain:
        raise Malformed("the property chain is empty")
    if len(chain) == 1:
        context.axioms.append(m.SubObjectPropertyOf(chain[0], role))
    else:
        context.axioms.append(m.SubPropertyChainOf(tuple(chain), role))


def _inverses(context: Context, first: int, second: int) -> None:
    context.graph.take(first, t.INVERSE_OF)
    entities = context.entities
    context.axioms.append(
        m.InverseObjectProperties(entities.object_property(first), entities.object_property(second))
    )


def _annotation_bound(context: Context, node: int) -> str:
    if context.graph.shapes[node] != IRI:
        context.graph.take_all(node)
        raise Trivial("the domain or range of an annotation property can only be an IRI")
    return context.graph.text[node]


def _domain(context: Context, node: int, target: int) -> None:
    entities, readings = context.entities, context.kinds.readings(node)
    if not readings:
        iri = _annotation_bound(context, target)
        if context.annotations:
            context.axioms.append(m.AnnotationPropertyDomain(entities.annotation_property(node), iri))
        return
    domain = context.expressions.class_expression(target)
    if readings & OBJECT:
        context.axioms.append(m.ObjectPropertyDomain(entities.object_property(node), domain))
    if readings & DATA:
        context.axioms.append(m.DataPropertyDomain(entities.data_property(node), domain))


def _range(context: Context, node: int, target: int) -> None:
    entities, read = context.entities, context.expressions
    if not context.kinds.readings(node):
        iri = _annotation_bound(context, target)
        if context.annotations:
            context.axioms.append(m.AnnotationPropertyRange(entities.annotation_property(node), iri))
    elif read.takes_data(node, target):
        context.axioms.append(m.DataPropertyRange(entities.data_property(node), read.data_range(target)))
    else:
        context.axioms.append(
            m.ObjectPropertyRange(entities.object_property(node), read.class_expression(target))
        )


def _functional(context: Context, node: int, _: int) -> None:
    readings = context.kinds.readings(node)
    if readings & OBJECT:
        context.axioms.append(m.FunctionalObjectProperty(context.entities.object_property(node)))
    if readings & DATA:
        context.axioms.append(m.FunctionalDataProperty(context.entities.data_property(node)))


def _inverse_functional(context: Context, node: int, _: int) -> None:
    readings = context.kinds.readings(node)
    if readings & OBJECT:
        context.axioms.append(m.InverseFunctionalObjectProperty(context.entities.object_property(node)))
    if readings & DATA:
        context.axioms.append(m.HasKey(m.Class(THING), (context.entities.data_property(node),)))
        context.warnings.append(
            f"OWL 2 DL has no inverse-functional data property, so {context.graph.show(node)} is read as a "
            "key (owl:hasKey) of owl:Thing, which binds named individuals only"
        )


def _characteristic(context: Context, node: int, kind: int) -> None:
    context.axioms.append(_CHARACTERISTICS[context.graph.text[kind]](context.entities.object_property(node)))
