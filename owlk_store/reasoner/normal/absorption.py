"""Absorption: a general axiom becomes rules that fire only where its left side can hold.

A *trigger* of a concept is one that the rules put into a label wherever the concept is true in the
model. It is *exact* if the converse holds too. Whatever part of a left side has an exact trigger
leaves the axiom; the rest stays as a disjunction, which waits for its triggers. This is the
partial absorption of Steigmiller, Glimm and Liebig, "Optimised Absorption for Expressive
Description Logics" (2014), and covers binary, role and nominal absorption.
"""

from __future__ import annotations

from owlk_store.reasoner.normal.concepts import Concepts, number_of
from owlk_store.reasoner.normal.roles import Roles
from owlk_store.reasoner.normal.symbols import ALL, AND, ATOM, NOMINAL, OR, PATH, SELF, SOME, TOP, Concept
from owlk_store.reasoner.normal.unfolding import Unfolding


class Absorption:
    def __init__(self, concepts: Concepts, roles: Roles, unfolding: Unfolding) -> None:
        self._concepts = concepts
        self._roles = roles
        self._unfolding = unfolding
        self._triggers: dict[Concept, Concept] = {}
        self._inexact: set[Concept] = set()
        self._joined: dict[tuple[Concept, Concept], Concept] = {}

    def include(self, sub: Concept, sup: Concept) -> None:
        """Add the axiom  sub ⊑ sup."""
        todo = [(sub, sup)]
        while todo:
            sub, sup = todo.pop()
            if sub.kind == OR:
                todo.extend([(operand, sup) for operand in sub.operands])
            elif sup.kind == AND and sub.kind in (ATOM, TOP):
                todo.extend([(sub, operand) for operand in sup.operands])
            elif sub.kind == ATOM and sup.kind in (ATOM, SOME, ALL, PATH):
                sub.imply(sup)
            elif sub.kind == TOP and sup.kind in (ALL, PATH):
                self._rule([], sup)
            else:
                self._forbid(self._concepts.both([sub, sup.neg]))

    def _forbid(self, body: Concept) -> None:
        """Add the axiom  body ⊑ ⊥."""
        if body is self._concepts.bottom:
            return
        conjuncts = body.operands if body.kind == AND else [body]
        exact = [part for part in conjuncts if self.is_exact(part)]
        rest = [part for part in conjuncts if not self.is_exact(part)]
        # A single conclusion is no choice, and so is not worth waiting for more triggers.
        waited_for = exact if exact and len(rest) < 2 else conjuncts
        triggers = [self.trigger(part) for part in waited_for]
        self._rule(triggers, self._concepts.both(rest).neg)

    def _rule(self, triggers: list[Concept], result: Concept) -> None:
        """Add the rule  trigger₁ ⊓ … ⊓ triggerₙ → result."""
        triggers = sorted({trigger for trigger in triggers if trigger.kind != TOP}, key=number_of)
        if not triggers:
            self._everywhere(result)
            return
        first = triggers[0]
        for other in triggers[1:-1]:
            joined = self._joined.get((first, other))
            if joined is None:
                joined = self._joined[first, other] = self._concepts.atom()
                first.imply_with(other, joined)
            first = joined
        if len(triggers) == 1:
            first.imply(result)
        else:
            first.imply_with(triggers[-1], result)

    def _everywhere(self, result: Concept) -> None:
        if result.kind == ALL:
            self._roles.add_range(result.role, result.filler)
        elif result.kind == PATH:
            for step in self._unfolding.first_steps(result.role, result.filler):
                self._roles.add_range(step.role, step.filler)
        else:
            self._concepts.top.imply(result)

    def is_exact(self, concept: Concept) -> bool:
        """Whether the concept is built of ⊓, ⊔ and ∃ over atoms, nominals and data ranges alone."""
        if concept in self._inexact:
            return False
        todo = [concept]
        seen = {concept}
        while todo:
            part = todo.pop()
            kind = part.kind
            if part in self._inexact or (kind == SOME and part.count > 1) or not _can_trigger(kind):
                self._inexact.add(concept)
                return False
            for inner in _inner(part):
                if inner not in seen:
                    seen.add(inner)
                    todo.append(inner)
        return True

    def trigger(self, concept: Concept) -> Concept:
        """The trigger of a concept; ⊤ if nothing narrower is known."""
        triggers = self._triggers
        todo = [concept]
        while todo:
            missing = [inner for inner in _inner(todo[-1]) if inner not in triggers]
            if missing:
                todo.extend(missing)
            else:
                part = todo.pop()
                if part not in triggers:
                    triggers[part] = self._new_trigger(part)
        return triggers[concept]

    def _new_trigger(self, concept: Concept) -> Concept:
        concepts = self._concepts
        kind = concept.kind
        if kind not in (AND, OR, SOME):
            return concept if _can_trigger(kind) else concepts.top
        inner = [self._triggers[part] for part in _inner(concept)]
        if kind == AND:
            inner = [trigger for trigger in inner if trigger.kind != TOP]
            if len(inner) < 2:
                return inner[0] if inner else concepts.top
        elif kind == OR and concepts.top in inner:
            return concepts.top
        marker = concepts.atom()
        role, filler = concept.role, concept.filler
        if kind == AND:
            self._rule(inner, marker)
        elif kind == OR:
            for trigger in inner:
                trigger.imply(marker)
        elif not role.is_data:
            # ∃R.C ⊑ M  is  C ⊑ ∀R⁻.M
            self._rule(inner, concepts.only(role.inverse, marker))
        elif filler is concepts.literal:
            self._roles.add_range(role.inverse, marker)
        else:
            self._roles.add_range(role, concepts.choice(filler.neg))
            filler.imply(concepts.step(role.inverse, marker))
        return marker


def _can_trigger(kind: int) -> bool:
    return kind in (ATOM, AND, OR, SOME, TOP, NOMINAL, SELF)


def _inner(concept: Concept) -> list[Concept]:
    """The parts whose triggers make up that of the concept."""
    if concept.kind == SOME:
        return [] if concept.role.is_data else [concept.filler]
    return concept.operands
