"""The assertions about one individual at a time, in the states before and after a change."""

from collections.abc import Iterator
from itertools import chain, islice
from typing import Any, Final

from pyoxigraph import Literal, Quad, Triple

from owlk_store.inference.incremental.source import BOTH, Changes, Node, Source
from owlk_store.inference.incremental.triage import RDF_TYPE
from owlk_store.inference.incremental.vocabulary import Predicate, Vocabulary

#: An individual with more triples than this on one side is a hub: its edges are read only if they matter.
HUB: Final = 48

#: A predicate, and whether it is followed backwards.
Way = tuple[Predicate, bool]
#: The other ends of some edges, with the states that each is in.
Ends = dict[Node, int]


class Place:
    """`ways` has every way that the individual has an edge on. Of the `unread` it has a sample."""

    def __init__(self, node: Node) -> None:
        self.node = node
        self.types: dict[Any, int] = {}
        self.values: dict[tuple[Predicate, Literal], int] = {}
        self.ways: dict[Way, Ends] = {}
        self.unread: set[Way] = set()

    def states(self) -> int:
        """Those in which any triple is about it."""
        found = 0
        for table in (self.types, self.values, *self.ways.values()):
            for state in table.values():
                found |= state
                if found == BOTH:
                    return found
        return found


class Surroundings:
    def __init__(self, source: Source, vocabulary: Vocabulary, changes: Changes) -> None:
        self._source = source
        self._vocabulary = vocabulary
        self._changes = changes
        self._places: dict[Node, Place] = {}
        #: The changed triples, by either end.
        self.touched: dict[Any, list[Triple]] = {}
        for triple in changes:
            self.touched.setdefault(triple.subject, []).append(triple)
            if triple.predicate != RDF_TYPE and type(triple.object) is not Literal:
                self.touched.setdefault(triple.object, []).append(triple)
        #: How many triples have been looked at.
        self.effort = 0

    def place(self, node: Node) -> Place:
        place = self._places.get(node)
        if place is None:
            place = self._places[node] = Place(node)
            for backwards in (False, True):
                self._read_side(place, backwards)
            for triple in self.touched.get(node, ()):
                if triple.subject == node:
                    self._file(place, triple, False, self._changes[triple])
                if triple.object == node and triple.predicate != RDF_TYPE:
                    self._file(place, triple, True, self._changes[triple])
        return place

    def ends(self, place: Place, way: Way, enough: int | None = None) -> Ends:
        """All of them, or at least `enough`."""
        if way in place.unread and (enough is None or len(place.ways[way]) < enough):
            for _ in self._read(place, way):
                if enough is not None and len(place.ways[way]) >= enough:
                    break
            else:
                place.unread.discard(way)
        return place.ways[way]

    def between(self, first: Place, second: Place) -> Iterator[tuple[Node, Predicate, Node, int]]:
        """The edges that join two individuals, in either direction."""
        if len(first.unread) > len(second.unread):
            first, second = second, first
        for way, ends in first.ways.items():
            predicate, backwards = way
            subject, target = (second.node, first.node) if backwards else (first.node, second.node)
            if way in first.unread and second.node not in ends:
                for quad in self._source.matching(subject, predicate.term, target):
                    self._file(first, quad, backwards, BOTH)
            if second.node in ends:
                yield subject, predicate, target, ends[second.node]

    def _read_side(self, place: Place, backwards: bool) -> None:
        node, source = place.node, self._source
        quads = list(
            islice(source.matching(None, None, node) if backwards else source.matching(node, None, None), HUB)
        )
        if len(quads) == HUB:
            quads = [] if backwards else self._attributes(node)
            for predicate in self._vocabulary.predicates.values():
                if predicate.joins:
                    self._sample(place, (predicate, backwards))
        self.effort += 1 + len(quads)
        for quad in quads:
            self._file(place, quad, backwards, BOTH)

    def _attributes(self, node: Node) -> list[Quad]:
        terms = [RDF_TYPE, *(each.term for each in self._vocabulary.predicates.values() if each.value)]
        return list(chain.from_iterable(self._source.matching(node, term, None) for term in terms))

    def _sample(self, place: Place, way: Way) -> None:
        """Read until there is an edge that the change leaves alone."""
        changed = self._changes if place.node in self.touched else ()
        for quad in self._read(place, way):
            if not changed or quad.triple not in changed:
                place.unread.add(way)
                return

    def _read(self, place: Place, way: Way) -> Iterator[Quad]:
        """File the edges of a way, and yield each."""
        predicate, backwards = way
        pattern = (None, predicate.term, place.node) if backwards else (place.node, predicate.term, None)
        for quad in self._source.matching(*pattern):
            self.effort += 1
            if type(quad.object) is not Literal and self._file(place, quad, backwards, BOTH):
                yield quad

    def _file(self, place: Place, statement: Quad | Triple, backwards: bool, state: int) -> bool:
        """False if it asserts nothing. A changed triple is filed with its own state, which stands."""
        vocabulary, term = self._vocabulary, statement.predicate
        predicate = vocabulary.predicates.get(term)
        other: Any = statement.subject if backwards else statement.object
        table: dict[Any, int]
        if predicate is None:
            if backwards or term != RDF_TYPE or vocabulary.concept(other) is None:
                return False
            table = place.types
        elif (
            type(other) is Triple
            or (predicate.value is None if type(other) is Literal else not predicate.joins)
            or (
                not predicate.is_equality
                and vocabulary.is_about_schema(
                    other if backwards else place.node, predicate.in_logic, self._source
                )
            )
        ):
            return False
        elif type(other) is Literal:
            table, other = place.values, (predicate, other)
        else:
            table = place.ways.setdefault((predicate, backwards), {})
        if state != BOTH or other not in table:
            table[other] = state
        return True
