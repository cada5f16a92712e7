"""Chooses the literal that an inferred data value is written with."""

import pyoxigraph

from owlk_store.owl import model as m
from owlk_store.owl.from_rdf import Reading
from owlk_store.owl.values import IllTypedLiteral, Value, literal_of, value_of
from owlk_store.owl.vocabulary import OWL
from owlk_store.reasoner import Taxonomy

#: The places where a value is written: the IRI of a property, and the node of a literal.
Sources = list[tuple[str, int]]


class Spelling:
    """A value keeps the spelling of the literal that it most likely came from.

    That is an assertion about the same individual or else an owl:hasValue, on a sub-property if there
    is one. Failing that it is any literal with the value, and failing that the canonical one.
    """

    def __init__(self, reading: Reading, same: list[list[int]], properties: Taxonomy) -> None:
        self._reading = reading
        self._graph = reading.graph
        self._supers = properties.supers
        self._leaders = {node: group[0] for group in same for node in group}
        self._values: dict[int, Value] = {}
        for node, literal in reading.literals.items():
            try:
                self._values[node] = value_of(literal.lexical, literal.datatype, literal.language)
            except IllTypedLiteral:
                continue  # it is in an axiom that was left out, or the reasoner would have refused it
        self._indexed = False
        self._asserted: dict[tuple[int, Value], Sources] = {}
        self._required: dict[Value, Sources] = {}
        self._anywhere: dict[Value, int] = {}

    def unasserted(self, prop: str, facts: list[tuple[int, Value]]) -> list[tuple[int, int]]:
        """The (subject, literal) nodes for those values of a property that no triple spells in any way."""
        values = self._values
        asserted = {(subject, values[node]) for subject, node in self._graph.pairs(prop) if node in values}
        return [(fact[0], self._literal(prop, fact[0], fact[1])) for fact in facts if fact not in asserted]

    def _index(self) -> None:
        graph, values = self._graph, self._values
        self._indexed = True
        for entity in self._reading.entities:
            if isinstance(entity, m.DataProperty):
                for subject, node in graph.pairs(entity.iri):
                    if node in values:
                        fact = self._leaders.get(subject, subject), values[node]
                        self._asserted.setdefault(fact, []).append((entity.iri, node))
        for restriction, node in graph.pairs(OWL + "hasValue"):
            if node in values:
                for prop in graph.parts(restriction).get(OWL + "onProperty", []):
                    self._required.setdefault(values[node], []).append((graph.iri(prop), node))
        for node, value in values.items():
            self._anywhere.setdefault(value, node)

    def _literal(self, prop: str, subject: int, value: Value) -> int:
        if not self._indexed:
            self._index()
        sources = self._asserted.get((self._leaders.get(subject, subject), value), [])
        sources = sources + self._required.get(value, [])
        if len(sources) > 1:
            for source, node in sources:
                if source == prop or prop in self._supers.get(source, ()):
                    return node
        if sources:
            return sources[0][1]
        if value not in self._anywhere:
            self._anywhere[value] = self._graph.node(_term(literal_of(value)))
        return self._anywhere[value]


def _term(literal: m.Literal) -> pyoxigraph.Literal:
    if literal.language:
        return pyoxigraph.Literal(literal.lexical, language=literal.language)
    return pyoxigraph.Literal(literal.lexical, datatype=pyoxigraph.NamedNode(literal.datatype))
