"""Giving rows different tuples of values, by bipartite matching."""

from collections.abc import Callable, Iterator
from itertools import product
from typing import NamedTuple, TypeAlias

from owlk_store.monitor import Monitor


class Row(NamedTuple):
    """A term is a variable's own number while it is open, and negative once it stands for a value."""

    owner: int
    terms: tuple[int, ...]
    variables: tuple[int, ...]


#: Rows that must differ somewhere unless they have the same owner.
Group: TypeAlias = list[Row]
#: The values that a term may take.
Domain: TypeAlias = frozenset[int]


class _Box:
    """The tuples that some rows may take. Rows with the same domains share one, and so share its search."""

    def __init__(self, domains: tuple[Domain, ...], owner: int | None) -> None:
        self.domains = domains
        self.owner = owner
        self.rows: list[Row] = []
        self.untried: Iterator[tuple[int, ...]] = product(*domains)


def unmatched(group: Group, domain: Callable[[int], Domain], monitor: Monitor) -> Group | None:
    """Rows that have fewer tuples between them than they need, or None if there are none.

    Of each owner's open rows only one is matched, and a variable may take a new value wherever it occurs.
    So a shortage is always real, and its absence is proof only if no owner or variable is in the way.
    """
    fixed = {row.terms: row for row in group if max(row.terms, default=-1) < 0}
    fixed_owners = {row.owner for row in fixed.values()}
    boxes: dict[tuple[tuple[Domain, ...], int | None], _Box] = {}
    holders: dict[tuple[int, ...], _Box] = {}
    for row in {row.owner: row for row in group if row.terms not in fixed}.values():
        monitor.check()
        key = (tuple(map(domain, row.terms)), row.owner if row.owner in fixed_owners else None)
        if key not in boxes:
            boxes[key] = _Box(*key)
        boxes[key].rows.append(row)
        shortage = _augment(boxes[key], holders, fixed, monitor)
        if shortage is not None:
            return shortage
    return None


def _augment(
    start: _Box, holders: dict[tuple[int, ...], _Box], fixed: dict[tuple[int, ...], Row], monitor: Monitor
) -> Group | None:
    """Win one more tuple for a box, moving others along. Failing that, give the rows that were in the way."""
    wanted_by: dict[_Box, tuple[_Box, tuple[int, ...]] | None] = {start: None}
    blockers: Group = []
    queue = [start]
    for box in queue:
        for values in box.untried:
            if values not in holders and (values not in fixed or fixed[values].owner == box.owner):
                step: tuple[_Box, tuple[int, ...]] | None = (box, values)
                while step is not None:
                    holders[step[1]] = step[0]
                    step = wanted_by[step[0]]
                return None
        monitor.check()
        for values in product(*box.domains):
            if values in fixed and fixed[values].owner != box.owner:
                blockers.append(fixed[values])
            elif holders[values] not in wanted_by:
                wanted_by[holders[values]] = (box, values)
                queue.append(holders[values])
    return [row for box in queue for row in box.rows] + blockers
