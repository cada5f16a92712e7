"""Systems of linear inequalities over the natural numbers: the simplex method, with branch and bound."""

from __future__ import annotations

from math import gcd
from typing import Final

from owlk_store.monitor import Monitor

#: The variables that are summed, whether the sum is bounded from below, and the bound.
Inequality = tuple[list[int], bool, int]

MAX_BRANCHES: Final = 200


class TooHard(Exception):
    """The search neither found a solution nor showed that there is none."""


def solve(size: int, system: list[Inequality], monitor: Monitor) -> list[int] | None:
    """A solution, or None if there is none."""
    todo = [system]
    for _ in range(MAX_BRANCHES):
        if not todo:
            return None
        system = todo.pop()
        point = _relaxed(size, system, monitor)
        if point is None:
            continue
        broken = [variable for variable, value in enumerate(point) if value[1]]
        if not broken:
            return [value[0] for value in point]
        below = point[broken[0]][0]
        todo += [[*system, (broken[:1], False, below)], [*system, (broken[:1], True, below + 1)]]
    raise TooHard


def _relaxed(size: int, system: list[Inequality], monitor: Monitor) -> list[tuple[int, int]] | None:
    """A solution in fractions, each as its whole part and a remainder.

    This is the dual simplex method under Bland's rule, which cannot cycle. A row is scaled to whole
    numbers, so the coefficient of its basic variable is its denominator.
    """
    width = size + len(system)
    rows: list[list[int]] = []
    for index, (variables, is_lower, bound) in enumerate(system):
        sign = -1 if is_lower else 1
        row = [0] * width + [sign * bound]
        for variable in variables:
            row[variable] = sign
        row[size + index] = 1
        rows.append(row)
    basis = list(range(size, width))
    while negative := [index for index, row in enumerate(rows) if row[-1] < 0]:
        monitor.check()
        leaving = min(negative, key=basis.__getitem__)
        pivot = rows[leaving]
        entering = next((column for column in range(width) if pivot[column] < 0), None)
        if entering is None:
            return None
        basis[leaving] = entering
        pivot = rows[leaving] = [-value for value in pivot]
        for index, row in enumerate(rows):
            if index != leaving and row[entering]:
                rows[index] = _eliminate(row, pivot, entering)
    point = [(0, 0)] * width
    for variable, row in zip(basis, rows, strict=True):
        point[variable] = divmod(row[-1], row[variable])
    return point[:size]


def _eliminate(row: list[int], pivot: list[int], column: int) -> list[int]:
    scale, factor = pivot[column], row[column]
    result = [value * scale - factor * step for value, step in zip(row, pivot, strict=True)]
    divisor = gcd(*result)
    return result if divisor == 1 else [value // divisor for value in result]
