"""Passing the conclusions of each group on to its members and along their edges. All of it is entailed."""

from __future__ import annotations

from itertools import product
from typing import Any, Final, final

from owlk_store.monitor import Monitor
from owlk_store.owl.values import Value, is_opaque
from owlk_store.reasoner.contexts import Context, Link
from owlk_store.reasoner.crowd.groups import Bound, Groups, Plan
from owlk_store.reasoner.crowd.population import Population
from owlk_store.reasoner.normal.knowledge import Key, Knowledge
from owlk_store.reasoner.normal.roles import in_order
from owlk_store.reasoner.normal.symbols import NOMINAL, Concept, Role
from owlk_store.reasoner.saturation import Saturation

#: Past this many contexts, and one more for every few individuals, there are too few look-alikes to gain by.
FREE_CONTEXTS: Final = 200
INDIVIDUALS_PER_CONTEXT: Final = 4


@final
class Deduction:
    def __init__(self, knowledge: Knowledge, saturation: Saturation, monitor: Monitor) -> None:
        self.knowledge = knowledge
        self._saturation = saturation
        self._monitor = monitor
        self._groups = Groups(knowledge, saturation)
        self.people = Population(knowledge, self._groups)
        self.rows: dict[tuple[Any, ...], int] = {}  # the key, then leaders and values: whose they are
        self.doubtful: set[int] = set()  # individuals with a value that calls for a choice
        self.clash = False
        self._todo: list[int] = []
        self._queued = [False] * knowledge.facts.size

    def run(self, patient: bool) -> bool:
        """False if it gave up, since the individuals are too unlike. A `patient` run never does."""
        facts, people = self.knowledge.facts, self.people
        for individual in range(facts.size):
            self._queue(individual)
        for source, role, target in facts.links:
            if source == target:
                self._add(source, self.knowledge.concepts.loop(role))
        for members in facts.same:
            for individual in members[1:]:
                self._unite(members[0], individual)
        allowed = FREE_CONTEXTS + facts.size // INDIVIDUALS_PER_CONTEXT
        done = 0
        while done < len(self._todo) and not self.clash:
            individual = self._todo[done]
            self._queued[individual] = False
            if done & 4095 == 0:
                self._monitor.report("reasoning about individuals", done, len(self._todo))
            done += 1
            if people.leader[individual] == individual:
                self._work_on(individual)
                if len(self._groups.contexts) > allowed and not patient:
                    return False
        for members in facts.different:
            self.clash = self.clash or len({people.leader[each] for each in members}) < len(members)
        return True

    def _queue(self, individual: int) -> None:
        if not self._queued[individual]:
            self._queued[individual] = True
            self._todo.append(individual)

    def _add(self, leader: int, concept: Concept) -> None:
        group = self.people.group[leader]
        plan = group.plan
        if concept not in group.core and (plan is None or concept not in plan.context.label):
            self.people.group[leader] = self._groups.add_concept(group, concept)
            self._queue(leader)

    def _add_edge(self, source: int, role: Role, target: int) -> None:
        people = self.people
        for known in people.group[source].roles:
            if role in known.supers and target in people.targets(source, known):
                return
        people.add_edge(source, role, target)
        self._queue(source)
        self._queue(target)
        if source == target:
            self._add(source, self.knowledge.concepts.loop(role))

    def _unite(self, first: int, second: int) -> None:
        people = self.people
        first, second = people.leader[first], people.leader[second]
        if first == second:
            return
        if len(people.members(first)) < len(people.members(second)):
            first, second = second, first
        around = [
            (role, target)
            for role in in_order(set(people.group[second].roles))
            if not role.is_data
            for target in people.targets(second, role)
        ]
        people.unite(first, second)
        self._queue(first)
        for role, target in around:
            if target in (first, second):
                self._add(first, self.knowledge.concepts.loop(role))
            else:
                self._queue(target)

    def _work_on(self, leader: int) -> None:
        people = self.people
        plan = people.plan(leader)
        if not plan.has_work:
            self.clash = self.clash or plan.context.unsatisfiable
            return
        for role, fillers in plan.passes:
            for target in people.targets(leader, role):
                for filler in fillers:
                    self._add(target, filler)
        for role, fillers, context in plan.ranges:
            for value in people.values_of(leader, [role]):
                self._check_value(leader, role, value, fillers, context)
        for role in plan.context.loops:
            self._add_edge(leader, role, leader)
        for link in plan.fixed:
            self._follow(leader, plan, link)
        same: list[int] = []
        for bound in plan.bounds:
            if bound.most.count == 1 and bound.roles and not bound.most.role.is_data:
                self._count_one(leader, bound, same)
        for key in plan.keys:
            for row in self.rows_of(leader, plan, key):
                owner = self.rows.setdefault(row, leader)
                if owner != leader:
                    same += [leader, owner]
        for individual in plan.nominals:
            same += [leader, individual]
        for index in range(0, len(same), 2):
            self._unite(same[index], same[index + 1])

    def _check_value(
        self, leader: int, role: Role, value: Value, fillers: list[Concept], context: Context
    ) -> None:
        """Most ranges only have to hold the value. One with a choice in it is saturated with the value."""
        if context.critical and not context.unsatisfiable:
            context = self._saturation.context([*fillers, self.knowledge.concepts.constant(value)], True)
            if context.critical:
                self.doubtful.add(leader)
        elif context.values is not None and not is_opaque(value) and not context.values.contains(value):
            self.clash = True
        self.clash = self.clash or context.unsatisfiable
        for universal in context.alls:
            if universal.role in role.inverse.supers:
                self._add(leader, universal.filler)

    def _follow(self, leader: int, plan: Plan, link: Link) -> None:
        """x : ∃R.{o}
        ──────────
          R(x, o)
        """
        people = self.people
        if link.role.is_data:
            for value in constants_of(link):
                if value not in people.values_of(leader, plan.roles_under(link.role)):
                    people.add_value(leader, link.role, value)
                    self._queue(leader)
        else:
            nominal = next(seed for seed in link.seeds if seed.kind == NOMINAL)
            self._absorb(leader, link, people.leader[nominal.count])

    def _absorb(self, leader: int, link: Link, neighbour: int) -> None:
        self._add_edge(leader, link.role, neighbour)
        for seed in link.seeds:
            self._add(neighbour, seed)

    def _count_one(self, leader: int, bound: Bound, same: list[int]) -> None:
        """x : ≤1 R    R(x, y)    R(x, z)            x : ≤1 R    R(x, y)    x : ∃R.C
        ──────────────────────────────            ───────────────────────────────
                    y = z                                     y : C
        """
        counted = self.counted(leader, bound)
        for other in counted[1:]:
            same += [counted[0], other]
        for link in bound.links if counted else []:
            if link.counts_for(bound.most):
                self._absorb(leader, link, counted[0])

    def counted(self, leader: int, bound: Bound) -> list[int]:
        people, filler = self.people, bound.most.filler
        neighbours = people.neighbours(leader, bound.roles)
        if not filler.counted:
            return neighbours
        return [each for each in neighbours if filler in people.plan(each).context.label]

    def rows_of(self, leader: int, plan: Plan, key: Key) -> list[tuple[Any, ...]]:
        people = self.people
        columns: list[Any] = [[key.marker.key]]
        for role in key.objects:
            neighbours = people.neighbours(leader, plan.roles_under(role))
            if key.named_only:
                is_named = self.knowledge.is_named
                neighbours = [each for each in neighbours if is_named in people.group[each].core]
            columns.append(neighbours)
        for role in key.data:
            columns.append(people.values_of(leader, plan.roles_under(role)))
        return list(product(*columns))


def constants_of(link: Link) -> list[Value]:
    constants = [seed.constant for seed in link.seeds if seed.constant is not None]
    if constants or link.target is None or link.target.values is None:
        return constants
    return link.target.values.sample(1)
