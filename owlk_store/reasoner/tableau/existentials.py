"""The ∃- and ≥-rules."""

from __future__ import annotations

from typing import final

from owlk_store.reasoner.contexts import has_room
from owlk_store.reasoner.normal.symbols import Concept
from owlk_store.reasoner.tableau.blocking import Blocking
from owlk_store.reasoner.tableau.graph import Graph
from owlk_store.reasoner.tableau.node import BLOCKED, RELEASED, UNEXPANDED, Node
from owlk_store.reasoner.tableau.reasons import GIVEN, join
from owlk_store.reasoner.tableau.search import Search
from owlk_store.reasoner.tableau.successors import Successors, universals_on


@final
class Existentials:
    def __init__(
        self, graph: Graph, search: Search, blocking: Blocking, successors: Successors | None
    ) -> None:
        self._graph = graph
        self._search = search
        self._blocking = blocking
        self._successors = successors  # None: every successor is a node
        self.reuse_models = True

    def expand(self, node: Node) -> None:
        """See that each existential of the node is met: by a neighbour, a known model, or a new child."""
        graph = self._graph
        flags = node.flags
        graph.set_flags(node, flags & ~(UNEXPANDED | BLOCKED | RELEASED))
        unmet = unmet_existentials(node)
        if not unmet:
            return
        crowded = _crowded(node, unmet) if node.mosts else []
        needed = [some for some in unmet if not self._has_model(node, some, crowded)]
        if not needed:
            return
        if graph.new_nodes or graph.clash is not None:
            # The label grew, and what follows from that comes first.
            graph.schedule(node, UNEXPANDED | (flags & RELEASED))
            return
        if crowded and self._allot(node, needed, crowded, flags & RELEASED):
            return
        if (
            node.parent is not None
            and not flags & RELEASED
            and any(not some.role.is_data for some in needed)
            and self._blocking.blocks(node)
        ):
            graph.set_flags(node, node.flags | BLOCKED)
            graph.postpone(node)
            needed = [
                some for some in needed if some.role.is_data
            ]  # A key may need them, and they are leaves.
        general = [some for some in needed if some.filler is graph.concepts.anything(some.role)]
        for some in [some for some in needed if some not in general] + general:
            if not is_witnessed(node, some):
                graph.mark_expanded(node, some)
                graph.spawn(node, some, graph.new_group() if some.count > 1 else 0, some.count - 1)

    def _allot(self, node: Node, needed: list[Concept], crowded: list[Concept], flags: int) -> bool:
        """Let arithmetic refute large numbers, or guess how they are met. False if it has nothing to say."""
        graph, successors = self._graph, self._successors
        if successors is None:
            return False
        for most in crowded:
            allotment = successors.arithmetic.allot(node, needed, most, 0)
            if allotment is None:
                continue
            if allotment.impossible:
                graph.fail(allotment.why(node))
                return True
            guess = allotment.guess
            if guess is not None and guess.neg not in node.label:
                graph.schedule(node, UNEXPANDED | flags)
                if guess not in node.label:
                    self._search.try_concept(node, guess)
                for some in allotment.somes:
                    graph.mark_expanded(node, some)
                return True
        return False

    def _has_model(self, node: Node, some: Concept, crowded: list[Concept]) -> bool:
        """Add what the successor implies for the node, and say whether it can do without a node."""
        successors, role = self._successors, some.role
        if successors is None or (role.is_data and node.parent is None):
            return False
        passed_down = universals_on(node, role)
        successor = successors.of(some, passed_down)
        why = GIVEN
        for universal in passed_down:
            why = join(why, node.label[universal])
        if not successor.possible:
            if why.level == 0:  # Otherwise a node finds out which of the universals are to blame.
                self._graph.fail(node.label[some])
            return False
        for concept in successor.implied:
            if concept not in node.label:
                self._graph.add(node, concept, join(why, node.label[some]))
        if (role.in_key and node.keys) or any(most.role in role.supers for most in crowded):
            return False
        if successor.saturated:
            return has_room(successor.context, role, some.count)
        return self.reuse_models and successor.fits(node)


def unmet_existentials(node: Node) -> list[Concept]:
    """Those that no node of the graph meets."""
    return [some for some in node.somes if some not in node.expanded and not is_witnessed(node, some)]


def is_witnessed(node: Node, some: Concept) -> bool:
    """A root cannot lean on a node of another tree: that one may be blocked or pruned."""
    if some.count > 1:
        return False
    filler = some.filler
    for role, targets in node.edges.items():
        if some.role in role.supers:
            for target in targets:
                if (
                    filler in target.label
                    and target.alive
                    and (node.parent is not None or target.parent is None or target.parent is node)
                ):
                    return True
    return False


def _crowded(node: Node, unmet: list[Concept]) -> list[Concept]:
    """The upper bounds that might be passed if each unmet existential got successors of its own."""
    found: list[Concept] = []
    for most in node.mosts:
        total = 0
        for some in unmet:
            if most.role in some.role.supers:
                total += some.count
        if total:
            for neighbour in node.neighbours(most.role):
                total += 1 + neighbour.copies
            if total > most.count:
                found.append(most)
    return found
