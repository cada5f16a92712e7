"""The individuals and edges that are reasoned about. Each individual comes with all that can bear on it."""

from collections.abc import Iterable, Iterator

from pyoxigraph import Triple

from owlk_store.inference.incremental.footing import individual_of, node_of
from owlk_store.inference.incremental.source import Node, NotLocal, Source
from owlk_store.inference.incremental.surroundings import Place, Surroundings, Way
from owlk_store.inference.incremental.triage import RDF_TYPE
from owlk_store.inference.incremental.vocabulary import Predicate, Vocabulary
from owlk_store.monitor import Monitor
from owlk_store.owl.from_rdf.entities import as_literal
from owlk_store.owl.values import Value
from owlk_store.reasoner import Reasoner
from owlk_store.reasoner.incremental import Fragment, Terminology
from owlk_store.reasoner.incremental.survey import MERGED
from owlk_store.reasoner.normal.symbols import Role


class Region:
    """An individual is numbered by its index in `nodes`. Those with a place are *exact*: the region entails
    of them what all the data does. Raises `NotLocal` once it has read more triples than its `budget`.
    """

    def __init__(
        self,
        terminology: Terminology,
        vocabulary: Vocabulary,
        surroundings: Surroundings,
        source: Source,
        budget: int,
        monitor: Monitor,
    ) -> None:
        self._terminology = terminology
        self._influence = terminology.influence
        self._vocabulary = vocabulary
        self.surroundings = surroundings
        self._source = source
        self._budget = budget
        self._monitor = monitor
        self.individuals = list(terminology.nominees)
        self.nodes = [node_of(individual) for individual in self.individuals]
        self.numbers = {node: number for number, node in enumerate(self.nodes)}
        self.places: dict[int, Place] = {}
        self.edges: dict[tuple[int, Predicate, int], int] = {}
        self.stored_ties: dict[int, set[int]] = {}
        self.translator = terminology.values()
        self.values: dict[object, Value] = {}
        self._todo: list[int] = []
        self._joined: set[tuple[int, int]] = set()
        self._taken: set[tuple[int, Way]] = set()
        self._looked_up: set[int] = set()

    def size(self) -> int:
        return len(self.places) + len(self.edges)

    def check(self) -> None:
        self._monitor.check()
        if self.surroundings.effort > self._budget:
            raise NotLocal("the change reaches a large part of the data")

    def include(self, node: Node) -> int:
        number = self.numbers.setdefault(node, len(self.nodes))
        if number == len(self.nodes):
            self.nodes.append(node)
            self.individuals.append(individual_of(node))
        if number not in self.places:
            self.check()
            place = self.places[number] = self.surroundings.place(node)
            for _, literal in place.values:
                if literal not in self.values:
                    self.values[literal] = self.translator.value(as_literal(literal))
            self._todo.append(number)
        return number

    def join(self, first: Node, second: Node) -> None:
        """Include two individuals, and all the edges between them."""
        pair = self.include(first), self.include(second)
        if pair not in self._joined:
            self._joined.update((pair, pair[::-1]))
            between = self.surroundings.between(self.places[pair[0]], self.places[pair[1]])
            for subject, predicate, target, state in between:
                self.edges[self.numbers[subject], predicate, self.numbers[target]] = state

    def widen(self, number: int) -> None:
        """Include all the neighbours of an individual."""
        self._take(number, list(self.places[number].ways))

    def spread(self, numbers: list[int], steps: int) -> None:
        """Include those that the individuals can pass something on to, so many edges away."""
        seen = set(numbers)
        for _ in range(steps):
            reached: list[int] = []
            for number in numbers:
                ways = [way for way, role in roles_at(self.places[number]) if self._influence.pushes(role)]
                reached += self._take(number, ways)
            numbers = [number for number in dict.fromkeys(reached) if number not in seen]
            seen.update(numbers)
            if not numbers:
                break

    def look_up(self, ties: Iterable[int]) -> None:
        """Include those that have one of these key rows."""
        for tie in ties:
            if tie != MERGED and tie not in self._looked_up:
                self._looked_up.add(tie)
                for node in self._source.tied(tie):
                    self.include(node)

    def close(self) -> None:
        """Include all that can bear on those that are here."""
        while self._todo:
            number = self._todo.pop()
            place = self.places[number]
            self.join(place.node, place.node)
            ties = self.stored_ties[number] = (
                self._source.ties(place.node) if self._influence.merges else set()
            )
            if MERGED in ties or any(predicate.same for predicate, _ in place.ways):
                self.widen(number)
                self.look_up(ties)
            else:
                self._take(number, list(self._support(place)))

    def _support(self, place: Place) -> Iterator[Way]:
        influence = self._influence
        counted: dict[Role, list[Way]] = {}
        for way, role in roles_at(place):
            traits = influence.traits(role)
            if traits.in_key or influence.pushes(role.inverse) or (traits.bounds and influence.pushes(role)):
                yield way
            for bound in traits.bounds:
                counted.setdefault(bound, []).append(way)
        for bound, ways in counted.items():
            room = influence.room[bound]
            if len({end for way in ways for end in self.surroundings.ends(place, way, room + 1)}) > room:
                yield from ways

    def _take(self, number: int, ways: list[Way]) -> list[int]:
        place = self.places[number]
        reached: list[int] = []
        for way in ways:
            if len(self.surroundings.ends(place, way, self._budget)) >= self._budget:
                raise NotLocal("the change reaches a large part of the data")
            ends = list(place.ways[way])
            if (number, way) not in self._taken:
                self._taken.add((number, way))
                for end in ends:
                    self.join(place.node, end)
            reached += [self.numbers[end] for end in ends]
        return reached

    def reasoner(self, state: int) -> Reasoner:
        fragment = Fragment(self._terminology, self.individuals)
        for number, place in self.places.items():
            for term, states in place.types.items():
                if states & state and (concept := self._vocabulary.concept(term)) is not None:
                    fragment.add_type(number, concept)
            for (predicate, literal), states in place.values.items():
                if states & state and predicate.value is not None:
                    fragment.add_value(number, predicate.value, self.values[literal])
            for way, role in roles_at(place):
                if any(states & state for states in place.ways[way].values()):
                    fragment.add_domains(number, role)
        for (subject, predicate, target), states in self.edges.items():
            if states & state and predicate.link is not None:
                fragment.add_link(subject, predicate.link, target)
            elif states & state:
                fragment.add_pair(subject, target, predicate.same)
        return fragment.reasoner()

    def exists(self, number: int, state: int) -> bool:
        """Whether the individual is exact, and is in the state at all."""
        place = self.places.get(number)
        return place is not None and bool(
            place.states() & state or self.individuals[number] in self._terminology.types
        )

    def triples(self, state: int) -> list[Triple]:
        """Asserted triples that entail all that `reasoner` is given."""
        found = [
            Triple(self.nodes[subject], predicate.term, self.nodes[target])
            for (subject, predicate, target), states in self.edges.items()
            if states & state
        ]
        for place in self.places.values():
            node = place.node
            found += [Triple(node, RDF_TYPE, term) for term, states in place.types.items() if states & state]
            found += [
                Triple(node, key[0].term, key[1]) for key, states in place.values.items() if states & state
            ]
            for (predicate, backwards), ends in place.ways.items():
                for end in [end for end, states in ends.items() if states & state][:1]:
                    found.append(
                        Triple(end, predicate.term, node) if backwards else Triple(node, predicate.term, end)
                    )
        return found


def roles_at(place: Place) -> list[tuple[Way, Role]]:
    """The ways of a place that are roles, each in the direction that leaves it."""
    return [
        (way, link.inverse if way[1] else link) for way in place.ways if (link := way[0].link) is not None
    ]
