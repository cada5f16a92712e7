"""The pigeonhole principle for `oneOf`: n different individuals do not fit among fewer nominals."""

from __future__ import annotations

from typing import Final

from owlk_store.reasoner.normal.symbols import NOMINAL, Concept
from owlk_store.reasoner.tableau.graph import Graph
from owlk_store.reasoner.tableau.node import Node
from owlk_store.reasoner.tableau.reasons import GIVEN, Why, join

#: A larger group of different individuals is not searched before each choice.
MAX_GROUP: Final = 2000


def count_pigeons(graph: Graph, node: Node, enumeration: Concept) -> bool:
    """Look before a node chooses a member. True if that changed the graph or found a clash."""
    holes = enumeration.operands
    if not node.groups or any(hole.kind != NOMINAL for hole in holes):
        return False
    missing = len(holes) + 1 - len(graph.members[node.group]) if node.copies else 0
    if missing > 0:
        # Each copy must choose for itself, and one more than there are members is enough to count.
        for _ in range(min(node.copies, missing)):
            node = graph.peel(node)
        return True
    allowed = set(holes)
    for group in node.groups:
        members = graph.members[group]
        if len(holes) < len(members) <= max(MAX_GROUP, 2 * len(holes) + 2):
            why, pigeons = GIVEN, 0
            for member in members:
                confined = _confined(member, allowed) if member.alive else None
                if confined is not None:
                    why = join(why, join(confined, member.groups[group]))
                    pigeons += 1
                    if pigeons > len(holes):
                        graph.fail(why)
                        return True
    return False


def _confined(node: Node, allowed: set[Concept]) -> Why | None:
    for disjunction in node.ors:
        if allowed.issuperset(disjunction.operands):
            return node.label[disjunction]
    return None
