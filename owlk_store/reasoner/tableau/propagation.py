"""The rules that need no choice and make no node."""

from __future__ import annotations

from typing import final

from owlk_store.monitor import Monitor
from owlk_store.reasoner.normal.symbols import (
    ALL,
    ATOM,
    DATA,
    MOST,
    NOMINAL,
    NOT_NOMINAL,
    OR,
    SELF,
    SOME,
    Concept,
)
from owlk_store.reasoner.tableau.disjunctions import narrow
from owlk_store.reasoner.tableau.graph import Graph
from owlk_store.reasoner.tableau.merging import merge
from owlk_store.reasoner.tableau.node import UNCHECKED, UNEXPANDED, Node
from owlk_store.reasoner.tableau.reasons import Why, join


@final
class Propagation:
    def __init__(self, graph: Graph, monitor: Monitor) -> None:
        self._graph = graph
        self._monitor = monitor

    def run(self) -> None:
        """Fire the rules of each new fact, oldest first, until there are none or there is a clash."""
        graph = self._graph
        nodes, concepts = graph.new_nodes, graph.new_concepts
        done = 0
        while done < len(nodes) and graph.clash is None:
            node = nodes[done]
            if node.alive:
                self._fire(node, concepts[done])
            done += 1
            if done & 4095 == 0 or node.is_data:
                self._monitor.check()
        nodes.clear()
        concepts.clear()

    def _fire(self, node: Node, concept: Concept) -> None:
        graph = self._graph
        label = node.label
        why = label[concept]
        for implied in concept.implies:
            graph.add(node, implied, why)
        partners = concept.partners
        if partners is not None:
            if len(partners) <= len(label):
                found = [partner for partner in partners if partner in label]
            else:
                found = [partner for partner in label if partner in partners]
            for partner in found:
                for implied in partners[partner]:
                    if implied not in label:
                        graph.add(node, implied, join(why, label[partner]))
        for disjunction in concept.watchers:
            if disjunction in label:
                narrow(graph, node, disjunction, False)
        if concept.counted:
            self._recount_around(node, concept)
        if node.is_data and node.parent is not None and len(node.parent.children) + node.copies > 1:
            graph.schedule(node.parent, UNCHECKED)

        kind = concept.kind
        if kind == ATOM:
            if concept.key >= 0:
                graph.schedule(node, UNEXPANDED)
        elif kind == ALL:
            self._universal(node, concept, why)
        elif kind == SOME:
            self._existential(node, concept, why)
        elif kind == OR:
            if not concept.passive and narrow(graph, node, concept, False) is not None:
                graph.schedule(node, 0)
        elif kind == MOST:
            graph.recount(node)
        elif kind == NOMINAL:
            owner = graph.individuals[concept.count]
            merge(graph, node, owner.current(), join(why, owner.current_why()))
        elif kind == NOT_NOMINAL:
            self._name(concept.neg)
        elif kind == SELF:
            graph.add_edge(node, concept.role, node, why)
        elif kind == DATA:
            self._restrict(node, concept, why)

    def _universal(self, node: Node, concept: Concept, why: Why) -> None:
        """x : ∀S.C    R(x, y)    R ⊑ S
        ───────────────────────────
                   y : C
        """
        role, filler = concept.role, concept.filler
        for label, targets in node.edges.items():
            if role in label.supers:
                for target, edge_why in targets.items():
                    if target.alive and filler not in target.label:
                        self._graph.add(target, filler, join(why, edge_why))
        for some in node.somes:
            if role in some.role.supers:
                self._graph.schedule(node, UNEXPANDED)
                break

    def _existential(self, node: Node, concept: Concept, why: Why) -> None:
        """x : ∃R.{o}
        ──────────
          R(x, o)
        """
        if concept in node.expanded:
            return
        if concept.filler.kind == NOMINAL:
            owner = self._name(concept.filler)
            self._graph.add_edge(node, concept.role, owner.current(), join(why, owner.current_why()))
        else:
            self._graph.schedule(node, UNEXPANDED)

    def _name(self, nominal: Concept) -> Node:
        """See that an individual's node has its nominal, which a test may have made late."""
        owner = self._graph.individuals[nominal.count]
        self._graph.add(owner.current(), nominal, owner.current_why())
        return owner

    def _recount_around(self, node: Node, filler: Concept) -> None:
        for targets in node.edges.values():
            for neighbour in targets:
                if neighbour.alive:
                    for most in neighbour.mosts:
                        if most.filler is filler:
                            self._graph.recount(neighbour)

    def _restrict(self, node: Node, concept: Concept, why: Why) -> None:
        values = node.values
        values = concept.value_set() if values is None else values.intersect(concept.value_set())
        why = join(why, node.values_why)
        self._graph.set_values(node, values, why)
        if values.is_empty():
            self._graph.fail(why)
