"""Dates that a schema writes as plain strings.

OWL 2 does not define xsd:date, xsd:gMonth and their kin, so its reasoners accept a schema that asks
for `month only xsd:gMonth` and also for `month value "--01"`. OWL-Time does. Here those datatypes are
known, and hold no string. So that such a schema means what it means elsewhere, the string is taken
as an unknown value, with a warning.
"""

from __future__ import annotations

from owlk_store.owl import model
from owlk_store.owl.values import IllTypedLiteral, kinds, value_of
from owlk_store.reasoner.normal.expressions import operands_of

BEYOND_OWL_2 = frozenset(
    [
        kinds.DATE,
        kinds.TIME,
        kinds.G_YEAR,
        kinds.G_YEAR_MONTH,
        kinds.G_MONTH,
        kinds.G_MONTH_DAY,
        kinds.G_DAY,
        kinds.DURATION,
        kinds.YEAR_MONTH_DURATION,
        kinds.DAY_TIME_DURATION,
    ]
)


class UntypedDates:
    def __init__(self, class_axioms: list[model.Axiom]) -> None:
        self._axioms = class_axioms
        self._wanted: dict[model.DataProperty, list[str]] | None = None

    def datatype_meant(self, restriction: model.DataHasValue) -> str | None:
        """The datatype that the string of a restriction spells a value of, if its property wants one."""
        literal = restriction.value
        if literal.datatype != kinds.STRING:
            return None
        if self._wanted is None:
            self._wanted = self._survey()
        for datatype in self._wanted.get(restriction.property, []):
            try:
                value_of(literal.lexical, datatype)
            except IllTypedLiteral:
                continue
            return datatype
        return None

    def _survey(self) -> dict[model.DataProperty, list[str]]:
        found: list[tuple[model.DataProperty, model.DataRange]] = []
        todo: list[model.ClassExpression] = []
        for axiom in self._axioms:
            if isinstance(axiom, model.DataPropertyRange):
                found.append((axiom.property, axiom.range))
            elif isinstance(axiom, model.SubClassOf):
                todo.append(axiom.sup)
            elif isinstance(axiom, model.EquivalentClasses):
                todo.extend(axiom.operands)
        seen: set[int] = set()
        while todo:
            expression = todo.pop()
            if isinstance(expression, model.DataAllValuesFrom):
                found.append((expression.property, expression.filler))
            elif id(expression) not in seen:
                seen.add(id(expression))
                todo.extend(operands_of(expression))
        wanted: dict[model.DataProperty, list[str]] = {}
        for data_property, data_range in found:
            if isinstance(data_range, model.Datatype) and data_range.iri in BEYOND_OWL_2:
                wanted.setdefault(data_property, []).append(data_range.iri)
        return wanted
