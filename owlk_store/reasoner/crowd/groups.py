"""Groups: the individuals that have the same concepts, and edges of the same roles."""

from __future__ import annotations

from typing import final

from owlk_store.reasoner.contexts import Context, Link
from owlk_store.reasoner.normal.concepts import number_of
from owlk_store.reasoner.normal.knowledge import Key, Knowledge
from owlk_store.reasoner.normal.roles import are_disjoint, in_order
from owlk_store.reasoner.normal.symbols import ATOM, NOMINAL, Concept, Role
from owlk_store.reasoner.saturation import Saturation


@final
class Bound:
    """An upper bound of a group, with the edges and the links that it may count."""

    def __init__(self, most: Concept, roles: list[Role], links: list[Link]) -> None:
        self.most = most
        self.roles = roles
        self.links = links


@final
class Plan:
    """What the concepts of a group mean for each of its members."""

    def __init__(self, context: Context, roles: list[Role]) -> None:
        self.context = context
        self.roles = roles
        self.passes: list[tuple[Role, list[Concept]]] = []  # what goes along the edges of a role
        self.ranges: list[tuple[Role, list[Concept], Context]] = []  # what the values of a role must be
        self.bounds: list[Bound] = []
        self.nominals: list[int] = []  # the individuals that a member is
        self.fixed: list[Link] = []  # the links to a nominal or a constant
        self.keys: list[Key] = []
        self.exclusive: list[tuple[Role, Role]] = []
        self.has_work = False

    def roles_under(self, role: Role) -> list[Role]:
        return [each for each in self.roles if role in each.supers]


@final
class Group:
    def __init__(self, core: frozenset[Concept], roles: frozenset[Role]) -> None:
        self.core = core
        self.roles = roles  # in the direction that leaves the member
        self.with_concept: dict[Concept, Group] = {}
        self.with_role: dict[Role, Group] = {}
        self.plan: Plan | None = None


@final
class Groups:
    def __init__(self, knowledge: Knowledge, saturation: Saturation) -> None:
        self._knowledge = knowledge
        self._saturation = saturation
        self._known: dict[tuple[frozenset[Concept], frozenset[Role]], Group] = {}
        self.contexts: set[Context] = set()
        self.empty = self.of(frozenset(), frozenset())

    def of(self, core: frozenset[Concept], roles: frozenset[Role]) -> Group:
        group = self._known.get((core, roles))
        if group is None:
            group = self._known[core, roles] = Group(core, roles)
        return group

    def add_concept(self, group: Group, concept: Concept) -> Group:
        larger = group.with_concept.get(concept)
        if larger is None:
            larger = group.with_concept[concept] = self.of(group.core | {concept}, group.roles)
        return larger

    def add_role(self, group: Group, role: Role) -> Group:
        larger = group.with_role.get(role)
        if larger is None:
            larger = group.with_role[role] = self.of(
                group.core.union(role.inverse.ranges), group.roles | {role}
            )
        return larger

    def plan(self, group: Group) -> Plan:
        plan = group.plan
        if plan is None:
            context = self._saturation.context(sorted(group.core, key=number_of))
            self.contexts.add(context)
            plan = group.plan = Plan(context, in_order(set(group.roles)))
            if not context.unsatisfiable:
                self._fill(plan)
        return plan

    def _fill(self, plan: Plan) -> None:
        context = plan.context
        for role in plan.roles:
            fillers = [universal.filler for universal in context.alls if universal.role in role.supers]
            if role.is_data and (fillers or role.ranges):
                fillers += role.ranges
                plan.ranges.append((role, fillers, self._saturation.context(fillers, True)))
            elif fillers:
                plan.passes.append((role, fillers))
            if role.disjoint:
                plan.exclusive += [(role, other) for other in plan.roles if are_disjoint(role, other)]
        for most in context.mosts:
            links = [link for link in context.links if most.role in link.role.supers]
            plan.bounds.append(Bound(most, plan.roles_under(most.role), links))
        for concept in context.label:
            if concept.kind == NOMINAL:
                plan.nominals.append(concept.count)
            elif concept.kind == ATOM and concept.key >= 0:
                plan.keys.append(self._knowledge.keys[concept.key])
        plan.fixed = [link for link in context.links if link.count == 1 and _is_fixed(link)]
        plan.has_work = bool(
            plan.passes
            or plan.ranges
            or plan.bounds
            or plan.nominals
            or plan.fixed
            or plan.keys
            or context.loops
        )


def _is_fixed(link: Link) -> bool:
    if any(seed.kind == NOMINAL or seed.constant is not None for seed in link.seeds):
        return True
    values = None if link.target is None else link.target.values
    return values is not None and values.size() == 1
