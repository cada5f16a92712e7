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
    """The spellings in a store, before or after one change that adds these statements."""

    def __init__(self, store: Store, before: Facts, added: ByPredicate, trusted: bool = True) -> None:
        self._store, self._before, self._added, self._trusted = store, before, added, trusted
        self._others: dict[NamedNode, dict[Term, set[Term]]] = {}

    def of(self, value: Literal, predicate: NamedNode) -> Iterable[Term]:
        """All the ways in which the property may spell a value."""
        others = self._others.get(predicate)
        if others is None:
            literals = _unusual(self._added.get(predicate, ()))
            if not self._trusted or _note(predicate) not in self._store:
                literals |= _unusual(self._before.matching(predicate=predicate))
            others = self._others[predicate] = {}
            for literal in literals:
                others.setdefault(canonical(literal), set()).add(literal)
        return usual_spellings(value).union(others.get(value, ()))

    def record(self, bookkeeping: Change) -> None:
        """Note what has been learnt, and withdraw the notes that the change makes untrue."""
        held = set(self._store.quads_for_pattern(None, USUAL, None, INDEX_GRAPH))
        wanted = {_note(predicate) for predicate, others in self._others.items() if not others}
        if self._trusted:
            wanted.update(note for note in held if not _unusual(self._added.get(note.subject, ())))  # type: ignore[arg-type]
        bookkeeping.added |= wanted - held
        bookkeeping.removed |= held - wanted


def _note(predicate: NamedNode) -> Quad:
    return Quad(predicate, USUAL, Literal(True), INDEX_GRAPH)
