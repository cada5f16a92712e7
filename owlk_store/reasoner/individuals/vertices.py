"""The individuals as vertices of a web, whether the tableau has them or the deduction has settled them."""

from __future__ import annotations

from owlk_store.reasoner.crowd.part import Part
from owlk_store.reasoner.individuals.reading import Reading
from owlk_store.reasoner.individuals.web import Web
from owlk_store.reasoner.tableau.engine import Tableau
from owlk_store.reasoner.tableau.node import Node
from owlk_store.reasoner.tableau.successors import Successors


class Vertices:
    """Individuals that are certainly the same are one vertex, numbered as one of them."""

    def __init__(self, tableau: Tableau, part: Part | None, size: int) -> None:
        self._tableau = tableau
        self._part = part
        self._size = size
        self.nodes: dict[int, Node] = {}  # the vertices that have a node of their own
        self.samples: dict[Node, list[int]] = {}  # the vertices that share one
        first: dict[Node, int] = {}
        own = tableau.graph.individuals
        self.of = list(range(size)) if part is None else list(part.people.leader)
        for individual in range(size) if part is None else part.stands_for:
            if part is None or individual in part.present:
                node = own[individual].certain()
                self.nodes[first.setdefault(node, individual)] = node
            else:
                self.samples[own[individual]] = part.stands_for[individual]
        self.members: dict[int, list[int]] = {}  # of the vertices that are more than one individual
        for individual, leader in enumerate(self.of):
            if leader in own and own[leader] not in self.samples:
                self.of[individual] = first[own[leader].certain()]
            if self.of[individual] != individual:
                self.members.setdefault(self.of[individual], [self.of[individual]]).append(individual)
        self.alike: dict[int, list[int]] = {}  # the vertices that this model makes one, by the first
        self._in_model: dict[Node, int] = {}
        for vertex, node in self.nodes.items():
            self.alike.setdefault(self._in_model.setdefault(node.current(), vertex), []).append(vertex)
        self._certainly = first

    def web(self, successors: Successors | None, certain: bool, with_trees: bool) -> Web:
        numbers = dict(self._certainly if certain else self._in_model)
        numbers.update({node: vertices[0] for node, vertices in self.samples.items()})
        web = Reading(self._tableau, successors, certain, with_trees, numbers, self._size).web
        part = self._part
        if part is None:
            return web
        for vertices in self.samples.values() if with_trees else []:
            web.trees.update(dict.fromkeys(vertices, web.trees[vertices[0]]))
        for role, pairs in list(web.edges.items()) if self.samples else []:
            for source, _ in list(pairs):
                if source < self._size and source not in self.nodes:
                    web.edges[role] += [(vertex, vertex) for vertex in part.stands_for[source][1:]]
        place = list(self.of)
        for first, alike in self.alike.items() if not certain else []:
            for vertex in alike[1:]:
                for individual in self.members.get(vertex, [vertex]):
                    place[individual] = first
        moved = bool(self.members) or place != self.of
        for role, pairs in part.people.edges.items():
            web.edges.setdefault(role, []).extend(
                [(place[a], place[b]) for a, b in pairs] if moved else pairs
            )
        for leader in part.people.leaders() if with_trees else []:
            if place[leader] not in web.trees:
                web.trees[place[leader]] = web.shape_of(part.people.plan(leader).context)
        return web
