"""Finding triples by the value of a literal, which the store may spell in more than one way.

Most values have one or two usual spellings, and a probe for each finds them all. That is only right for a
property with no other spelling among its literals, which is noted in the guard's hidden graph:

    <property>  urn:owlk:usual  true
"""

from collections.abc import Iterable
from functools import lru_cache
from typing import Final

from pyoxigraph import Literal, NamedNode, Quad, Store

from owlk_store.constraints.change import Change
from owlk_store.constraints.implied.facts import ByPredicate, Facts, Statement
from owlk_store.constraints.terms import INDEX_GRAPH, STRING, USUAL, Term, canonical
from owlk_store.owl.vocabulary import XSD

_INTEGER: Final = NamedNode(XSD + "integer")
_DECIMAL: Final = NamedNode(XSD + "decimal")


@lru_cache(maxsize=1 << 12)
def usual_spellings(value: Literal) -> frozenset[Term]:
    """Those of a canonical literal."""
    if value.datatype == STRING or value.language:
        return frozenset([value])
    if value.datatype == _INTEGER:
        return frozenset([value, Literal(value.value, datatype=_DECIMAL)])
    store = Store()
    store.add(Quad(USUAL, USUAL, value))
    return frozenset([value, *(quad.object for quad in store)])


def _is_unusual(term: Term) -> bool:
    return type(term) is Literal and term != (value := canonical(term)) and term not in usual_spellings(value)


def _unusual(statements: Iterable[Statement]) -> set[Literal]:
    return set(filter(_is_unusual, {each.object for each in statements}))  # type: ignore[arg-type]


class Spellings:
    """The spellings in a store, in some states and after a change that adds these statements."""

    def __init__(self, store: Store, states: list[Facts], added: ByPredicate, trusted: bool = True) -> None:
        self._store, self._states, self._added, self._trusted = store, states, added, trusted
        self._others: dict[NamedNode, dict[Term, set[Term]]] = {}

    def of(self, value: Literal, predicate: NamedNode) -> Iterable[Term]:
        """All the ways in which the property may spell a value."""
        return usual_spellings(value).union(self._unusual_ones(predicate).get(value, ()))

    def survey(self, predicates: Iterable[NamedNode]) -> None:
        """Learn how these properties spell their values, for `record`."""
        for predicate in predicates:
            self._unusual_ones(predicate)

    def _unusual_ones(self, predicate: NamedNode) -> dict[Term, set[Term]]:
        others = self._others.get(predicate)
        if others is None:
            literals = _unusual(self._added.get(predicate, ()))
            if not self._trusted or _note(predicate) not in self._store:
                literals.update(*(_unusual(facts.matching(predicate=predicate)) for facts in self._states))
            others = self._others[predicate] = {}
            for literal in literals:
                others.setdefault(canonical(literal), set()).add(literal)
        return others

    def record(self, bookkeeping: Change) -> None:
        """Note what has been learnt, and withdraw the notes that the change makes untrue."""
        for predicate, others in self._others.items():
            if not others and _note(predicate) not in self._store:
                bookkeeping.added.add(_note(predicate))
        for predicate, statements in self._added.items():
            if _note(predicate) in self._store and _unusual(statements):
                bookkeeping.removed.add(_note(predicate))


def _note(predicate: NamedNode) -> Quad:
    return Quad(predicate, USUAL, Literal(True), INDEX_GRAPH)
