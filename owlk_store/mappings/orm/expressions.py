"""Class expressions over a property of either kind."""

from collections.abc import Iterable
from typing import Final

from owlk_store.owl import model as m
from owlk_store.owl import vocabulary

THING: Final = m.Class(vocabulary.THING)
NOTHING: Final = m.Class(vocabulary.NOTHING)
LITERAL: Final = m.Datatype(vocabulary.LITERAL)

Filler = m.ClassExpression | m.DataRange | None


def some(over: m.PropertyExpression, filler: Filler = None) -> m.ClassExpression:
    if isinstance(over, m.DataProperty):
        return m.DataSomeValuesFrom(over, filler if isinstance(filler, m.DataRange) else LITERAL)
    return m.ObjectSomeValuesFrom(over, filler if isinstance(filler, m.ClassExpression) else THING)


def at_least(number: int, over: m.PropertyExpression, filler: m.ClassExpression = THING) -> m.ClassExpression:
    if isinstance(over, m.DataProperty):
        return m.DataMinCardinality(number, over, LITERAL)
    return m.ObjectMinCardinality(number, over, filler)


def at_most(number: int, over: m.PropertyExpression, filler: m.ClassExpression = THING) -> m.ClassExpression:
    if isinstance(over, m.DataProperty):
        return m.DataMaxCardinality(number, over, LITERAL)
    return m.ObjectMaxCardinality(number, over, filler)


def all_of(operands: Iterable[m.ClassExpression]) -> m.ClassExpression:
    distinct = tuple(dict.fromkeys(each for each in operands if each != THING)) or (THING,)
    return distinct[0] if len(distinct) == 1 else m.ObjectIntersectionOf(distinct)


def any_of(operands: Iterable[m.ClassExpression]) -> m.ClassExpression:
    distinct = tuple(dict.fromkeys(operands))
    return distinct[0] if len(distinct) == 1 else m.ObjectUnionOf(distinct)


def functional(over: m.PropertyExpression) -> m.Axiom:
    if isinstance(over, m.DataProperty):
        return m.FunctionalDataProperty(over)
    if isinstance(over, m.ObjectInverseOf):
        return m.InverseFunctionalObjectProperty(over.property)
    return m.FunctionalObjectProperty(over)


def disjoint(operands: list[m.ClassExpression]) -> list[m.Axiom]:
    """An operand that is there twice is empty, which a set of operands would not say."""
    distinct = tuple(dict.fromkeys(operands))
    axioms: list[m.Axiom] = [m.SubClassOf(each, NOTHING) for each in distinct if operands.count(each) > 1]
    return axioms + [m.DisjointClasses(distinct)] * (len(distinct) > 1)
