"""The reasoner's answers as triples, less those that are asserted or trivial."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any, Final

import pyoxigraph

from owlk_store.inference.spelling import Sources, Spelling
from owlk_store.monitor import Monitor
from owlk_store.owl import model as m
from owlk_store.owl import vocabulary as v
from owlk_store.owl.from_rdf import Reading, Resource
from owlk_store.owl.from_rdf import terms as t
from owlk_store.owl.values import IllTypedLiteral, Value, value_of
from owlk_store.reasoner import Realisation, Taxonomy

_BUILT_IN: Final = frozenset((*t.CLASSES, *t.OBJECT_PROPERTIES, *t.DATA_PROPERTIES))


class TripleMaker:
    """Works on the nodes of the graph that was read, and so shares its terms.

    A name that has no node is one that was made for the reasoner alone, and stays out of the triples.
    """

    def __init__(self, reading: Reading, facts: Realisation, anonymous: bool, monitor: Monitor) -> None:
        self.triples: list[pyoxigraph.Triple] = []
        self._reading = reading
        self._graph = reading.graph
        self._facts = facts
        self._monitor = monitor
        self._nodes = [
            self._graph.iris[one.iri]
            if isinstance(one, m.NamedIndividual)
            else self._graph.blanks[one.node_id]
            for one in facts.individuals
        ]
        self._shown = [anonymous or isinstance(one, m.NamedIndividual) for one in facts.individuals]

    def _add(self, predicate: str, pairs: Iterable[tuple[int, int]]) -> None:
        asserted = self._graph.pairs(predicate)
        terms, triples = self._graph.terms, self.triples
        make: Any = pyoxigraph.Triple
        verb = pyoxigraph.NamedNode(predicate)
        for pair in pairs:
            if pair not in asserted:
                triples.append(make(terms[pair[0]], verb, terms[pair[1]]))
                if not len(triples) & 0x3FFF:
                    self._monitor.report("writing inferences", len(triples))

    def _named(self, iris: Iterable[str]) -> list[int]:
        nodes = self._graph.iris
        return [nodes[iri] for iri in iris if iri in nodes and iri not in _BUILT_IN]

    def _add_order(self, supers: dict[str, list[str]], below: str, equivalent: str) -> None:
        nodes = self._graph.iris
        above = {
            nodes[iri]: self._named(supers[iri]) for iri in supers if iri in nodes and iri not in _BUILT_IN
        }
        self._add(below, [(sub, sup) for sub, sups in above.items() for sup in sups])
        # Of two names, one under the other, the upper has fewer above it unless they are equivalent.
        self._add(
            equivalent,
            [(sub, sup) for sub, sups in above.items() for sup in sups if len(above[sup]) == len(sups)],
        )

    def _add_empty(self, iris: Iterable[str], below: str, bottom: str) -> None:
        node = self._graph.node(pyoxigraph.NamedNode(bottom))
        self._add(below, [(empty, node) for empty in self._named(iris)])

    def add_classes(self, classes: Taxonomy) -> None:
        self._add_order(classes.supers, t.SUB_CLASS_OF, v.OWL + "equivalentClass")
        self._add_empty(classes.unsatisfiable, t.SUB_CLASS_OF, v.NOTHING)

    def add_properties(self, roles: Taxonomy, attributes: Taxonomy) -> None:
        supers = roles.supers | attributes.supers
        # A name that is both kinds of property is under another only if both of its halves are.
        for iri in roles.supers.keys() & attributes.supers.keys():
            supers[iri] = [sup for sup in roles.supers[iri] if sup in attributes.supers[iri]]
        self._add_order(supers, t.SUB_PROPERTY_OF, v.OWL + "equivalentProperty")
        for taxonomy, bottom in ((roles, v.BOTTOM_OBJECT_PROPERTY), (attributes, v.BOTTOM_DATA_PROPERTY)):
            self._add_empty(
                [iri for iri in taxonomy.unsatisfiable if iri not in supers], t.SUB_PROPERTY_OF, bottom
            )

    def add_facts(self, spelling: Spelling) -> None:
        facts, nodes, shown = self._facts, self._nodes, self._shown
        typed: list[tuple[int, int]] = []
        by_list: dict[int, list[int]] = {}  # look-alike individuals share one list of types
        for index, iris in enumerate(facts.types):
            if shown[index]:
                types = by_list.get(id(iris))
                if types is None:
                    types = by_list[id(iris)] = self._named(iris)
                node = nodes[index]
                typed += [(node, one) for one in types]
        self._add(t.TYPE, typed)
        for group in facts.same:
            same = [nodes[index] for index in group if shown[index]]
            for node in same:
                self._add(v.OWL + "sameAs", [(node, other) for other in same if other != node])
        for iri, links in facts.links.items():
            if iri not in _BUILT_IN:
                self._add(iri, [(nodes[a], nodes[b]) for a, b in links if shown[a] and shown[b]])
        values = _Values(self._reading, [[nodes[index] for index in group] for group in facts.same], spelling)
        for iri, pairs in facts.values.items():
            if iri not in _BUILT_IN:
                self._monitor.check()
                self._add(iri, values.unasserted(iri, [(nodes[a], value) for a, value in pairs if shown[a]]))

    def instances(self, classes: set[str]) -> dict[str, list[Resource]]:
        found: dict[str, list[Resource]] = {iri: [] for iri in classes}
        if classes:
            for node, types in zip(self._nodes, self._facts.types, strict=True):
                for iri in classes.intersection(types):
                    found[iri].append(self._graph.terms[node])
        return found


class _Values:
    """The asserted data values, by node."""

    def __init__(self, reading: Reading, same: list[list[int]], spelling: Spelling) -> None:
        self._reading = reading
        self._graph = reading.graph
        self._spelling = spelling
        self._leaders = {node: group[0] for group in same for node in group}
        self._values: dict[int, Value] = {}
        for node, literal in reading.literals.items():
            try:
                self._values[node] = value_of(literal.lexical, literal.datatype, literal.language)
            except IllTypedLiteral:
                continue  # it has no value to pass on

    def unasserted(self, prop: str, facts: list[tuple[int, Value]]) -> list[tuple[int, int]]:
        """The (subject, literal) nodes for those values of a property that no triple spells in any way."""
        values, graph = self._values, self._graph
        asserted = {(subject, values[node]) for subject, node in self._assertions(prop)}
        found: list[tuple[int, int]] = []
        for subject, value in [fact for fact in facts if fact not in asserted]:
            sources = self._sources.get((self._leaders.get(subject, subject), value), [])
            found.append((subject, graph.node(self._spelling.choose(prop, value, sources))))
        return found

    @cached_property
    def _sources(self) -> dict[tuple[int, Value], Sources]:
        graph, values = self._graph, self._values
        found: dict[tuple[int, Value], Sources] = {}
        for entity in self._reading.entities:
            if isinstance(entity, m.DataProperty):
                for subject, node in self._assertions(entity.iri):
                    fact = self._leaders.get(subject, subject), values[node]
                    found.setdefault(fact, []).append((entity.iri, graph.terms[node]))
        return found

    def _assertions(self, prop: str) -> list[tuple[int, int]]:
        is_annotation, predicate = self._reading.kinds.is_annotation, self._graph.iris[prop]
        pairs = self._graph.pairs(prop)
        return [(s, o) for s, o in pairs if o in self._values and not is_annotation(s, predicate, o)]
