"""Realisation: read one model, and put to the proof what it shows only by choice."""

from __future__ import annotations

from owlk_store.monitor import Monitor
from owlk_store.owl.values import Value
from owlk_store.reasoner.classification import classes_of
from owlk_store.reasoner.contexts import Context
from owlk_store.reasoner.crowd.part import Part
from owlk_store.reasoner.crowd.shortage import TooSmall
from owlk_store.reasoner.individuals.folding import fold
from owlk_store.reasoner.individuals.paths import connected_pairs
from owlk_store.reasoner.individuals.reading import certain_values, possible_values
from owlk_store.reasoner.individuals.realisation import Realisation
from owlk_store.reasoner.individuals.vertices import Vertices
from owlk_store.reasoner.normal.knowledge import Knowledge
from owlk_store.reasoner.normal.roles import in_order
from owlk_store.reasoner.normal.symbols import NOMINAL, SOME, Concept, Role
from owlk_store.reasoner.prover import Claim, Prover, is_certain
from owlk_store.reasoner.tableau.node import Node
from owlk_store.reasoner.tableau.successors import Successors


class Realiser:
    def __init__(
        self,
        knowledge: Knowledge,
        prover: Prover,
        part: Part | None,
        successors: Successors | None,
        monitor: Monitor,
    ) -> None:
        self._knowledge = knowledge
        self._concepts = knowledge.concepts
        self._prover = prover
        self._part = part
        self._successors = successors
        self._monitor = monitor
        if not prover.show_model():
            raise AssertionError("assertions that had a model have lost it")
        self._vertices = vertices = Vertices(prover.tableau, part, knowledge.facts.size)
        self._served = {node: [vertex] for vertex, node in vertices.nodes.items()}
        self._served.update(vertices.samples)
        self._types: dict[Node, list[Concept]] = {}
        self._values: dict[Node, dict[tuple[Role, Value], None]] = {}
        self._links: dict[Role, list[tuple[int, int]]] = {}
        self._same: dict[int, int] = {}
        self._claims: list[Claim] = []

    def run(self) -> Realisation:
        for node in self._served:
            self._read_types(node)
            self._read_values(node)
        self._read_links()
        for alike in self._vertices.alike.values():
            for place, vertex in enumerate(alike):
                self._claims += [
                    (self._vertices.nodes[vertex], self._concepts.nominal(each)) for each in alike[:place]
                ]
        for node, concept in self._prover.prove(list(dict.fromkeys(self._claims))):
            self._accept(node, concept)
        result = Realisation(self._knowledge.individuals)
        self._write_types(result)
        self._write_values(result)
        self._write_links(result)
        return result

    def _read_types(self, node: Node) -> None:
        types = self._types[node] = []
        for concept in dict.fromkeys(classes_of(node.current())):
            if is_certain(node, concept):
                types.append(concept)
            else:
                self._claims.append((node, concept))

    def _read_values(self, node: Node) -> None:
        known = self._values[node] = _with_supers(certain_values(node))
        keyed = len(self._prover.tableau.graph.keyed)
        for role, value in _with_supers(possible_values(node.current(), keyed)):
            if (role, value) not in known:
                self._claims.append((node, self._concepts.some(role, self._concepts.constant(value))))

    def _read_links(self) -> None:
        vertices, automata, size = self._vertices, self._knowledge.automata, self._knowledge.facts.size
        roles = list(self._knowledge.roles.objects.values())
        with_trees = any(not role.simple for role in roles)
        model = certain = vertices.web(self._successors, False, with_trees)
        if self._prover.tableau.search.depth():
            certain = vertices.web(self._successors, True, with_trees)
        if sum([not role.simple for role in roles]) > 1:
            for web in dict.fromkeys([model, certain]):
                fold(web, self._monitor)
        missing: list[int] = []
        doubtful: dict[Role, list[tuple[int, int]]] = {}  # the pairs of the model that may not be certain
        merged = len(vertices.alike) < len(vertices.nodes)
        for done, role in enumerate(roles):
            self._monitor.report("following properties", done, len(roles))
            mirror = self._mirror(role)
            if mirror is None:
                pairs = connected_pairs(certain, role, automata, self._monitor)
            else:
                pairs = [(target, source) for source, target in self._links[mirror]]
            self._links[role] = pairs
            if certain is model:
                continue
            if mirror is None:
                shown = connected_pairs(model, role, automata, self._monitor)
            else:
                shown = [(target, source) for source, target in doubtful[mirror]]
            known = set(pairs) if shown else set()
            if not merged:
                shown = [pair for pair in shown if pair not in known]
            doubtful[role] = shown
            for source, target in shown:
                for first in vertices.alike.get(source, [source]):
                    for second in vertices.alike.get(target, [target]):
                        if (first, second) in known or first >= size or second >= size:
                            continue
                        if first in vertices.nodes and second in vertices.nodes:
                            link = self._concepts.some(role, self._concepts.nominal(second))
                            self._claims.append((vertices.nodes[first], link))
                        else:
                            missing += [first, second]
        if missing:
            raise TooSmall(missing)

    def _mirror(self, role: Role) -> Role | None:
        """An inverse of the role whose pairs have been read."""
        for other in in_order(role.inverse.supers):
            if other in self._links and role.inverse in other.supers:
                return other
        return None

    def _accept(self, node: Node, concept: Concept) -> None:
        """File a proved claim. A defined class may have the very form of a claim of another kind."""
        vertex, role, filler = self._served[node][0], concept.role, concept.filler
        if concept.named:
            self._types[node].append(concept)
        if concept.kind == NOMINAL:
            other = self._vertices.of[concept.count]
            if other < self._same.get(vertex, vertex):
                self._same[vertex] = other
            elif vertex < self._same.get(other, other):
                self._same[other] = vertex
        elif concept.kind == SOME and role.name:
            if filler.constant is not None:
                self._values[node][role, filler.constant] = None
            elif filler.kind == NOMINAL:
                target = self._vertices.of[filler.count]
                self._links[role] = list(dict.fromkeys([*self._links[role], (vertex, target)]))

    def _members(self, vertex: int) -> list[int]:
        """The individuals of the ontology that a vertex is."""
        count = len(self._knowledge.individuals)
        return [each for each in self._vertices.members.get(vertex, [vertex]) if each < count]

    def _write_types(self, result: Realisation) -> None:
        names, part = self._knowledge.names, self._part
        if part is not None:
            by_context: dict[Context, list[str]] = {}
            for individual in range(len(result.individuals)):
                context = part.people.plan(part.people.leader[individual]).context
                types = by_context.get(context)
                if types is None:
                    types = by_context[context] = [
                        name for each in context.label if each.named for name in names[each]
                    ]
                result.types[individual] = types
        for node, vertices in self._served.items():
            types = [name for concept in dict.fromkeys(self._types[node]) for name in names[concept]]
            for vertex in vertices:
                for individual in self._members(vertex):
                    result.types[individual] = types
        groups: dict[int, list[int]] = {}
        for vertex in dict.fromkeys([*self._vertices.members, *self._same, *self._same.values()]):
            groups.setdefault(self._same.get(vertex, vertex), []).extend(self._members(vertex))
        result.same = [group for group in groups.values() if len(group) > 1]

    def _write_values(self, result: Realisation) -> None:
        found: dict[Role, dict[tuple[int, Value], None]] = {}
        vertex_of = self._vertices.of
        for role, table in {} if self._part is None else self._part.people.values.items():
            pairs = dict.fromkeys(
                [(vertex_of[each], value) for each, values in table.items() for value in values]
            )
            for sup in in_order(role.supers):
                if sup.name:
                    found.setdefault(sup, {}).update(pairs)
        for node, vertices in self._served.items():
            for role, value in self._values[node]:
                found.setdefault(role, {}).update(dict.fromkeys([(vertex, value) for vertex in vertices]))
        plain = self._is_plain()
        for role, pairs in found.items():
            result.add_values(
                role,
                list(pairs)
                if plain
                else [(each, value) for vertex, value in pairs for each in self._members(vertex)],
            )

    def _write_links(self, result: Realisation) -> None:
        count, plain = len(result.individuals), self._is_plain()
        for role, pairs in self._links.items():
            if plain:
                result.add_links(role, [pair for pair in pairs if pair[0] < count and pair[1] < count])
            else:
                spelt = [
                    (a, b)
                    for source, target in pairs
                    for a in self._members(source)
                    for b in self._members(target)
                ]
                result.add_links(role, spelt)

    def _is_plain(self) -> bool:
        """Whether each vertex is one individual of the ontology."""
        return not self._vertices.members and self._knowledge.facts.size == len(self._knowledge.individuals)


def _with_supers(values: list[tuple[Role, Value]]) -> dict[tuple[Role, Value], None]:
    return {(sup, value): None for role, value in values for sup in in_order(role.supers) if sup.name}
