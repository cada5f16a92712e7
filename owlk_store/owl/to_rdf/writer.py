"""A whole ontology: its header, its axioms, and the declarations that it lacks."""

from itertools import combinations
from typing import Final

from pyoxigraph import Quad, RdfFormat, Triple, parse

from owlk_store.errors import LimitError
from owlk_store.monitor import Monitor
from owlk_store.owl import model as m
from owlk_store.owl.collector import collector_paused
from owlk_store.owl.from_rdf import terms as t
from owlk_store.owl.sizes import too_large
from owlk_store.owl.to_rdf.axioms import Axioms
from owlk_store.owl.to_rdf.expressions import ENTITY_TYPES, Expressions
from owlk_store.owl.to_rdf.extras import AnnotatedOntology
from owlk_store.owl.to_rdf.graph import TYPE, Graph, V

# The kinds that triples cannot tell without a declaration, each with the names that need none.
_BUILT_IN: Final[dict[type, frozenset[str]]] = {
    m.Class: frozenset(t.CLASSES),
    m.Datatype: t.DATATYPES,
    m.ObjectProperty: frozenset(t.OBJECT_PROPERTIES),
    m.DataProperty: frozenset(t.DATA_PROPERTIES),
    m.AnnotationProperty: frozenset(t.ANNOTATION_PROPERTIES),
}
_EXCLUSIVE: Final[list[tuple[type, type]]] = [
    (m.Class, m.Datatype),
    *combinations((m.ObjectProperty, m.DataProperty, m.AnnotationProperty), 2),
]


def ontology_triples(ontology: m.Ontology) -> list[Triple]:
    """The triples of an ontology, each once.

    Every class, datatype and property is declared, so that `read_ontology` finds the same meaning. An
    anonymous individual keeps its label. Raises `InputError` for an invalid IRI or language tag.
    """
    return [quad.triple for quad in ontology_quads(ontology)[0]]


def ontology_quads(
    ontology: m.Ontology, *, rename_blank_nodes: bool = False, monitor: Monitor | None = None
) -> tuple[list[Quad], list[str]]:
    """The same in the default graph, with a warning for each name whose kinds RDF cannot keep apart."""
    monitor = monitor or Monitor()
    graph = Graph()
    expressions = Expressions(graph)
    axioms = Axioms(graph, expressions)
    header = _header(graph, ontology)
    annotations = {}
    with collector_paused():
        if isinstance(ontology, AnnotatedOntology):
            axioms.annotate(header, ontology.annotations)
            annotations = ontology.axiom_annotations
        for index, axiom in enumerate(ontology.axioms):
            if not index & 0xFFF:
                monitor.check()
            axioms.write(axiom, annotations.get(index, ()))
        for kind, built_in in _BUILT_IN.items():
            for iri, node in expressions.used[kind].items():
                if iri not in built_in and not t.is_syntax(iri):
                    graph.add(node, TYPE, V[ENTITY_TYPES[kind]])
        text = "".join(graph.lines)
        graph.lines.clear()
        try:
            # Every term has been checked already.
            quads = list(
                parse(text, RdfFormat.N_TRIPLES, lenient=True, rename_blank_nodes=rename_blank_nodes)
            )
        except MemoryError as error:  # how Oxigraph refuses a token that overflows its buffer
            raise LimitError(too_large(error)) from None
    return quads, _clashes(expressions.used)


def _header(graph: Graph, ontology: m.Ontology) -> str:
    node = graph.iri(ontology.iri) if ontology.iri else graph.blank()
    graph.add(node, TYPE, V["owl:Ontology"])
    if ontology.version_iri:
        graph.add(node, V["owl:versionIRI"], graph.iri(ontology.version_iri))
    for iri in ontology.imports:
        graph.add(node, V["owl:imports"], graph.iri(iri))
    return node


def _clashes(used: dict[type, dict[str, str]]) -> list[str]:
    return [
        f"<{iri}> is used both as {first.__name__} and as {second.__name__}, which OWL 2 DL forbids and "
        "triples cannot keep apart. Give each a name of its own."
        for first, second in _EXCLUSIVE
        for iri in sorted(used[first].keys() & used[second].keys())
    ]
