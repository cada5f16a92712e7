"""Backtracking, for the inequalities that counting and matching leave open."""

from collections import Counter
from collections.abc import Iterator

from owlk_store.monitor import Monitor
from owlk_store.reasoner.datatypes.matching import Domain, Group, Row, unmatched


class Search:
    """Tries the variable with the fewest values first, and only one of interchangeable values."""

    def __init__(self, groups: list[Group], domains: dict[int, Domain], monitor: Monitor) -> None:
        self._groups = groups
        self._monitor = monitor
        self._places: dict[int, list[tuple[Group, Row]]] = {}
        self._uses: Counter[int] = Counter()
        for group in groups:
            for row in group:
                for term in set(row.terms):
                    if term >= 0:
                        self._places.setdefault(term, []).append((group, row))
                    else:
                        self._uses[term] += 1
        self._domains = {variable: domains[variable] for variable in self._places}
        self._banned: dict[int, set[int]] = {variable: set() for variable in self._places}
        self._trail: list[tuple[int, int]] = []
        self._values: dict[int, int] = {}
        self._open = dict.fromkeys(self._places)
        # Values that lie in the same domains are interchangeable until something takes one of them.
        homes: dict[int, list[int]] = {}
        for number, domain in enumerate(dict.fromkeys(self._domains.values())):
            for value in domain:
                homes.setdefault(value, []).append(number)
        self._likeness = {value: tuple(numbers) for value, numbers in homes.items()}

    def succeeds(self) -> bool:
        rows = ((group, row) for group in self._groups for row in group if max(row.terms) >= 0)
        if not all(self._keep_apart(group, row) for group, row in rows):
            return False
        stack: list[tuple[int, Iterator[int], int]] = []
        has_failed = False
        while self._open:
            forced = (
                term for term, _ in reversed(self._trail[-8:]) if term in self._open and self._room(term) == 1
            )
            variable = next(forced, -1)
            if variable < 0:
                variable = min(self._open, key=self._room)
            stack.append((variable, self._choices(variable), len(self._trail)))
            while not self._advance(*stack[-1], careful=has_failed):
                has_failed = True
                stack.pop()
                if not stack:
                    return False
        return True

    def _room(self, variable: int) -> int:
        return len(self._domains[variable]) - len(self._banned[variable])

    def _choices(self, variable: int) -> Iterator[int]:
        tried: set[tuple[int, ...]] = set()
        for value in self._domains[variable]:
            if value in self._banned[variable]:
                continue
            if self._uses[value]:
                yield value
            elif self._likeness[value] not in tried:
                tried.add(self._likeness[value])
                yield value

    def _advance(self, variable: int, choices: Iterator[int], mark: int, *, careful: bool) -> bool:
        """Give a variable its next value that breaks nothing yet. Being careful adds a matching."""
        places = self._places[variable]
        while True:
            self._undo(variable, mark)
            value = next(choices, None)
            if value is None:
                return False
            self._values[variable] = value
            self._uses[value] += 1
            del self._open[variable]
            if all(self._keep_apart(group, row) for group, row in places) and not (
                careful
                and any(unmatched(group, self._left, self._monitor) for group, _ in places if len(group) > 2)
            ):
                return True

    def _undo(self, variable: int, mark: int) -> None:
        if variable in self._values:
            self._uses[self._values.pop(variable)] -= 1
            self._open[variable] = None
        while len(self._trail) > mark:
            other, value = self._trail.pop()
            self._banned[other].remove(value)

    def _left(self, term: int) -> Domain:
        term = self._values.get(term, term)
        return frozenset([term]) if term < 0 else self._domains[term] - self._banned[term]

    def _keep_apart(self, group: Group, row: Row) -> bool:
        """Ban each value that would make a row equal to another. False if one is equal already."""
        self._monitor.check()
        values = self._values
        mine = [values.get(term, term) for term in row.terms]
        for other in group:
            if other.owner == row.owner:
                continue
            undecided: set[tuple[int, int]] = set()
            for left, term in zip(mine, other.terms, strict=True):
                right = values.get(term, term)
                if left != right:
                    if left < 0 and right < 0:
                        break
                    undecided.add((left, right) if left > right else (right, left))
            else:
                if not undecided or (len(undecided) == 1 and not self._ban(*undecided.pop())):
                    return False
        return True

    def _ban(self, variable: int, value: int) -> bool:
        banned, domain = self._banned[variable], self._domains[variable]
        if value in domain and value not in banned:
            banned.add(value)
            self._trail.append((variable, value))
        return len(banned) < len(domain)
