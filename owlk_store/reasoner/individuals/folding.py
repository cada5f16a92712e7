"""Folding a web: shapes whose trees have the same edges become one, so each is summarised once."""

from __future__ import annotations

from typing import Final

from owlk_store.monitor import Monitor
from owlk_store.reasoner.individuals.web import Shape, Web

#: A long line of shapes takes a round for each. Past this many, the web is left as it is.
MAX_ROUNDS: Final = 24


def fold(web: Web, monitor: Monitor) -> None:
    """Refine a partition of the shapes to the coarsest bisimulation, and keep one shape of each block."""
    shapes = _all_shapes(web)
    own: dict[object, int] = {}
    blocks = {
        shape: own.setdefault((frozenset(shape.loops), frozenset(shape.exits)), len(own)) for shape in shapes
    }
    count = len(own)
    for _ in range(MAX_ROUNDS):
        monitor.check()
        numbers: dict[object, int] = {}
        refined: dict[Shape, int] = {}
        for shape in shapes:
            below = frozenset([(tuple(roles), blocks[child]) for roles, child in shape.below])
            refined[shape] = numbers.setdefault((blocks[shape], below), len(numbers))
        if len(numbers) == count:
            _keep_one_of_each(web, blocks)
            return
        blocks, count = refined, len(numbers)


def _all_shapes(web: Web) -> list[Shape]:
    seen = dict.fromkeys(web.trees.values())
    todo = list(seen)
    while todo:
        for _, child in todo.pop().below:
            if child not in seen:
                seen[child] = None
                todo.append(child)
    return list(seen)


def _keep_one_of_each(web: Web, blocks: dict[Shape, int]) -> None:
    kept = {block: shape for shape, block in blocks.items()}
    for shape in kept.values():
        below = {(tuple(roles), blocks[child]): roles for roles, child in shape.below}
        shape.below = [(roles, kept[key[1]]) for key, roles in below.items()]
    web.trees = {vertex: kept[blocks[shape]] for vertex, shape in web.trees.items()}
