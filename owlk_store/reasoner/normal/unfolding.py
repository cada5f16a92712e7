"""The rules that a concept has by its own form, worked out when it is first needed."""

from __future__ import annotations

from typing import Final

from owlk_store.reasoner.normal.automata import Automata
from owlk_store.reasoner.normal.concepts import Concepts
from owlk_store.reasoner.normal.roles import in_order
from owlk_store.reasoner.normal.symbols import (
    ALL,
    AND,
    ATOM,
    DATA,
    MOST,
    NOMINAL,
    NONE,
    NOT_ATOM,
    NOT_NOMINAL,
    NOT_SELF,
    OR,
    PATH,
    SELF,
    SOME,
    WIDE,
    Concept,
    Index,
    Role,
)

#: A disjunct that adds little to the model is tried first. Each failure adds 1.
COSTS: Final = {NOT_ATOM: 0, NOT_NOMINAL: 0, NOT_SELF: 0, DATA: 0, ALL: 1, PATH: 1, MOST: 2, SOME: 6}
OTHER_COST: Final = 4


class Unfolding:
    def __init__(self, concepts: Concepts, automata: Automata) -> None:
        self.concepts = concepts
        self.automata = automata

    def prepare(self, concept: Concept) -> None:
        """Complete the rules of a concept. It is in no label yet, so no label misses them."""
        concept.ready = True
        concept.salt = hash((concept.number, 0x5A17)) & 0xFFFFFFFFFFFF
        kind = concept.kind
        if kind == AND:
            for operand in concept.operands:
                concept.imply(operand)
        elif kind == OR and not concept.choice:
            self._disjunction(concept)
        elif kind == SOME:
            for domain in concept.role.inverse.ranges:
                concept.imply(domain)
        elif kind == PATH:
            for step in self.first_steps(concept.role, concept.filler):
                concept.imply(step)
        elif kind == MOST:
            self._upper_bound(concept)
        elif kind == SELF:
            for role in in_order(concept.role.supers):
                concept.imply(self.concepts.loop(role))
            for end in concept.role.ranges + concept.role.inverse.ranges:
                concept.imply(end)

    def _disjunction(self, concept: Concept) -> None:
        """¬A ⊔ C needs no choice: an atom that is not in a label is false in the model.

        x : ¬A ⊔ C    x : A
        ───────────────────
               x : C
        """
        for disjunct in concept.operands:
            if disjunct.kind == NOT_ATOM:
                rest = [other for other in concept.operands if other is not disjunct]
                concept.imply_with(disjunct.neg, self.concepts.either(rest))
                concept.passive = True
                return
        if len(concept.operands) > WIDE:
            concept.index = Index(concept.operands)
        for disjunct in concept.operands:
            disjunct.cost = max(disjunct.cost, COSTS.get(disjunct.kind, OTHER_COST))
            if disjunct.neg.watchers is NONE:
                disjunct.neg.watchers = []
            disjunct.neg.watchers.append(concept)

    def _upper_bound(self, concept: Concept) -> None:
        """The choose rule. Atoms need none, for the same reason as above.

        x : ≤n R.C    R(x, y)
        ─────────────────────
           y : ¬C  |  y : C
        """
        filler = concept.filler
        if filler is not self.concepts.anything(concept.role):
            filler.counted = True
            if filler.kind not in (ATOM, NOMINAL, SELF):
                concept.imply(self.concepts.step(concept.role, self.concepts.choice(filler.neg)))

    def first_steps(self, role: Role, filler: Concept) -> list[Concept]:
        """What ∀R.C asks of single edges, with an atom for each state of R's automaton.

        x : q    q ─S→ q′            x : q    q accepts
        ─────────────────            ──────────────────
            x : ∀S.q′                      x : C
        """
        concepts = self.concepts
        automaton = self.automata.of(role)
        states = [concepts.atom() if moves else filler for moves in automaton.moves]
        for index, moves in enumerate(automaton.moves):
            if moves and automaton.accepting[index]:
                states[index].imply(filler)
            for label, target in moves:
                states[index].imply(concepts.step(label, states[target]))
        return states[0].implies
