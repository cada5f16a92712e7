"""What a region entails in one state, in a form that is quick to compare."""

from typing import Any, Final

from pyoxigraph import Literal, NamedNode, Triple

from owlk_store.inference.incremental.region import Region
from owlk_store.inference.spelling import Sources, Spelling
from owlk_store.owl.from_rdf import terms as t
from owlk_store.owl.values import Value
from owlk_store.reasoner import Realisation

#: A subject's number, a predicate's IRI, and an individual's number, a class's name or a literal.
Fact = tuple[int, str, Any]

_BUILT_IN: Final = frozenset((*t.OBJECT_PROPERTIES, *t.DATA_PROPERTIES))


def facts_of(
    region: Region, state: int, found: Realisation, spelling: Spelling, anonymous: bool
) -> set[Fact]:
    """The types, links and equalities, asserted or not, and the data values that are not asserted."""
    shown = {
        number
        for number in region.places
        if (anonymous or type(region.nodes[number]) is NamedNode) and region.exists(number, state)
    }
    facts: set[Fact] = {(number, t.TYPE, name) for number in shown for name in found.types[number]}
    for group in found.same:
        members = shown.intersection(group)
        facts.update(
            (first, t.SAME_AS[0], second) for first in members for second in members if first != second
        )
    for iri, links in found.links.items():
        if iri not in _BUILT_IN:
            facts.update(
                (first, iri, second) for first, second in links if first in shown and second in shown
            )
    leaders = {number: group[0] for group in found.same for number in group}
    asserted: set[tuple[int, str, Value]] = set()
    sources: dict[tuple[int, Value], Sources] = {}
    for number, place in region.places.items():
        for (predicate, literal), states in place.values.items():
            if states & state:
                value = region.values[literal]
                asserted.add((number, predicate.iri, value))
                sources.setdefault((leaders.get(number, number), value), []).append((predicate.iri, literal))
    for iri, values in found.values.items():
        for number, value in () if iri in _BUILT_IN else values:
            if number in shown and (number, iri, value) not in asserted:
                written = sources.get((leaders.get(number, number), value), [])
                facts.add((number, iri, spelling.choose(iri, value, written)))
    return facts


def as_fact(region: Region, triple: Triple) -> Fact:
    subject: Any = triple.subject
    value: Any = triple.object
    iri = triple.predicate.value
    target = value.value if iri == t.TYPE else value if type(value) is Literal else region.numbers[value]
    return region.numbers[subject], iri, target
