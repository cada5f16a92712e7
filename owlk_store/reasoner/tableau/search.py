"""Choices, and backjumping out of the wrong ones.

Every choice is between a statement and its negation. When the statement fails, the negation is
added for the reasons that made it fail (semantic branching), and the search returns straight to
the latest choice among them (dependency-directed backjumping).
"""

from __future__ import annotations

from typing import final

from owlk_store.reasoner.normal.symbols import Concept
from owlk_store.reasoner.tableau.graph import Graph
from owlk_store.reasoner.tableau.merging import merge
from owlk_store.reasoner.tableau.node import Node
from owlk_store.reasoner.tableau.reasons import GIVEN, Why, join, levels_of


@final
class _Choice:
    """That `node` has `concept`; or, without a concept, that it is `other`."""

    def __init__(self, graph: Graph, level: int, node: Node, concept: Concept | None, other: Node) -> None:
        self.mark = graph.mark()
        self.agenda = graph.agenda
        self.why = Why(level, None, None)  # once it has failed, the reason for its negation
        self.depth = 0  # how many choices were open when that negation was added
        self.node = node
        self.concept = concept
        self.other = other


@final
class Search:
    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._choices: list[_Choice] = []
        self._failed: list[_Choice] = []  # those whose negation is in the graph
        self.floor = 0  # the choices up to this level are not to be taken back
        self.backjumps = 0

    def depth(self) -> int:
        return len(self._choices)

    def forget(self, depth: int) -> None:
        """Drop the choices past a depth. The caller undoes what they did."""
        del self._choices[depth:]
        self._failed.clear()

    def _open(self, node: Node, concept: Concept | None, other: Node) -> Why:
        choice = _Choice(self._graph, len(self._choices) + 1, node, concept, other)
        self._choices.append(choice)
        return choice.why

    def try_concept(self, node: Node, concept: Concept) -> None:
        """x : C  |  x : ¬C"""
        self._graph.add(node, concept, self._open(node, concept, node))

    def try_merging(self, first: Node, second: Node) -> None:
        """x = y  |  x ≠ y"""
        merge(self._graph, first, second, self._open(first, None, second))

    def backjump(self, clash: Why) -> bool:
        """Take back the latest choice behind a clash. False if that is not above the floor."""
        if clash.level <= self.floor:
            return False
        self.backjumps += 1
        graph = self._graph
        levels = levels_of(clash)
        level = levels.pop()
        why = GIVEN
        for earlier in levels:
            why = join(self._choices[earlier - 1].why, why)
        choice = self._choices[level - 1]
        del self._choices[level - 1 :]
        graph.undo(choice.mark, choice.agenda)
        if choice.concept is not None:
            choice.concept.cost += 1
        choice.why = why
        undone = [choice]
        while self._failed and self._failed[-1].depth >= level:
            undone.append(self._failed.pop())
        for failed in reversed(undone):
            # A negation that was learnt since, and owes nothing to what is undone, need not be learnt again.
            if failed.why.level < level and failed.node.alive and failed.other.alive:
                self._negate(failed)
        return True

    def _negate(self, failed: _Choice) -> None:
        failed.depth = len(self._choices)
        self._failed.append(failed)
        if failed.concept is None:
            self._graph.separate(failed.node, failed.other, failed.why)
        else:
            self._graph.add(failed.node, failed.concept.neg, failed.why)
