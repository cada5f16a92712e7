"""From the data ranges of an ontology to their sets of values."""

from functools import reduce

from owlk_store.errors import UndecidedError
from owlk_store.owl import model
from owlk_store.owl.values import Value, is_known_datatype, value_of
from owlk_store.owl.values.messages import short_name
from owlk_store.reasoner.datatypes.facets import restricted, value_space
from owlk_store.reasoner.datatypes.sets import ValueSet


class DataRanges:
    """Evaluates data ranges under datatype definitions. Built-in datatypes keep their meaning."""

    def __init__(self, definitions: dict[str, model.DataRange]) -> None:
        self._definitions = definitions
        self._known: dict[model.DataRange, ValueSet] = {}

    def is_known(self, datatype_iri: str) -> bool:
        return is_known_datatype(datatype_iri) or datatype_iri in self._definitions

    def values(self, range: model.DataRange) -> ValueSet:
        """The values in a range.

        Raises UndecidedError for an unknown datatype, a cyclic definition or a facet that cannot be decided,
        and InputError for a malformed literal or facet.
        """
        results: list[ValueSet] = []
        expanding: set[model.DataRange] = set()
        # A range comes up twice: to put its operands above it, and then with the number of their results.
        stack: list[tuple[model.DataRange, int | None]] = [(range, None)]
        while stack:
            current, arity = stack.pop()
            flat = isinstance(current, model.Datatype | model.DatatypeRestriction | model.DataOneOf)
            if arity is not None:
                first = len(results) - arity
                results[first:] = [_evaluate(current, results[first:])]
                if flat:
                    self._known[current] = results[-1]
            elif flat and current in self._known:
                results.append(self._known[current])
            else:
                if isinstance(current, model.Datatype):
                    if current in expanding:
                        raise UndecidedError(f"the datatype {short_name(current.iri)} is defined by itself")
                    expanding.add(current)
                operands = self._operands(current)
                stack.append((current, len(operands)))
                stack += [(operand, None) for operand in reversed(operands)]
        return results[0]

    def _operands(self, range: model.DataRange) -> tuple[model.DataRange, ...]:
        if isinstance(range, model.DataIntersectionOf | model.DataUnionOf):
            return range.operands
        if isinstance(range, model.DataComplementOf):
            return (range.operand,)
        if isinstance(range, model.DatatypeRestriction):
            return (range.datatype,)
        if isinstance(range, model.Datatype) and not is_known_datatype(range.iri):
            if range.iri not in self._definitions:
                raise UndecidedError(f"the datatype {short_name(range.iri)} is neither built in nor defined")
            return (self._definitions[range.iri],)
        return ()


def _value(literal: model.Literal) -> Value:
    return value_of(literal.lexical, literal.datatype, literal.language)


def _evaluate(range: model.DataRange, operands: list[ValueSet]) -> ValueSet:
    if isinstance(range, model.Datatype):
        return operands[0] if operands else value_space(range.iri)
    if isinstance(range, model.DataOneOf):
        return ValueSet.of(map(_value, range.literals))
    if isinstance(range, model.DataComplementOf):
        return operands[0].complement()
    if isinstance(range, model.DataUnionOf):
        return reduce(lambda left, right: left.union(right), operands, ValueSet.of(()))
    if isinstance(range, model.DatatypeRestriction):
        base, name = operands[0], range.datatype.iri
        operands = [base, *(restricted(base, name, facet, _value(bound)) for facet, bound in range.facets)]
    return reduce(lambda left, right: left.intersect(right), operands, ValueSet.everything())
