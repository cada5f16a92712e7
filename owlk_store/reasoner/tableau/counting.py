"""Upper bounds: the ≤-rule, and the rule that makes roots of the neighbours of a counting root."""

from __future__ import annotations

from typing import Final, final

from owlk_store.monitor import Monitor
from owlk_store.reasoner.normal.symbols import Concept
from owlk_store.reasoner.tableau.arithmetic import MIN_SUCCESSORS, Arithmetic
from owlk_store.reasoner.tableau.graph import Graph
from owlk_store.reasoner.tableau.merging import merge, promote
from owlk_store.reasoner.tableau.node import CROWDED, Node
from owlk_store.reasoner.tableau.reasons import GIVEN, Why, join
from owlk_store.reasoner.tableau.search import Search

#: Whether a node is another, or has a concept.
Choice = tuple[Node, Node | Concept]

#: How many copies get nodes in one step, unless there are more nodes already.
MAX_PEELED: Final = 64


@final
class Counting:
    """Each step returns the choice that it calls for, or None if it has done something that needs none."""

    def __init__(self, graph: Graph, search: Search, arithmetic: Arithmetic | None, monitor: Monitor) -> None:
        self._graph = graph
        self._search = search
        self._arithmetic = arithmetic
        self._monitor = monitor

    def enforce(self, node: Node, may_choose: bool) -> None:
        """Take one step towards meeting the node's upper bounds. Without `may_choose`, a choice waits."""
        graph = self._graph
        for most in node.mosts:
            counted = counted_by(node, most)
            stranger = _stranger(node, counted)
            if stranger is not None:
                choice = self._admit(node, most, counted, stranger)
            elif sum([1 + neighbour.copies for neighbour in counted]) > most.count:
                choice = self._reduce(node, most, counted)
            else:
                continue
            if choice is None:
                if node.alive:
                    graph.to_count.append(node)
            elif not may_choose:
                graph.schedule(node, CROWDED)
                continue
            elif isinstance(choice[1], Node):
                self._search.try_merging(choice[0], choice[1])
            else:
                self._search.try_concept(choice[0], choice[1])
            return
        if may_choose:
            graph.set_flags(node, node.flags & ~CROWDED)

    def _admit(self, node: Node, most: Concept, counted: dict[Node, Why], stranger: Node) -> Choice | None:
        """A root counts a node from another tree. The model may copy that tree, so the node must be a root.

        It is one of the roots that are counted already, or differs from them all and becomes one. So no
        more than n are made, which is what bounds the NI-rule of Motik, Shearer and Horrocks (2009).
        """
        roots = [neighbour for neighbour in counted if neighbour.parent is None]
        if most.count == 1 and roots:
            why = join(node.label[most], join(counted[roots[0]], counted[stranger]))
            merge(self._graph, roots[0], stranger, why)
            return None
        for root in roots:
            if stranger.differs_from(root) is None:
                return root, stranger
        if len(roots) > most.count:
            return self._reduce(node, most, {root: counted[root] for root in roots})
        promote(self._graph, stranger)
        return None

    def _reduce(self, node: Node, most: Concept, counted: dict[Node, Why]) -> Choice | None:
        """x : ≤n R.C    R(x, y₀) … R(x, yₙ)    y₀ … yₙ : C
        ─────────────────────────────────────────────────
                      yᵢ = yⱼ for some i < j
        """
        graph = self._graph
        why = node.label[most]
        for neighbour in counted:
            origin = neighbour.origin
            if origin is not None and neighbour.parent is node and _exceeds(origin, most):
                graph.fail(join(why, node.label[origin]))
                return None
        if most.count > 1:
            self._monitor.check()
            choice = self._calculate(node, most, counted)
            if choice is not None or graph.clash is not None:
                return choice
        if len(counted) <= most.count:
            choice = _with_copies(counted) if most.count >= MIN_SUCCESSORS else None
            if choice is None:
                self._peel(counted, most.count + 1 - len(counted))
            return choice
        if most.count > 1:
            return self._pick(why, most.count, counted)
        first = next(iter(counted))
        why = join(why, counted[first])
        for other, reason in counted.items():
            if node.alive and other.alive and graph.clash is None:
                merge(graph, first.current(), other, join(join(why, first.current_why()), reason))
        return None

    def _calculate(self, node: Node, most: Concept, counted: dict[Node, Why]) -> Choice | None:
        """Large numbers. A neighbour that can serve no lower bound takes up a place that they might need."""
        arithmetic = self._arithmetic
        allotment = None if arithmetic is None else arithmetic.allot(node, node.somes, most, 0)
        if arithmetic is None or allotment is None:
            return None
        why = GIVEN
        idle: list[Node] = []
        for neighbour, reason in counted.items():
            if neighbour.parent is node or allotment.impossible:
                continue
            refuters = [neighbour.refuter(some.filler) for some in allotment.somes]
            if not any(some.filler in neighbour.label for some in allotment.somes):
                for some, refuter in zip(allotment.somes, refuters, strict=True):
                    if refuter is None:
                        return neighbour, some.filler
                proofs = refuters + [_difference(neighbour, other) for other in idle]
                if None not in proofs:
                    idle.append(neighbour)
                    for proof in [reason, *proofs]:
                        why = join(why, proof or GIVEN)
        allotment = arithmetic.allot(node, node.somes, most, len(idle))
        if allotment is not None and allotment.impossible:
            self._graph.fail(join(why, allotment.why(node)))
        return None

    def _peel(self, counted: dict[Node, Why], wanted: int) -> None:
        wanted = min(wanted, max(MAX_PEELED, len(counted)))
        for neighbour in counted:
            while neighbour.copies and wanted:
                neighbour = self._graph.peel(neighbour)
                wanted -= 1

    def _pick(self, why: Why, bound: int, counted: dict[Node, Why]) -> Choice | None:
        """Gather neighbours that all differ. More than the bound is a clash, found with no merge tried."""
        apart: list[Node] = []
        rest: list[Node] = []
        for neighbour, reason in counted.items():
            if len(apart) & 63 == 63:
                self._monitor.check()
            for member in apart:
                difference = _difference(neighbour, member)
                if difference is None:
                    rest.append(neighbour)
                    break
                reason = join(reason, difference)
            else:
                apart.append(neighbour)
                why = join(why, reason)
                if len(apart) > bound:
                    self._graph.fail(why)
                    return None
        extra = rest[0]
        why = join(why, counted[extra])
        partners: list[Node] = []
        for member in apart:
            difference = _difference(extra, member)
            if difference is None:
                partners.append(member)
            else:
                why = join(why, difference)
        if len(apart) < bound or len(partners) > 1:
            return partners[0], extra
        merge(self._graph, partners[0], extra, why)
        return None


def counted_by(node: Node, most: Concept) -> dict[Node, Why]:
    """The neighbours that count towards an upper bound, and why."""
    neighbours = node.neighbours(most.role)
    filler = most.filler
    if not filler.counted:
        return neighbours
    return {each: join(why, each.label[filler]) for each, why in neighbours.items() if filler in each.label}


def _with_copies(counted: dict[Node, Why]) -> Choice | None:
    """A pair of which one stands for many. Merging it lowers the count without a node for each of those."""
    for many in counted:
        if many.copies:
            for other in counted:
                if other is not many and _difference(many, other) is None:
                    return other, many
    return None


def _stranger(node: Node, counted: dict[Node, Why]) -> Node | None:
    if node.parent is None:
        for neighbour in counted:
            if neighbour.parent is not None and neighbour.parent is not node:
                return neighbour
    return None


def _exceeds(some: Concept, most: Concept) -> bool:
    return (
        some.count > most.count
        and most.role in some.role.supers
        and (some.filler is most.filler or not most.filler.counted)
    )


def _difference(first: Node, second: Node) -> Why | None:
    """Why two nodes cannot be one, as far as their groups, values and labels show."""
    why = first.differs_from(second)
    if why is not None:
        return why
    if (
        first.values is not None
        and second.values is not None
        and first.values.intersect(second.values).is_empty()
    ):
        return join(first.values_why, second.values_why)
    for concept, reason in first.label.items():
        why = second.refuter(concept)
        if why is not None:
            return join(reason, why)
    return None
