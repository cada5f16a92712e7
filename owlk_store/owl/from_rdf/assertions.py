"""Assertions about individuals, and annotations (Mapping to RDF Graphs, tables 10 and 16)."""

from owlk_store.owl import model as m
from owlk_store.owl.from_rdf import terms as t
from owlk_store.owl.from_rdf.classes import members_of
from owlk_store.owl.from_rdf.context import Context, Meaningless
from owlk_store.owl.from_rdf.graph import BLANK, IRI, LITERAL, TRIPLE_TERM, Malformed, Pairs
from owlk_store.owl.from_rdf.kinds import STATEMENT
from owlk_store.owl.vocabulary import THING, XSD


def read_assertions(context: Context) -> None:
    graph = context.graph
    for node, instances in graph.by_type.items():
        _read_type(context, node, instances)
    every_triple = context.annotations or TRIPLE_TERM in graph.shapes
    for predicate, pairs in graph.by_predicate.items():
        if not t.is_syntax(predicate) and (every_triple or context.kinds.readings(graph.iris[predicate])):
            _read_property(context, predicate, pairs)
    for predicate in t.SAME_AS:
        context.each(predicate, _same)
    for predicate in t.DIFFERENT_FROM:
        context.each(predicate, _different_pair)
    context.each_instance(t.ALL_DIFFERENT, _different_members)
    context.each_instance(t.NEGATIVE_ASSERTION, _negative)
    # These two need no type to be understood.
    typed = set(graph.instances(t.AXIOM_TYPES))
    for predicate, read in ((t.MEMBERS[1], _different_members), (t.ASSERTION_PROPERTY, _negative)):
        context.some(
            predicate, [pair for pair in graph.pairs(predicate) if pair[0] not in typed], read, False
        )


def _read_type(context: Context, node: int, instances: list[int]) -> None:
    graph, entities, axioms = context.graph, context.entities, context.axioms
    iri = graph.iri(node)
    if iri == t.NAMED_INDIVIDUAL:
        blanks = [one for one in instances if graph.shapes[one] == BLANK]
        axioms += [m.ClassAssertion(m.Class(THING), entities.individual(one)) for one in blanks]
    elif iri in t.DEPRECATED_TYPES and context.annotations:
        deprecated, true = m.AnnotationProperty(t.DEPRECATED), m.Literal("true", XSD + "boolean")
        axioms += [m.AnnotationAssertion(deprecated, _remarked(context, one), true) for one in instances]
    if t.is_syntax(iri):
        return
    if graph.shapes[node] > BLANK:
        for one in instances:
            context.leave(one, t.TYPE, node, "only an IRI or a blank node can be a class")
        return
    try:
        expression = context.expressions.class_expression(node)
    except Malformed as error:
        for one in instances:
            context.refuse(one, t.TYPE, node, str(error))
        return
    for count, one in enumerate(instances):
        if not count & 0xFFF:
            context.monitor.check()
        axioms.append(m.ClassAssertion(expression, entities.individual(one)))


def _read_property(context: Context, predicate: str, pairs: Pairs) -> None:
    entities, kinds, axioms, shapes = context.entities, context.kinds, context.axioms, context.graph.shapes
    node = context.graph.iris[predicate]
    for count, (subject, target) in enumerate(pairs):
        if not count & 0xFFF:
            context.monitor.check()
        shape = shapes[target]
        if shape == TRIPLE_TERM:
            context.leave(subject, predicate, target, "OWL has no triple terms")
        elif kinds.is_annotation(subject, node, target):
            if context.annotations:
                _annotation(context, subject, node, target)
        elif shape == LITERAL:
            axioms.append(
                m.DataPropertyAssertion(
                    entities.data_property(node), entities.individual(subject), entities.literal(target)
                )
            )
        else:
            axioms.append(
                m.ObjectPropertyAssertion(
                    entities.object_property(node), entities.individual(subject), entities.individual(target)
                )
            )


def _remarked(context: Context, node: int) -> str | m.AnonymousIndividual:
    text = context.graph.text[node]
    return text if context.graph.shapes[node] == IRI else m.AnonymousIndividual(text)


def _annotation(context: Context, subject: int, prop: int, target: int) -> None:
    graph = context.graph
    if graph.shapes[subject] == BLANK and context.kinds.flags[subject] & STATEMENT:
        context.leave(subject, graph.text[prop], target, "annotations of axioms are not kept")
        return
    value = (
        context.entities.literal(target) if graph.shapes[target] == LITERAL else _remarked(context, target)
    )
    annotation = context.entities.annotation_property(prop)
    context.axioms.append(m.AnnotationAssertion(annotation, _remarked(context, subject), value))


def _pair(context: Context, first: int, second: int) -> tuple[m.Individual, ...]:
    if context.graph.shapes[second] > BLANK:
        raise Meaningless("only an IRI or a blank node can be an individual")
    return context.entities.individual(first), context.entities.individual(second)


def _same(context: Context, first: int, second: int) -> None:
    context.axioms.append(m.SameIndividual(_pair(context, first, second)))


def _different_pair(context: Context, first: int, second: int) -> None:
    context.axioms.append(m.DifferentIndividuals(_pair(context, first, second)))


def _different_members(context: Context, node: int, _: int) -> None:
    individuals = [context.entities.individual(member) for member in members_of(context, node)]
    context.axioms.append(m.DifferentIndividuals(tuple(individuals)))


def _negative(context: Context, node: int, _: int) -> None:
    graph, entities = context.graph, context.entities
    owner = "the negative assertion"
    subject = entities.individual(graph.take_one(node, t.SOURCE_INDIVIDUAL, owner))
    prop = graph.take_one(node, t.ASSERTION_PROPERTY, owner)
    targets = graph.take_any(node, (t.TARGET_INDIVIDUAL, t.TARGET_VALUE))
    if len(targets) != 1:
        raise Malformed(f"{owner} needs one owl:targetIndividual or owl:targetValue")
    if graph.shapes[targets[0]] == LITERAL:
        value = entities.literal(targets[0])
        context.axioms.append(m.NegativeDataPropertyAssertion(entities.data_property(prop), subject, value))
    else:
        other = entities.individual(targets[0])
        context.axioms.append(
            m.NegativeObjectPropertyAssertion(entities.object_property(prop), subject, other)
        )
