"""Literals and data ranges as concepts.

What is unknown (a datatype, its literals, an ill-typed literal) becomes an atom. That is sound: an
atom may stand for any set of values.
"""

from __future__ import annotations

from typing import Final

from owlk_store.errors import InputError, UndecidedError
from owlk_store.owl import model
from owlk_store.owl.values import IllTypedLiteral, Value, is_known_datatype, is_opaque, value_of
from owlk_store.owl.vocabulary import LITERAL, XSD
from owlk_store.reasoner.datatypes import DataRanges, ValueSet
from owlk_store.reasoner.normal.concepts import Concepts
from owlk_store.reasoner.normal.symbols import DATA, Concept
from owlk_store.reasoner.normal.untyped_dates import UntypedDates

#: Put before the datatype of an ill-typed literal, to make its value opaque.
ILL_TYPED: Final = "ill-typed "

MAX_DEFINITION_DEPTH: Final = 200


class DataTranslator:
    def __init__(self, concepts: Concepts, definitions: dict[str, model.DataRange]) -> None:
        self._concepts = concepts
        self._definitions = definitions
        self._ranges = DataRanges(definitions)
        self._made: dict[model.DataRange, Concept] = {model.Datatype(LITERAL): concepts.literal}
        self._unknown: dict[str, None] = {}
        self._ill_typed: dict[str, None] = {}
        self._untyped: dict[str, None] = {}
        self.untyped_dates: UntypedDates | None = None  # set while the schema is read

    def warnings(self) -> list[str]:
        found = [
            f"the datatype <{iri}> is unknown, so nothing is inferred from what its values are"
            for iri in self._unknown
        ]
        if self._ill_typed:
            others = f" (and {len(self._ill_typed) - 1} more)" if len(self._ill_typed) > 1 else ""
            found.append(f"{next(iter(self._ill_typed))}{others}; it is taken as an unknown value")
        return found + list(self._untyped)

    def value(self, literal: model.Literal) -> Value:
        try:
            value = value_of(literal.lexical, literal.datatype, literal.language)
        except IllTypedLiteral as error:
            self._ill_typed[str(error)] = None
            return (ILL_TYPED + literal.datatype, literal.lexical)
        if is_opaque(value):
            self._unknown[literal.datatype] = None
        return value

    def constant(self, literal: model.Literal) -> Concept:
        return self._concepts.constant(self.value(literal))

    def required_value(self, restriction: model.DataHasValue) -> Concept:
        meant = None if self.untyped_dates is None else self.untyped_dates.datatype_meant(restriction)
        if meant is None:
            return self.constant(restriction.value)
        text, name = restriction.value.lexical, meant.replace(XSD, "xsd:")
        self._untyped[
            f'the schema gives <{restriction.property.iri}> the string "{text}", but also restricts it to '
            f'{name}; the string is taken as an unknown value. Write "{text}"^^{name}'
        ] = None
        return self._concepts.constant((ILL_TYPED + meant, text))

    def concept(self, data_range: model.DataRange, depth: int = 0) -> Concept:
        concept = self._made.get(data_range)
        if concept is None:
            if depth > MAX_DEFINITION_DEPTH:
                raise UndecidedError("a datatype is defined in terms of itself, or too deeply")
            concept = self._made[data_range] = self._new(data_range, depth + 1)
        return concept

    def _new(self, data_range: model.DataRange, depth: int) -> Concept:
        concepts = self._concepts
        if isinstance(data_range, model.DataComplementOf):
            return self.concept(data_range.operand, depth).neg
        if isinstance(data_range, model.DataIntersectionOf):
            return self._intersection([self.concept(part, depth) for part in data_range.operands])
        if isinstance(data_range, model.DataUnionOf):
            return self._intersection([self.concept(part, depth).neg for part in data_range.operands]).neg
        if isinstance(data_range, model.DataOneOf):
            return self._enumeration([self.constant(literal) for literal in data_range.literals])
        if isinstance(data_range, model.DatatypeRestriction):
            base = self.concept(data_range.datatype, depth)
            if base.kind != DATA:
                return concepts.both([base, concepts.atom()])
        elif isinstance(data_range, model.Datatype) and not is_known_datatype(data_range.iri):
            definition = self._definitions.get(data_range.iri)
            if definition is not None:
                return self.concept(definition, depth)
            self._unknown[data_range.iri] = None
            return concepts.atom()
        try:
            return concepts.data(self._ranges.values(data_range))
        except InputError as error:  # One malformed facet costs its axiom, not the file.
            raise UndecidedError(str(error)) from None

    def _intersection(self, parts: list[Concept]) -> Concept:
        known = [part for part in parts if part.kind == DATA]
        if len(known) > 1:
            values = known[0].value_set()
            for part in known[1:]:
                values = values.intersect(part.value_set())
            known = [self._concepts.data(values)]
        return self._concepts.both(known + [part for part in parts if part.kind != DATA])

    def _enumeration(self, members: list[Concept]) -> Concept:
        known = [member.constant for member in members if member.kind == DATA and member.constant is not None]
        if len(known) > 1:
            members = [member for member in members if member.kind != DATA]
            members.append(self._concepts.data(ValueSet.of(known)))
        return self._concepts.either(members)
