"""The key rule: equal values make one individual. docs/reasoner.md has the argument for it."""

from __future__ import annotations

from typing import Final, final

from owlk_store.monitor import Monitor
from owlk_store.owl.values import Value
from owlk_store.reasoner.normal.knowledge import Knowledge
from owlk_store.reasoner.tableau.data_values import Inequalities, size_of
from owlk_store.reasoner.tableau.graph import Graph
from owlk_store.reasoner.tableau.key_rows import Row, is_fixed_by, rows_of
from owlk_store.reasoner.tableau.merging import merge, promote
from owlk_store.reasoner.tableau.node import Node
from owlk_store.reasoner.tableau.reasons import Why, join
from owlk_store.reasoner.tableau.search import Search
from owlk_store.reasoner.unsupported import UnsupportedAxioms

#: The longest chain, and the greatest number, of unnamed individuals that call for one another and
#: that a key makes one of a kind.
MAX_GENERATIONS: Final = 300
MAX_DESCENDANTS: Final = 5000

#: How many look-alikes such an individual is tried against before it becomes a root of its own.
FOLDS: Final = 4


@final
class Keys:
    def __init__(self, knowledge: Knowledge, graph: Graph, search: Search, monitor: Monitor) -> None:
        self._keys = knowledge.keys
        self._is_named = knowledge.is_named
        self._graph = graph
        self._search = search
        self._monitor = monitor
        self._promoted: dict[int, list[Node]] = {}  # by the hash of the label that they had
        self._troubled = False
        self._idle = 0  # the steps since the last early check

    def enforce(self, blockers: dict[Node, Node]) -> bool:
        """Take a step towards meeting the keys in an otherwise finished graph. False if they are met."""
        graph = self._graph
        if not graph.keyed or (not graph.disturbed and graph.keyed[-1].index < graph.settled):
            return False
        if self._step(True):
            return True
        for node, blocker in blockers.items():
            self._check_boundary(node, blocker)
        return False

    def check_early(self) -> bool:
        """Once keys have undone a choice, look for collisions on the way, as often as can be afforded."""
        self._idle += 1
        if not self._troubled or self._idle < len(self._graph.keyed):
            return False
        self._idle = 0
        return self._step(False)

    def _step(self, finished: bool) -> bool:
        self._monitor.check()
        nodes = [node for node in dict.fromkeys(self._graph.keyed) if node.alive]
        nodes = [node for node in nodes if node.parent is None] + [
            node for node in nodes if node.parent is not None
        ]
        rows = [row for node in nodes for row in self._rows(node)]
        bounded = [row for row in rows if not row.has_endless_value()]
        if any(_is_open(row) for row in bounded):
            enough = _finite_model_size(self._graph)
            if enough is not None:
                bounded = [row for row in bounded if all((size_of(node) or 0) <= enough for node in row.data)]
        self._check_limits(bounded)
        if self._merge_equal(rows) or self._peel(bounded) or self._share_out_values(bounded):
            self._troubled = self._troubled or self._search.backjumps > 20
            return True
        return finished and self._promote(bounded)

    def _rows(self, node: Node) -> list[Row]:
        return [row for marker in node.keys for row in rows_of(node, self._keys[marker.key], self._is_named)]

    def _merge_equal(self, rows: list[Row]) -> bool:
        """x : K    y : K    Rᵢ(x, vᵢ)    Rᵢ(y, vᵢ) for each i
        ───────────────────────────────────────────────────
                             x = y
        """
        graph = self._graph
        seen: dict[tuple[tuple[int, ...], tuple[Value, ...]], tuple[Node, Why]] = {}
        equal: list[tuple[Node, Node, Why]] = []
        for row in rows:
            constants = row.constants()
            if constants is not None:
                why = join(row.why, constants[1])
                twin, twin_why = seen.setdefault((row.table(), constants[0]), (row.owner, why))
                if twin is not row.owner:
                    equal.append((twin, row.owner, join(why, twin_why)))
        for first, second, why in equal:
            if first.current().alive and second.current().alive and graph.clash is None:
                why = join(why, join(first.current_why(), second.current_why()))
                merge(graph, first.current(), second.current(), why)
        return bool(equal)

    def _peel(self, rows: list[Row]) -> bool:
        """A node cannot stand for copies that have to take their key values from the same few."""
        peeled = False
        for row in rows:
            owner = row.owner
            own_value = any(value is owner or value.parent is owner for value in row.objects)
            for node in row.data if own_value else [owner, *row.data]:
                size = self._room(row) if node is owner else size_of(node)
                for _ in range(min(node.copies, size or 0)):
                    self._monitor.check()
                    node = self._graph.peel(node)
                    peeled = True
        return peeled

    def _room(self, row: Row) -> int:
        """How many different rows there are like this one."""
        room = 1
        for node in row.data:
            room *= size_of(node) or 1
        return room

    def _share_out_values(self, rows: list[Row]) -> bool:
        """Match the rows to different values. Where there are too few, two owners must be one."""
        tables: dict[tuple[int, ...], list[Row]] = {}
        for row in rows:
            if all(size_of(node) is not None for node in row.data):
                tables.setdefault(row.table(), []).append(row)
        contested = [
            table for table in tables.values() if len(table) > 1 and any(_is_open(row) for row in table)
        ]
        inequalities = Inequalities(self._monitor)
        for owner in dict.fromkeys([row.owner for table in contested for row in table]):
            inequalities.add_owner(owner)
        for table in contested:
            inequalities.problem.distinct_rows(
                [
                    (row.owner.index, tuple([inequalities.variable(node) for node in row.data]))
                    for row in table
                ]
            )
        conflict = inequalities.conflict()
        if conflict is None:
            return False
        nodes, why = conflict
        for table in contested:
            rivals = [row for row in table if all(node in nodes for node in row.data)]
            for index, row in enumerate(rivals):
                self._monitor.check()
                why = join(why, row.why)
                for other in rivals[:index]:
                    difference = None if other.owner is row.owner else row.owner.differs_from(other.owner)
                    if difference is not None:
                        why = join(why, difference)
                    elif other.owner is not row.owner and row.may_equal(other):
                        self._search.try_merging(other.owner, row.owner)
                        return True
        self._graph.fail(why)
        return True

    def _promote(self, rows: list[Row]) -> bool:
        """A tree node whose key values would be the same in each copy of its tree becomes a root."""
        promoted = False
        for row in rows:
            node = row.owner
            if node.parent is None or not node.alive:
                continue
            if any(value.parent is not None or value is node.parent for value in row.objects):
                continue
            if node.generation:
                if promoted:
                    break  # A choice must wait until the rules have caught up.
                if self._fold(node):
                    return True
            label = node.hash
            root = promote(self._graph, node)
            self._promoted.setdefault(label, []).append(root)
            promoted = True
        return promoted

    def _fold(self, node: Node) -> bool:
        """Try to close a chain into a cycle, since a key over few values may need a finite model."""
        earlier = self._promoted.get(node.hash, [])
        earlier[:] = [root for root in earlier if root.alive]
        for root in reversed(earlier[-FOLDS:]):
            if node.differs_from(root) is None:
                self._search.try_merging(root, node)
                return True
        return False

    def _check_limits(self, rows: list[Row]) -> None:
        descendants = [row for row in rows if row.owner.parent is None and row.owner.generation > 1]
        deep = [row for row in descendants if row.owner.generation > MAX_GENERATIONS]
        if deep or len(descendants) > MAX_DESCENDANTS:
            key = (deep or descendants)[-1].key
            reason = (
                "it has finitely many values, and the ontology calls for more and more unnamed instances "
                f"(the limits are a chain of {MAX_GENERATIONS}, and {MAX_DESCENDANTS} in all)"
            )
            raise UnsupportedAxioms([(key.axiom, reason)])

    def _check_boundary(self, node: Node, blocker: Node) -> None:
        """The copy of a blocker meets the blocked node's parent. No rule has compared their data values."""
        parent = node.parent
        assert parent is not None
        for row in self._rows(parent):
            key = row.key
            if (
                key.named_only
                or not key.data
                or row.has_endless_value()
                or not is_fixed_by(parent, node, key)
            ):
                continue
            for child in blocker.children:
                if child.alive and key.marker in child.label and is_fixed_by(child, blocker, key):
                    rivals = rows_of(child, key, self._is_named)
                    if any(not rival.has_endless_value() and row.may_equal(rival) for rival in rivals):
                        reason = (
                            "in an endless chain of unnamed individuals, neighbours share a key value "
                            "and take the rest from a finite range"
                        )
                        raise UnsupportedAxioms([(key.axiom, reason)])


def _finite_model_size(graph: Graph) -> int | None:
    """A size within which the graph folds into a finite model, if it surely does.

    A blocked node's parent can then lead to a copy of the blocker that other parents share. That takes
    trees in which no node counts its parent, and no edge is part of a key. Three layers of copies keep
    out loops and pairs of opposite edges, and each layer has one copy for each child of a node.
    """
    degree = 1
    for node in graph.nodes:
        degree = max(degree, sum([1 + child.copies for child in node.children]))
        parent = node.parent
        if parent is not None and node.alive and not node.is_data:
            for role in node.roles_to(parent):
                if role.in_key or role.inverse.in_key or any(most.role in role.supers for most in node.mosts):
                    return None
    return 3 * degree * len(graph.nodes)


def _is_open(row: Row) -> bool:
    return any(size_of(node) != 1 for node in row.data)
