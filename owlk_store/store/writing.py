"""Handing a change to Oxigraph as one transaction.

Oxigraph has no transaction object: one call is one transaction. `extend` only adds, so any other change is
written as one SPARQL update. Its text cannot name a stored blank node, so a custom function hands those in.
"""

from collections.abc import Callable, Collection, Iterable
from itertools import chain
from typing import Any, Final

import pyoxigraph
from pyoxigraph import BlankNode, Literal, NamedNode, Quad

from owlk_store.store.graphs import DEFAULT, RESERVED, GraphName
from owlk_store.store.record import RECORD_GRAPH

_TRIPLE: Final = NamedNode(RESERVED + "function:triple")
_GRAPH: Final = NamedNode(RESERVED + "function:graph")
_DROPPED: Final = NamedNode(RESERVED + "dropped")
_PARTS: Final = (
    f"BIND({_TRIPLE}(?row) AS ?t) BIND(SUBJECT(?t) AS ?s) BIND(PREDICATE(?t) AS ?p) BIND(OBJECT(?t) AS ?o)"
)
#: From this many quads on, a write fills a new folder in bulk, and has an old one flushed at closing.
LARGE = 20_000

Functions = dict[NamedNode, Callable[..., Any]]


class Write:
    """Several sets of quads to add and to remove, and the graphs to make and to forget."""

    __slots__ = ("added", "created", "dropped", "removed")

    def __init__(
        self,
        added: list[Collection[Quad]],
        removed: list[Collection[Quad]],
        created: Collection[GraphName] = (),
        dropped: Collection[GraphName] = (),
    ) -> None:
        self.added, self.removed, self.created, self.dropped = added, removed, created, dropped

    def is_large(self) -> bool:
        """Whether it has at least `LARGE` quads."""
        return sum(map(len, self.added)) + sum(map(len, self.removed)) >= LARGE

    def commit(self, oxigraph: pyoxigraph.Store) -> None:
        """Write all of it or nothing."""
        if not any(self.removed) and not self.dropped and not self._empty_graphs():
            oxigraph.extend(chain.from_iterable(self.added))
            return
        operations, functions = self.as_update()
        oxigraph.update(";\n".join(operations), custom_functions=functions)
        if any(isinstance(graph, BlankNode) for graph in self.dropped):
            finish_dropping(oxigraph)

    def as_update(self) -> tuple[list[str], Functions]:
        """The SPARQL operations that make this change, and the functions that they call."""
        fed: list[Quad] = []
        removed: Iterable[Quad] = chain.from_iterable(self.removed)
        if dropped := {graph for graph in self.dropped if isinstance(graph, NamedNode)}:
            removed = (quad for quad in removed if quad.graph_name not in dropped)
        operations = _operations("DELETE", removed, fed)
        operations += [f"DROP SILENT GRAPH {graph}" for graph in dropped]
        empty = self._empty_graphs()
        operations += [f"CREATE SILENT GRAPH {graph}" for graph in empty if isinstance(graph, NamedNode)]
        # CREATE and DROP cannot name a blank node. A passing quad makes such a graph, and a note drops it.
        passing = [Quad(g, _DROPPED, g, g) for g in empty if isinstance(g, BlankNode)]
        notes = [_note(graph) for graph in self.dropped if isinstance(graph, BlankNode)]
        operations += _operations("INSERT", chain(*self.added, passing, notes), fed)
        operations += _operations("DELETE", passing, fed)

        def triple(row: Literal) -> Any:
            return fed[int(row.value)].triple

        def graph_name(row: Literal) -> Any:
            return fed[int(row.value)].graph_name

        return operations, {_TRIPLE: triple, _GRAPH: graph_name} if fed else {}

    def _empty_graphs(self) -> set[GraphName]:
        """The new graphs that no added quad would make."""
        if not self.created:
            return set()
        empty = set[object](self.created)
        for quad in chain.from_iterable(self.added) if empty else ():
            empty.discard(quad.graph_name)
            if not empty:
                break
        return {graph for graph in self.created if graph in empty}


def finish_dropping(oxigraph: pyoxigraph.Store) -> None:
    """Forget the graphs that a commit has emptied and noted as dropped. A crash may have come in between."""
    for note in list(oxigraph.quads_for_pattern(None, _DROPPED, None, RECORD_GRAPH)):
        graph = note.subject
        if isinstance(graph, BlankNode) and not any(oxigraph.quads_for_pattern(None, None, None, graph)):
            oxigraph.remove_graph(graph)
        oxigraph.remove(note)


def is_dropped(oxigraph: pyoxigraph.Store, graph: GraphName) -> bool:
    """Whether a graph that Oxigraph has just listed is gone, or only waits for `finish_dropping`."""
    return isinstance(graph, BlankNode) and (
        _note(graph) in oxigraph or not oxigraph.contains_named_graph(graph)
    )


def _note(graph: BlankNode) -> Quad:
    return Quad(graph, _DROPPED, Literal(True), RECORD_GRAPH)


def _operations(verb: str, quads: Iterable[Quad], fed: list[Quad]) -> list[str]:
    lines = []
    in_default: list[int] = []
    in_named: list[int] = []
    for quad in quads:
        text, graph = str(quad), quad.graph_name
        # Dot segments are fed too: under a base, SPARQL would resolve them away.
        if "_:" in text or "/." in text:
            (in_default if graph == DEFAULT else in_named).append(len(fed))
            fed.append(quad)
        else:
            lines.append(f"{text} ." if graph == DEFAULT else f"GRAPH {graph} {{ {quad.triple} }}")
    operations = [f"{verb} DATA {{\n" + "\n".join(lines) + "\n}"] if lines else []
    for rows, template, binding in (
        (in_default, "?s ?p ?o", _PARTS),
        (in_named, "GRAPH ?g { ?s ?p ?o }", f"{_PARTS} BIND({_GRAPH}(?row) AS ?g)"),
    ):
        if rows:
            values = " ".join(map(str, rows))
            operations.append(f"{verb} {{ {template} }} WHERE {{ VALUES ?row {{ {values} }} {binding} }}")
    return operations
