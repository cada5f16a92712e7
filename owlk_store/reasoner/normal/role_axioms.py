"""The first pass of normalisation: the axioms that shape the role hierarchy."""

from __future__ import annotations

from owlk_store.owl import model
from owlk_store.owl.vocabulary import TOP_DATA_PROPERTY, TOP_OBJECT_PROPERTY
from owlk_store.reasoner.normal.symbols import Role
from owlk_store.reasoner.normal.translation import Translator

ROLE_AXIOMS = (
    model.SubObjectPropertyOf,
    model.SubDataPropertyOf,
    model.SubPropertyChainOf,
    model.EquivalentObjectProperties,
    model.EquivalentDataProperties,
    model.InverseObjectProperties,
    model.SymmetricObjectProperty,
    model.TransitiveObjectProperty,
    model.AsymmetricObjectProperty,
    model.DisjointObjectProperties,
    model.DisjointDataProperties,
)


class RoleAxioms:
    def __init__(self, translator: Translator) -> None:
        self._translator = translator
        self._roles = translator.roles
        self.chains: list[tuple[model.Axiom, Role]] = []  # each chain axiom, with the role that it implies
        self.need_simple: list[tuple[model.Axiom, model.PropertyExpression]] = []

    def add(self, axiom: model.Axiom) -> None:
        role = self._translator.role
        if isinstance(axiom, (model.SubObjectPropertyOf, model.SubDataPropertyOf)):
            self._imply(axiom, [axiom.sub], axiom.sup)
        elif isinstance(axiom, model.SubPropertyChainOf):
            self._imply(axiom, list(axiom.chain), axiom.sup)
        elif isinstance(axiom, model.TransitiveObjectProperty):
            self._imply(axiom, [axiom.property, axiom.property], axiom.property)
        elif isinstance(axiom, (model.EquivalentObjectProperties, model.EquivalentDataProperties)):
            for index in range(len(axiom.operands)):
                self._imply(axiom, [axiom.operands[index - 1]], axiom.operands[index])
        elif isinstance(axiom, model.InverseObjectProperties):
            self._imply(axiom, [axiom.first], _inverse(axiom.second))
            self._imply(axiom, [_inverse(axiom.second)], axiom.first)
        elif isinstance(axiom, model.SymmetricObjectProperty):
            self._imply(axiom, [_inverse(axiom.property)], axiom.property)
        elif isinstance(axiom, model.AsymmetricObjectProperty):
            self.need_simple.append((axiom, axiom.property))
            self._roles.add_disjoint(role(axiom.property), role(axiom.property).inverse)
        elif isinstance(axiom, (model.DisjointObjectProperties, model.DisjointDataProperties)):
            for index in range(len(axiom.operands)):
                self.need_simple.append((axiom, axiom.operands[index]))
                for earlier in range(index):
                    self._roles.add_disjoint(role(axiom.operands[earlier]), role(axiom.operands[index]))

    def _imply(
        self, axiom: model.Axiom, chain: list[model.PropertyExpression], sup: model.PropertyExpression
    ) -> None:
        named = sup.property if isinstance(sup, model.ObjectInverseOf) else sup
        if named.iri in (TOP_OBJECT_PROPERTY, TOP_DATA_PROPERTY):
            for part in chain:
                if part != sup:
                    self._translator.role(part)
            return
        implied = self._translator.role(sup)
        self._roles.add_chain([self._translator.role(part) for part in chain], implied)
        if isinstance(axiom, model.SubPropertyChainOf):
            self.chains.append((axiom, implied))


def _inverse(expression: model.ObjectPropertyExpression) -> model.ObjectPropertyExpression:
    if isinstance(expression, model.ObjectInverseOf):
        return expression.property
    return model.ObjectInverseOf(expression)
