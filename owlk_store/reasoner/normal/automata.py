"""For each non-simple role, an automaton that accepts the paths which imply it.

The construction is that of Horrocks, Kutz and Sattler, "The Even More Irresistible SROIQ" (2006),
minimised from the bottom up so that deep hierarchies of chains stay small.
"""

from __future__ import annotations

from typing import Final

from owlk_store.reasoner.normal.roles import Roles, in_order
from owlk_store.reasoner.normal.symbols import Role

#: Determinising may blow up. Past this many states the nondeterministic automaton is kept.
MAX_DETERMINISTIC_STATES: Final = 400


class Automaton:
    """State 0 is the start. A move on a role is open to an edge of any of its sub-roles."""

    def __init__(self, moves: list[list[tuple[Role, int]]], accepting: list[bool]) -> None:
        self.moves = moves
        self.accepting = accepting


class _Draft:
    """An automaton with empty moves. State 0 is the start, and state 1 accepts."""

    def __init__(self) -> None:
        self.moves: list[list[tuple[Role, int]]] = [[], []]
        self.empty: list[list[int]] = [[], []]

    def state(self) -> int:
        self.moves.append([])
        self.empty.append([])
        return len(self.moves) - 1

    def embed(self, part: Automaton, start: int, end: int) -> None:
        states = [self.state() for _ in part.moves]
        self.empty[start].append(states[0])
        for index, moves in enumerate(part.moves):
            self.moves[states[index]] = [(role, states[target]) for role, target in moves]
            if part.accepting[index]:
                self.empty[states[index]].append(end)

    def closure(self, states: list[int]) -> frozenset[int]:
        found = set(states)
        todo = list(found)
        while todo:
            for target in self.empty[todo.pop()]:
                if target not in found:
                    found.add(target)
                    todo.append(target)
        return frozenset(found)

    def moves_from(self, states: frozenset[int]) -> list[tuple[Role, int]]:
        return list(dict.fromkeys([move for state in sorted(states) for move in self.moves[state]]))

    def without_empty_moves(self) -> Automaton:
        closures = [self.closure([state]) for state in range(len(self.moves))]
        return Automaton([self.moves_from(each) for each in closures], [1 in each for each in closures])

    def deterministic(self) -> Automaton | None:
        subsets = [self.closure([0])]
        numbers = {subsets[0]: 0}
        table: list[list[tuple[Role, int]]] = []
        while len(table) < len(subsets):
            if len(subsets) > MAX_DETERMINISTIC_STATES:
                return None
            moves = self.moves_from(subsets[len(table)])
            row: list[tuple[Role, int]] = []
            for role in in_order({move[0] for move in moves}):
                subset = self.closure([target for label, target in moves if label in role.supers])
                if subset not in numbers:
                    numbers[subset] = len(subsets)
                    subsets.append(subset)
                row.append((role, numbers[subset]))
            table.append(row)
        return Automaton(table, [1 in subset for subset in subsets])


def _essential(moves: list[tuple[Role, int]]) -> list[tuple[Role, int]]:
    """The moves less those that a move on a super-role to the same state covers."""
    kept: list[tuple[Role, int]] = []
    for role, target in moves:
        if not any(other in role.supers and goal == target for other, goal in kept):
            kept = [move for move in kept if move[1] != target or role not in move[0].supers]
            kept.append((role, target))
    return kept


def _minimise(automaton: Automaton) -> Automaton:
    """Join the states that behave alike, by refining a partition."""
    blocks = [int(accepting) for accepting in automaton.accepting]
    while True:
        rows = [_essential([(role, blocks[to]) for role, to in moves]) for moves in automaton.moves]
        numbers: dict[tuple[int, frozenset[tuple[Role, int]]], int] = {}
        refined = [
            numbers.setdefault((blocks[state], frozenset(row)), len(numbers))
            for state, row in enumerate(rows)
        ]
        if refined == blocks:
            members = [blocks.index(block) for block in range(len(numbers))]
            return Automaton(
                [rows[each] for each in members], [automaton.accepting[each] for each in members]
            )
        blocks = refined


class Automata:
    """The automata of a role box, built when first asked for."""

    def __init__(self, roles: Roles) -> None:
        self._roles = roles
        self._built: dict[Role, Automaton] = {}
        self._needs: dict[Role, list[Role]] = {}

    def irregular(self) -> set[Role]:
        """The roles whose chains depend on one another in a circle. No automaton exists for them."""
        found: set[Role] = set()
        for role in self._roles.all:
            seen: set[Role] = set()
            todo = [] if role.simple else [role]
            while todo:
                for part in self._parts(todo.pop()):
                    if part not in seen:
                        seen.add(part)
                        todo.append(part)
            if role in seen:
                found.add(role)
        return found

    def of(self, role: Role) -> Automaton:
        todo = [role]
        while todo:
            missing = [part for part in self._parts(todo[-1]) if part not in self._built]
            if missing:
                todo.extend(missing)
            else:
                ready = todo.pop()
                if ready not in self._built:
                    self._built[ready] = self._build(ready)
        return self._built[role]

    def _rules(self, role: Role) -> list[tuple[list[Role], int, int]]:
        """Each way to derive the role: a word of other roles, and the two states that it connects."""
        rules: list[tuple[list[Role], int, int]] = []
        for chain, sup in self._roles.chains:
            if not _equivalent(sup, role):
                continue
            if len(chain) == 2 and _equivalent(chain[0], role) and _equivalent(chain[1], role):
                rules.append(([], 1, 0))
            elif _equivalent(chain[0], role):
                rules.append((chain[1:], 1, 1))
            elif _equivalent(chain[-1], role):
                rules.append((chain[:-1], 0, 0))
            else:
                rules.append((chain, 0, 1))
        heads = {sup for _, sup in self._roles.chains if role in sup.supers and sup not in role.supers}
        for head in in_order(heads):
            if not any(other in head.supers and head not in other.supers for other in heads):
                rules.append(([head], 0, 1))
        return rules

    def _parts(self, role: Role) -> list[Role]:
        parts = self._needs.get(role)
        if parts is None:
            parts = [part for word, _, _ in self._rules(role) for part in word if not part.simple]
            self._needs[role] = parts
        return parts

    def _build(self, role: Role) -> Automaton:
        draft = _Draft()
        draft.moves[0].append((role, 1))
        for word, state, end in self._rules(role):
            for part in word:
                following = draft.state()
                if part.simple:
                    draft.moves[state].append((part, following))
                else:
                    draft.embed(self._built[part], state, following)
                state = following
            draft.empty[state].append(end)
        return _minimise(draft.deterministic() or draft.without_empty_moves())


def _equivalent(first: Role, second: Role) -> bool:
    return first in second.supers and second in first.supers
