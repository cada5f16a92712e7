"""The main loop of the tableau, which gives each rule its turn."""

from __future__ import annotations

from typing import final

from owlk_store.monitor import Monitor
from owlk_store.reasoner.normal.knowledge import Facts, Knowledge
from owlk_store.reasoner.normal.symbols import Concept
from owlk_store.reasoner.tableau.blocking import Blocking
from owlk_store.reasoner.tableau.counting import Counting
from owlk_store.reasoner.tableau.data_values import check_values
from owlk_store.reasoner.tableau.disjunctions import narrow
from owlk_store.reasoner.tableau.enumerations import count_pigeons
from owlk_store.reasoner.tableau.existentials import Existentials
from owlk_store.reasoner.tableau.graph import Graph
from owlk_store.reasoner.tableau.keys import Keys
from owlk_store.reasoner.tableau.learning import learn_models
from owlk_store.reasoner.tableau.merging import merge
from owlk_store.reasoner.tableau.node import CROWDED, UNCHECKED, UNEXPANDED, Node
from owlk_store.reasoner.tableau.propagation import Propagation
from owlk_store.reasoner.tableau.reasons import GIVEN
from owlk_store.reasoner.tableau.search import Search
from owlk_store.reasoner.tableau.successors import Successors


class OutOfPatience(Exception):
    """A search made more backjumps than it was allowed."""


@final
class Checkpoint:
    """A state of the tableau to return to."""

    def __init__(self, graph: Graph, search: Search, is_model: bool) -> None:
        self.mark = graph.mark()
        self.agenda = graph.agenda
        self.depth = search.depth()
        self.settled = len(graph.nodes) if is_model else 0


@final
class Tableau:
    def __init__(self, knowledge: Knowledge, successors: Successors | None, monitor: Monitor) -> None:
        self._monitor = monitor
        self._successors = successors
        self.graph = graph = Graph(knowledge)
        self.search = Search(graph)
        self.blocking = Blocking(graph, knowledge.keys)
        self.existentials = Existentials(graph, self.search, self.blocking, successors)
        self._propagation = Propagation(graph, monitor)
        self._counting = Counting(
            graph, self.search, None if successors is None else successors.arithmetic, monitor
        )
        self._keys = Keys(knowledge, graph, self.search, monitor)
        self._favourite: tuple[Node, Concept] | None = None
        self.patience = -1  # the backjumps that the next search may make; -1 for any number

    def solve(self, whole: bool = True) -> bool:
        """Search for a model. If there is none, `graph.clash` says which earlier choices are to blame.

        Unless `whole`, stop when the agenda is empty: the graph is then no model, but what it holds
        without a choice is entailed.
        """
        graph = self.graph
        steps = 0
        while True:
            steps += 1
            if steps & 63 == 0:
                self._monitor.check()
            if graph.clash is not None:
                if not self.search.backjump(graph.clash):
                    return False
                if self.search.backjumps > self.patience >= 0:
                    raise OutOfPatience
            elif self._deduce() or self._try_favourite() or self._keys.check_early():
                pass
            elif graph.agenda is not None:
                self._work_on(graph.agenda.node)
            elif not whole:
                return True
            elif not self.blocking.release() and not self._keys.enforce(self.blocking.blockers):
                if self._successors is not None:
                    learn_models(graph, self.blocking.blockers, self._successors)
                return True

    def _deduce(self) -> bool:
        """Take a step that needs no choice, if there is one."""
        graph = self.graph
        if graph.new_nodes:
            self._propagation.run()
        elif graph.to_count:
            node = graph.to_count.pop()
            if node.alive:
                self._counting.enforce(node, False)
        else:
            return False
        return True

    def _work_on(self, node: Node) -> None:
        """A node is finished before the next is begun, so a wrong choice is found soon after it is made."""
        graph = self.graph
        disjunction = node.next_disjunction() if node.alive else None
        if disjunction is not None:
            disjunct = narrow(graph, node, disjunction, True)
            if disjunct is None:
                graph.pass_disjunction(node, disjunction)
            elif not count_pigeons(graph, node, disjunction):
                self.search.try_concept(node, disjunct)
        elif node.alive and node.flags & CROWDED:
            self._counting.enforce(node, True)
        elif node.alive and node.flags & UNEXPANDED:
            self.existentials.expand(node)
        elif node.alive and node.flags & UNCHECKED:
            check_values(graph, node, self._monitor)
        elif graph.agenda is not None:
            graph.agenda = graph.agenda.rest

    def _try_favourite(self) -> bool:
        if self._favourite is None:
            return False
        node, concept = self._favourite[0].current(), self._favourite[1]
        if concept in node.label or concept.neg in node.label:
            return False
        self.search.try_concept(node, concept)
        return True

    def prefer(self, wishes: list[tuple[Node, Concept]]) -> None:
        """Make each concept true of its node if that can be done, and its negation if not.

        The first wish is the first choice, so if it fails, that is for no other choice's sake.
        """
        graph = self.graph
        for node, concept in reversed(wishes):
            graph.add(node.current(), graph.concepts.choice(concept), GIVEN)
        self._favourite = wishes[0] if wishes else None
        if len(wishes) > 1:
            # Wishes that get in each other's way can be far harder together than one by one.
            self.patience = 100 + 4 * (len(wishes) + len(graph.nodes))

    def load(self, facts: Facts, individuals: list[int]) -> bool:
        """Add assertions, and draw the conclusions that need no choice. False at a clash."""
        graph, nodes = self.graph, self.graph.individuals
        for individual in individuals:
            node = nodes[individual] = graph.new_node(None, False)
            nominal = graph.concepts.nominals.get(individual)
            if nominal is not None:
                graph.add(node, nominal, GIVEN)
        for alias, individual in facts.aliases:
            nodes[alias] = nodes[individual]
        for individual, some in facts.met:
            graph.mark_expanded(nodes[individual], some)
        for individual, concept in facts.types:
            graph.add(nodes[individual], concept, GIVEN)
        for individual, role, value in facts.values:
            graph.add(nodes[individual], graph.concepts.some(role, graph.concepts.constant(value)), GIVEN)
        for subject, role, target in facts.links:
            graph.add_edge(nodes[subject], role, nodes[target], GIVEN)
        for members in facts.different:
            group = graph.new_group()
            for individual in members:
                graph.add_to_group(nodes[individual], group, GIVEN)
        for members in facts.same:
            for individual in members[1:]:
                merge(graph, nodes[members[0]].current(), nodes[individual].current(), GIVEN)
        return self.settle()

    def settle(self) -> bool:
        """Draw the conclusions that need no choice, and leave the rest on the agenda. False at a clash."""
        while self.graph.clash is None and self._deduce():
            pass
        return self.graph.clash is None

    def checkpoint(self, is_model: bool) -> Checkpoint:
        return Checkpoint(self.graph, self.search, is_model)

    def rewind(self, checkpoint: Checkpoint) -> None:
        """Return to a checkpoint. The choices made before it stand."""
        graph = self.graph
        graph.undo(checkpoint.mark, checkpoint.agenda)
        graph.settled = checkpoint.settled
        graph.disturbed = checkpoint.settled == 0
        self.search.forget(checkpoint.depth)
        self.search.floor = checkpoint.depth
        self.blocking.forget()
        self._favourite = None
        self.patience = -1
        self.search.backjumps = 0
