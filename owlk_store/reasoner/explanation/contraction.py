"""Cuts a sufficient list down to a minimal one, by divide and conquer."""

from collections.abc import Callable, Sequence
from typing import TypeVar

T = TypeVar("T")


def contract(items: Sequence[T], suffices: Callable[[list[T]], bool]) -> list[T]:
    """A sublist that suffices, of which no item can go. Earlier items are the likelier to stay.

    `items` must suffice, and so must every list between one that does and `items`. Each list for which
    `suffices` says yes is part of the one before, so a caller that is interrupted can keep the last.

    As in QuickXplain, k items of n take O(k log n) questions. The halving goes level by level, not depth
    first, so that the lists asked about shrink geometrically: a question costs what its list is long.
    """
    if not items or suffices([]):
        return []
    needed = [list(items)]  # none of these parts can go as a whole
    while any(len(part) > 1 for part in needed):
        for place in reversed(range(len(needed))):
            part = needed[place]
            if len(part) > 1:
                before = [item for other in needed[:place] for item in other]
                after = [item for other in needed[place + 1 :] for item in other]
                middle = (len(part) + 1) // 2
                halves = [part[:middle], part[middle:]]
                enough = next((half for half in halves if suffices(before + half + after)), None)
                needed[place : place + 1] = halves if enough is None else [enough]
    return [part[0] for part in needed]
