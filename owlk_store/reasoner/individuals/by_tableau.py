"""Realisation by the tableau: read one model, and put to the proof what it shows only by choice."""

from __future__ import annotations

from owlk_store.monitor import Monitor
from owlk_store.owl.values import Value
from owlk_store.reasoner.classification import classes_of
from owlk_store.reasoner.individuals.paths import connected_pairs
from owlk_store.reasoner.individuals.reading import Reading, certain_values, possible_values
from owlk_store.reasoner.individuals.realisation import Realisation
from owlk_store.reasoner.normal.knowledge import Knowledge
from owlk_store.reasoner.normal.roles import in_order
from owlk_store.reasoner.normal.symbols import NOMINAL, SOME, Concept, Role
from owlk_store.reasoner.prover import Claim, Prover, is_certain
from owlk_store.reasoner.tableau.node import Node
from owlk_store.reasoner.tableau.successors import Successors


class TableauRealiser:
    """Individuals that are certainly the same share a node, and are handled as one."""

    def __init__(
        self, knowledge: Knowledge, prover: Prover, successors: Successors | None, monitor: Monitor
    ) -> None:
        self._knowledge = knowledge
        self._concepts = knowledge.concepts
        self._prover = prover
        self._successors = successors
        self._monitor = monitor
        self._members: dict[Node, list[int]] = {}
        self._alike: dict[int, list[Node]] = {}  # by the index of the node that they are in the model
        self._types: dict[Node, list[Concept]] = {}
        self._links: dict[Role, list[tuple[int, int]]] = {}  # between the indexes of nodes
        self._values: dict[Node, dict[tuple[Role, Value], None]] = {}
        self._claims: list[Claim] = []

    def run(self, result: Realisation) -> None:
        self._prover.find_plain_model()
        nodes = self._prover.tableau.graph.individuals
        for individual, node in nodes.items():
            if individual < len(result.individuals):
                self._members.setdefault(node.certain(), []).append(individual)
        for node in self._members:
            self._alike.setdefault(node.current().index, []).append(node)
            self._read_types(node)
            self._read_values(node)
        self._read_links()
        same: dict[Node, Node] = {}
        for alike in self._alike.values():
            self._claims += [
                (node, self._nominal(other)) for at, node in enumerate(alike) for other in alike[:at]
            ]
        by_individual = {members[0]: node for node, members in self._members.items()}
        for node, concept in self._prover.prove(self._claims):
            if concept.kind == NOMINAL and concept.count in by_individual:
                other = by_individual[concept.count]
                if other.index < same.get(node, node).index:
                    same[node] = other
            self._accept(node, concept, by_individual)
        self._write(result, same)

    def _nominal(self, node: Node) -> Concept:
        return self._concepts.nominal(self._members[node][0])

    def _read_types(self, node: Node) -> None:
        types = self._types[node] = []
        for concept in dict.fromkeys(classes_of(node.current())):
            if is_certain(node, concept):
                types.append(concept)
            else:
                self._claims.append((node, concept))

    def _read_values(self, node: Node) -> None:
        known = self._values[node] = _with_supers(certain_values(node))
        for role, value in _with_supers(
            possible_values(node.current(), len(self._prover.tableau.graph.keyed))
        ):
            if (role, value) not in known:
                self._claims.append((node, self._concepts.some(role, self._concepts.constant(value))))

    def _read_links(self) -> None:
        tableau, automata = self._prover.tableau, self._knowledge.automata
        roles = list(self._knowledge.roles.objects.values())
        with_trees = any(not role.simple for role in roles)
        model = Reading(tableau, self._successors, False, with_trees).web
        certain = (
            Reading(tableau, self._successors, True, with_trees).web if tableau.search.depth() else model
        )
        for done, role in enumerate(roles):
            self._monitor.report("following properties", done, len(roles))
            pairs = self._links[role] = connected_pairs(certain, role, automata, self._monitor)
            if certain is model:
                continue
            known = set(pairs)
            for source, target in connected_pairs(model, role, automata, self._monitor):
                for first in self._alike.get(source, []):
                    for second in self._alike.get(target, []):
                        if (first.index, second.index) not in known:
                            self._claims.append((first, self._concepts.some(role, self._nominal(second))))

    def _accept(self, node: Node, concept: Concept, by_individual: dict[int, Node]) -> None:
        """File a proved claim. A defined class may have the very form of a claim of another kind."""
        if concept.named:
            self._types[node].append(concept)
        role, filler = concept.role, concept.filler
        if concept.kind == SOME and role.name:
            if filler.constant is not None:
                self._values[node][role, filler.constant] = None
            elif filler.kind == NOMINAL and filler.count in by_individual:
                self._links[role].append((node.index, by_individual[filler.count].index))

    def _write(self, result: Realisation, same: dict[Node, Node]) -> None:
        names = self._knowledge.names
        groups: dict[Node, list[int]] = {}
        for node, members in self._members.items():
            groups.setdefault(same.get(node, node), []).extend(members)
            types = [name for concept in dict.fromkeys(self._types[node]) for name in names[concept]]
            for individual in members:
                result.types[individual] = types
                for role, value in self._values[node]:
                    result.add_value(individual, role, value)
        result.same += [group for group in groups.values() if len(group) > 1]
        by_index = {node.index: members for node, members in self._members.items()}
        for role, pairs in self._links.items():
            result.add_links(
                role,
                [
                    (first, second)
                    for source, target in dict.fromkeys(pairs)
                    for first in by_index.get(source, [])
                    for second in by_index.get(target, [])
                ],
            )


def _with_supers(values: list[tuple[Role, Value]]) -> dict[tuple[Role, Value], None]:
    return {(sup, value): None for role, value in values for sup in in_order(role.supers) if sup.name}
