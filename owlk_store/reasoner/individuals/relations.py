"""Relations between the states of an automaton. Few occur, so each is made once and each operation kept."""

from __future__ import annotations

from typing import final

from owlk_store.reasoner.normal.automata import Automaton
from owlk_store.reasoner.normal.symbols import Role


@final
class Relation:
    """`rows` has, for each state, the bit mask of the states that it leads to."""

    def __init__(self, rows: list[int]) -> None:
        self.rows = rows
        self.moves: list[tuple[int, int]] = []
        for state, mask in enumerate(rows):
            while mask:
                target = mask.bit_length() - 1
                self.moves.append((state, target))
                mask ^= 1 << target
        self.composed: dict[Relation, Relation] = {}
        self.united: dict[Relation, Relation] = {}


@final
class Relations:
    """Equal relations of one table are the same object."""

    def __init__(self, automaton: Automaton) -> None:
        self._automaton = automaton
        self._known: dict[tuple[int, ...], Relation] = {}
        self._steps: dict[Role, Relation] = {}
        self.identity = self._of([1 << state for state in range(len(automaton.moves))])

    def _of(self, rows: list[int]) -> Relation:
        key = tuple(rows)
        relation = self._known.get(key)
        if relation is None:
            relation = self._known[key] = Relation(rows)
        return relation

    def step(self, role: Role) -> Relation:
        """What one edge does."""
        relation = self._steps.get(role)
        if relation is None:
            rows = [0] * len(self._automaton.moves)
            for state, moves in enumerate(self._automaton.moves):
                for label, target in moves:
                    if label in role.supers:
                        rows[state] |= 1 << target
            relation = self._steps[role] = self._of(rows)
        return relation

    def compose(self, first: Relation, second: Relation) -> Relation:
        relation = first.composed.get(second)
        if relation is None:
            rows = [0] * len(first.rows)
            for state, middle in first.moves:
                rows[state] |= second.rows[middle]
            relation = first.composed[second] = self._of(rows)
        return relation

    def unite(self, first: Relation, second: Relation) -> Relation:
        if first is second:
            return first
        relation = first.united.get(second)
        if relation is None:
            rows = [mask | second.rows[state] for state, mask in enumerate(first.rows)]
            relation = first.united[second] = self._of(rows)
        return relation
