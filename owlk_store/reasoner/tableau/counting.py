"""Upper bounds: the ≤-rule, and the rule that makes roots of the neighbours of a counting root."""

from __future__ import annotations

from typing import final

from owlk_store.reasoner.normal.symbols import Concept
from owlk_store.reasoner.tableau.graph import Graph
from owlk_store.reasoner.tableau.merging import merge, promote
from owlk_store.reasoner.tableau.node import CROWDED, Node
from owlk_store.reasoner.tableau.reasons import Why, join
from owlk_store.reasoner.tableau.search import Search


@final
class Counting:
    def __init__(self, graph: Graph, search: Search) -> None:
        self._graph = graph
        self._search = search

    def enforce(self, node: Node, may_choose: bool) -> None:
        """Take one step towards meeting the node's upper bounds. Without `may_choose`, a choice waits."""
        graph = self._graph
        for most in node.mosts:
            counted = counted_by(node, most)
            stranger = _stranger(node, counted)
            if stranger is not None:
                pair = self._admit(node, most, counted, stranger)
            elif sum([1 + neighbour.copies for neighbour in counted]) > most.count:
                pair = self._reduce(node, most, counted)
            else:
                continue
            if pair is None:
                if node.alive:
                    graph.to_count.append(node)
            elif may_choose:
                self._search.try_merging(pair[0], pair[1])
            else:
                graph.schedule(node, CROWDED)
                continue
            return
        if may_choose:
            graph.set_flags(node, node.flags & ~CROWDED)

    def _admit(
        self, node: Node, most: Concept, counted: dict[Node, Why], stranger: Node
    ) -> tuple[Node, Node] | None:
        """A root counts a node from another tree. The model may copy that tree, so the node must be a root.

        It is one of the roots that are counted already, or differs from them all and becomes one. So no
        more than n are made, which is what bounds the NI-rule of Motik, Shearer and Horrocks (2009).
        """
        roots = [neighbour for neighbour in counted if neighbour.parent is None]
        if most.count == 1 and roots:
            merge(
                self._graph,
                roots[0],
                stranger,
                join(node.label[most], join(counted[roots[0]], counted[stranger])),
            )
            return None
        for root in roots:
            if stranger.differs_from(root) is None:
                return root, stranger
        if len(roots) > most.count:
            return self._reduce(node, most, {root: counted[root] for root in roots})
        promote(self._graph, stranger)
        return None

    def _reduce(self, node: Node, most: Concept, counted: dict[Node, Why]) -> tuple[Node, Node] | None:
        """x : ≤n R.C    R(x, y₀) … R(x, yₙ)    y₀ … yₙ : C
        ─────────────────────────────────────────────────
                      yᵢ = yⱼ for some i < j

        Returns a pair to choose about, unless there was a step that needs no choice.
        """
        graph = self._graph
        why = node.label[most]
        for neighbour in counted:
            origin = neighbour.origin
            if origin is not None and neighbour.parent is node and _exceeds(origin, most):
                graph.fail(join(why, node.label[origin]))
                return None
        if len(counted) <= most.count:
            self._peel(counted, most.count + 1 - len(counted))
            return None
        if most.count == 1:
            first = next(iter(counted))
            why = join(why, counted[first])
            for other, reason in counted.items():
                if node.alive and other.alive and graph.clash is None:
                    merge(graph, first.current(), other, join(join(why, first.current_why()), reason))
            return None
        return self._pick(why, most.count, counted)

    def _peel(self, counted: dict[Node, Why], wanted: int) -> None:
        for neighbour in counted:
            while neighbour.copies and wanted:
                neighbour = self._graph.peel(neighbour)
                wanted -= 1

    def _pick(self, why: Why, bound: int, counted: dict[Node, Why]) -> tuple[Node, Node] | None:
        """Gather neighbours that all differ. More than the bound is a clash, found with no merge tried."""
        apart: list[Node] = []
        rest: list[Node] = []
        for neighbour, reason in counted.items():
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
