"""What a path can do to the state of an automaton while it is among unnamed individuals."""

from __future__ import annotations

from typing import final

from owlk_store.monitor import Monitor
from owlk_store.reasoner.individuals.relations import Relation, Relations
from owlk_store.reasoner.individuals.web import Shape, Web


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
    def __init__(self, web: Web, relations: Relations, monitor: Monitor) -> None:
        self._web = web
        self._relations = relations
        self._monitor = monitor
        self._summaries: dict[Shape, _Summary] = {}

    def shortcuts(self) -> list[tuple[int, Relation, int]]:
        """The paths between vertices whose inner stops are all unnamed."""
        self._solve()
        found: list[tuple[int, Relation, int]] = []
        for vertex, shape in self._web.trees.items():
            summary = self._summaries[shape]
            if summary.around is not self._relations.identity:
                found.append((vertex, summary.around, vertex))
            found += [(vertex, relation, other) for other, relation in summary.outward.items()]
            found += [(other, relation, vertex) for other, relation in summary.inward.items()]
        for summary in self._summaries.values():
            for source, inward in summary.inward.items():
                found += [
                    (source, self._relations.compose(inward, outward), target)
                    for target, outward in summary.outward.items()
                ]
        return found

    def _include(self, table: dict[int, Relation], vertex: int, relation: Relation) -> None:
        if relation.moves:
            table[vertex] = self._relations.unite(table.get(vertex, relation), relation)

    def _summary(self, shape: Shape, new: list[_Summary]) -> _Summary:
        summary = self._summaries.get(shape)
        if summary is None:
            summary = self._summaries[shape] = _Summary(self._relations.identity)
            summary.shape = shape
            new.append(summary)
        return summary

    def _solve(self) -> None:
        """The least fixed point of `_update` over the shapes that a path can enter and leave."""
        relations = self._relations
        order: list[_Summary] = []
        for shape in self._web.trees.values():
            self._summary(shape, order)
        done = 0
        while done < len(order):
            summary = order[done]
            done += 1
            assert summary.shape is not None
            for roles, shape in summary.shape.below:
                down, up = relations.step(roles[0]), relations.step(roles[0].inverse)
                for index in range(1, len(roles)):
                    down = relations.unite(down, relations.step(roles[index]))
                    up = relations.unite(up, relations.step(roles[index].inverse))
                if self._web.has_exits or (down.moves and up.moves):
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
        shape, relations = summary.shape, self._relations
        assert shape is not None
        around = summary.around
        outward: dict[int, Relation] = {}
        inward: dict[int, Relation] = {}
        for role in shape.loops:
            around = relations.unite(around, relations.step(role))
        for role, vertex in shape.exits:
            self._include(outward, vertex, relations.step(role))
            self._include(inward, vertex, relations.step(role.inverse))
        for down, child, up in summary.children:
            around = relations.unite(around, relations.compose(relations.compose(down, child.around), up))
            if not self._web.has_exits:
                continue
            for vertex, relation in child.outward.items():
                self._include(outward, vertex, relations.compose(down, relation))
            for vertex, relation in child.inward.items():
                self._include(inward, vertex, relations.compose(relation, up))
        closed = summary.around
        while closed is not around:
            closed, around = around, relations.compose(around, around)
        outward = {vertex: relations.compose(around, relation) for vertex, relation in outward.items()}
        inward = {vertex: relations.compose(relation, around) for vertex, relation in inward.items()}
        changed = around is not summary.around or outward != summary.outward or inward != summary.inward
        summary.around, summary.outward, summary.inward = around, outward, inward
        return changed
