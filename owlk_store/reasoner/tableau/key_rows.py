"""The key values of a node."""

from __future__ import annotations

from typing import Final, final

from owlk_store.owl.values import Value
from owlk_store.reasoner.normal.knowledge import Key
from owlk_store.reasoner.normal.symbols import Concept
from owlk_store.reasoner.tableau.data_values import constant_of, size_of
from owlk_store.reasoner.tableau.node import Node
from owlk_store.reasoner.tableau.reasons import GIVEN, Why, join

# Where a key value is, seen from across the edge between a node and its parent. A root is its index.
_ACROSS: Final = -1
_ITSELF: Final = -2
_ELSEWHERE: Final = -3


@final
class Row:
    """One value for each property of a key."""

    def __init__(self, owner: Node, key: Key, objects: list[Node], data: list[Node], why: Why) -> None:
        self.owner = owner
        self.key = key
        self.objects = objects
        self.data = data
        self.why = why

    def table(self) -> tuple[int, ...]:
        """Only rows of one table can be equal: those of one key, with the same individuals."""
        return (self.key.marker.key, *[value.index for value in self.objects])

    def constants(self) -> tuple[tuple[Value, ...], Why] | None:
        """The data values, if they are all fixed."""
        values: list[Value] = []
        why = GIVEN
        for node in self.data:
            constant = constant_of(node)
            if constant is None:
                return None
            values.append(constant[0])
            why = join(why, constant[1])
        return tuple(values), why

    def has_endless_value(self) -> bool:
        """Whether a data value can be new in every copy of the owner."""
        return any(constant_of(node) is None and size_of(node) is None for node in self.data)

    def may_equal(self, other: Row) -> bool:
        for mine, theirs in zip(self.data, other.data, strict=True):
            if (
                mine.values is not None
                and theirs.values is not None
                and mine.values.intersect(theirs.values).is_empty()
            ):
                return False
        return True


def rows_of(node: Node, key: Key, is_named: Concept) -> list[Row]:
    """Every combination of the node's values. An OWL-K key has one, or none while the node is blocked."""
    rows = [Row(node, key, [], [], node.label[key.marker])]
    for role in key.objects:
        values = node.neighbours(role)
        if key.named_only:
            values = {
                each: join(why, each.label[is_named])
                for each, why in values.items()
                if is_named in each.label
            }
        rows = [
            Row(node, key, [*row.objects, value], row.data, join(row.why, why))
            for row in rows
            for value, why in values.items()
        ]
    for role in key.data:
        values = node.neighbours(role)
        rows = [
            Row(node, key, row.objects, [*row.data, value], join(row.why, why))
            for row in rows
            for value, why in values.items()
        ]
    return rows


def key_shapes(node: Node, keys: list[Key]) -> list[list[int]]:
    """How a tree node is keyed, and how its parent is keyed by it. A blocker must agree on both."""
    parent = node.parent
    assert parent is not None
    own = [[0, marker.key, *shape(node, parent, keys[marker.key])] for marker in node.keys]
    upper = [[1, marker.key, *shape(parent, node, keys[marker.key])] for marker in parent.keys]
    return sorted(own + [each for each in upper if _ACROSS in each and not keys[each[1]].named_only])


def shape(node: Node, across: Node, key: Key) -> list[int]:
    """Where each of the node's individual key values is."""
    places: list[int] = []
    for role in key.objects:
        place = _ELSEWHERE
        for value in node.neighbours(role):
            if value is across:
                place = _ACROSS
            elif value is node and node.parent is not None:
                place = _ITSELF
            elif value.parent is None:
                place = value.index
        places.append(place)
    return places


def is_fixed_by(node: Node, across: Node, key: Key) -> bool:
    """Whether the node's individual key values are `across` and roots, and nothing else."""
    places = shape(node, across, key)
    return _ACROSS in places and _ELSEWHERE not in places and _ITSELF not in places
