"""The individuals, with their edges and values, and which of them are one."""

from __future__ import annotations

from typing import Final, final

from owlk_store.owl.values import Value
from owlk_store.reasoner.crowd.groups import Group, Groups, Plan
from owlk_store.reasoner.normal.knowledge import Knowledge
from owlk_store.reasoner.normal.symbols import Concept, Role

_NOBODY: Final[list[int]] = []
_NO_VALUES: Final[list[Value]] = []

#: An individual gets so many types one by one, which makes a group for each, and the rest at once.
MAX_STEPS: Final = 32


@final
class Population:
    """Of individuals that are one, the *leader* has the group. Edges stay with whom they were stated for."""

    def __init__(self, knowledge: Knowledge, groups: Groups) -> None:
        facts = knowledge.facts
        self.groups = groups
        self.group: list[Group] = [groups.empty] * facts.size
        self.leader = list(range(facts.size))
        self.aliases: dict[int, list[int]] = {}  # of a leader that is not alone, itself included
        self.edges: dict[Role, list[tuple[int, int]]] = {}
        self.values: dict[Role, dict[int, list[Value]]] = {}
        self._targets: dict[Role, dict[int, list[int]]] = {}  # made for a role when first asked for
        group = self.group
        further: dict[int, list[Concept]] = {}
        for individual, concept in facts.types:
            if len(group[individual].core) < MAX_STEPS:
                group[individual] = groups.add_concept(group[individual], concept)
            else:
                further.setdefault(individual, []).append(concept)
        for individual, concepts in further.items():
            group[individual] = groups.of(group[individual].core.union(concepts), group[individual].roles)
        for individual, nominal in knowledge.concepts.nominals.items():
            group[individual] = groups.add_concept(group[individual], nominal)
        for source, role, target in facts.links:
            self.add_edge(source, role, target)
        for individual, role, value in facts.values:
            self.add_value(individual, role, value)

    def plan(self, leader: int) -> Plan:
        return self.groups.plan(self.group[leader])

    def members(self, leader: int) -> list[int]:
        aliases = self.aliases.get(leader)
        return [leader] if aliases is None else aliases

    def leaders(self) -> list[int]:
        return [individual for individual, leader in enumerate(self.leader) if individual == leader]

    def add_edge(self, source: int, role: Role, target: int) -> None:
        """Both are leaders."""
        pairs = self.edges.get(role)
        if pairs is None:
            pairs = self.edges[role] = []
        pairs.append((source, target))
        group = self.group
        group[source] = self.groups.add_role(group[source], role)
        group[target] = self.groups.add_role(group[target], role.inverse)
        if self._targets:
            for direction, start, end in ((role, source, target), (role.inverse, target, source)):
                if direction in self._targets:
                    self._targets[direction].setdefault(start, []).append(end)

    def add_value(self, individual: int, role: Role, value: Value) -> None:
        table = self.values.get(role)
        if table is None:
            table = self.values[role] = {}
        known = table.get(individual)
        if known is None:
            table[individual] = [value]
            self.group[individual] = self.groups.add_role(self.group[individual], role)
        else:
            known.append(value)

    def targets(self, leader: int, role: Role) -> list[int]:
        """The leaders at the other end of the edges of just this role, perhaps with repeats."""
        table = self._targets.get(role)
        if table is None:
            table = self._targets[role] = {}
            for source, target in self.edges.get(role, []):
                table.setdefault(source, []).append(target)
            for target, source in self.edges.get(role.inverse, []):
                table.setdefault(source, []).append(target)
        if not self.aliases:
            return table.get(leader, _NOBODY)
        return [
            self.leader[target] for member in self.members(leader) for target in table.get(member, _NOBODY)
        ]

    def neighbours(self, leader: int, roles: list[Role]) -> list[int]:
        """Each once."""
        found = (
            self.targets(leader, roles[0])
            if len(roles) == 1
            else [target for role in roles for target in self.targets(leader, role)]
        )
        return found if len(found) < 2 else list(dict.fromkeys(found))

    def values_of(self, leader: int, roles: list[Role]) -> list[Value]:
        """Each once."""
        if len(roles) == 1 and leader not in self.aliases:
            found = self.values[roles[0]].get(leader, _NO_VALUES)
        else:
            members = self.members(leader)
            found = [
                value
                for role in roles
                for each in members
                for value in self.values[role].get(each, _NO_VALUES)
            ]
        return found if len(found) < 2 else list(dict.fromkeys(found))

    def unite(self, first: int, second: int) -> None:
        """Make two leaders one, led by the first."""
        kept, gone = self.members(first), self.members(second)
        for individual in gone:
            self.leader[individual] = first
        kept.extend(gone)
        self.aliases[first] = kept
        self.aliases.pop(second, None)
        one, other = self.group[first], self.group[second]
        self.group[first] = self.groups.of(one.core | other.core, one.roles | other.roles)
