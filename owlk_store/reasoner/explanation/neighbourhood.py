"""Which assertions are near some individuals, and where to look for a contradiction."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from heapq import heappop, heappush
from itertools import count

from owlk_store.owl import model as m
from owlk_store.owl.values import IllTypedLiteral, value_of
from owlk_store.reasoner.explanation.signature import individuals, symbol

#: The symbol of an individual, or the data value of a key property in a tuple.
Node = Hashable
#: How a node takes part in assertions: the IRI of a property, and whether the node is the subject.
Role = tuple[str, bool]

_TYPE: Role = ("type", True)
_OTHER: Role = ("other", True)


class Neighbourhood:
    """Assertions as a graph. Individuals are also linked by the values that they share under a key."""

    def __init__(self, assertions: Sequence[m.Axiom], schema: Sequence[m.Axiom]) -> None:
        self._assertions = assertions
        self._keys = [
            [_role(one) for one in axiom.properties]
            for axiom in schema
            if isinstance(axiom, m.HasKey | m.ICAssertion)
        ]
        self._single = {role for key in self._keys for role in key}
        keyed = {iri for iri, _ in self._single}
        for axiom in schema:
            if isinstance(axiom, m.FunctionalDataProperty | m.FunctionalObjectProperty):
                self._single.add(_role(axiom.property))
            elif isinstance(axiom, m.InverseFunctionalObjectProperty):
                iri, forward = _role(axiom.property)
                self._single.add((iri, not forward))
        self._groups: dict[Node, dict[Role, list[int]]] = {}
        self._ends: list[Sequence[Node]] = []
        for index, axiom in enumerate(assertions):
            ends: list[Node] = [symbol(one) for one in individuals(axiom)]
            if isinstance(axiom, m.ObjectPropertyAssertion | m.DataPropertyAssertion):
                iri, forward = _role(axiom.property)
                if iri in keyed and isinstance(axiom, m.DataPropertyAssertion):
                    ends.append(_value(axiom.value))
                roles = [(iri, forward), (iri, not forward)]
            else:
                roles = [_TYPE if isinstance(axiom, m.ClassAssertion) else _OTHER] * len(ends)
            self._ends.append(ends)
            for node, role in zip(ends, roles, strict=False):
                self._groups.setdefault(node, {}).setdefault(role, []).append(index)

    def around(self, seeds: Iterable[str]) -> Iterator[m.Axiom]:
        """The assertions connected to the seeds, nearest first.

        A step is the longer the more others there are like it, so that a hub does not flood the start.
        """
        turn = count()
        heap: list[tuple[int, int, Node, Role | None]] = [(0, next(turn), seed, None) for seed in seeds]
        reached = {entry[2] for entry in heap}
        given: set[int] = set()
        while heap:
            distance, _, node, role = heappop(heap)
            groups = self._groups.get(node, {})
            if role is None:
                for role, group in groups.items():
                    step = 0 if role == _TYPE else len(group).bit_length()
                    heappush(heap, (distance + step, next(turn), node, role))
                continue
            for index in groups[role]:
                if index not in given:
                    given.add(index)
                    yield self._assertions[index]
                    ends = self._ends[index]
                    for end in ends:
                        if end not in reached:
                            reached.add(end)
                            heappush(heap, (distance + len(ends).bit_length() - 2, next(turn), end, None))

    def by_individual(self) -> list[m.Axiom]:
        """All the assertions, those of one subject together."""
        grouped: dict[Node, list[m.Axiom]] = {}
        for axiom, ends in zip(self._assertions, self._ends, strict=True):
            grouped.setdefault(ends[0] if ends else "", []).append(axiom)
        return [axiom for group in grouped.values() for axiom in group]

    def suspects(self) -> list[str]:
        """The individuals that share a key, or have several values where one is usual. Fewer come first."""
        found: dict[Hashable, list[str]] = {}
        for node, groups in self._groups.items():
            if isinstance(node, str):
                for role, group in groups.items():
                    if len(group) > 1 and role in self._single:
                        found.setdefault(role, []).append(node)
        for number, key in enumerate(self._keys):
            holders: dict[Hashable, str] = {}
            for node, groups in self._groups.items():
                if isinstance(node, str) and all(role in groups for role in key):
                    row = tuple(end for role in key for end in self._ends[groups[role][0]] if end != node)
                    if holders.setdefault(row, node) != node:
                        found.setdefault(number, []).extend((holders[row], node))
        return list(dict.fromkeys(node for nodes in sorted(found.values(), key=len) for node in nodes))


def _role(prop: m.PropertyExpression) -> Role:
    return (prop.property.iri, False) if isinstance(prop, m.ObjectInverseOf) else (prop.iri, True)


def _value(literal: m.Literal) -> Node:
    try:
        return (value_of(literal.lexical, literal.datatype, literal.language),)
    except IllTypedLiteral:
        return (literal,)
