"""The net change that a transaction has made so far. It lives in memory, and nothing of it is written."""

from collections.abc import Collection, Iterable, Iterator
from itertools import islice
from operator import attrgetter
from typing import Final, NamedTuple

import pyoxigraph
from pyoxigraph import BlankNode, NamedNode, Quad

from owlk_store.owl.vocabulary import OWLK
from owlk_store.store.graphs import DEFAULT, Graph, GraphName, Term, is_reserved, require_writable

RULE: Final = NamedNode(OWLK + "rule")
_GRAPH_NAME: Final = attrgetter("graph_name")


class Step(NamedTuple):
    """Quads and graphs that appeared (`inserted`) or went, none of them redundantly."""

    inserted: bool
    quads: set[Quad]
    graphs: list[GraphName]


class Draft:
    """`added` is absent from `base`, and `removed` is present in it. Quads are given as stored."""

    def __init__(self, base: pyoxigraph.Store) -> None:
        self.base = base
        self.added: set[Quad] = set()
        self.removed: set[Quad] = set()
        self.created: set[GraphName] = set()
        self.dropped: set[GraphName] = set()
        self.steps: list[Step] = []
        self._index: pyoxigraph.Store | None = None
        self._given: list[Quad] = []
        #: Some of the subjects of which `base` has no quad.
        self.strangers: set[Term] = set()

    def __bool__(self) -> bool:
        return bool(self.added or self.removed or self.created or self.dropped)

    def insert(self, quads: Iterable[Quad]) -> None:
        """Add quads, and the graphs that they name."""
        given = quads if isinstance(quads, list) else list(quads)
        new = set(given)
        graphs = [graph for graph in self._writable_graphs(given) if not self.has_graph(graph)]
        base, added, removed = self.base, self.added, self.removed
        if added or removed:
            new = {quad for quad in new if quad in removed or (quad not in added and quad not in base)}
        elif 2 < len(new) < 100 and (stranger := self._sole_stranger(given)) is not None:
            self.strangers.add(stranger)
        elif len(new) >= 100 and len(held := list(islice(base, len(new) // 8))) < len(new) // 8:
            new.difference_update(held)
        else:
            new = {quad for quad in new if quad not in base}
        self._record(Step(True, new, graphs))
        if len(self.steps) == 1 and len(new) == len(given) > 0:
            self._given = given

    def load(self, quads: Iterable[Quad]) -> None:
        """Insert what a file holds. Its rules take the place of those with the same names."""
        given = quads if isinstance(quads, list) else list(quads)
        if rules := [quad for quad in given if quad.predicate == RULE]:
            from owlk_store.store.rules import make_way

            make_way(self, rules)
        self.insert(given)

    def _sole_stranger(self, quads: list[Quad]) -> Term | None:
        """The subject of all these quads, if it is new. That one probe spares the guard one too."""
        subject, *others = {quad.subject for quad in quads}
        if others or next(self.base.quads_for_pattern(subject, None, None), None) is not None:
            return None
        return subject

    def in_order(self) -> Collection[Quad]:
        """`added`, in the order given if it came at once: Oxigraph writes neighbours faster together."""
        return self._given if len(self.steps) == 1 and self._given else self.added

    def delete(self, quads: Iterable[Quad]) -> None:
        """Remove quads. Their graphs stay, even if empty."""
        old = set(quads)
        self._writable_graphs(old)
        base, added, removed = self.base, self.added, self.removed
        self._record(Step(False, {q for q in old if q in added or (q not in removed and q in base)}, []))

    def create(self, graph: GraphName) -> None:
        """Make an empty graph, unless it is there."""
        require_writable(graph)
        if not self.has_graph(graph):
            self._record(Step(True, set(), [graph]))

    def clear(self, graph: Graph, *, drop: bool = False) -> None:
        """Empty a graph, and with `drop` forget it."""
        require_writable(graph)
        gone = [graph] if drop and isinstance(graph, NamedNode | BlankNode) and self.has_graph(graph) else []
        self._record(Step(False, set(self.quads(None, None, None, graph)), gone))

    def undo(self, count: int) -> None:
        """Go back to when there were `count` steps."""
        self._given = []
        while len(self.steps) > count:
            inserted, quads, graphs = self.steps.pop()
            self.apply(Step(not inserted, quads, graphs))

    def has_graph(self, graph: GraphName) -> bool:
        """Whether the user's graph exists."""
        return graph in self.created or (graph not in self.dropped and self.base.contains_named_graph(graph))

    def graphs(self) -> list[GraphName]:
        """The user's named graphs."""
        kept = [g for g in self.base.named_graphs() if g not in self.dropped and not is_reserved(g)]
        return [*kept, *self.created]

    def quads(
        self,
        subject: NamedNode | BlankNode | None = None,
        predicate: NamedNode | None = None,
        object: Term | None = None,
        graph: Graph | None = None,
    ) -> Iterator[Quad]:
        """The asserted quads that match."""
        for quad in self.base.quads_for_pattern(subject, predicate, object, graph):
            if quad not in self.removed and not is_reserved(quad.graph_name):
                yield quad
        if self.added:
            if self._index is None:
                self._index = pyoxigraph.Store()
                self._index.extend(self.added)
            yield from self._index.quads_for_pattern(subject, predicate, object, graph)

    @staticmethod
    def _writable_graphs(quads: Iterable[Quad]) -> list[GraphName]:
        names = []
        for graph in set(map(_GRAPH_NAME, quads)):
            if graph != DEFAULT:
                require_writable(graph)
                names.append(graph)
        return names

    def _record(self, step: Step) -> None:
        if step.quads or step.graphs:
            self.steps.append(step)
            self.apply(step)

    def apply(self, step: Step) -> None:
        """Take a step that is known not to be redundant, without recording it."""
        inserted, quads, graphs = step
        grows, shrinks = (self.added, self.removed) if inserted else (self.removed, self.added)
        cancelled = quads & shrinks
        fresh = quads - cancelled if cancelled else quads
        shrinks -= cancelled
        grows |= fresh
        if self._index is not None:
            if inserted:
                self._index.extend(fresh)
            else:
                for quad in cancelled:
                    self._index.remove(quad)
        more, fewer = (self.created, self.dropped) if inserted else (self.dropped, self.created)
        for graph in graphs:
            if graph in fewer:
                fewer.remove(graph)
            else:
                more.add(graph)
