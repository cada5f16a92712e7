"""Axioms about classes and datatypes, and keys (Mapping to RDF Graphs, tables 16 and 18)."""

from collections import Counter
from itertools import product
from typing import Final

from owlk_store.owl import model as m
from owlk_store.owl.from_rdf import terms as t
from owlk_store.owl.from_rdf.context import Context, Trivial
from owlk_store.owl.from_rdf.graph import IRI, Malformed
from owlk_store.owl.from_rdf.kinds import DATATYPE, OBJECT
from owlk_store.owl.vocabulary import LITERAL

#: A key becomes one axiom for each way to read its properties, of which there may be this many.
_MAX_KEY_READINGS: Final = 256


def read_class_axioms(context: Context) -> None:
    graph = context.graph
    context.each(t.SUB_CLASS_OF, _sub_class)
    for predicate in t.EQUIVALENT_CLASS:
        context.each(predicate, _equivalence)
    context.each(t.DISJOINT_WITH, _disjoint_pair)
    context.each(t.DISJOINT_UNION_OF, _disjoint_union)
    context.each_instance(t.ALL_DISJOINT_CLASSES, _disjoint_classes)
    for node, parts in graph.by_subject.items():
        if graph.shapes[node] == IRI and not t.CONSTRUCTORS.isdisjoint(parts):
            predicate = min(t.CONSTRUCTORS.intersection(parts))
            context.some(predicate, [(node, parts[predicate][0])], _definition, False)


def read_keys(context: Context) -> None:
    graph = context.graph
    context.each(t.HAS_KEY, _has_key, True)
    # A key is known by its type or by any of its own predicates. One of those triples stands for it.
    keys: dict[int, tuple[str, int]] = {}
    for predicate in (*t.KEY_PROPERTY, t.KEY_CLASS[0]):
        keys |= {node: (predicate, target) for node, target in graph.pairs(predicate)}
    for iri in t.KEY_TYPES:
        keys |= dict.fromkeys(graph.instances((iri,)), (t.TYPE, graph.iris.get(iri, -1)))
    for node, (predicate, target) in keys.items():
        context.some(predicate, [(node, target)], _identification, True)


def members_of(context: Context, node: int) -> list[int]:
    """The members of an owl:AllDifferent, owl:AllDisjointClasses or owl:AllDisjointProperties."""
    heads = context.graph.take_any(node, t.MEMBERS)
    if len(heads) != 1:
        raise Malformed(f"it has {len(heads) or 'no'} lists of owl:members, where one is needed")
    members = context.graph.take_list(heads[0])
    if len(members) < 2:
        raise Trivial("it has fewer than two members")
    return _as_set(context, members)


def _as_set(context: Context, members: list[int]) -> list[int]:
    """OWL 2 makes operands a set. A lone member stays repeated, as in `:A owl:disjointWith :A`."""
    distinct = list(dict.fromkeys(members))
    if len(distinct) < 2 or len(distinct) == len(members):
        return members
    repeated = context.graph.show(Counter(members).most_common(1)[0][0])
    context.warnings.append(f"{repeated} is repeated in a list of things that differ; it counts once")
    return distinct


def _sub_class(context: Context, sub: int, sup: int) -> None:
    if context.kinds.flags[sub] & DATATYPE and context.graph.iri(sup) in (LITERAL, t.RESOURCE):
        raise Trivial("it holds of every datatype")
    read = context.expressions
    context.axioms.append(m.SubClassOf(read.class_expression(sub), read.class_expression(sup)))


def _equivalence(context: Context, first: int, second: int) -> None:
    graph, read = context.graph, context.expressions
    if DATATYPE not in (context.kinds.sort(first), context.kinds.sort(second)):
        context.axioms.append(
            m.EquivalentClasses((read.class_expression(first), read.class_expression(second)))
        )
        return
    if first == second:
        raise Trivial("it holds of every datatype")
    if graph.shapes[first] != IRI or (t.is_built_in_datatype(graph.iri(first)) and graph.iri(second)):
        first, second = second, first
    _define_datatype(context, first, read.data_range(second))


def _define_datatype(context: Context, node: int, definition: m.DataRange) -> None:
    datatype = context.entities.datatype(node)
    if t.is_built_in_datatype(datatype.iri):
        raise Malformed(f"{context.graph.show(node)} is built in, and cannot be defined")
    context.axioms.append(m.DatatypeDefinition(datatype, definition))


def _definition(context: Context, node: int, _: int) -> None:
    """A constructor on a name itself, as OWL 1 writes a complete definition."""
    if context.kinds.sort(node) == DATATYPE:
        for definition in context.expressions.data_definitions(node):
            _define_datatype(context, node, definition)
    else:
        named = context.entities.named_class(node)
        for expression in context.expressions.class_definitions(node):
            context.axioms.append(m.EquivalentClasses((named, expression)))


def _disjoint_pair(context: Context, first: int, second: int) -> None:
    read = context.expressions
    context.axioms.append(m.DisjointClasses((read.class_expression(first), read.class_expression(second))))


def _disjoint_classes(context: Context, node: int, _: int) -> None:
    operands = [context.expressions.class_expression(member) for member in members_of(context, node)]
    context.axioms.append(m.DisjointClasses(tuple(operands)))


def _disjoint_union(context: Context, whole: int, head: int) -> None:
    members = _as_set(context, context.graph.take_list(head))
    operands = [context.expressions.class_expression(member) for member in members]
    named = context.entities.named_class(whole)
    if len(operands) > 1:
        context.axioms.append(m.DisjointUnion(named, tuple(operands)))
    else:
        context.axioms.append(
            m.EquivalentClasses((named, operands[0] if operands else m.Class(t.CLASSES[1])))
        )


def _key_readings(context: Context, nodes: list[int]) -> list[tuple[m.PropertyExpression, ...]]:
    if not nodes:
        raise Malformed("the key has no property")
    choices: list[list[m.PropertyExpression]] = []
    count = 1
    for node in nodes:
        readings = context.kinds.readings(node)
        choice: list[m.PropertyExpression] = []
        if readings & OBJECT:
            choice.append(context.entities.object_property(node))
        if readings != OBJECT:
            choice.append(context.entities.data_property(node))
        choices.append(choice)
        count *= len(choice)
        if count > _MAX_KEY_READINGS:
            raise Malformed("too many of the key's properties have both individuals and literals as values")
    return list(product(*choices))


def _has_key(context: Context, node: int, head: int) -> None:
    on_class = context.expressions.class_expression(node)
    for properties in _key_readings(context, context.graph.take_list(head)):
        context.axioms.append(m.HasKey(on_class, properties))


def _identification(context: Context, node: int, _: int) -> None:
    graph = context.graph
    classes = graph.take_any(node, t.KEY_CLASS)
    nodes: list[int] = []
    for target in graph.take_any(node, t.KEY_PROPERTY):
        nodes += graph.take_list(target) if graph.is_list(target) else [target]
    for predicate in graph.parts(node):
        # To pass over a misspelt owlk:byProperty would make the key stronger than was meant.
        if predicate not in t.KEY_CLASS and predicate not in t.KEY_PROPERTY:
            raise Malformed(f"the key has {graph.names.short(predicate)}, which is no part of a key")
    if len(classes) != 1:
        raise Malformed(f"the key has {len(classes) or 'no'} values of owlk:onClass, where one is needed")
    on_class = context.expressions.class_expression(classes[0])
    for properties in _key_readings(context, nodes):
        # The triples have no order, so the axiom gets one that does not depend on them.
        ordered = tuple(sorted(set(properties), key=_order))
        context.axioms.append(m.ICAssertion(on_class, ordered, graph.iri(node) or None))


def _order(prop: m.PropertyExpression) -> tuple[str, bool]:
    return (prop.property.iri, True) if isinstance(prop, m.ObjectInverseOf) else (prop.iri, False)
