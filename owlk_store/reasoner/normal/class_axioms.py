"""The second pass of normalisation: the axioms that are inclusions between concepts, and keys."""

from __future__ import annotations

from typing import Final

from owlk_store.errors import UndecidedError
from owlk_store.owl import model
from owlk_store.reasoner.normal.absorption import Absorption
from owlk_store.reasoner.normal.knowledge import Key, Knowledge
from owlk_store.reasoner.normal.symbols import Concept, Role
from owlk_store.reasoner.normal.translation import Translator

#: A longer list of disjoint classes is not spelt out in pairs.
MAX_PAIRWISE: Final = 64


class ClassAxioms:
    def __init__(self, knowledge: Knowledge, translator: Translator, absorption: Absorption) -> None:
        self._knowledge = knowledge
        self._concepts = knowledge.concepts
        self._translator = translator
        self._absorption = absorption
        self.shortcuts: dict[Role, Role] = {}  # a simple twin of each non-simple role in an owl:hasKey

    def add(self, axiom: model.Axiom) -> None:
        translator, concepts, absorption = self._translator, self._concepts, self._absorption
        if isinstance(axiom, model.SubClassOf):
            absorption.include(translator.concept(axiom.sub), translator.concept(axiom.sup))
        elif isinstance(axiom, model.EquivalentClasses):
            self._equate([translator.concept(operand) for operand in axiom.operands])
        elif isinstance(axiom, model.DisjointClasses):
            self._separate([translator.concept(operand) for operand in axiom.operands])
        elif isinstance(axiom, model.DisjointUnion):
            parts = [translator.concept(operand) for operand in axiom.operands]
            self._equate([translator.concept(axiom.whole), concepts.either(parts)])
            self._separate(parts)
        elif isinstance(axiom, (model.HasKey, model.ICAssertion)):
            self._key(axiom)
        else:
            absorption.include(concepts.top, self._everywhere(axiom))

    def _everywhere(self, axiom: model.Axiom) -> Concept:
        """What an axiom about a property says of every individual."""
        translator, concepts = self._translator, self._concepts
        if isinstance(axiom, (model.ObjectPropertyDomain, model.DataPropertyDomain)):
            role, domain = translator.role(axiom.property), translator.concept(axiom.domain)
            return (
                concepts.step(role.inverse, domain) if role.is_data else concepts.only(role.inverse, domain)
            )
        if isinstance(axiom, model.ObjectPropertyRange):
            return concepts.only(translator.role(axiom.property), translator.concept(axiom.range))
        if isinstance(axiom, model.DataPropertyRange):
            return concepts.only(translator.role(axiom.property), translator.data.concept(axiom.range))
        if isinstance(axiom, (model.FunctionalObjectProperty, model.FunctionalDataProperty)):
            return self._functional(translator.simple_role(axiom.property))
        if isinstance(axiom, model.InverseFunctionalObjectProperty):
            return self._functional(translator.simple_role(axiom.property).inverse)
        if isinstance(axiom, model.ReflexiveObjectProperty):
            return concepts.loop(translator.role(axiom.property))
        if isinstance(axiom, model.IrreflexiveObjectProperty):
            return concepts.loop(translator.simple_role(axiom.property)).neg
        raise UndecidedError("it is not an axiom of OWL 2 DL")

    def _functional(self, role: Role) -> Concept:
        """≤1 R, where there is an R-edge."""
        return self._concepts.step(role.inverse, self._concepts.at_most(1, role, self._concepts.top))

    def _equate(self, parts: list[Concept]) -> None:
        for other in parts[1:]:
            self._absorption.include(parts[0], other)
            self._absorption.include(other, parts[0])

    def _separate(self, parts: list[Concept]) -> None:
        if len(parts) <= MAX_PAIRWISE:
            for index, part in enumerate(parts):
                for earlier in parts[:index]:
                    self._absorption.include(self._concepts.both([earlier, part]), self._concepts.bottom)
            return
        # Each class implies its own number, written in fresh atoms.
        bits = [self._concepts.atom() for _ in range(len(parts).bit_length())]
        for index, part in enumerate(parts):
            digits = [bit if index >> place & 1 else bit.neg for place, bit in enumerate(bits)]
            self._absorption.include(part, self._concepts.both(digits))

    def _key(self, axiom: model.HasKey | model.ICAssertion) -> None:
        """C ⊓ ∃R₁.⊤ ⊓ … ⊓ ∃Rₙ.⊤ ⊑ marker, and for an OWL-K key  marker ⊑ =1 Rᵢ  for each i.

        That leaves to the tableau's key rule the half that is no inclusion: equal values, one individual.
        """
        knowledge, concepts, translator = self._knowledge, self._concepts, self._translator
        named_only = isinstance(axiom, model.HasKey)
        if named_only:
            roles = [self._shortcut(translator.role(each)) for each in axiom.properties]
        else:
            roles = [translator.simple_role(each) for each in axiom.properties]
        roles = list(dict.fromkeys(roles))
        marker = concepts.atom()
        marker.key = len(knowledge.keys)
        conditions = [concepts.some(role, concepts.top) for role in roles]
        bound = [translator.concept(axiom.on_class), knowledge.is_named if named_only else concepts.top]
        self._absorption.include(concepts.both(bound + conditions), marker)
        for role in roles:
            for sub in knowledge.roles.subs(role):
                sub.in_key = True
            if not named_only:
                marker.imply(concepts.some(role, concepts.top))
                marker.imply(concepts.at_most(1, role, concepts.top))
        knowledge.keys.append(Key(axiom, marker, roles, named_only))

    def _shortcut(self, role: Role) -> Role:
        if role.simple:
            return role
        if role not in self.shortcuts:
            self.shortcuts[role] = self._knowledge.roles.fresh("", False)
        return self.shortcuts[role]
