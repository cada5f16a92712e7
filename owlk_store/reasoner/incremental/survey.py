"""Which individuals a choice may bear on, and which may be the same as others."""

from __future__ import annotations

from hashlib import blake2b
from itertools import product
from math import prod
from typing import Any, Final

from owlk_store.owl import model
from owlk_store.reasoner.contexts import Context
from owlk_store.reasoner.crowd.audit import Audit
from owlk_store.reasoner.crowd.deduction import Deduction
from owlk_store.reasoner.incremental.influence import Influence
from owlk_store.reasoner.normal.knowledge import Key
from owlk_store.reasoner.normal.symbols import Role

#: The tie of an individual that is, or may be, the same as another. Any other tie is the digest of a key row.
MERGED: Final = 0
MAX_ROWS: Final = 10_000

Row = tuple[Any, ...]


class Survey:
    """For all but the *unsure*, the deduction has found all that is entailed. The *loose* may be merged
    by a choice. Both are sets of leaders.
    """

    def __init__(self, deduction: Deduction, audit: Audit, influence: Influence) -> None:
        self._knowledge = deduction.knowledge
        self._people = people = deduction.people
        self._influence = influence
        self._unsure: set[int] = set()
        self._loose: set[int] = set()
        self._todo: list[int] = []
        self._rows: dict[int, set[Row]] = {}
        self._holders: dict[Row, list[int]] = {}
        #: Why the ties do not show all that may be merged.
        self.obstacle: str | None = None
        for leader in people.leaders() if self._knowledge.keys else []:
            for key in people.plan(leader).keys:
                self._enter(leader, key)
        for leader in [*audit.open, *sorted(audit.tangled)]:
            self._doubt(leader)
        while self._todo:
            self._spread(self._todo.pop())

    def context(self, individual: int) -> Context:
        return self._people.plan(self._people.leader[individual]).context

    def aliases(self, individual: int) -> list[int]:
        """Those that are certainly the same, itself included."""
        return self._people.members(self._people.leader[individual])

    def is_unsure(self, individual: int) -> bool:
        return self._people.leader[individual] in self._unsure

    def is_loose(self, individual: int) -> bool:
        return self._people.leader[individual] in self._loose

    def ties(self, individual: int) -> set[int]:
        """What must be kept with the data, since the edges of the individual do not show it."""
        if not self._influence.merges:
            return set()
        found = {self._digest(row) for row in self._rows.get(self._people.leader[individual], ())}
        if self.is_loose(individual) or len(self.aliases(individual)) > 1:
            found.add(MERGED)
        return found

    def _doubt(self, leader: int) -> None:
        if leader not in self._unsure:
            self._unsure.add(leader)
            self._todo.append(leader)

    def _loosen(self, leaders: list[int]) -> None:
        for leader in leaders:
            if leader not in self._loose:
                self._loose.add(leader)
                self._unsure.add(leader)
                self._todo.append(leader)

    def _spread(self, leader: int) -> None:
        people, influence = self._people, self._influence
        roles = people.plan(leader).roles
        counted: dict[Role, list[Role]] = {}
        for role in roles:
            if not role.is_data:
                if influence.pushes(role):
                    for target in people.targets(leader, role):
                        self._doubt(target)
                for bound in influence.traits(role).bounds:
                    counted.setdefault(bound, []).append(role)
        is_loose = leader in self._loose
        for bound, under in counted.items():
            neighbours = people.neighbours(leader, under)
            if is_loose or len(neighbours) > influence.room[bound]:
                self._loosen([*neighbours, leader] if bound in influence.loops else neighbours)
        for key in self._knowledge.keys:
            if is_loose and self._could_make_rows(roles, key):
                self.obstacle = "individuals that may be the same have parts of one key"
            for row in self._enter(leader, key):
                holders = self._holders[row]
                if len(holders) > 1:
                    self._loosen(holders)
                    del holders[2:]  # They are all loose now, and two are enough to show that it is shared.

    def _could_make_rows(self, roles: list[Role], key: Key) -> bool:
        """Whether a merge could give rows that none of the merged individuals has alone."""
        if not key.objects and len(key.data) == 1:
            return False
        keyed = {*key.data, *key.objects, *[role.inverse for role in key.objects]}
        return any(not keyed.isdisjoint(self._influence.traits(role).above) for role in roles)

    def _enter(self, leader: int, key: Key) -> list[Row]:
        """File the rows that the individual has if it is in the class of the key."""
        people, influence = self._people, self._influence
        roles = people.plan(leader).roles
        columns: list[Any] = [[key]]
        for keyed in key.objects + key.data:
            under = [role for role in roles if keyed in influence.traits(role).above]
            if not under:
                return []
            columns.append(
                people.values_of(leader, under) if keyed.is_data else people.neighbours(leader, under)
            )
        if len(columns) > 2 and prod(map(len, columns)) > MAX_ROWS:
            self.obstacle = f"an individual has more than {MAX_ROWS:,} combinations of values for a key"
            return []
        rows = list(product(*columns))
        known = self._rows.setdefault(leader, set())
        for row in rows:
            if row not in known:
                known.add(row)
                self._holders.setdefault(row, []).append(leader)
        return rows

    def _digest(self, row: Row) -> int:
        """The same in every process, and in whatever order the key lists its properties."""
        key: Key = row[0]
        parts = [
            f"{role.name or '^' + role.inverse.name} {_spelt(value) if role.is_data else self._name(value)}"
            for role, value in zip(key.objects + key.data, row[1:], strict=True)
        ]
        digest = blake2b("\n".join(sorted(parts)).encode(), digest_size=8).digest()
        return int.from_bytes(digest, "big", signed=True) or 1

    def _name(self, leader: int) -> str:
        individuals = [self._knowledge.individuals[each] for each in self._people.members(leader)]
        return min(one.iri if isinstance(one, model.NamedIndividual) else one.node_id for one in individuals)


def _spelt(value: Any) -> str:
    return repr(value) if isinstance(value, (str, tuple)) else f"{value.numerator:x}/{value.denominator:x}"
