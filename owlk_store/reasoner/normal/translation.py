"""Entities and class expressions as roles and concepts."""

from __future__ import annotations

from owlk_store.errors import UndecidedError
from owlk_store.owl import model
from owlk_store.owl.vocabulary import NOTHING, THING, TOP_DATA_PROPERTY, TOP_OBJECT_PROPERTY
from owlk_store.reasoner.normal.concepts import Concepts
from owlk_store.reasoner.normal.data_ranges import DataTranslator
from owlk_store.reasoner.normal.expressions import operands_of
from owlk_store.reasoner.normal.roles import Roles
from owlk_store.reasoner.normal.symbols import Concept, Role


class Translator:
    """Raises `UndecidedError` with the reason for an expression that is outside OWL 2 DL."""

    def __init__(self, concepts: Concepts, roles: Roles, data: DataTranslator) -> None:
        self.concepts = concepts
        self.roles = roles
        self.data = data
        self.classes: dict[str, Concept] = {THING: concepts.top, NOTHING: concepts.bottom}
        self.individuals: list[model.Individual] = []
        self.universal = roles.fresh("", False)
        self.universal_used = False
        self._named: dict[str, int] = {}
        self._anonymous: dict[str, int] = {}

    def individual(self, individual: model.Individual) -> int:
        if isinstance(individual, model.NamedIndividual):
            table, name = self._named, individual.iri
        else:
            table, name = self._anonymous, individual.node_id
        number = table.get(name)
        if number is None:
            number = table[name] = len(self.individuals)
            self.individuals.append(individual)
        return number

    def nominal(self, individual: model.Individual) -> Concept:
        return self.concepts.nominal(self.individual(individual))

    def role(self, expression: model.PropertyExpression) -> Role:
        if isinstance(expression, model.DataProperty):
            if expression.iri == TOP_DATA_PROPERTY:
                raise UndecidedError("OWL 2 DL allows owl:topDataProperty only as a super-property")
            return self.roles.named(expression.iri, True)
        if isinstance(expression, model.ObjectInverseOf):
            return self.role(expression.property).inverse
        if expression.iri == TOP_OBJECT_PROPERTY:
            self.universal_used = True
            return self.universal
        return self.roles.named(expression.iri, False)

    def simple_role(self, expression: model.PropertyExpression) -> Role:
        role = self.role(expression)
        if not role.simple:
            name = role.name or role.inverse.name or TOP_OBJECT_PROPERTY
            raise UndecidedError(
                f"<{name}> must be simple here, but it is universal or transitive, or has a chain "
                "or a transitive property below it"
            )
        return role

    def named_class(self, iri: str) -> Concept:
        concept = self.classes.get(iri)
        if concept is None:
            concept = self.classes[iri] = self.concepts.atom()
        return concept

    def concept(self, expression: model.ClassExpression) -> Concept:
        if isinstance(expression, model.Class):
            return self.named_class(expression.iri)
        made: dict[int, Concept] = {}
        todo = [expression]
        while todo:
            waiting = len(todo)
            current = todo[-1]
            parts: list[Concept] = []
            for operand in operands_of(current):
                if isinstance(operand, model.Class):
                    parts.append(self.named_class(operand.iri))
                elif id(operand) in made:
                    parts.append(made[id(operand)])
                else:
                    todo.append(operand)
            if len(todo) == waiting:
                made[id(todo.pop())] = self._compose(current, parts)
        return made[id(expression)]

    def _compose(self, expression: model.ClassExpression, parts: list[Concept]) -> Concept:
        concepts = self.concepts
        if isinstance(expression, model.ObjectSomeValuesFrom):
            return concepts.some(self.role(expression.property), parts[0])
        if isinstance(expression, model.ObjectIntersectionOf):
            return concepts.both(parts)
        if isinstance(expression, model.ObjectUnionOf):
            return concepts.either(parts)
        if isinstance(expression, model.ObjectComplementOf):
            return parts[0].neg
        if isinstance(expression, model.ObjectAllValuesFrom):
            return concepts.only(self.role(expression.property), parts[0])
        if isinstance(expression, model.ObjectHasValue):
            return concepts.some(self.role(expression.property), self.nominal(expression.value))
        if isinstance(expression, model.ObjectOneOf):
            return concepts.either([self.nominal(member) for member in expression.individuals])
        if isinstance(expression, model.ObjectHasSelf):
            return concepts.loop(self.simple_role(expression.property))
        if isinstance(expression, model.ObjectMinCardinality):
            return self._between(expression.cardinality, -1, expression.property, parts[0])
        if isinstance(expression, model.ObjectMaxCardinality):
            return self._between(0, expression.cardinality, expression.property, parts[0])
        if isinstance(expression, model.ObjectExactCardinality):
            return self._between(
                expression.cardinality, expression.cardinality, expression.property, parts[0]
            )
        return self._data_restriction(expression)

    def _data_restriction(self, expression: model.ClassExpression) -> Concept:
        concepts, data = self.concepts, self.data
        if isinstance(expression, model.DataSomeValuesFrom):
            return concepts.some(self.role(expression.property), data.concept(expression.filler))
        if isinstance(expression, model.DataAllValuesFrom):
            return concepts.only(self.role(expression.property), data.concept(expression.filler))
        if isinstance(expression, model.DataHasValue):
            return concepts.some(self.role(expression.property), data.required_value(expression))
        if isinstance(expression, model.DataMinCardinality):
            return self._between(
                expression.cardinality, -1, expression.property, data.concept(expression.filler)
            )
        if isinstance(expression, model.DataMaxCardinality):
            return self._between(
                0, expression.cardinality, expression.property, data.concept(expression.filler)
            )
        if isinstance(expression, model.DataExactCardinality):
            count = expression.cardinality
            return self._between(count, count, expression.property, data.concept(expression.filler))
        raise UndecidedError(f"{type(expression).__name__} is not a class expression of OWL 2")

    def _between(self, least: int, most: int, on: model.PropertyExpression, filler: Concept) -> Concept:
        """A number restriction; a `most` of -1 is no bound. "At least 1" and "at most 0" count nothing."""
        concepts = self.concepts
        role = self.simple_role(on) if least > 1 or most > 0 else self.role(on)
        upper = concepts.top if most < 0 else concepts.at_most(most, role, filler)
        return concepts.both([concepts.at_least(least, role, filler), upper])
