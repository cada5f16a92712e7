"""A model, reduced to what decides which individuals a property connects."""

from __future__ import annotations

from typing import final

from owlk_store.reasoner.contexts import Context
from owlk_store.reasoner.normal.symbols import Role


@final
class Shape:
    """An individual with the unnamed tree below it. Shapes are shared and cyclic; the trees are endless."""

    def __init__(self) -> None:
        self.loops: list[Role] = []  # each in both directions
        self.below: list[tuple[list[Role], Shape]] = []  # a child, with the roles that lead to it
        self.exits: list[tuple[Role, int]] = []  # edges to vertices


@final
class Web:
    """Vertices, which are numbers, with their edges and the trees below them."""

    def __init__(self) -> None:
        self.edges: dict[Role, list[tuple[int, int]]] = {}  # each in one direction at least
        self.trees: dict[int, Shape] = {}
        self.has_exits = False
        self._of_context: dict[Context, Shape] = {}

    def connect(self, source: int, role: Role, target: int) -> None:
        pairs = self.edges.get(role)
        if pairs is None:
            pairs = self.edges[role] = []
        pairs.append((source, target))

    def pairs(self, role: Role) -> list[tuple[int, int]]:
        """The edges of a role and its sub-roles, with repeats."""
        found: list[tuple[int, int]] = []
        for label, pairs in self.edges.items():
            if role in label.supers:
                found += pairs
            if role in label.inverse.supers:
                found += [(target, source) for source, target in pairs]
        return found

    def shape_of(self, context: Context) -> Shape:
        shapes = self._of_context
        todo: list[Context] = []
        if context not in shapes:
            shapes[context] = Shape()
            todo.append(context)
        while todo:
            current = todo.pop()
            shape = shapes[current]
            shape.loops = current.loops
            for link in current.links:
                target = link.target
                if target is not None and not link.role.is_data:
                    if target not in shapes:
                        shapes[target] = Shape()
                        todo.append(target)
                    shape.below.append(([link.role], shapes[target]))
        return shapes[context]
