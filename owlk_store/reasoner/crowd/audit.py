"""Which individuals the deduction has settled: those for which its conclusions are a model."""

from __future__ import annotations

from typing import final

from owlk_store.monitor import Monitor
from owlk_store.owl.values import Value, is_opaque
from owlk_store.reasoner.contexts import Context, Link, has_open_disjunction, is_critical_link
from owlk_store.reasoner.crowd.deduction import Deduction
from owlk_store.reasoner.crowd.groups import Bound, Group, Plan
from owlk_store.reasoner.normal.symbols import DATA, Concept


@final
class Audit:
    """An individual is *open* if its concepts call for a choice, and *tangled* if its edges are involved."""

    def __init__(self, deduction: Deduction, monitor: Monitor) -> None:
        self._deduction = deduction
        self._people = people = deduction.people
        self.open: list[int] = []
        self.tangled = {people.leader[individual] for individual in deduction.doubtful}
        self._verdicts: dict[Group, tuple[bool, bool]] = {}
        for leader in people.leaders():
            if leader & 4095 == 0:
                monitor.check()
            has_choice, needs_look = self._verdict(people.group[leader])
            if needs_look:
                plan = people.plan(leader)
                unmet = self.unmet(leader, plan)
                has_choice = has_choice or any(_is_undecided(link) for link in unmet)
                if not self._fits(leader, plan, unmet):
                    self.tangled.add(leader)
            if has_choice:
                self.open.append(leader)

    def _verdict(self, group: Group) -> tuple[bool, bool]:
        """Whether the group has a choice to make, and whether its members must be looked at one by one."""
        verdict = self._verdicts.get(group)
        if verdict is None:
            plan = self._people.groups.plan(group)
            look = bool(plan.bounds or plan.exclusive or plan.keys)
            look = look or any(_is_undecided(link) for link in plan.context.links)
            verdict = self._verdicts[group] = (_has_choice(plan.context), look)
        return verdict

    def unmet(self, leader: int, plan: Plan) -> list[Link]:
        """The links that no neighbour or value stands for, and which so lead to unnamed ones."""
        return [link for link in plan.context.links if not self._is_met(leader, plan, link)]

    def _is_met(self, leader: int, plan: Plan, link: Link) -> bool:
        people = self._people
        roles = plan.roles_under(link.role)
        if not roles:
            return False
        if link.role.is_data:
            values = [each for each in people.values_of(leader, roles) if _has_all(each, link.seeds)]
            return len(values) >= link.count and (
                link.count == 1 or not any(is_opaque(each) for each in values)
            )
        if link.count == 1:
            for neighbour in people.neighbours(leader, roles):
                label = people.plan(neighbour).context.label
                if all(seed in label for seed in link.seeds):
                    return True
        return False

    def _fits(self, leader: int, plan: Plan, unmet: list[Link]) -> bool:
        people = self._people
        for bound in plan.bounds:
            if self._load(leader, bound, unmet) > bound.most.count:
                return False
        for first, second in plan.exclusive:
            if first.is_data:
                if not set(people.values_of(leader, [first])).isdisjoint(people.values_of(leader, [second])):
                    return False
            elif not set(people.targets(leader, first)).isdisjoint(people.targets(leader, second)):
                return False
        for link in unmet:
            if link.role.is_data and (
                link.role.disjoint or (plan.keys and link.role.in_key and self._is_scarce(link))
            ):
                return False
        return True

    def _load(self, leader: int, bound: Bound, unmet: list[Link]) -> int:
        """At least as many as the bound counts."""
        most = bound.most
        total = 0
        if bound.roles and most.role.is_data:
            for value in self._people.values_of(leader, bound.roles):
                if not most.filler.counted or not lacks(value, most.filler):
                    total += 1
        elif bound.roles:
            total = len(self._deduction.counted(leader, bound))
        for link in bound.links:
            if link in unmet and (link.counts_for(most) or is_critical_link(link)):
                total += link.count
        return total

    def _is_scarce(self, link: Link) -> bool:
        """Whether an unnamed key value might have to be that of another individual."""
        values = None if link.target is None else link.target.values
        size = None if values is None else values.size()
        return size is not None and size <= plenty(self._deduction)


def plenty(deduction: Deduction) -> int:
    """A range with more values than this has one to spare for each row of any key, the tableau's included."""
    return 1_000_000 + 100 * (deduction.knowledge.facts.size + len(deduction.rows))


def _has_choice(context: Context) -> bool:
    """A disjunction, or a defined class that may hold."""
    label = context.label
    return has_open_disjunction(context) or any(hint not in label for each in label for hint in each.hints)


def _is_undecided(link: Link) -> bool:
    """Whether the link needs the tableau: to build a model, or because it takes all values of its range."""
    values = None if link.target is None else link.target.values
    return is_critical_link(link) or (values is not None and values.size() == link.count)


def _has_all(value: Value, ranges: list[Concept]) -> bool:
    return all(has(value, each) for each in ranges)


def has(value: Value, data_range: Concept) -> bool:
    """Whether the value is certainly in the range."""
    if data_range.constant is not None:
        return data_range.constant == value
    if data_range.kind != DATA:
        return False
    return (
        data_range.neg.value_set().is_empty() if is_opaque(value) else data_range.value_set().contains(value)
    )


def lacks(value: Value, data_range: Concept) -> bool:
    return data_range.kind == DATA and not is_opaque(value) and not data_range.value_set().contains(value)
