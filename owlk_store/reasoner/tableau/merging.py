"""Making two nodes one."""

from __future__ import annotations

from owlk_store.reasoner.tableau.graph import Graph
from owlk_store.reasoner.tableau.node import Node
from owlk_store.reasoner.tableau.reasons import GIVEN, Why, join


def merge(graph: Graph, first: Node, second: Node, why: Why) -> None:
    """A root takes in a tree node, and otherwise the older takes in the younger.

    The one that goes leaves its concepts, edges and inequalities to the other. The tree below it is
    pruned, and grows again from the other as far as it is needed.
    """
    if first is second:
        return
    if (first.parent is None) == (second.parent is None):
        keep_first = first.index < second.index
    else:
        keep_first = first.parent is None
    kept, gone = (first, second) if keep_first else (second, first)
    if kept.parent is not None and not _is_near(kept, gone):
        kept = promote(graph, kept)
        if not gone.alive:
            return  # It was below the other. If it is still needed, it will grow again.
    for node in (kept, gone):
        if node.copies:
            graph.peel(node)
    _prune(graph, gone)
    gone.merged = kept
    gone.merge_why = why
    for group, reason in gone.groups.items():
        graph.add_to_group(kept, group, join(why, reason))
    for concept, reason in gone.label.items():
        if concept not in kept.label:
            graph.add(kept, concept, join(why, reason))
    for role, targets in gone.edges.items():
        for target, reason in targets.items():
            if target is gone:
                graph.add_edge(kept, role, kept, join(why, reason))
            elif target.alive:
                graph.add_edge(kept, role, target, join(why, reason))


def promote(graph: Graph, node: Node) -> Node:
    """Make a root of a tree node, so that the model holds it just once."""
    root = graph.new_node(None, False)
    root.generation = node.generation + 1
    merge(graph, root, node, GIVEN)
    return root


def _is_near(older: Node, younger: Node) -> bool:
    """Whether the younger tree node can join the older and leave a tree."""
    parent = younger.parent
    return parent is not None and (parent is older or parent is older.parent or parent.parent is older)


def _prune(graph: Graph, node: Node) -> None:
    todo = [node]
    while todo:
        node = todo.pop()
        if node.alive:
            graph.kill(node)
            todo.extend(node.children)
