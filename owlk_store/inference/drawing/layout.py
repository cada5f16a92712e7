"""Where the boxes of a diagram go: in columns, each class to the right of all its superclasses."""

from collections import defaultdict
from dataclasses import dataclass
from graphlib import TopologicalSorter
from typing import Final
from unicodedata import east_asian_width

from owlk_store.inference.drawing.diagram import Diagram
from owlk_store.owl.vocabulary import NOTHING

#: In pixels, for a monospaced font of 12.
LINE: Final = 15
PADDING: Final = 8
_CHARACTER: Final = 7.3
_COLUMN_GAP: Final = 70
_ROW_GAP: Final = 8
_EQUIVALENT_GAP: Final = 26


@dataclass(slots=True)
class Box:
    lines: list[str]
    width: int
    height: int
    x: int = 0
    y: int = 0
    #: Where its column ends.
    margin: int = 0

    @property
    def middle(self) -> int:
        return self.y + self.height // 2


def lay_out(diagram: Diagram) -> dict[str, Box]:
    """Each class hangs under its deepest superclass, which makes a tree. Equivalent classes are stacked."""
    boxes = {iri: _box(diagram.lines(iri)) for iri in diagram.classes}
    groups = {iri: diagram.groups.get(iri, [iri]) for iri in diagram.classes}
    parents: dict[str, set[str]] = {group[0]: set() for group in groups.values()}
    for sub, parent in diagram.edges:
        if groups[sub][0] != groups[parent][0]:
            parents[groups[sub][0]].add(groups[parent][0])
    columns: dict[str, int] = {}
    children: dict[str | None, list[str]] = defaultdict(list)
    for iri in TopologicalSorter(parents).static_order():
        deepest = max(sorted(parents[iri]), key=columns.__getitem__, default=None)
        columns[iri] = 0 if deepest is None else columns[deepest] + 1
        children[deepest].append(iri)
    for below in children.values():
        below.sort(key=lambda iri: (iri == NOTHING, boxes[iri].lines[0].casefold(), iri))
    _place_across(boxes, {iri: columns[group[0]] for iri, group in groups.items()})
    _place_down({iri: [boxes[member] for member in groups[iri]] for iri in parents}, children)
    return boxes


def _box(lines: list[str]) -> Box:
    cells = max(sum(2 if east_asian_width(one) in "WF" else 1 for one in line) for line in lines)
    return Box(lines, round(cells * _CHARACTER) + 2 * PADDING, len(lines) * LINE + PADDING)


def _place_across(boxes: dict[str, Box], columns: dict[str, int]) -> None:
    widths = [0] * (max(columns.values()) + 1)
    for iri, column in columns.items():
        widths[column] = max(widths[column], boxes[iri].width)
    starts = [0]
    for width in widths:
        starts.append(starts[-1] + width + _COLUMN_GAP)
    for iri, column in columns.items():
        boxes[iri].x, boxes[iri].margin = starts[column], starts[column] + widths[column]


def _place_down(stacks: dict[str, list[Box]], children: dict[str | None, list[str]]) -> None:
    """A class is level with its first subclass, so that the drawing reads from its top left corner."""
    free = 0
    # A name is a subtree to place from `free` on, and a number the least that `free` is after one.
    pending: list[str | int] = [*reversed(children[None])]
    while pending:
        item = pending.pop()
        if isinstance(item, int):
            free = max(free, item)
            continue
        y = free
        for box in stacks[item]:
            box.y = y
            y += box.height + _EQUIVALENT_GAP
        pending += [y - _EQUIVALENT_GAP + _ROW_GAP, *reversed(children[item])]
