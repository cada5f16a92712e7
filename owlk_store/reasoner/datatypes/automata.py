"""Sets of strings: deterministic automata, and lengths kept beside them so that long limits cost nothing."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Hashable, Iterable, Iterator
from functools import cached_property
from math import inf
from typing import Final, TypeAlias, TypeVar

from owlk_store.errors import LimitError, UndecidedError
from owlk_store.reasoner.datatypes.regions import Operation, Position, Region, Step, Steps, total

MAX_STATES: Final = 20_000
#: The most transitions that one count, or the search for strings of one length, may follow.
MAX_WORK: Final = 2_000_000

#: The code points from one up to another, and the state that they lead to.
Edge: TypeAlias = tuple[int, int, int]
State = TypeVar("State", bound=Hashable)


def too_large(what: str) -> UndecidedError:
    return LimitError(f"the string patterns are beyond the limit of {what}")


def explore(
    start: State, moves: Callable[[State], Iterable[tuple[int, int, State]]], accepts: Callable[[State], bool]
) -> Automaton:
    """The automaton of the states that can be reached, without those that lead to no string."""
    states = [start]
    numbers = {start: 0}
    edges: list[list[Edge]] = []
    sources: dict[int, set[int]] = {}
    while len(edges) < len(states):
        row: list[Edge] = []
        for low, high, state in moves(states[len(edges)]):
            target = numbers.setdefault(state, len(states))
            if target == len(states):
                states.append(state)
            if row and row[-1][1:] == (low, target):
                low = row.pop()[0]
            row.append((low, high, target))
            sources.setdefault(target, set()).add(len(edges))
        edges.append(row)
        if len(states) > MAX_STATES:
            raise too_large(f"{MAX_STATES:,} automaton states")
    final = [number for number, state in enumerate(states) if accepts(state)]
    live, pending = set(final), list(final)
    while pending:
        found = sources.get(pending.pop(), set()) - live
        live |= found
        pending += found
    kept = {old: new for new, old in enumerate(sorted(live))}
    rows = [[(low, high, kept[to]) for low, high, to in edges[old] if to in kept] for old in kept]
    return Automaton(rows, frozenset(kept[old] for old in final))


class Automaton(Region):
    """It starts in state 0, and every state leads to some string. The empty set has no states."""

    def __init__(self, edges: list[list[Edge]], final: frozenset[int]) -> None:
        self.edges = edges
        self.final = final

    def _next(self, state: int, code: int) -> int:
        """The state after a character. State -1 accepts nothing."""
        if state < 0:
            return -1
        row = self.edges[state]
        index = bisect_right(row, (code + 1,)) - 1
        return row[index][2] if index >= 0 and code < row[index][1] else -1

    def combine(self, other: Automaton, keep: Operation) -> Automaton:
        if self is other and keep(True, True):
            return self

        def moves(pair: tuple[int, int]) -> Iterator[tuple[int, int, tuple[int, int]]]:
            left, right = pair
            edges = (self.edges[left] if left >= 0 else []) + (other.edges[right] if right >= 0 else [])
            ends = sorted({end for edge in edges for end in edge[:2]})
            for index in range(len(ends) - 1):
                mine, theirs = self._next(left, ends[index]), other._next(right, ends[index])
                if (mine >= 0 and theirs >= 0) or keep(mine >= 0, theirs >= 0):
                    yield ends[index], ends[index + 1], (mine, theirs)

        start = (0 if self.edges else -1, 0 if other.edges else -1)
        return explore(start, moves, lambda pair: keep(pair[0] in self.final, pair[1] in other.final))

    def is_empty(self) -> bool:
        return not self.edges

    def contains(self, key: str) -> bool:
        state = 0 if self.edges else -1
        for character in key:
            state = self._next(state, ord(character))
        return state in self.final

    @cached_property
    def _fans(self) -> list[dict[int, int]]:
        """For each state, how many characters lead to each other."""
        fans: list[dict[int, int]] = []
        for row in self.edges:
            fans.append({})
            for low, high, target in row:
                fans[-1][target] = fans[-1].get(target, 0) + high - low
        return fans

    @cached_property
    def _has_cycle(self) -> bool:
        arrivals = [0] * len(self.edges)
        for fan in self._fans:
            for target in fan:
                arrivals[target] += 1
        ready = [state for state, number in enumerate(arrivals) if not number]
        while ready:
            for target in self._fans[ready.pop()]:
                arrivals[target] -= 1
                if not arrivals[target]:
                    ready.append(target)
        return any(arrivals)

    def count(self, cap: int) -> int | None:
        return self.count_between(0, inf, cap)

    def count_between(self, start: Position, stop: Position, cap: int) -> int | None:
        """Count the strings with a length from `start` up to `stop`, one length at a time.

        Once the numbers of ways to each state repeat, so do the counts, and whole periods are skipped.
        """
        if stop == inf and self._has_cycle:
            return None
        ways = {0: 1} if self.edges else {}
        length = found = work = 0
        mark_length, mark_found, mark_ways, patience = 0, 0, ways, 1
        while ways and length < stop and found < cap:
            if length >= start:
                found += sum(number for state, number in ways.items() if state in self.final)
            following: dict[int, int] = {}
            for state, number in ways.items():
                work += len(self._fans[state])
                for target, characters in self._fans[state].items():
                    following[target] = min(cap, following.get(target, 0) + number * characters)
            ways = following
            length += 1
            if ways == mark_ways:
                period = length - mark_length
                periods = int((start if length <= start else stop) - length) // period
                found += periods * (found - mark_found)
                length += periods * period
            if ways == mark_ways or length == start or length - mark_length == patience:
                patience = 1 if length == start else 2 * (patience if ways != mark_ways else 1)
                mark_length, mark_found, mark_ways = length, found, ways
            if work > MAX_WORK:
                raise too_large(f"{MAX_WORK:,} steps of counting")
        return found

    def members(self) -> Iterator[str]:
        return self.members_between(0, inf)

    def members_between(self, start: Position, stop: Position) -> Iterator[str]:
        """The strings with a length from `start` up to `stop`, shortest first."""
        finishing = [self.final]  # by the number of characters that are still to come
        while finishing[-1] and len(finishing) <= stop:
            if len(finishing) > start and 0 in finishing[-1]:
                yield from self._strings(finishing)
            if len(finishing) * len(self.edges) > MAX_WORK:
                raise too_large(f"{MAX_WORK:,} steps of searching")
            last = finishing[-1]
            states = frozenset(state for state, fan in enumerate(self._fans) if not last.isdisjoint(fan))
            finishing.append(last if states == last else states)

    def _strings(self, finishing: list[frozenset[int]]) -> Iterator[str]:
        def choices(state: int, allowed: frozenset[int]) -> Iterator[tuple[str, int]]:
            for low, high, target in self.edges[state]:
                if target in allowed:
                    for code in range(low, high):
                        yield chr(code), target

        prefix: list[str] = []
        stack: list[Iterator[tuple[str, int]]] = [iter([("", 0)])]
        while stack:
            choice = next(stack[-1], None)
            if choice is None:
                stack.pop()
                continue
            prefix[len(stack) - 1 :] = [choice[0]]
            if len(stack) == len(finishing):
                yield "".join(prefix)
            else:
                stack.append(choices(choice[1], finishing[-1 - len(stack)]))


class Texts(Region):
    """Strings, by an automaton for each span of lengths."""

    def __init__(self, steps: Iterable[Step]) -> None:
        self._parts = [
            (start, stop, automaton)
            for start, stop, automaton in Steps(steps).steps
            if isinstance(automaton, Automaton) and automaton.count_between(start, stop, 1) != 0
        ]
        self._steps = Steps(self._parts)

    def combine(self, other: Texts, keep: Operation) -> Texts:
        return Texts(self._steps.combine(other._steps, keep).steps)

    def is_empty(self) -> bool:
        return not self._parts

    def contains(self, key: str) -> bool:
        return self._steps.contains((len(key), key))

    def count(self, cap: int) -> int | None:
        # The last part is the one that may be infinite, which saves counting the others.
        return total(
            automaton.count_between(start, stop, cap) for start, stop, automaton in self._parts[::-1]
        )

    def members(self) -> Iterator[str]:
        for start, stop, automaton in self._parts:
            yield from automaton.members_between(start, stop)
