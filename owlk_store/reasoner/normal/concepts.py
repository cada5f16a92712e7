"""The table of concepts. It makes each concept once, simplified, and together with its negation."""

from __future__ import annotations

from owlk_store.owl.values import Value, is_opaque
from owlk_store.reasoner.datatypes import ValueSet
from owlk_store.reasoner.normal.symbols import (
    ALL,
    AND,
    ATOM,
    BOTTOM,
    DATA,
    MOST,
    NOMINAL,
    NOT_ATOM,
    NOT_NOMINAL,
    NOT_SELF,
    OR,
    PATH,
    SELF,
    SOME,
    TOP,
    Concept,
    Role,
)


def number_of(concept: Concept) -> int:
    return concept.number


class Concepts:
    """Roles must be closed before a restriction is made, since a non-simple role changes its kind."""

    def __init__(self) -> None:
        self._count = 0
        self.top = self._pair(TOP, BOTTOM)  # in the label of every individual
        self.bottom = self.top.neg
        self.literal = self.data(ValueSet.everything())  # in the label of every data value
        self.nominals: dict[int, Concept] = {}
        self._conjunctions: dict[frozenset[Concept], Concept] = {}
        self._restrictions: dict[tuple[int, Role, Concept], Concept] = {}
        self._steps: dict[tuple[Role, Concept], Concept] = {}
        self._loops: dict[Role, Concept] = {}
        self._choices: dict[Concept, Concept] = {}
        self._constants: dict[Value, Concept] = {}

    def _pair(self, kind: int, negated_kind: int) -> Concept:
        concept = Concept(self._count, kind)
        negation = Concept(self._count + 1, negated_kind)
        self._count += 2
        concept.neg = negation
        negation.neg = concept
        return concept

    def size(self) -> int:
        """How many concepts there are, negations aside."""
        return self._count // 2

    def atom(self) -> Concept:
        """A new atomic concept."""
        return self._pair(ATOM, NOT_ATOM)

    def data(self, values: ValueSet) -> Concept:
        concept = self._pair(DATA, DATA)
        concept.values = values
        return concept

    def constant(self, value: Value) -> Concept:
        """The range of one value. An unknown value is an atom: nothing follows from it but itself."""
        concept = self._constants.get(value)
        if concept is None:
            concept = self._constants[value] = self.atom() if is_opaque(value) else self._pair(DATA, DATA)
            concept.constant = value
        return concept

    def nominal(self, individual: int) -> Concept:
        concept = self.nominals.get(individual)
        if concept is None:
            concept = self.nominals[individual] = self._pair(NOMINAL, NOT_NOMINAL)
            concept.count = concept.neg.count = individual
        return concept

    def loop(self, role: Role) -> Concept:
        """∃R.Self, which is also ∃R⁻.Self."""
        concept = self._loops.get(role)
        if concept is None:
            concept = self._loops[role] = self._loops[role.inverse] = self._pair(SELF, NOT_SELF)
            concept.role = concept.neg.role = role
        return concept

    def both(self, parts: list[Concept]) -> Concept:
        """The conjunction."""
        found: dict[Concept, None] = {}
        for part in parts:
            if part.kind == AND:
                for operand in part.operands:
                    found[operand] = None
            elif part is not self.top:
                found[part] = None
        for part in found:
            if part is self.bottom or part.neg in found:
                return self.bottom
        if len(found) < 2:
            return next(iter(found)) if found else self.top
        key = frozenset(found)
        concept = self._conjunctions.get(key)
        if concept is None:
            concept = self._conjunctions[key] = self._pair(AND, OR)
            concept.operands = list(found)
            concept.neg.operands = [part.neg for part in found]
        return concept

    def either(self, parts: list[Concept]) -> Concept:
        """The disjunction."""
        return self.both([part.neg for part in parts]).neg

    def choice(self, first: Concept) -> Concept:
        """first ⊔ ¬first. Always true, but it makes the tableau decide, and try `first` first."""
        concept = self._choices.get(first)
        if concept is None:
            concept = self._choices[first] = self._pair(OR, BOTTOM)
            concept.operands = [first, first.neg]
            concept.choice = True
        return concept

    def anything(self, role: Role) -> Concept:
        """What every target of the role is."""
        return self.literal if role.is_data else self.top

    def at_least(self, count: int, role: Role, filler: Concept) -> Concept:
        if count <= 0:
            return self.top
        if filler is self.bottom or filler is self.literal.neg or (count > 1 and filler.kind == NOMINAL):
            return self.bottom
        if filler is self.top:
            filler = self.anything(role)
        key = (count, role, filler)
        concept = self._restrictions.get(key)
        if concept is None:
            negated_kind = MOST if count > 1 else ALL if role.simple else PATH
            concept = self._restrictions[key] = self._pair(SOME, negated_kind)
            concept.role = concept.neg.role = role
            concept.count = count
            concept.neg.count = count - 1
            concept.filler = filler
            concept.neg.filler = filler if count > 1 else filler.neg
        return concept

    def at_most(self, count: int, role: Role, filler: Concept) -> Concept:
        return self.at_least(count + 1, role, filler).neg

    def some(self, role: Role, filler: Concept) -> Concept:
        return self.at_least(1, role, filler)

    def only(self, role: Role, filler: Concept) -> Concept:
        return self.at_least(1, role, filler.neg).neg

    def step(self, role: Role, filler: Concept) -> Concept:
        """∀R.C over single edges, even for a non-simple role. It is never negated."""
        if role.simple and not role.is_data:
            return self.only(role, filler)
        concept = self._steps.get((role, filler))
        if concept is None:
            concept = self._steps[role, filler] = self._pair(ALL, ATOM)
            concept.role = role
            concept.filler = filler
        return concept
