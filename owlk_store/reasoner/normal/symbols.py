"""Roles and concepts: interned, numbered, and carrying the rules that they trigger.

Equal symbols are one object, so the hot loops compare and hash them by identity.
"""

from __future__ import annotations

from typing import Final, final

from owlk_store.owl.values import Value
from owlk_store.reasoner.datatypes import ValueSet

# The kinds of concept, each beside its negation.
TOP: Final = 0
BOTTOM: Final = 1
ATOM: Final = 2
NOT_ATOM: Final = 3
AND: Final = 4
OR: Final = 5
SOME: Final = 6  # ≥n R.C
ALL: Final = 7  # ∀R.C over single edges
PATH: Final = 8  # ∀R.C over the paths that imply a non-simple R
MOST: Final = 9  # ≤n R.C, with n ≥ 1
NOMINAL: Final = 10
NOT_NOMINAL: Final = 11
SELF: Final = 12
NOT_SELF: Final = 13
DATA: Final = 14


@final
class Role:
    """A property, its inverse, or a conjunction of those."""

    def __init__(self, number: int, name: str, is_data: bool) -> None:
        self.number = number
        self.name = name  # the IRI; empty for an inverse, a conjunction or a role of our own
        self.is_data = is_data
        self.simple = True
        self.supers: set[Role] = set()  # reflexive and transitive
        self.disjoint: set[Role] = set()  # no pair is in this role and one of those
        self.ranges: list[Concept] = []  # what the target of an edge is, supers included
        self.in_key = False  # some key has this role or a super-role of it
        self.inverse: Role = self

    def __repr__(self) -> str:
        return self.name or (f"inverse({self.inverse.name})" if self.inverse.name else f"role{self.number}")


NO_ROLE: Final = Role(-1, "", False)

#: Shared by the many concepts that have nothing to list. Never appended to.
NONE: Final[list[Concept]] = []


#: A disjunction with more disjuncts than this is not read through each time that it is looked at.
WIDE: Final = 256


@final
class Index:
    """What spares a wide disjunction the reading. `place` and `last` are hints, and need no undoing."""

    def __init__(self, disjuncts: list[Concept]) -> None:
        self.disjuncts = set(disjuncts)
        self.place = 0  # where a disjunct was last found not to be refuted
        self.last = disjuncts[0]  # the disjunct that was last chosen


@final
class Concept:
    """A class expression or data range in negation normal form."""

    def __init__(self, number: int, kind: int) -> None:
        self.number = number
        self.kind = kind
        self.role: Role = NO_ROLE
        self.count = 0  # the n of SOME and MOST; the individual of a nominal
        self.operands: list[Concept] = NONE
        self.values: ValueSet | None = None  # DATA; see `value_set`
        self.constant: Value | None = None  # the one value of a literal, even of an unknown datatype

        # Rules. `Unfolding.prepare` completes them before the concept first enters a label.
        self.ready = False
        self.salt = 0  # the concept's share of the hash of a label
        self.implies: list[Concept] = NONE
        self.partners: dict[Concept, list[Concept]] | None = None  # with a partner, it implies those
        self.excludes: set[Concept] | None = None  # the partners with which it implies ⊥
        self.watchers: list[Concept] = NONE  # the disjunctions of which it refutes a disjunct
        self.index: Index | None = None  # of a wide disjunction
        self.passive = False  # a disjunction that partner rules stand for
        self.choice = False  # C ⊔ ¬C, to be tried in that order
        self.counted = False  # the filler of some MOST
        self.key = -1  # the key whose instances this atom marks
        self.cost = 0  # as a disjunct: the cheapest is tried first

        self.named = False  # it stands for a named class
        self.hints: list[Concept] = NONE  # the defined classes that can hold only where this does

        self.neg: Concept = self
        self.filler: Concept = self

    def value_set(self) -> ValueSet:
        """The values of a DATA concept, worked out on first use."""
        values = self.values
        if values is None:
            if self.constant is not None:
                values = ValueSet.of([self.constant])
            else:
                values = self.neg.value_set().complement()
            self.values = values
        return values

    def imply(self, result: Concept) -> None:
        """Add the rule  self → result."""
        if self.implies is NONE:
            self.implies = [result]
        else:
            self.implies.append(result)

    def imply_with(self, partner: Concept, result: Concept) -> None:
        """Add the rule  self ⊓ partner → result."""
        self._pair(partner, result)
        partner._pair(self, result)

    def _pair(self, partner: Concept, result: Concept) -> None:
        partners = self.partners
        if partners is None:
            partners = self.partners = {}
        results = partners.get(partner)
        if results is None:
            partners[partner] = [result]
        else:
            results.append(result)
        if result.kind == BOTTOM:
            excludes = self.excludes
            if excludes is None:
                excludes = self.excludes = set()
            excludes.add(partner)

    def __repr__(self) -> str:
        return f"concept{self.number}"
