"""Default graphs that are the merge of several graphs.

Oxigraph matches a triple once for each listed graph that holds it. That is right as long as no two of the
graphs share a triple, which is the rule for the inferred graph and the usual case for the rest. Otherwise
the query runs on a merged copy.
"""

from collections.abc import Collection, Sequence
from typing import Final

import pyoxigraph
from pyoxigraph import Quad, Triple

from owlk_store.store.graphs import DEFAULT, INFERRED, Graph, GraphName, is_reserved

#: A larger change is not followed: what is known is forgotten, and found again if a query needs it.
_FOLLOWED: Final = 10_000


class Merger:
    """Knows which graphs may share a triple. Only `known_apart` may be called while a commit is under way."""

    def __init__(self) -> None:
        self._sharing: frozenset[Graph] | None = None
        self._copy: tuple[object, pyoxigraph.Store] | None = None

    def known_apart(self, graphs: Sequence[Graph]) -> bool:
        """True if no two of the graphs share a triple, now or after the commit under way."""
        if len(graphs) < 2 or (len(graphs) == 2 and INFERRED in graphs):
            return True
        sharing = self._sharing
        return sharing is not None and len(sharing.intersection(graphs)) < 2

    def apart(self, oxigraph: pyoxigraph.Store, graphs: Sequence[Graph]) -> bool:
        """Like `known_apart`, but looks if need be."""
        if self._sharing is None and not self.known_apart(graphs):
            self._sharing = frozenset(_sharing_graphs(oxigraph))
        return self.known_apart(graphs)

    def before_commit(self, oxigraph: pyoxigraph.Store, added: Collection[Quad], removes: bool) -> None:
        """Take in a change to the asserted quads, at a cost that follows its size."""
        self._copy = None
        if self._sharing is None:
            return
        if (removes and self._sharing) or len(added) > _FOLLOWED:
            self._sharing = None
            return
        sharing: set[Graph] = set()
        homes: dict[Triple, Graph] = {}
        for quad in added:
            held = oxigraph.quads_for_pattern(quad.subject, quad.predicate, quad.object)
            holders = {graph for other in held if not is_reserved(graph := other.graph_name)}
            holders |= {homes.setdefault(quad.triple, quad.graph_name), quad.graph_name}
            if len(holders) > 1:
                sharing |= holders
        self._sharing |= sharing

    def merged(
        self, oxigraph: pyoxigraph.Store, default: Sequence[Graph], named: Sequence[GraphName]
    ) -> pyoxigraph.Store:
        """A store whose default graph is the merge of `default`. It is kept until the next commit."""
        key = (frozenset(default), frozenset(named))
        if self._copy is None or self._copy[0] != key:
            copy = pyoxigraph.Store()
            for graph in default:
                quads = oxigraph.quads_for_pattern(None, None, None, graph)
                copy.extend(
                    quads if graph == DEFAULT else (Quad(q.subject, q.predicate, q.object) for q in quads)
                )
            for name in named:
                copy.add_graph(name)
                copy.extend(oxigraph.quads_for_pattern(None, None, None, name))
            self._copy = key, copy
        return self._copy[1]


def _sharing_graphs(oxigraph: pyoxigraph.Store) -> set[Graph]:
    """Compares hashes, to hold less in memory. A collision only makes for a needless copy."""
    sharing: set[Graph] = set()
    homes: dict[int, Graph] = {}
    graphs: list[Graph] = [DEFAULT, *(graph for graph in oxigraph.named_graphs() if not is_reserved(graph))]
    for graph in graphs:
        for quad in oxigraph.quads_for_pattern(None, None, None, graph):
            if (home := homes.setdefault(hash(quad.triple), graph)) is not graph:
                sharing |= {home, graph}
    return sharing
