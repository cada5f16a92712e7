"""Whether a model of a part, together with the settled individuals that were left out, is a model of all."""

from __future__ import annotations

from typing import final

from owlk_store.reasoner.crowd.audit import has, plenty
from owlk_store.reasoner.crowd.groups import Plan
from owlk_store.reasoner.crowd.part import Part
from owlk_store.reasoner.crowd.shortage import TooSmall
from owlk_store.reasoner.normal.symbols import ALL, ATOM, MOST, SELF, SOME, Concept, Role
from owlk_store.reasoner.tableau.data_values import size_of
from owlk_store.reasoner.tableau.graph import Graph
from owlk_store.reasoner.tableau.key_rows import Row, rows_of
from owlk_store.reasoner.tableau.node import Node


@final
class Boundary:
    """It holds if nothing that the tableau added bears on an edge, a value or a key that it was not given."""

    def __init__(self, part: Part, graph: Graph) -> None:
        self._part = part
        self._people = part.people
        self._knowledge = part.deduction.knowledge
        self._graph = graph
        self._leaders = {graph.individuals[leader]: leader for leader in part.stands_for}
        self._partial = {node: None for node, leader in self._leaders.items() if leader not in part.full}
        self._passed: dict[tuple[int, Concept], bool] = {}

    def check(self) -> None:
        """Raises `TooSmall`. After a run on top of a checked model, only what it changed needs a look."""
        graph, part = self._graph, self._part
        changed = graph.changed_roots()
        if changed is None:
            changed = list(self._partial)
        suspects = [node for node in changed if node in self._partial and not self._holds(node)]
        if graph.disturbed:
            suspects += [node.current() for node in self._leaders if not node.alive]
        wanted = [
            leader
            for node in suspects
            if node in self._leaders
            for leader in part.stands_for[self._leaders[node]]
        ]
        for node in dict.fromkeys(graph.keyed):
            if node.alive and (graph.disturbed or node.index >= graph.settled):
                for marker in node.keys:
                    for row in rows_of(node, self._knowledge.keys[marker.key], self._knowledge.is_named):
                        wanted += self._rivals(row)
        wanted = [leader for leader in wanted if leader not in part.full]
        if wanted:
            raise TooSmall(wanted)

    def _holds(self, node: Node) -> bool:
        leader = self._leaders[node]
        plan = self._people.plan(leader)
        if not node.alive or (leader not in self._part.present and _is_tied(node)):
            return False
        known = plan.context.label
        if len(node.label) > len(known):
            for concept in node.label:
                if concept not in known and not self._is_harmless(leader, plan, concept):
                    return False
        for role, targets in node.edges.items():
            if _meets_edges(plan, role):
                for target in targets:
                    if target.alive and not self._is_given(leader, plan, role, target):
                        return False
        return True

    def _is_given(self, leader: int, plan: Plan, role: Role, target: Node) -> bool:
        other = self._leaders.get(target)
        if other is None or role.is_data:
            return False
        return any(other in self._people.targets(leader, each) for each in plan.roles_under(role))

    def _is_harmless(self, leader: int, plan: Plan, concept: Concept) -> bool:
        kind = concept.kind
        if concept.counted and plan.roles:
            return False
        if kind == ALL:
            passed = self._passed.get((leader, concept))
            if passed is None:
                passed = self._passed[leader, concept] = self._is_passed(leader, plan, concept)
            return passed
        if kind == MOST:
            return not plan.roles_under(concept.role)
        if kind in (SOME, SELF):
            return not _meets_edges(plan, concept.role)
        return kind != ATOM or concept.key < 0

    def _is_passed(self, sample: int, plan: Plan, universal: Concept) -> bool:
        """Whether all that is at the end of the edges has the filler already."""
        people, filler = self._people, universal.filler
        roles = plan.roles_under(universal.role)
        for leader in self._part.stands_for[sample] if roles else []:
            if universal.role.is_data:
                if (
                    filler.counted
                    or filler.implies
                    or not all(has(each, filler) for each in people.values_of(leader, roles))
                ):
                    return False
            else:
                for target in people.neighbours(leader, roles):
                    if target not in self._part.full and filler not in people.plan(target).context.label:
                        return False
        return True

    def _rivals(self, row: Row) -> list[int]:
        """The individuals whose key values, unseen by the tableau, may be those of the row."""
        deduction = self._part.deduction
        if row.has_endless_value() or any((size_of(node) or 0) > plenty(deduction) for node in row.data):
            return []
        if not all(value in self._leaders for value in row.objects):
            return []
        start = (row.key.marker.key, *[self._leaders[value] for value in row.objects])
        constants = row.constants()
        if constants is None:
            owners = [owner for values, owner in deduction.rows.items() if values[: len(start)] == start]
        else:
            owner = deduction.rows.get(start + constants[0])
            owners = [] if owner is None else [owner]
        own = self._leaders.get(row.owner)
        return [leader for leader in [self._people.leader[each] for each in owners] if leader != own]


def _meets_edges(plan: Plan, role: Role) -> bool:
    """Whether an edge of this role would be counted, compared or keyed together with the known ones."""
    if any(bound.roles and bound.most.role in role.supers for bound in plan.bounds):
        return True
    return (role.in_key and bool(plan.keys)) or any(
        not role.disjoint.isdisjoint(each.supers) for each in plan.roles
    )


def _is_tied(sample: Node) -> bool:
    """Whether the tree of a sample cannot be copied for each look-alike: it meets another root, or a key."""
    todo = [sample]
    while todo:
        node = todo.pop()
        if node.keys and node is not sample:
            return True
        for targets in node.edges.values():
            for target in targets:
                if target.alive and target.parent is None and target is not sample:
                    return True
        todo += [child for child in node.children if child.alive]
    return False
