"""Following a change to the data: reason about its region before and after, and compare."""

from typing import Any

from pyoxigraph import Literal, NamedNode, Quad, Triple

from owlk_store.inference.incremental.facts import Fact, as_fact, facts_of
from owlk_store.inference.incremental.footing import individual_of, schema_of
from owlk_store.inference.incremental.region import Region
from owlk_store.inference.incremental.source import NEW, OLD, PREDICATE, TYPE, Changes, Node, NotLocal, Source
from owlk_store.inference.incremental.surroundings import Surroundings
from owlk_store.inference.incremental.triage import RDF_TYPE
from owlk_store.inference.incremental.vocabulary import Vocabulary
from owlk_store.inference.incremental.walks import Moves, Walker
from owlk_store.inference.materialise import probes_for
from owlk_store.inference.premises import Premises
from owlk_store.inference.spelling import Spelling
from owlk_store.monitor import Monitor
from owlk_store.owl.from_rdf import read_ontology
from owlk_store.owl.from_rdf import terms as t
from owlk_store.owl.from_rdf.entities import as_literal
from owlk_store.owl.immutable import immutable
from owlk_store.owl.names import Names
from owlk_store.reasoner import Reasoner
from owlk_store.reasoner.incremental import Survey, Terminology


@immutable
class Aspect:
    """The inferences for a guard: made without the keys, about blank nodes too, and on these terms alone."""

    classes: tuple[Node, ...]
    properties: frozenset[str]


class Difference:
    """`gained` are entailed after the change, and may be asserted or known already. `lost` no longer are."""

    def __init__(self) -> None:
        self.gained: list[Triple] = []
        self.lost: list[Triple] = []
        self.new_ties: list[tuple[Node, int]] = []
        self.old_ties: list[tuple[Node, int]] = []
        #: If there is no model after the change: some of the triples that have none.
        self.clash: list[Quad | Triple] | None = None
        self.individuals = 0
        self.warnings: list[str] = []


class _Relay(Monitor):
    """The reasoner keeps its monitor, and outlives the change that it was made for."""

    def __init__(self, monitor: Monitor) -> None:
        super().__init__()
        self.monitor = monitor

    def check(self) -> None:
        self.monitor.check()


class Follower:
    """Holds the schema, normalised. It must be dropped when that changes, and after any other error than
    `NotLocal`, which may have left its caches half made.
    """

    def __init__(
        self, source: Source, aspect: Aspect | None, ignore_unsupported: bool, names: Names, monitor: Monitor
    ) -> None:
        self._aspect = aspect
        self._relay = _Relay(monitor)
        outline = set(source.outline())
        reading = read_ontology(
            schema_of(outline, source),
            expressions=aspect.classes if aspect else (),
            names=names,
            monitor=monitor,
        )
        probes, definitions = probes_for(reading)
        self._probes = {name: node for node, name in probes.items()}
        premises = Premises(
            reading,
            definitions,
            keys=aspect is None,
            ignore_unsupported=ignore_unsupported,
            monitor=self._relay,
        )
        self._terminology = terminology = Terminology(premises.reasoner)
        self._vocabulary = Vocabulary(reading, terminology, outline)
        self._spelling = Spelling(reading, terminology.knowledge.roles.data)
        self._moves = [Moves(route, terminology.influence) for route in terminology.routes]
        self._schema_uses = {use for use in outline if use[0] in (PREDICATE, TYPE)}

    def is_worn(self) -> bool:
        return self._terminology.is_worn()

    def assertions(self, changes: Changes, source: Source) -> Changes:
        """Those of the changed triples that assert something."""
        found = self._vocabulary.assertions(changes, source)
        doubtful: list[Any] = [
            triple.subject
            for triple in changes
            if triple not in found and triple.predicate in self._vocabulary.predicates
        ]
        surroundings = Surroundings(source, self._vocabulary, found if doubtful else {})
        for node in doubtful:
            if surroundings.place(node).states() or individual_of(node) in self._terminology.types:
                raise NotLocal(f"{node} is an individual, and has an annotation that may also be entailed")
        return found

    def follow(self, changes: Changes, source: Source, budget: int, monitor: Monitor) -> Difference:
        """`changes` are assertions. Raises `NotLocal` rather than read more than `budget` triples."""
        if self._terminology.obstacle:
            raise NotLocal(self._terminology.obstacle)
        self._relay.monitor = monitor
        surroundings = Surroundings(source, self._vocabulary, changes)
        region = Region(self._terminology, self._vocabulary, surroundings, source, budget, monitor)
        for triple in changes:
            ends: Any = triple.subject, triple.object
            if triple.predicate == RDF_TYPE or type(triple.object) is Literal:
                region.include(ends[0])
            else:
                region.join(*ends)
        self._cover_paths(region, changes, {}, [], [])
        difference = Difference()
        found = self._settle(region, changes)
        difference.individuals = len(region.places)
        difference.warnings = self._warnings(changes)
        if found is None or not found[1].is_consistent():
            difference.clash = [*schema_of(self._schema_uses, source), *region.triples(NEW)]
            return difference
        before, after, survey = found
        anonymous = self._aspect is not None
        old, new = (
            facts_of(region, state, reasoner.realise(), self._spelling, anonymous)
            for state, reasoner in ((OLD, before), (NEW, after))
        )
        retracted = {as_fact(region, triple) for triple, state in changes.items() if state == OLD}
        difference.gained = self._triples(region, (new - old) | (new & retracted))
        difference.lost = self._triples(region, old - new)
        for number, stored in region.stored_ties.items():
            ties = survey.ties(number)
            difference.new_ties += [(region.nodes[number], tie) for tie in ties - stored]
            difference.old_ties += [(region.nodes[number], tie) for tie in stored - ties]
        return difference

    def _settle(self, region: Region, changes: Changes) -> tuple[Reasoner, Reasoner, Survey] | None:
        """Grow the region until nothing that differs between the states can leave it. None at a clash."""
        rounds = 0
        while True:
            region.close()
            size = region.size()
            before, after = region.reasoner(OLD), region.reasoner(NEW)
            old, new = before.survey(), after.survey()
            if new is None:
                return None
            if old is None or old.obstacle or new.obstacle:
                raise NotLocal(new.obstacle or (old and old.obstacle) or "the data was inconsistent")
            # Far-reaching changes take longer strides, or there would be a round for each edge.
            self._grow(region, changes, old, new, 1 << max(rounds - 2, 0))
            if region.size() == size:
                return before, after, new
            rounds += 1

    def _grow(self, region: Region, changes: Changes, old: Survey, new: Survey, steps: int) -> None:
        moved: list[int] = []
        loose: list[int] = []
        regrouped: list[Node] = []
        kin: dict[Node, list[Node]] = {}
        for number in list(region.places):
            node = region.nodes[number]
            was, now = old.aliases(number), new.aliases(number)
            is_loose = old.is_loose(number) or new.is_loose(number)
            regroups = is_loose or (len(was) + len(now) > 2 and set(was) != set(now))
            if is_loose:
                loose.append(number)
            if is_loose or len(was) + len(now) > 2:
                region.widen(number)
                for other in {was[0], now[0], loose[0] if is_loose else number} - {number}:
                    kin.setdefault(node, []).append(region.nodes[other])
                    kin.setdefault(region.nodes[other], []).append(node)
            if regroups:
                regrouped.append(node)
            if regroups or old.is_unsure(number) or new.is_unsure(number) or _differ(old, new, number):
                moved.append(number)
            region.look_up(new.ties(number) - region.stored_ties[number])
        region.spread(moved, steps)
        if kin or moved:
            self._cover_paths(region, changes, kin, regrouped, [region.nodes[number] for number in moved])

    def _cover_paths(
        self,
        region: Region,
        changes: Changes,
        kin: dict[Node, list[Node]],
        regrouped: list[Node],
        moved: list[Node],
    ) -> None:
        edges: list[Any] = []
        removes = False
        for triple, state in changes.items() if self._moves else ():
            predicate = self._vocabulary.predicates.get(triple.predicate)
            if predicate is not None and predicate.link is not None and type(triple.object) is not Literal:
                edges.append((triple.subject, predicate.link, triple.object))
                removes = removes or state == OLD
        for moves in self._moves:
            nodes = moved if moves.jumps else regrouped
            Walker(region, moves, kin).cover(edges, nodes, removes or bool(nodes))

    def _warnings(self, changes: Changes) -> list[str]:
        """About the literals that are new."""
        translator = self._terminology.values()
        for triple, state in changes.items():
            if state == NEW and type(triple.object) is Literal:
                translator.value(as_literal(triple.object))
        return translator.warnings()

    def _triples(self, region: Region, facts: set[Fact]) -> list[Triple]:
        aspect, nodes = self._aspect, region.nodes
        found: list[Triple] = []
        for subject, iri, target in facts:
            if iri == t.TYPE:
                term = NamedNode(target) if aspect is None else self._probes.get(target)
            elif aspect is None or iri in aspect.properties or iri == t.SAME_AS[0]:
                term = nodes[target] if isinstance(target, int) else target
            else:
                term = None
            if term is not None:
                found.append(Triple(nodes[subject], NamedNode(iri), term))
        return found


def _differ(old: Survey, new: Survey, number: int) -> bool:
    first, second = old.context(number), new.context(number)
    return first is not second and first.label.keys() != second.label.keys()
