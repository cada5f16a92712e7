"""The triples that a constraint depends on, which tell the sites and the updates that it involves."""

from collections.abc import Iterable
from typing import NamedTuple

from pyoxigraph import NamedNode

from owlk_store.constraints.implied.facts import Facts
from owlk_store.constraints.implied.rules import Rules, Typed
from owlk_store.constraints.rules.source import Relation
from owlk_store.constraints.terms import TYPE, Node, Role


class Footprint(NamedTuple):
    """All triples of the `predicates`, and the rdf:type triples of the `classes`."""

    predicates: frozenset[NamedNode]
    classes: frozenset[Node]

    def is_in(self, facts: Facts) -> bool:
        patterns = [(each, None) for each in self.predicates] + [(TYPE, each) for each in self.classes]
        return any(True for predicate, value in patterns for _ in facts.matching(None, predicate, value))


def footprint(rules: Rules, concepts: Iterable[Node], roles: Iterable[Role]) -> Footprint:
    reach = rules.reach(concepts, roles)
    predicates = {name for role in reach.roles for name, _ in rules.sources(role).stated}
    if any(isinstance(rule, Typed) for rule in reach.rules):
        predicates.add(TYPE)
    return Footprint(frozenset([*predicates, *rules.same_as()]), frozenset(reach.concepts))


def footprint_of_rule(rules: Rules, relations: Iterable[Relation], classes: Iterable[Node]) -> Footprint:
    """`classes` are those that a variable for a class can stand for."""
    concepts: list[Node] = []
    roles: list[Role] = []
    predicates: set[NamedNode] = set()
    stated: set[Node] = set()
    for predicate, concept, asserted in relations:
        if concept is not None:
            stated.add(concept)
            concepts += () if asserted else (concept,)
        else:
            predicates.add(predicate)
            if not asserted and predicate == TYPE:
                concepts += classes
            elif not asserted:
                roles.append(Role(predicate))
    implied = footprint(rules, concepts, roles)
    return Footprint(implied.predicates | predicates, implied.classes | stated)
