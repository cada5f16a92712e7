"""Chooses the literal that an inferred data value is written with."""

from collections.abc import Mapping
from functools import cached_property

import pyoxigraph
from pyoxigraph import Literal

from owlk_store.owl.from_rdf import Reading
from owlk_store.owl.from_rdf import terms as t
from owlk_store.owl.from_rdf.entities import as_literal
from owlk_store.owl.values import IllTypedLiteral, Value, literal_of, value_of
from owlk_store.reasoner.normal.symbols import Role

#: The places where a value is written: the IRI of a property, if there is one, and the literal.
Sources = list[tuple[str, Literal]]


class Spelling:
    """A value keeps the spelling of the literal that it most likely came from.

    That is an assertion about the same individual or else a literal of the schema, on a sub-property if there
    is one. Failing that it is the canonical one. Neither other individuals nor the order of triples count.
    """

    def __init__(self, reading: Reading, roles: Mapping[str, Role]) -> None:
        self._reading = reading
        self._roles = roles

    def choose(self, prop: str, value: Value, asserted: Sources) -> Literal:
        """`asserted` are the triples that give the individual this value."""
        schema = self._in_schema.get(value, [])
        if len(asserted) == 1 and not schema:
            return asserted[0][1]
        role, roles = self._roles[prop], self._roles
        below = [
            [term for source, term in sources if source in roles and role in roles[source].supers]
            for sources in (asserted, schema)
        ]
        for terms in (*below, [term for _, term in asserted], [term for _, term in schema]):
            if terms:
                return min(terms, key=str)
        literal = literal_of(value)
        if literal.language:
            return Literal(literal.lexical, language=literal.language)
        return Literal(literal.lexical, datatype=pyoxigraph.NamedNode(literal.datatype))

    @cached_property
    def _in_schema(self) -> dict[Value, Sources]:
        graph = self._reading.graph
        found: dict[Value, Sources] = {}
        for predicate in graph.by_predicate:
            if predicate in (t.HAS_VALUE, t.FIRST) or t.is_facet(predicate):
                for owner, node in graph.pairs(predicate):
                    if (value := value_of_term(graph.terms[node])) is not None:
                        props = [graph.iri(prop) for prop in graph.parts(owner).get(t.ON_PROPERTY, [])]
                        found.setdefault(value, []).append((min(props, default=""), graph.terms[node]))
        return found


def value_of_term(term: object) -> Value | None:
    """None for an ill-typed literal, and for a term that is no literal."""
    if not isinstance(term, Literal):
        return None
    literal = as_literal(term)
    try:
        return value_of(literal.lexical, literal.datatype, literal.language)
    except IllTypedLiteral:
        return None
