"""Reading the edges and values of individuals off a finished tableau.

The *model* has all that is entailed, and perhaps more. Its *certain* part, which rests on no choice,
has nothing else, and perhaps less.
"""

from __future__ import annotations

from owlk_store.owl.values import Value
from owlk_store.reasoner.datatypes import ValueSet
from owlk_store.reasoner.individuals.web import Shape, Web
from owlk_store.reasoner.normal.symbols import SOME, Role
from owlk_store.reasoner.tableau.data_values import constant_of, data_children, range_of, size_of
from owlk_store.reasoner.tableau.engine import Tableau
from owlk_store.reasoner.tableau.existentials import unmet_existentials
from owlk_store.reasoner.tableau.node import Node
from owlk_store.reasoner.tableau.successors import Successors, universals_on


class Reading:
    """The web of a graph. A root that `numbers` leaves out gets a vertex from `size` on."""

    def __init__(
        self,
        tableau: Tableau,
        successors: Successors | None,
        certain: bool,
        with_trees: bool,
        numbers: dict[Node, int],
        size: int,
    ) -> None:
        self._numbers = numbers
        self._size = size
        self.web = Web()
        self._successors = successors
        self._certain = certain
        self._blockers = {} if certain else tableau.blocking.blockers
        self._shapes: dict[Node, Shape] = {}
        self._todo: list[Node] = []
        for node in tableau.graph.nodes:
            if node.parent is None and self._shows(node):
                for role, target in self._edges(node):
                    if target.parent is None and node.index <= target.index:
                        self.web.connect(self._vertex(node), role, self._vertex(target))
                if with_trees:
                    self.web.trees[self._vertex(node)] = self._shape(node)
        while self._todo:
            self._fill(self._todo.pop())

    def _vertex(self, node: Node) -> int:
        return self._numbers.get(node, self._size + node.index)

    def _shows(self, node: Node) -> bool:
        return node.certain() is node if self._certain else node.alive

    def _edges(self, node: Node) -> list[tuple[Role, Node]]:
        return [
            (role, target)
            for role, targets in node.edges.items()
            if not role.is_data
            for target, why in targets.items()
            if self._shows(target) and not (self._certain and why.level)
        ]

    def _shape(self, node: Node) -> Shape:
        node = self._blockers.get(node, node)
        shape = self._shapes.get(node)
        if shape is None:
            shape = self._shapes[node] = Shape()
            self._todo.append(node)
        return shape

    def _fill(self, node: Node) -> None:
        shape = self._shapes[node]
        children: dict[Node, list[Role]] = {}
        for role, target in self._edges(node):
            if target is node:
                shape.loops.append(role)
            elif target.parent is node:
                children.setdefault(target, []).append(role)
            elif target.parent is None and node.parent is not None and target is not node.parent:
                shape.exits.append((role, self._vertex(target)))
                self.web.has_exits = True
        shape.below = [(roles, self._shape(child)) for child, roles in children.items()]
        if self._successors is None:
            return
        label = node.label
        for some in node.somes if self._certain else unmet_existentials(node):
            if not some.role.is_data and not (self._certain and label[some].level):
                passed_down = universals_on(node, some.role)
                if self._certain:
                    passed_down = [universal for universal in passed_down if not label[universal].level]
                context = self._successors.of(some, passed_down).context
                shape.below.append(([some.role], self.web.shape_of(context)))


def certain_values(node: Node) -> list[tuple[Role, Value]]:
    found: list[tuple[Role, Value]] = []
    for role, targets in node.edges.items():
        if role.is_data:
            for target, why in targets.items():
                constant = None if why.level else constant_of(target)
                if constant is not None and not constant[1].level:
                    found.append((role, constant[0]))
    for some, why in node.label.items():
        if some.kind == SOME and some.count > 1 and some.role.is_data and not why.level:
            values = range_of(node, some, True)[0]
            if values.size() == some.count:
                found += [(some.role, value) for value in values.sample(some.count)]
    return found


def possible_values(node: Node, keyed: int) -> list[tuple[Role, Value]]:
    """The values that the node may have in every model. One of several is forced only by rivals for them."""
    rivals = sum([1 + child.copies for child in data_children(node)]) + (keyed if node.keys else 0)
    ranges: dict[tuple[Role, ValueSet], int] = {}
    found: list[tuple[Role, Value]] = []
    for role, targets in node.edges.items():
        if role.is_data:
            for target in targets:
                if not target.alive:
                    continue
                constant, size = constant_of(target), size_of(target)
                if constant is not None:
                    found.append((role, constant[0]))
                elif target.values is not None and size is not None and size <= rivals:
                    ranges[role, target.values] = size
    return found + [(role, value) for (role, values), size in ranges.items() for value in values.sample(size)]
