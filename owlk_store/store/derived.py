"""The hidden graphs that let inferences follow a change, and reading them beside the asserted quads.

    in urn:owlk:footing
        <graph>       urn:owlk:size        n      the graph can be followed; a fresh run read n triples
        <graph>       urn:owlk:obstacle    text   but not through a change to the data, for this reason
        <graph>       urn:owlk:incomplete  true   it leaves out axioms that the reasoner cannot use
        <name>        urn:owlk:use:KIND    true   the outline of the data
        <individual>  <graph>              tie    a key row, or that it is or may be the same as another

    in urn:owlk:added and urn:owlk:removed, under on-query
        the triples by which the data differs from what the inferences were made for

<graph> is the inferred graph or the guard's.
"""

from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import TYPE_CHECKING, Any, Final

import pyoxigraph
from pyoxigraph import BlankNode, Literal, NamedNode, Quad, Triple

from owlk_store.constraints import REASONED_GRAPH, Change
from owlk_store.inference.incremental import NEW, OLD, Changes, NotLocal
from owlk_store.store.graphs import ADDED, DEFAULT, FOOTING, INFERRED, REMOVED, RESERVED, Graph, is_reserved

if TYPE_CHECKING:
    from owlk_store.inference.incremental import Footing

JOURNAL: Final = {NEW: ADDED, OLD: REMOVED}
#: All the graphs that hold what the reasoner derives.
DERIVED: Final = (INFERRED, REASONED_GRAPH, FOOTING, *JOURNAL.values())

_SIZE: Final = NamedNode(RESERVED + "size")
_OBSTACLE: Final = NamedNode(RESERVED + "obstacle")
_INCOMPLETE: Final = NamedNode(RESERVED + "incomplete")
_USE: Final = RESERVED + "use:"
_TRUE: Final = Literal(True)
#: Up to this many asserted graphs are asked one by one, which passes over the inferences unread.
_FEW_GRAPHS: Final = 3

Node = NamedNode | BlankNode


def in_graph(triples: Iterable[Triple], graph: NamedNode) -> Iterator[Quad]:
    return (Quad(triple.subject, triple.predicate, triple.object, graph) for triple in triples)


def replacing(held: Iterable[Quad], wanted: set[Quad]) -> Change:
    """The change that puts some quads in the place of others, which are distinct. It takes `wanted` over."""
    change = Change(wanted)
    for quad in held:
        try:
            wanted.remove(quad)
        except KeyError:
            change.removed.add(quad)
    return change


class Derived:
    """The state of one graph of inferences. It is the `Source` for following that graph."""

    def __init__(self, oxigraph: pyoxigraph.Store, graph: NamedNode) -> None:
        self._oxigraph = oxigraph
        self.graph = graph
        self._graphs: list[Graph] | None = None
        self._state = {
            quad.predicate: quad for quad in oxigraph.quads_for_pattern(graph, None, None, FOOTING)
        }
        #: How many triples the last fresh run read. None if the next run must be a fresh one.
        self.size = int(self._text(_SIZE)) if self._text(_SIZE).isdecimal() else None
        self.obstacle = self._text(_OBSTACLE)
        self.complete = _INCOMPLETE not in self._state

    def _text(self, name: NamedNode) -> str:
        return str(getattr(self._state[name].object, "value", "")) if name in self._state else ""

    def held(self) -> Iterator[Quad]:
        return self._oxigraph.quads_for_pattern(None, None, None, self.graph)

    def matching(self, subject: Node | None, predicate: NamedNode | None, value: Any) -> Iterator[Quad]:
        find, graphs = self._oxigraph.quads_for_pattern, self._asserted_graphs()
        if len(graphs) == 1:
            return find(subject, predicate, value, DEFAULT)
        if len(graphs) <= _FEW_GRAPHS:
            return chain.from_iterable(find(subject, predicate, value, graph) for graph in graphs)
        return (quad for quad in find(subject, predicate, value) if not is_reserved(quad.graph_name))

    def _asserted_graphs(self) -> list[Graph]:
        """All of them, or more than a few."""
        if self._graphs is None:
            named = (graph for graph in self._oxigraph.named_graphs() if not is_reserved(graph))
            self._graphs = [DEFAULT, *islice(named, _FEW_GRAPHS)]
        return self._graphs

    def outline(self) -> list[tuple[str, Node]]:
        quads: Any = self._oxigraph.quads_for_pattern(None, None, _TRUE, FOOTING)
        return [
            (q.predicate.value.removeprefix(_USE), q.subject)
            for q in quads
            if q.predicate.value.startswith(_USE)
        ]

    def in_outline(self, kind: str, node: Node) -> bool:
        return Quad(node, NamedNode(_USE + kind), _TRUE, FOOTING) in self._oxigraph

    def ties(self, node: Node) -> set[int]:
        quads: Any = self._oxigraph.quads_for_pattern(node, self.graph, None, FOOTING)
        return {int(quad.object.value) for quad in quads}

    def tied(self, tie: int) -> list[Node]:
        quads: Any = self._oxigraph.quads_for_pattern(None, self.graph, Literal(tie), FOOTING)
        return [quad.subject for quad in quads]

    def tie_quads(self, ties: Iterable[tuple[Node, int]]) -> set[Quad]:
        return {Quad(node, self.graph, Literal(tie), FOOTING) for node, tie in ties}

    def net(self, change: Change) -> Changes:
        """The triples that a change brings to the asserted graphs together, or takes from them."""
        changes = {quad.triple: OLD for quad in change.removed}
        for quad in change.added:
            changes[quad.triple] = changes.get(quad.triple, 0) | NEW
        if len(self._asserted_graphs()) > 1 or any(quad.graph_name != DEFAULT for quad in change.added):
            for triple in list(changes):
                holders = self.matching(triple.subject, triple.predicate, triple.object)  # type: ignore[arg-type]
                if changes[triple] == OLD | NEW or any(quad not in change.removed for quad in holders):
                    del changes[triple]
        return changes

    def settled(self, footing: "Footing | None", complete: bool = True) -> Change:
        """The change that records a fresh run. With no footing, it forgets all."""
        find = self._oxigraph.quads_for_pattern
        held = [*self._state.values(), *find(None, self.graph, None, FOOTING)]
        wanted: set[Quad] = set()
        if footing is not None:
            state = {
                _SIZE: footing.size,
                _OBSTACLE: footing.obstacle,
                _INCOMPLETE: None if complete else True,
            }
            wanted = self.tie_quads(footing.ties)
            wanted.update(Quad(self.graph, k, Literal(v), FOOTING) for k, v in state.items() if v is not None)
        if self.graph == INFERRED:
            held += (_use(*use) for use in self.outline())
            held += chain.from_iterable(find(None, None, None, graph) for graph in JOURNAL.values())
            wanted.update(_use(*use) for use in (footing.outline if footing else ()))
        return replacing(set(held), wanted)

    def unsettled(self) -> Change:
        """The change that calls for a fresh run, and leaves the rest to that."""
        return Change(removed={self._state[_SIZE]} if _SIZE in self._state else set())

    def journal(self, limit: int) -> Changes:
        """Raises `NotLocal` if it has more triples than the limit."""
        changes: Changes = {}
        for state, graph in JOURNAL.items():
            quads = islice(self._oxigraph.quads_for_pattern(None, None, None, graph), limit + 1)
            changes.update((quad.triple, state) for quad in quads)
        if len(changes) > limit:
            raise NotLocal("the changes since the last query are large")
        return changes

    def journalled(self, changes: Changes) -> Change:
        """The change that enters these in the journal. One that undoes an entry takes that out."""
        change = Change()
        for triple, state in changes.items():
            parts = triple.subject, triple.predicate, triple.object
            if (undone := Quad(*parts, JOURNAL[OLD + NEW - state])) in self._oxigraph:
                change.removed.add(undone)
            else:
                change.added.add(Quad(*parts, JOURNAL[state]))
        return change


def _use(kind: str, node: Node) -> Quad:
    return Quad(node, NamedNode(_USE + kind), _TRUE, FOOTING)
