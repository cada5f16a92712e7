"""Sets within one kind of value: intervals on a line, and two ways to make sets of pairs."""

from __future__ import annotations

from abc import ABC, abstractmethod
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from itertools import count, pairwise
from math import ceil, floor, inf
from operator import itemgetter
from typing import Any, Final, TypeAlias

#: Whether a point is in the result, given whether it is in each operand. None keeps what is in neither.
Operation: TypeAlias = Callable[[bool, bool], bool]
#: A place on a line. The only floats are the two infinities.
Position: TypeAlias = int | Fraction | float
#: The gap just before a position (False), or just after it (True).
Cut: TypeAlias = tuple[Position, bool]

#: The points of a line: whole numbers, numbers whose digits end, or rationals whose digits do not.
WHOLE: Final = 0
TENTHS: Final = 1
THIRDS: Final = 3


def both(left: bool, right: bool) -> bool:
    return left and right


def either(left: bool, right: bool) -> bool:
    return left or right


def only_first(left: bool, right: bool) -> bool:
    return left and not right


class Region(ABC):
    """An immutable set of keys. It combines only with regions of its own shape."""

    @abstractmethod
    def combine(self, other: Any, keep: Operation) -> Region: ...

    @abstractmethod
    def is_empty(self) -> bool: ...

    @abstractmethod
    def contains(self, key: Any) -> bool: ...

    @abstractmethod
    def count(self, cap: int) -> int | None:
        """The number of keys, or None if they are infinite. Counting may stop at `cap`."""

    @abstractmethod
    def members(self) -> Iterator[Any]:
        """Different keys: all of a finite region, and no end of an infinite one."""


def total(counts: Iterable[int | None]) -> int | None:
    """A sum in which None is infinity."""
    result = 0
    for number in counts:
        if number is None:
            return None
        result += number
    return result


def whole_numbers(start: Position, stop: Position) -> Iterator[int]:
    """The integers from `start` up to, but without, `stop`."""
    if stop == inf:
        return count(0 if start == -inf else int(start))
    return count(int(stop) - 1, -1) if start == -inf else iter(range(int(start), int(stop)))


def width(start: Position, stop: Position) -> int | None:
    return None if start == -inf or stop == inf else int(stop - start)


class Intervals(Region):
    """The points between the first cut and the second, the third and the fourth, and so on.

    A cut comes after a position only on a dense line, and only if the position is a point of that line. So
    every interval has a point, and a dense one has either one or infinitely many.
    """

    def __init__(self, cuts: tuple[Cut, ...], grain: int) -> None:
        self.cuts = cuts
        self.grain = grain

    @staticmethod
    def between(start: Position = -inf, stop: Position = inf, grain: int = WHOLE) -> Intervals:
        """From `start` up to, but without, `stop`."""
        return Intervals(((start, False), (stop, False)) if start < stop else (), grain)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Intervals) and self.cuts == other.cuts

    def __hash__(self) -> int:
        return hash(self.cuts)

    def combine(self, other: Intervals, keep: Operation) -> Intervals:
        mine, theirs = set(self.cuts), set(other.cuts)
        cuts: list[Cut] = []
        left = right = inside = False
        for cut in sorted(mine | theirs):
            left ^= cut in mine
            right ^= cut in theirs
            if keep(left, right) != inside:
                inside = not inside
                cuts.append(cut)
        return Intervals(tuple(cuts), self.grain)

    def is_empty(self) -> bool:
        return not self.cuts

    def contains(self, key: Position) -> bool:
        return bisect_right(self.cuts, (key, False)) % 2 == 1

    def _spans(self) -> list[tuple[Position, Position]]:
        return [(self.cuts[i][0], self.cuts[i + 1][0]) for i in range(0, len(self.cuts), 2)]

    def count(self, cap: int) -> int | None:
        if self.grain == WHOLE:
            return total(width(start, stop) for start, stop in self._spans())
        return total(1 if start == stop else None for start, stop in self._spans())

    def members(self) -> Iterator[Position]:
        for start, stop in self._spans():
            if self.grain == WHOLE:
                yield from whole_numbers(start, stop)
            elif start == stop:
                yield start
            else:
                yield from self._fractions(start, stop)

    def _fractions(self, start: Position, stop: Position) -> Iterator[Fraction]:
        """Points strictly inside an interval, none of them whole, on ever finer grids."""
        if start == -inf:
            start = min(stop, 1) - 1
        stop = min(stop, start + 1)
        scale = self.grain
        while True:
            scale *= 10
            for top in range(floor(start * scale) + 1, ceil(stop * scale)):
                if top % 10 and (self.grain == TENTHS or top % 3):
                    yield Fraction(top, scale)


#: The integers from one position up to another, and the region that goes with each of them.
Step: TypeAlias = tuple[Position, Position, Region]


def _combine_optional(left: Region | None, right: Region | None, keep: Operation) -> Region | None:
    if left is None or right is None:
        return (left or right) if keep(left is not None, right is not None) else None
    return left.combine(right, keep)


class Steps(Region):
    """Pairs of an integer and a key of the region that goes with it, such as a time zone and an instant."""

    def __init__(self, steps: Iterable[Step]) -> None:
        self.steps: list[Step] = []
        for start, stop, region in steps:
            if start >= stop or region.is_empty():
                continue
            if self.steps and self.steps[-1][1] == start and self.steps[-1][2] == region:
                start = self.steps.pop()[0]
            self.steps.append((start, stop, region))

    def at(self, position: Position) -> Region | None:
        index = bisect_right(self.steps, position, key=itemgetter(0)) - 1
        return self.steps[index][2] if index >= 0 and position < self.steps[index][1] else None

    def combine(self, other: Steps, keep: Operation) -> Steps:
        ends = sorted({end for start, stop, _ in self.steps + other.steps for end in (start, stop)})
        steps: list[Step] = []
        for start, stop in pairwise(ends):
            region = _combine_optional(self.at(start), other.at(start), keep)
            if region is not None:
                steps.append((start, stop, region))
        return Steps(steps)

    def is_empty(self) -> bool:
        return not self.steps

    def contains(self, key: tuple[int, Any]) -> bool:
        region = self.at(key[0])
        return region is not None and region.contains(key[1])

    def count(self, cap: int) -> int | None:
        return total(_product(width(start, stop), region.count(cap)) for start, stop, region in self.steps)

    def members(self) -> Iterator[tuple[int, Any]]:
        for start, stop, region in self.steps:
            for position in whole_numbers(start, stop):
                for key in region.members():
                    yield position, key


def _product(left: int | None, right: int | None) -> int | None:
    return None if left is None or right is None else left * right


class Pairs(Region):
    """A union of products whose first factors do not overlap, such as language tags with their strings."""

    def __init__(self, products: Iterable[tuple[Region, Region | None]]) -> None:
        self.products: list[tuple[Region, Region]] = [
            (first, second)
            for first, second in products
            if second is not None and not first.is_empty() and not second.is_empty()
        ]

    def _beyond(self, first: Region) -> Region:
        for mine, _ in self.products:
            first = first.combine(mine, only_first)
        return first

    def combine(self, other: Pairs, keep: Operation) -> Pairs:
        products: list[tuple[Region, Region | None]] = []
        for mine, left in self.products:
            for theirs, right in other.products:
                products.append((mine.combine(theirs, both), left.combine(right, keep)))
        if keep(True, False):
            products += [(other._beyond(first), second) for first, second in self.products]
        if keep(False, True):
            products += [(self._beyond(first), second) for first, second in other.products]
        return Pairs(products)

    def is_empty(self) -> bool:
        return not self.products

    def contains(self, key: tuple[Any, Any]) -> bool:
        return any(first.contains(key[0]) and second.contains(key[1]) for first, second in self.products)

    def count(self, cap: int) -> int | None:
        return total(_product(first.count(cap), second.count(cap)) for first, second in self.products)

    def members(self) -> Iterator[tuple[Any, Any]]:
        for first, second in self.products:
            for left in first.members():
                for right in second.members():
                    yield left, right
