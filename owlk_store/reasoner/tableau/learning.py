"""Keeping the trees of a finished graph, so that later runs need not build them again."""

from __future__ import annotations

from owlk_store.reasoner.tableau.graph import Graph
from owlk_store.reasoner.tableau.node import BLOCKED, Node
from owlk_store.reasoner.tableau.successors import Successors


def learn_models(graph: Graph, blockers: dict[Node, Node], successors: Successors) -> None:
    """Keep each new tree that is a model by itself: all of it is there, and no root or key bears on it."""
    new = [
        node
        for node in graph.nodes[graph.settled :]
        if node.alive and node.parent is not None and not node.is_data
    ]
    blocked_by: dict[Node, list[Node]] = {}
    todo = [node for node in new if _is_tied(node) or (node.flags & BLOCKED and node not in blockers)]
    for node, blocker in blockers.items():
        blocked_by.setdefault(blocker, []).append(node)
        if blocker.index < graph.settled:
            todo.append(node)
    tied = set(todo)
    while todo:
        node = todo.pop()
        for other in [None if node.parent in blockers else node.parent, *blocked_by.get(node, [])]:
            if other is not None and other not in tied:
                tied.add(other)
                todo.append(other)
    for node in new:
        if node not in tied:
            successors.learn(node)


def _is_tied(node: Node) -> bool:
    """Whether a tree node has to do with anything but its parent and children."""
    if node.keys:
        return True
    for targets in node.edges.values():
        for target in targets:
            if target.parent is None and target is not node.parent and target.alive:
                return True
    return False
