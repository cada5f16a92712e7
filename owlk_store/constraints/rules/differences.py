"""The facts about classes and properties that differ between two states of a store."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from pyoxigraph import BlankNode, NamedNode

from owlk_store.constraints.implied.facts import ByPredicate
from owlk_store.constraints.rules.known import Known, sources_of
from owlk_store.constraints.rules.rulebook import Rulebook
from owlk_store.constraints.rules.source import Fact, Relation
from owlk_store.constraints.terms import TYPE, Node, Term


class Differences:
    """A fact is made of the terms that stand for things, so it differs too if one of those gives way."""

    def __init__(self, book: Rulebook, changes: Sequence[ByPredicate], old: Known, new: Known) -> None:
        self._book, self._changes, self._old, self._new = book, changes, old, new
        self._suspects: dict[Relation, set[Fact]] = {}

    @cached_property
    def renamed(self) -> set[Node]:
        """The names for which another term comes to stand."""
        old, new = self._old, self._new
        if not old.view.has_aliases and not new.view.has_aliases:
            return set()
        return {name for name in self._touched(()) if old.identify(name) != new.identify(name)}

    def __call__(self, relation: Relation, gained: bool) -> list[Fact]:
        suspects = self._suspects.get(relation)
        if suspects is None:
            suspects = self._suspects[relation] = set(self._written(relation))
        if not suspects:
            return []
        here, there = (self._new, self._old) if gained else (self._old, self._new)
        facts = {tuple(map(here.identify, each)) for each in suspects}
        return [
            fact for fact in facts if any(here.facts(relation, fact)) and not any(there.facts(relation, fact))
        ]

    def _touched(self, concepts: tuple[Node, ...]) -> set[Node]:
        return self._book.impact(concepts).touched(self._changes, self._old.view, self._new.view)

    def _written(self, relation: Relation) -> Iterator[Fact]:
        """All that may differ, by any names."""
        concept = relation.concept
        if concept is not None and not relation.asserted:
            yield from ((name,) for name in self._touched((concept,)))
        elif concept is not None:
            yield from (pair[:1] for pair in self._stated(TYPE, True))
        elif relation.predicate == TYPE and not relation.asserted:
            yield from self._typings(relation)
        else:
            yield from self._values(relation)

    def _values(self, relation: Relation) -> Iterator[Fact]:
        sources = sources_of(self._book.rules, relation)
        for name, backwards in sources.stated:
            yield from (pair[::-1] if backwards else pair for pair in self._stated(name, relation.asserted))
        for supplies, backwards in ((sources.given, False), (sources.received, True)):
            for supply in supplies:
                members: set[Term] = set(self._touched((supply.concept,)))
                if supply.value in self.renamed:
                    members.update(*(known.view.members(supply.concept) for known in (self._old, self._new)))
                yield from ((supply.value, each) if backwards else (each, supply.value) for each in members)

    def _stated(self, predicate: NamedNode, asserted: bool) -> Iterator[Fact]:
        """The triples that come or go, and those that stay and have a name that gives way."""
        for changed in self._changes:
            yield from ((each.subject, each.object) for each in changed.get(predicate, ()))
        facts = self._old.stated if asserted else self._old.view.facts
        for name in self.renamed:
            yield from ((name, value) for value in facts.neighbours(name, predicate))
            yield from ((subject, name) for subject in facts.neighbours(name, predicate, True))

    def _typings(self, relation: Relation) -> Iterator[Fact]:
        names: set[Term] = {pair[0] for pair in self._stated(TYPE, False)}
        names |= self._touched(self._book.classes)
        for known in (self._old, self._new):
            individuals: Iterable[Term] = {known.identify(name) for name in names}
            for individual in individuals:
                if isinstance(individual, NamedNode | BlankNode):
                    yield from known.facts(relation, (individual, None))
            for name in self.renamed:
                yield from known.facts(relation, (None, known.identify(name)))
