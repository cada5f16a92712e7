"""A few data values that stand for all.

The literals and ranges that an ontology uses with a property cut the values into cells. Swapping two
values of one cell turns a model into a model, so what holds of one of them holds of the others.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from owlk_store.errors import InputError, UndecidedError
from owlk_store.monitor import Monitor
from owlk_store.owl import model as m
from owlk_store.owl.values import Value, is_opaque, literal_of, value_of
from owlk_store.reasoner.datatypes import DataRanges, ValueSet
from owlk_store.reasoner.entailment.parts import parts_of

_RELATING = (m.SubDataPropertyOf, m.EquivalentDataProperties, m.DisjointDataProperties)


@dataclass(frozen=True, slots=True)
class Choices:
    literals: list[m.Literal]
    #: False if some cell has values that no literal names, such as π, and too few others.
    complete: bool


def representatives(
    axioms: Sequence[m.Axiom], attributes: list[m.DataProperty], monitor: Monitor
) -> list[Choices]:
    """The values to try for each property. One that is related to earlier ones may differ from them all."""
    definitions = {one.datatype.iri: one.range for one in axioms if isinstance(one, m.DatatypeDefinition)}
    relating = [set(_attributes(axiom)) for axiom in axioms if isinstance(axiom, _RELATING)]
    found = []
    for index, attribute in enumerate(attributes):
        family = {attribute}
        while new := [group for group in relating if group & family and not group <= family]:
            family = family.union(*new)
        cells, singles = _cells(axioms, family, definitions, monitor)
        wanted = 1 + len(family.intersection(attributes[:index]))
        samples = [cell.sample(wanted) for cell in cells]
        complete = all(len(some) in (wanted, cell.size()) for some, cell in zip(samples, cells, strict=True))
        values = [value for some in samples for value in some] + singles
        found.append(Choices([literal_of(value) for value in values], complete))
    return found


def _attributes(axiom: m.Axiom) -> list[m.DataProperty]:
    return [part for part in parts_of(axiom) if isinstance(part, m.DataProperty)]


def _cells(
    axioms: Sequence[m.Axiom],
    family: set[m.DataProperty],
    definitions: dict[str, m.DataRange],
    monitor: Monitor,
) -> tuple[list[ValueSet], list[Value]]:
    """The cells of unmentioned values, and the mentioned ones. What is unknown tells no values apart."""
    used: dict[object, None] = {}
    for axiom in axioms:
        monitor.check()
        parts = list(parts_of(axiom))
        if isinstance(axiom, m.DatatypeDefinition) or not family.isdisjoint(
            part for part in parts if isinstance(part, m.DataProperty)
        ):
            used |= {p: None for p in parts if isinstance(p, m.Literal | m.Datatype | m.DatatypeRestriction)}
    singles: dict[Value, None] = {}
    for part in used:
        if isinstance(part, m.Literal):
            with suppress(InputError):
                singles[value_of(part.lexical, part.datatype, part.language)] = None
    mentioned = [value for value in singles if not is_opaque(value)]
    cells = [ValueSet.of(mentioned).complement()]
    ranges = DataRanges(definitions)
    for part in used:
        monitor.check()
        if isinstance(part, m.DataRange) and not (isinstance(part, m.Datatype) and part.iri in definitions):
            try:
                inside = ranges.values(part)
            except (UndecidedError, InputError):
                continue
            halves = [cell.intersect(side) for cell in cells for side in (inside, inside.complement())]
            cells = [half for half in halves if not half.is_empty()]
    return cells, mentioned
