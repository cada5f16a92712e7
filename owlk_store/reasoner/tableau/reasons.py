"""Why a fact is in the graph: the choices that it rests on.

Reasons form a shared graph, so joining two costs the same however many choices are open. The set
of choices is only collected at a clash.
"""

from __future__ import annotations

from typing import Final, final


@final
class Why:
    """One choice, or the union of two reasons. `level` is that of the latest choice in it."""

    def __init__(self, level: int, left: Why | None, right: Why | None) -> None:
        self.level = level
        self.left = left
        self.right = right


#: The reason for what holds whichever choices are made.
GIVEN: Final = Why(0, None, None)


def join(first: Why, second: Why) -> Why:
    if first.level < second.level:
        return second if first.level == 0 else Why(second.level, second, first)
    if second.level == 0 or first is second or (first.level == second.level and second.left is None):
        return first
    if first.level == second.level and first.left is None:
        return second
    return Why(first.level, first, second)


def levels_of(why: Why) -> list[int]:
    """The levels of the choices in a reason, from the first to the latest."""
    levels: set[int] = set()
    seen = {why}
    todo = [why]
    while todo:
        part = todo.pop()
        levels.add(part.level)
        for inner in (part.left, part.right):
            if inner is not None and inner not in seen:
                seen.add(inner)
                todo.append(inner)
    levels.discard(0)
    return sorted(levels)
