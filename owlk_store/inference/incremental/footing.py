"""What a fresh run leaves behind, so that later changes can be followed from any process."""

from collections.abc import Iterable, Iterator
from typing import Any, Final

from pyoxigraph import BlankNode, Literal, NamedNode, Quad, Triple

from owlk_store.inference.incremental import source as s
from owlk_store.inference.incremental.triage import RDF_TYPE, is_schema_predicate, is_schema_type
from owlk_store.owl import model as m
from owlk_store.owl.from_rdf import Reading
from owlk_store.owl.from_rdf import terms as t
from owlk_store.owl.from_rdf.kinds import ANNOTATION, DATA, OBJECT, Kinds
from owlk_store.owl.immutable import immutable
from owlk_store.reasoner import Reasoner

_AXIOM: Final = NamedNode(t.REIFICATION_TYPES[0])


@immutable
class Footing:
    outline: set[s.Use]
    #: See `Survey.ties`.
    ties: list[tuple[s.Node, int]]
    #: How many triples the run read.
    size: int
    #: Why no change to the data can be followed.
    obstacle: str | None


def footing_of(reading: Reading, reasoner: Reasoner) -> Footing:
    """The reasoner has found the reading consistent, and has been asked nothing else."""
    ties: list[tuple[s.Node, int]] = []
    obstacle = None
    individuals = reasoner.knowledge.individuals
    if individuals:
        obstacle = reasoner.influence().obstacle()
        if obstacle is None and reasoner.influence().merges:
            survey = reasoner.survey()
            assert survey is not None
            obstacle = survey.obstacle
            for number, individual in enumerate([] if obstacle else individuals):
                ties += [(node_of(individual), tie) for tie in survey.ties(number)]
    size = sum(map(len, reading.graph.by_predicate.values()))
    return Footing(set(_outline(reading)), ties, size, obstacle)


def node_of(individual: m.Individual) -> s.Node:
    return (
        NamedNode(individual.iri)
        if isinstance(individual, m.NamedIndividual)
        else BlankNode(individual.node_id)
    )


def individual_of(node: s.Node) -> m.Individual:
    return m.NamedIndividual(node.value) if type(node) is NamedNode else m.AnonymousIndividual(node.value)


def is_told(kinds: Kinds, node: int, kind: int) -> bool:
    """Whether the schema is read the same with or without this use of a property."""
    return kinds.stated(node) == kind and not t.is_reserved(kinds.graph.iri(node))


def _outline(reading: Reading) -> Iterator[s.Use]:
    graph, kinds = reading.graph, reading.kinds
    terms = graph.terms
    yield from ((s.PREDICATE, NamedNode(iri)) for iri in graph.by_predicate if is_schema_predicate(iri))
    yield from ((s.TYPE, terms[node]) for node in graph.by_type if is_schema_type(terms[node]))
    yield from ((s.INSTANCES, terms[node]) for node in kinds.typed_only if graph.iri(node))
    yield from ((s.STATEMENT, terms[node]) for node in kinds.annotated)
    for node, used in kinds.uses.items():
        for kind, use in ((OBJECT, s.LINKS), (DATA, s.VALUES)):
            if used & kind and not is_told(kinds, node, kind):
                yield use, terms[node]
        if not used and not kinds.is_in_logic(node):
            yield s.NOTES, terms[node]
    for iri in t.ANNOTATION_PROPERTIES:
        if iri in graph.iris and graph.iris[iri] not in kinds.remarks:
            yield s.LOGICAL, NamedNode(iri)
    for node in graph.instances(t.ANNOTATION_PROPERTY_TYPES):
        if kinds.flags[node] & ANNOTATION and node not in kinds.remarks:
            yield s.LOGICAL, terms[node]


def schema_of(outline: Iterable[s.Use], source: s.Source) -> list[Quad | Triple]:
    """The triples of the schema, with a made-up one for each use that bears on how they are read."""
    triples: list[Any] = []
    user, note = BlankNode(), BlankNode()
    for kind, node in sorted(outline, key=str):
        if kind == s.TYPE:
            triples += source.matching(None, RDF_TYPE, node)
        elif kind == s.INSTANCES:
            triples.append(Triple(user, RDF_TYPE, node))
        elif kind == s.STATEMENT:
            triples.append(Triple(node, RDF_TYPE, _AXIOM))
        elif not isinstance(node, NamedNode):
            continue
        elif kind == s.PREDICATE:
            triples += source.matching(None, node, None)
        elif kind == s.NOTES:
            triples += Triple(note, RDF_TYPE, _AXIOM), Triple(note, node, Literal(""))
        elif kind in (s.LINKS, s.VALUES):
            triples.append(Triple(user, node, user if kind == s.LINKS else Literal("")))
    return triples
