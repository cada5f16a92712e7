"""The axioms that say the same of every two of their members, and so imply any part of themselves."""

from collections.abc import Sequence
from typing import Any

from owlk_store.owl import model as m

_OF_INDIVIDUALS = (m.SameIndividual, m.DifferentIndividuals)
_OF_OPERANDS = (
    m.EquivalentClasses,
    m.DisjointClasses,
    m.EquivalentObjectProperties,
    m.DisjointObjectProperties,
    m.EquivalentDataProperties,
    m.DisjointDataProperties,
)


def members(axiom: m.Axiom) -> tuple[object, ...]:
    """The members of such an axiom; none for any other."""
    if isinstance(axiom, _OF_INDIVIDUALS):
        return axiom.individuals
    return axiom.operands if isinstance(axiom, _OF_OPERANDS) else ()


def with_members(axiom: m.Axiom, chosen: Sequence[object]) -> m.Axiom:
    make: Any = type(axiom)
    part: m.Axiom = make(tuple(chosen))
    return part
