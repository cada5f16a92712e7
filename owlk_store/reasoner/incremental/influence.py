"""What can pass along the edges of each role, as far as the schema tells."""

from __future__ import annotations

from typing import Final

from owlk_store.monitor import Monitor
from owlk_store.reasoner.datatypes import ValueSet
from owlk_store.reasoner.incremental.repertoire import Repertoire
from owlk_store.reasoner.normal.automata import Automaton
from owlk_store.reasoner.normal.knowledge import Key, Knowledge
from owlk_store.reasoner.normal.symbols import AND, ATOM, DATA, NOT_ATOM, Concept, Role
from owlk_store.reasoner.saturation import Saturation

#: A range with this many values has one to spare for each row of any key.
PLENTY: Final = 1 << 30


class Traits:
    """Of an edge of one role, seen from its source."""

    def __init__(self, above: set[Role], absorbed: list[Concept]) -> None:
        self.above = above  # the roles that it has, or can come to have by a merge
        self.absorbed = absorbed  # the existentials of the source that the target may have to meet
        self.bounds: list[Role] = []  # the roles of the upper bounds that may count it
        self.in_key = False


class Route:
    """The paths of a non-simple role. With `jumps`, the concepts of an individual on one bear on it too."""

    def __init__(self, automaton: Automaton, jumps: bool) -> None:
        self.automaton = automaton
        self.jumps = jumps


class Influence:
    def __init__(self, knowledge: Knowledge, saturation: Saturation, monitor: Monitor) -> None:
        self._knowledge = knowledge
        self._saturation = saturation
        self._repertoire = repertoire = Repertoire(knowledge, monitor)
        self._traits: dict[Role, Traits] = {}
        self._pushes: dict[Role, bool] = {}
        #: For each object role with an upper bound, how many neighbours always fit under it.
        self.room = {
            role: min(most.count for most in mosts) - (role in repertoire.loops)
            for role, mosts in repertoire.mosts.items()
            if not role.is_data
        }
        self.loops = repertoire.loops
        #: Whether individuals can be the same without owl:sameAs.
        self.merges = bool(self.room or knowledge.keys)

    def obstacle(self) -> str | None:
        """Why an assertion may bear on individuals with no path to it, or on classes."""
        if self._repertoire.has_nominal:
            return "the schema has nominals (owl:oneOf, owl:hasValue) or owl:topObjectProperty"
        if not all(self._is_tame(key) for key in self._knowledge.keys):
            return "the schema can force the values of a key"
        return None

    def traits(self, role: Role) -> Traits:
        traits = self._traits.get(role)
        if traits is None:
            above = set(role.supers)
            size = 0
            while size < len(above):
                size = len(above)
                for some in self._under_bounds(above):
                    above |= some.role.supers
                for some in self._under_bounds({each.inverse for each in above}):
                    above |= some.role.inverse.supers
            traits = self._traits[role] = Traits(above, self._under_bounds(above))
            traits.bounds = [bound for bound in self.room if bound in above]
            traits.in_key = any(each.in_key for each in above)
        return traits

    def _under_bounds(self, roles: set[Role]) -> list[Concept]:
        bounded = {role for role in roles if role in self._repertoire.mosts}
        if not bounded:
            return []
        somes = self._repertoire.somes
        return [some for role in somes if not bounded.isdisjoint(role.supers) for some in somes[role]]

    def pushes(self, role: Role) -> bool:
        """Whether the target of an edge can get more from its source than the ranges of the role."""
        found = self._pushes.get(role)
        if found is None:
            traits, repertoire = self.traits(role), self._repertoire
            passed = [each.filler for upper in traits.above for each in repertoire.alls.get(upper, [])]
            found = self._pushes[role] = (
                any(some.role not in role.supers for some in traits.absorbed)
                or not self._is_given(role, passed + [some.filler for some in traits.absorbed])
                or self._is_qualified(role)
                or self._is_qualified(role.inverse)
            )
        return found

    def _is_qualified(self, role: Role) -> bool:
        """Whether a bound counts some targets only, so that it and their concepts bear on each other."""
        mosts = self._repertoire.mosts
        fillers = [most.filler for bound in self.traits(role).bounds for most in mosts[bound]]
        return not self._is_given(role, fillers)

    def _is_given(self, role: Role, concepts: list[Concept]) -> bool:
        if not concepts:
            return True
        label = self._saturation.context(list(role.ranges)).label
        return all(concept in label for concept in concepts)

    def routes(self) -> list[Route]:
        """One for each named property that is not simple."""
        found: list[Route] = []
        for role in self._knowledge.roles.objects.values():
            if not role.simple:
                automaton = self._knowledge.automata.of(role)
                labels = {label for moves in automaton.moves for label, _ in moves}
                found.append(Route(automaton, self._has_jumps(labels)))
        return found

    def _has_jumps(self, labels: set[Role]) -> bool:
        """A loop, a way down to an unnamed individual and back, or an edge that a merge adds."""
        if not labels.isdisjoint(self.loops):
            return True
        for role in self._repertoire.somes:
            down = not labels.isdisjoint(self.traits(role).above)
            up = not labels.isdisjoint(self.traits(role.inverse).above)
            narrower = any(role not in bound.supers for bound in self.traits(role).bounds)
            if (down and up) or ((down or up) and narrower):
                return True
        return False

    def _is_tame(self, key: Key) -> bool:
        """Whether only asserted values can be equal: each that is merely said to exist can be a new one."""
        if not all(self._is_plentiful(role) for role in key.data):
            return False
        if key.data or key.named_only:
            return True
        # An unnamed individual could have its parent for every value.
        for role in self._repertoire.somes:
            above = self.traits(role.inverse).above
            if all(each in above or each in self.loops for each in key.objects):
                return False
        return True

    def _is_plentiful(self, keyed: Role) -> bool:
        repertoire = self._repertoire
        roles = [role for role in repertoire.somes if role.is_data and keyed in self.traits(role).above]
        todo = [some.filler for role in roles for some in repertoire.somes[role]]
        for upper in {upper for role in roles for upper in self.traits(role).above}:
            todo += upper.ranges + [universal.filler for universal in repertoire.alls.get(upper, [])]
            todo += [most.filler for most in repertoire.mosts.get(upper, [])]
        values = ValueSet.everything()
        while todo:
            concept = todo.pop()
            if concept.kind == AND:
                todo += concept.operands
            elif concept.kind == DATA:
                values = values.intersect(concept.value_set())
            elif concept.kind not in (ATOM, NOT_ATOM) or concept.constant is not None:
                return False
        size = values.size()
        return size is None or size >= PLENTY
