"""Large number restrictions, by arithmetic instead of by trying merges.

Successors are sorted into *kinds*, by the lower bounds that they serve and the upper bounds that count
them. The restrictions are then inequalities over how many there are of each kind (Ohlbach and Koehler,
1999). If those have no solution, the label is a clash. A solution is only a good guess, since the
tableau may yet find a kind to be empty, and then goes back to merging.
"""

from __future__ import annotations

from typing import Final

from owlk_store.monitor import Monitor
from owlk_store.reasoner.normal.knowledge import Knowledge
from owlk_store.reasoner.normal.roles import are_disjoint
from owlk_store.reasoner.normal.symbols import Concept, Role
from owlk_store.reasoner.saturation import Saturation
from owlk_store.reasoner.tableau.inequalities import Inequality, TooHard, solve
from owlk_store.reasoner.tableau.node import Node
from owlk_store.reasoner.tableau.reasons import GIVEN, Why, join

#: Fewer successors are quicker to merge, and more kinds too slow to list.
MIN_SUCCESSORS: Final = 6
MAX_KINDS: Final = 400


class Allotment:
    """The verdict on some restrictions. `guess`, if there is one, is an atom that implies all of `somes`."""

    def __init__(self, somes: list[Concept], premises: list[Concept]) -> None:
        self.somes = somes
        self.premises = premises
        self.impossible = False
        self.guess: Concept | None = None

    def why(self, node: Node) -> Why:
        why = GIVEN
        for concept in self.premises:
            why = join(why, node.label[concept])
        return why


class _Kind:
    def __init__(
        self, role: Role, concepts: list[Concept], serves: list[Concept], counted: list[Concept]
    ) -> None:
        self.role = role
        self.concepts = concepts
        self.serves = serves
        self.counted = counted


class Arithmetic:
    def __init__(self, knowledge: Knowledge, saturation: Saturation, monitor: Monitor) -> None:
        self._concepts = knowledge.concepts
        self._roles = knowledge.roles
        self._saturation = saturation
        self._monitor = monitor
        self._known: dict[tuple[frozenset[Concept], Concept | None, int], Allotment] = {}
        self._guessed: set[Concept] = set()

    def allot(self, node: Node, somes: list[Concept], most: Concept, taken: int) -> Allotment | None:
        """Judge those of the existentials that an upper bound ties together. None if they are few.

        `taken` of the places under that bound are not to be had.
        """
        if not any(some.count > 1 for some in somes):
            return None
        somes = [some for some in somes if some not in self._guessed]
        mosts = [most]
        tied: list[Concept] = []
        while True:
            found = [some for some in somes if any(each.role in some.role.supers for each in mosts)]
            if len(found) == len(tied):
                break
            tied = found
            mosts = [each for each in node.mosts if any(each.role in some.role.supers for some in tied)]
        total = sum([some.count for some in tied])
        if total < MIN_SUCCESSORS or total == len(tied):
            return None
        alls = [each for each in node.alls if any(each.role in some.role.supers for some in tied)]
        key = (frozenset(tied + mosts + alls), most if taken else None, taken)
        allotment = self._known.get(key)
        if allotment is None:
            allotment = self._known[key] = Allotment(tied, tied + mosts + alls)
            try:
                bounds = {each: each.count - (taken if each is most else 0) for each in mosts}
                self._judge(allotment, bounds, self._kinds(tied, mosts, alls))
            except TooHard:
                return allotment
        return allotment

    def _kinds(self, somes: list[Concept], mosts: list[Concept], alls: list[Concept]) -> list[_Kind]:
        """Every kind that the saturation cannot refute, but for those that are counted without need."""
        kinds: list[_Kind] = []
        for some in somes:
            wider = [
                _Kind(
                    self._roles.conjoin(kind.role, some.role),
                    [*kind.concepts, some.filler],
                    [*kind.serves, some],
                    [],
                )
                for kind in kinds
            ]
            kinds += self._possible([_Kind(some.role, [some.filler], [some], []), *wider], alls, len(kinds))
        found: list[_Kind] = []
        for kind in kinds:
            variants = [kind]
            for most in mosts:
                if most.role in kind.role.supers:
                    variants = self._possible(
                        [each for one in variants for each in self._split(one, most)], alls, 0
                    )
            found += [
                one
                for one in variants
                if not any(set(other.counted) < set(one.counted) for other in variants)
            ]
            if len(found) > MAX_KINDS:
                raise TooHard
        return found

    def _split(self, kind: _Kind, most: Concept) -> list[_Kind]:
        inside = _Kind(kind.role, [*kind.concepts, most.filler], kind.serves, [*kind.counted, most])
        return [_Kind(kind.role, [*kind.concepts, most.filler.neg], kind.serves, kind.counted), inside]

    def _possible(self, kinds: list[_Kind], alls: list[Concept], others: int) -> list[_Kind]:
        found: list[_Kind] = []
        for kind in kinds:
            role = kind.role
            core = kind.concepts + role.ranges + [each.filler for each in alls if each.role in role.supers]
            if (
                not are_disjoint(role, role)
                and not self._saturation.context(core, role.is_data).unsatisfiable
            ):
                found.append(kind)
        if len(found) + others > MAX_KINDS:
            raise TooHard
        return found

    def _judge(self, allotment: Allotment, bounds: dict[Concept, int], kinds: list[_Kind]) -> None:
        system: list[Inequality] = []
        for some in allotment.somes:
            system.append(([at for at, kind in enumerate(kinds) if some in kind.serves], True, some.count))
        for most, bound in bounds.items():
            system.append(([at for at, kind in enumerate(kinds) if most in kind.counted], False, bound))
        counts = solve(len(kinds), system, self._monitor)
        if counts is None:
            allotment.impossible = True
            return
        concepts = self._concepts
        allotment.guess = guess = concepts.atom()
        earlier: list[Concept] = []  # a tag for each kind keeps them apart
        for kind, count in zip(kinds, counts, strict=True):
            if count:
                tag = concepts.atom()
                some = concepts.at_least(count, kind.role, concepts.both([*kind.concepts, tag, *earlier]))
                earlier.append(tag.neg)
                self._guessed.add(some)
                guess.imply(some)
