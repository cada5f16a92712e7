"""What a disjunction still leaves open."""

from __future__ import annotations

from owlk_store.reasoner.normal.symbols import DATA, NOMINAL, WIDE, Concept, Index
from owlk_store.reasoner.tableau.graph import Graph
from owlk_store.reasoner.tableau.node import Node
from owlk_store.reasoner.tableau.reasons import Why, join


def narrow(graph: Graph, node: Node, disjunction: Concept, choosing: bool) -> Concept | None:
    """The disjunct to try first, or None if there is no choice to make. Only if `choosing` is it tried.

    x : C₁ ⊔ … ⊔ Cₙ    x : ¬C₁ … ¬Cₙ₋₁
    ──────────────────────────────────
                  x : Cₙ
    """
    label = node.label
    index = disjunction.index
    if index is not None:
        if index.last in label:
            return None
        # While one disjunct after another fails, the label grows long. A choice that is not needed is
        # then cheaper than a search of it for a disjunct that holds.
        hurried = len(label) > WIDE and (not choosing or index.last.neg in label)
        if not hurried and not index.disjuncts.isdisjoint(label):
            return None
        found = _one_of_two(graph, node, disjunction.operands, index)
        if found is not None:
            if choosing or found in label:
                index.last = found
            return None if found in label else found
    for disjunct in disjunction.operands:
        if disjunct in label:
            if index is not None:
                index.last = disjunct
            return None
    why = label[disjunction]
    best: Concept | None = None
    possible = 0
    for disjunct in disjunction.operands:
        refuter = _refuter(graph, node, disjunct)
        if refuter is not None:
            if possible < 2:
                why = join(why, refuter)
        else:
            possible += 1
            if best is None or (disjunct.cost < best.cost and not disjunction.choice):
                best = disjunct
    if possible > 1:
        return best
    graph.add(node, graph.concepts.bottom if best is None else best, why)
    return None


def _one_of_two(graph: Graph, node: Node, disjuncts: list[Concept], index: Index) -> Concept | None:
    """A disjunct that is not refuted, if there is another too. The search goes on from where it last was."""
    first: Concept | None = None
    start, count = index.place, len(disjuncts)
    for step in range(count):
        place = (start + step) % count
        if _refuter(graph, node, disjuncts[place]) is None:
            if first is not None:
                return first
            first, index.place = disjuncts[place], place
    return None


def _refuter(graph: Graph, node: Node, concept: Concept) -> Why | None:
    why = node.refuter(concept)
    if why is not None:
        return why
    if concept.kind == NOMINAL:
        owner = graph.individuals[concept.count]
        why = None if owner.current() is node else node.differs_from(owner.current())
        return None if why is None else join(why, owner.current_why())
    values = node.values
    if concept.kind == DATA and values is not None and values.intersect(concept.value_set()).is_empty():
        return node.values_why
    return None
