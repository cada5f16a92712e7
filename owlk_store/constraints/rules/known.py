"""The facts of a store as rules see them: what the schema plainly implies, and what is stated outright."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property

from pyoxigraph import BlankNode, Literal, NamedNode

from owlk_store.constraints.implied.facts import Facts
from owlk_store.constraints.implied.rules import Rules, Sources
from owlk_store.constraints.implied.view import View
from owlk_store.constraints.rules.source import Fact, Pattern, Relation
from owlk_store.constraints.terms import TYPE, Node, Role, Term

#: All the ways in which a property may spell a canonical literal.
Spelt = Callable[[Literal, NamedNode], Iterable[Term]]


class Hierarchy:
    """The named classes that a variable can stand for without a triple that says so."""

    def __init__(self, rules: Rules, classes: Iterable[NamedNode]) -> None:
        self.classes = frozenset(classes)
        self.above: dict[Term, list[Node]] = {}
        reach = rules.reach(self.classes, ())
        for upper in reach.concepts:
            for lower in rules.below.get(upper, ()):
                self.above.setdefault(lower, []).append(upper)
        #: The concepts with a way in other than a subclass.
        self.entries = list(dict.fromkeys(rule.head for rule in reach.rules))


def sources_of(rules: Rules, relation: Relation) -> Sources:
    """Every way to have a value for a property."""
    if relation.asserted:
        return Sources([(relation.predicate, False)], [], [])
    return rules.sources(Role(relation.predicate))


class Known:
    """The `Source` for one state of a store. `stated` are the view's facts without the reasoner's."""

    def __init__(self, view: View, stated: Facts, hierarchy: Hierarchy, spelt: Spelt) -> None:
        self.view, self.stated = view, stated
        self._hierarchy, self._spelt = hierarchy, spelt
        self.identify = view.identify
        self._classes: dict[Term, set[Term]] = {}

    def facts(self, relation: Relation, pattern: Pattern) -> Iterable[Fact]:
        for term in pattern:
            if term is not None and self.identify(term) != term:
                return ()
        if relation.concept is not None:
            return self._instances(relation.concept, relation.asserted, pattern[0])
        subject, value = pattern
        if isinstance(subject, Literal):
            return ()
        if relation.predicate == TYPE and not relation.asserted:
            return self._typings(subject, value)
        pairs = self._pairs(relation, subject, value)
        return pairs if subject is not None else (pair for pair in pairs if type(pair[0]) is not Literal)

    def _instances(self, concept: Node, asserted: bool, term: Term | None) -> Iterable[Fact]:
        if asserted:
            if term is None:
                return ((self.identify(each),) for each in self.stated.neighbours(concept, TYPE, True))
            return [(term,)] if any(self.stated.has(x, TYPE, concept) for x in self.view.names(term)) else ()
        if term is None:
            return ((member,) for member in self.view.members(concept))
        return [(term,)] if self.view.holds(term, concept) else ()

    def _pairs(self, relation: Relation, subject: Term | None, value: Term | None) -> Iterator[Fact]:
        view, identify = self.view, self.identify
        facts = self.stated if relation.asserted else view.facts
        sources = sources_of(view.rules, relation)
        for name, backwards in sources.stated:
            if backwards:
                yield from (pair[::-1] for pair in self._stated(facts, value, name, subject))
            else:
                yield from self._stated(facts, subject, name, value)
        for supply in sources.given:
            if (end := identify(supply.value)) == value or value is None:
                yield from ((each, end) for (each,) in self._instances(supply.concept, False, subject))
        for supply in sources.received:
            if (end := identify(supply.value)) == subject or subject is None:
                yield from ((end, each) for (each,) in self._instances(supply.concept, False, value))

    def _stated(
        self, facts: Facts, subject: Term | None, name: NamedNode, value: Term | None
    ) -> Iterator[Fact]:
        names, identify = self.view.names, self.identify
        if subject is None and value is None:
            yield from (
                (identify(each.subject), identify(each.object)) for each in facts.matching(None, name)
            )
        elif subject is None and value is not None:
            for written in self._spelt(value, name) if isinstance(value, Literal) else names(value):
                yield from ((identify(each), value) for each in facts.neighbours(written, name, True))
        elif subject is not None and isinstance(value, NamedNode | BlankNode):
            if any(facts.has(one, name, other) for one in names(subject) for other in names(value)):
                yield subject, value
        elif subject is not None:
            found = (identify(term) for each in names(subject) for term in facts.neighbours(each, name))
            yield from ((subject, term) for term in found if value is None or term == value)

    def _typings(self, subject: Term | None, kind: Term | None) -> Iterator[Fact]:
        if subject is not None:
            classes = self._classes_of(subject)
            yield from ((subject, each) for each in (classes if kind is None else classes & {kind}))
            return
        yield from self._stated(self.view.facts, None, TYPE, kind)
        named: Sequence[Term] = self._sorted_classes if kind is None else self.view.names(kind)
        for concept in named:
            if isinstance(concept, NamedNode) and concept in self._hierarchy.classes:
                yield from ((member, self.identify(concept)) for member in self.view.members(concept))

    @cached_property
    def _sorted_classes(self) -> list[NamedNode]:
        return sorted(self._hierarchy.classes, key=str)

    def _classes_of(self, individual: Term) -> set[Term]:
        if individual not in self._classes:
            view, hierarchy = self.view, self._hierarchy
            stated = {kind for name in view.names(individual) for kind in view.facts.neighbours(name, TYPE)}
            found = stated.union(each for each in hierarchy.entries if view.holds(individual, each))
            waiting = list(found)
            for lower in waiting:
                uppers = [upper for upper in hierarchy.above.get(lower, ()) if upper not in found]
                found.update(uppers)
                waiting += uppers
            self._classes[individual] = set(map(self.identify, stated | (found & hierarchy.classes)))
        return self._classes[individual]
