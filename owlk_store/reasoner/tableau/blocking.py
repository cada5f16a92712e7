"""Anywhere blocking: a tree node needs no successors if an earlier one can stand for it.

The two must have the same label. The node's parent must count for each lower bound that the blocker's
counts for, and for no other upper bound. That is as much of pairwise blocking (Motik, Shearer and
Horrocks, 2009) as the model needs. Under keys they must also be keyed alike.
"""

from __future__ import annotations

from typing import final

from owlk_store.reasoner.normal.knowledge import Key
from owlk_store.reasoner.normal.symbols import Concept
from owlk_store.reasoner.tableau.graph import Graph
from owlk_store.reasoner.tableau.key_rows import key_shapes
from owlk_store.reasoner.tableau.node import BLOCKED, RELEASED, UNEXPANDED, Node


@final
class Blocking:
    def __init__(self, graph: Graph, keys: list[Key]) -> None:
        self._graph = graph
        self._keys = keys
        self._by_hash: dict[int, list[Node]] = {}  # nodes with successors; may be out of date
        self._began_as: dict[int, Node] = {}  # by the hash that a node had when it asked for successors
        self.blockers: dict[Node, Node] = {}  # as of the last `release`
        self.hidden: set[Node] = set()  # likewise: the nodes below a blocked one

    def blocks(self, node: Node) -> bool:
        """A quick guess at whether the node or an ancestor is blocked. `release` corrects a wrong yes.

        After a no, all nodes from here up to the root differ, which bounds the depth of the tree.
        Successors add to a label, so a node also waits if an earlier one began as it does: that keeps
        the search from going deep below nodes that are about to be blocked.
        """
        earlier = self._began_as.get(node.hash)
        if earlier is not None and earlier is not node and earlier.alive and earlier.stamp > 0:
            return True
        self._began_as[node.hash] = node
        line: list[Node] = []
        ancestor = node
        while ancestor.parent is not None:
            if ancestor.checked != _state(ancestor):
                line.append(ancestor)
            ancestor = ancestor.parent
        for ancestor in reversed(line):
            candidates = self._by_hash.get(ancestor.hash)
            if candidates is None:
                candidates = self._by_hash[ancestor.hash] = []
            else:
                candidates[:] = [each for each in candidates if each.alive and each.hash == ancestor.hash]
            if self._blocker(ancestor, candidates) is not None:
                return True
            if ancestor not in candidates:
                candidates.append(ancestor)
            ancestor.checked = _state(ancestor)
        return False

    def release(self) -> bool:
        """Work out exactly what is blocked, and put back to work the nodes that wait in vain."""
        graph = self._graph
        self.blockers = blockers = {}
        self.hidden = hidden = set()
        start = 0 if graph.disturbed else graph.settled
        waiting = [
            node for node in graph.postponed if node.index >= start and node.alive and node.flags & BLOCKED
        ]
        if not waiting:
            return False
        released = False
        by_hash: dict[int, list[Node]] = {}
        for node in dict.fromkeys(graph.stamped + waiting):
            if not node.alive:
                continue
            if node.parent in blockers or node.parent in hidden:
                hidden.add(node)
                continue
            candidates = by_hash.setdefault(node.hash, [])
            for candidate in candidates:
                if self._stands_for(candidate, node):
                    blockers[node] = candidate
                    break
            else:
                candidates.append(node)
                if node.flags & BLOCKED:
                    graph.schedule(node, UNEXPANDED | RELEASED)
                    released = True
        return released

    def forget(self) -> None:
        """Drop the nodes that have left the graph."""
        if len(self._by_hash) > 2 * len(self._graph.stamped) + 1000:
            self._by_hash = {}
            self._began_as = {}
            for node in self._graph.stamped:
                self._by_hash.setdefault(node.hash, []).append(node)

    def _blocker(self, node: Node, candidates: list[Node]) -> Node | None:
        for candidate in candidates:
            earlier = candidate.stamp > 0 and (node.stamp == 0 or candidate.stamp < node.stamp)
            if earlier and self._stands_for(candidate, node):
                return candidate
        return None

    def _stands_for(self, blocker: Node, node: Node) -> bool:
        if len(blocker.label) != len(node.label):
            return False
        for concept in node.label:
            if concept not in blocker.label:
                return False
        if not _upward(blocker, blocker.somes) <= _upward(node, node.somes):
            return False
        if node.mosts and not _upward(node, node.mosts) <= _upward(blocker, blocker.mosts):
            return False
        parent = node.parent
        assert parent is not None
        if parent.parent is None and parent is not blocker.parent and blocker.roles_to(parent):
            return False  # The copy would meet that root twice: as its parent, and over the blocker's edge.
        return not self._keys or key_shapes(blocker, self._keys) == key_shapes(node, self._keys)


def _state(node: Node) -> int:
    """Changes when the node's label or its parent's does."""
    parent = node.parent
    return node.hash if parent is None else node.hash + 3 * parent.hash + len(node.edges)


def _upward(node: Node, restrictions: list[Concept]) -> set[Concept]:
    """Those of a node's number restrictions for which its parent counts."""
    parent = node.parent
    assert parent is not None
    found: set[Concept] = set()
    for role in node.roles_to(parent):
        for restriction in restrictions:
            if restriction.role in role.supers and restriction.filler in parent.label:
                found.add(restriction)
    return found
