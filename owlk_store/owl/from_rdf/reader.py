"""The stages of a reading, in order."""

from collections.abc import Iterable

import pyoxigraph

from owlk_store.errors import InputError
from owlk_store.monitor import Monitor
from owlk_store.owl import model as m
from owlk_store.owl.collector import collector_paused
from owlk_store.owl.from_rdf import terms as t
from owlk_store.owl.from_rdf.assertions import read_assertions
from owlk_store.owl.from_rdf.classes import read_class_axioms, read_keys
from owlk_store.owl.from_rdf.context import Context
from owlk_store.owl.from_rdf.graph import Graph, Malformed
from owlk_store.owl.from_rdf.leftovers import account_for_leftovers
from owlk_store.owl.from_rdf.properties import read_property_axioms
from owlk_store.owl.from_rdf.reading import Reading, Resource
from owlk_store.owl.names import Names


def read_ontology(
    triples: Iterable[pyoxigraph.Triple | pyoxigraph.Quad],
    *,
    annotations: bool = False,
    known: Iterable[m.Entity] = (),
    expressions: Iterable[Resource] = (),
    names: Names | None = None,
    monitor: Monitor | None = None,
) -> Reading:
    """Read triples, of all graphs together, as one ontology.

    `annotations` keeps the annotation axioms. `known` gives the kinds of names that are declared
    elsewhere: pass a premise's `Reading.entities` to read a conclusion. `expressions` are nodes to read
    as class expressions, into `Reading.expressions`; one that is none raises `InputError`. `names`
    shortens the IRIs in reasons and warnings.
    """
    monitor = monitor or Monitor()
    with collector_paused():
        graph = Graph(names or Names())
        graph.fill(triples, monitor)
        wanted = {term: graph.node(term) for term in expressions}
        context = Context(graph, known, annotations, monitor)
        for stage in (read_class_axioms, read_property_axioms, read_keys, read_assertions):
            monitor.check()
            stage(context)
        found = {term: _class_expression(context, node) for term, node in wanted.items()}
        account_for_leftovers(context)
        entities = context.entities.declare()
        ontology = header_of(graph)
        ontology.axioms = [m.Declaration(entity) for entity in entities]
    ontology.axioms += context.axioms
    warnings = list(dict.fromkeys(context.warnings))
    literals = context.entities.literals()
    unused, unsupported, guessed = context.unused, context.unsupported, context.kinds.guessed()
    return Reading(
        ontology, entities, unused, unsupported, warnings, found, graph, literals, guessed, context.kinds
    )


def _class_expression(context: Context, node: int) -> m.ClassExpression:
    try:
        return context.expressions.class_expression(node)
    except Malformed as error:
        raise InputError(f"{context.graph.show(node)} is not a class expression: {error}") from None


def own_header(graph: Graph) -> int:
    """Of several headers, the ontology's own is the first that no other imports. -1 if there is none."""
    imported = {target for _, target in graph.pairs(t.IMPORTS)}
    versions = dict(graph.pairs(t.VERSION_IRI).keys())
    headers = graph.instances((t.ONTOLOGY,))
    roots = [
        node for node in headers if node not in imported and versions.get(node) not in imported
    ] or headers
    return roots[0] if roots else -1


def header_of(graph: Graph) -> m.Ontology:
    """An ontology with no axioms yet."""
    imports = [graph.iri(target) for _, target in graph.pairs(t.IMPORTS)]
    ontology = m.Ontology()
    ontology.imports = list(dict.fromkeys([iri for iri in imports if iri]))
    root = own_header(graph)
    if root >= 0:
        ontology.iri = graph.iri(root) or None
        versions = dict(graph.pairs(t.VERSION_IRI).keys())
        if root in versions:
            ontology.version_iri = graph.iri(versions[root]) or None
    return ontology
