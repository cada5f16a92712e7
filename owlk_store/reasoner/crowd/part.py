"""The part of the individuals that the tableau is given."""

from __future__ import annotations

from typing import Final, final

from owlk_store.reasoner.contexts import Link
from owlk_store.reasoner.crowd.audit import Audit
from owlk_store.reasoner.crowd.deduction import Deduction
from owlk_store.reasoner.crowd.groups import Group
from owlk_store.reasoner.normal.knowledge import Facts

#: A part is not worth its checks after this many refinements, or once it holds this share of the individuals.
MAX_ROUNDS: Final = 5
MAX_SHARE: Final = 0.5


@final
class Part:
    """Some individuals are there in *full*, with all their edges and values. Their neighbours and the
    nominals are there with their concepts alone. So is one *sample* for each kind of open individual.
    """

    def __init__(self, deduction: Deduction, audit: Audit, full: set[int], rounds: int) -> None:
        self.deduction = deduction
        self.people = people = deduction.people
        self._audit = audit
        self._rounds = rounds
        self.full = full
        self.facts = Facts()
        present = dict.fromkeys(sorted(full))
        for leader in list(present):
            for role in people.plan(leader).roles:
                if role.is_data:
                    self.facts.values += [(leader, role, value) for value in people.values_of(leader, [role])]
                else:
                    for target in people.neighbours(leader, [role]):
                        self.facts.links.append((leader, role, target))
                        present[target] = None
        if present or audit.open or deduction.knowledge.facts_matter:
            present.update(
                dict.fromkeys([people.leader[each] for each in deduction.knowledge.concepts.nominals])
            )
        self.present = set(present)
        #: For each individual of the tableau, the leaders that it stands for.
        self.stands_for = {leader: [leader] for leader in present}
        samples: dict[tuple[Group, tuple[Link, ...]], list[int]] = {}
        for leader in audit.open:
            if leader not in present:
                kind = (people.group[leader], tuple(audit.unmet(leader, people.plan(leader))))
                samples.setdefault(kind, []).append(leader)
        self.stands_for.update({leaders[0]: leaders for leaders in samples.values()})
        self._describe()

    def _describe(self) -> None:
        people, facts = self.people, self.facts
        for leader in self.stands_for:
            plan = people.plan(leader)
            facts.types += [(leader, concept) for concept in plan.context.label]
            if leader not in self.full:
                unmet = self._audit.unmet(leader, plan)
                for link in plan.context.links:
                    if link not in unmet:
                        facts.met += [(leader, some) for some in link.somes]
            if leader in self.present:
                facts.aliases += [(alias, leader) for alias in people.members(leader) if alias != leader]
        for members in self.deduction.knowledge.facts.different if self.present else []:
            leaders = [people.leader[each] for each in members if people.leader[each] in self.present]
            if len(leaders) > 1:
                facts.different.append(leaders)

    def is_worthwhile(self) -> bool:
        size = self.deduction.knowledge.facts.size
        return self._rounds <= MAX_ROUNDS and len(self.full) <= MAX_SHARE * size

    def enlarged(self, individuals: list[int]) -> Part:
        return Part(self.deduction, self._audit, self.full.union(individuals), self._rounds + 1)
