"""What a path can do to the state of an automaton while it is among unnamed individuals.

A *relation* between states is a list with, for each state, the bit mask of the states that it leads to.
"""

from __future__ import annotations

from typing import final

from owlk_store.monitor import Monitor
from owlk_store.reasoner.individuals.web import Shape, Web
from owlk_store.reasoner.normal.automata import Automaton
from owlk_store.reasoner.normal.symbols import Role

Relation = list[int]


def _compose(first: Relation, second: Relation) -> Relation:
    result: Relation = []
    for mask in first:
        row = 0
        state = 0
        while mask:
            if mask & 1:
                row |= second[state]
            mask >>= 1
            state += 1
        result.append(row)
    return result


def _unite(first: Relation, second: Relation) -> Relation:
    return [first[state] | second[state] for state in range(len(first))]


def _include(table: dict[int, Relation], vertex: int, relation: Relation) -> None:
    if any(relation):
        earlier = table.get(vertex)
        table[vertex] = relation if earlier is None else _unite(earlier, relation)


@final
class _Summary:
    """The paths in the tree of a shape: from its top back to its top, out to a vertex, and in from one."""

    def __init__(self, around: Relation) -> None:
        self.around = around
        self.outward: dict[int, Relation] = {}
        self.inward: dict[int, Relation] = {}
        self.children: list[tuple[Relation, _Summary, Relation]] = []  # the way down, and the way up
        self.parents: list[_Summary] = []
        self.shape: Shape | None = None


@final
class Detours:
    def __init__(self, web: Web, automaton: Automaton, monitor: Monitor) -> None:
        self._web = web
        self._automaton = automaton
        self._monitor = monitor
        self._identity = [1 << state for state in range(len(automaton.moves))]
        self._steps: dict[Role, Relation] = {}
        self._summaries: dict[Shape, _Summary] = {}

    def step(self, role: Role) -> Relation:
        """What one edge does."""
        relation = self._steps.get(role)
        if relation is None:
            relation = self._steps[role] = [0] * len(self._identity)
            for state, moves in enumerate(self._automaton.moves):
                for label, target in moves:
                    if label in role.supers:
                        relation[state] |= 1 << target
        return relation

    def shortcuts(self) -> list[tuple[int, Relation, int]]:
        """The paths between vertices whose inner stops are all unnamed."""
        self._solve()
        found: list[tuple[int, Relation, int]] = []
        for vertex, shape in self._web.trees.items():
            summary = self._summaries[shape]
            if summary.around != self._identity:
                found.append((vertex, summary.around, vertex))
            found += [(vertex, relation, other) for other, relation in summary.outward.items()]
            found += [(other, relation, vertex) for other, relation in summary.inward.items()]
        for summary in self._summaries.values():
            for source, inward in summary.inward.items():
                found += [
                    (source, _compose(inward, outward), target) for target, outward in summary.outward.items()
                ]
        return found

    def _along(self, roles: list[Role]) -> Relation:
        relation = self.step(roles[0])
        for role in roles[1:]:
            relation = _unite(relation, self.step(role))
        return relation

    def _summary(self, shape: Shape, new: list[_Summary]) -> _Summary:
        summary = self._summaries.get(shape)
        if summary is None:
            summary = self._summaries[shape] = _Summary(self._identity)
            summary.shape = shape
            new.append(summary)
        return summary

    def _solve(self) -> None:
        """The least fixed point of `_update` over the shapes that a path can enter and leave."""
        order: list[_Summary] = []
        for shape in self._web.trees.values():
            self._summary(shape, order)
        done = 0
        while done < len(order):
            summary = order[done]
            done += 1
            assert summary.shape is not None
            for roles, shape in summary.shape.below:
                down, up = self._along(roles), self._along([role.inverse for role in roles])
                if self._web.has_exits or (any(down) and any(up)):
                    child = self._summary(shape, order)
                    child.parents.append(summary)
                    summary.children.append((down, child, up))
        waiting = set(order)
        while order:
            if len(order) & 255 == 0:
                self._monitor.check()
            summary = order.pop()
            waiting.discard(summary)
            if self._update(summary):
                for parent in summary.parents:
                    if parent not in waiting:
                        waiting.add(parent)
                        order.append(parent)

    def _update(self, summary: _Summary) -> bool:
        shape = summary.shape
        assert shape is not None
        around = summary.around
        outward: dict[int, Relation] = {}
        inward: dict[int, Relation] = {}
        for role in shape.loops:
            around = _unite(around, self.step(role))
        for role, vertex in shape.exits:
            _include(outward, vertex, self.step(role))
            _include(inward, vertex, self.step(role.inverse))
        for down, child, up in summary.children:
            around = _unite(around, _compose(_compose(down, child.around), up))
            for vertex, relation in child.outward.items():
                _include(outward, vertex, _compose(down, relation))
            for vertex, relation in child.inward.items():
                _include(inward, vertex, _compose(relation, up))
        closed = summary.around
        while closed != around:
            closed, around = around, _compose(around, around)
        outward = {vertex: _compose(around, relation) for vertex, relation in outward.items()}
        inward = {vertex: _compose(relation, around) for vertex, relation in inward.items()}
        changed = around != summary.around or outward != summary.outward or inward != summary.inward
        summary.around, summary.outward, summary.inward = around, outward, inward
        return changed
