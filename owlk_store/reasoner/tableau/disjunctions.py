"""What a disjunction still leaves open."""

from __future__ import annotations

from owlk_store.reasoner.normal.symbols import DATA, NOMINAL, Concept
from owlk_store.reasoner.tableau.graph import Graph
from owlk_store.reasoner.tableau.node import Node
from owlk_store.reasoner.tableau.reasons import Why, join


def narrow(graph: Graph, node: Node, disjunction: Concept) -> Concept | None:
    """The disjunct to try first, or None if there is no choice to make.

    x : C₁ ⊔ … ⊔ Cₙ    x : ¬C₁ … ¬Cₙ₋₁
    ──────────────────────────────────
                  x : Cₙ
    """
    label = node.label
    for disjunct in disjunction.operands:
        if disjunct in label:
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
