"""Entailment by counter-models: what holds in one model is a *claim* until another refutes it.

One run of the tableau tries to make all open claims false at once. Those that come out false are
refuted, and those that come out true without a choice are entailed.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from owlk_store.monitor import Monitor
from owlk_store.reasoner.normal.knowledge import Facts, Knowledge
from owlk_store.reasoner.normal.symbols import ATOM, Concept
from owlk_store.reasoner.tableau.engine import Checkpoint, OutOfPatience, Tableau
from owlk_store.reasoner.tableau.node import Node
from owlk_store.reasoner.tableau.reasons import GIVEN
from owlk_store.reasoner.tableau.successors import Successors

Claim = tuple[Node, Concept]

#: How many individuals the first local attempt at a proof looks at, and for how many claims none is made.
FIRST_REACH: Final = 8
FEW_CLAIMS: Final = 4

MAX_AT_ONCE: Final = 1 << 30


class Question:
    """What else is true of everything that has the concepts `given`?

    `suggest` lists the claims that a model of them makes, from its node. `claims` are those known beforehand.
    """

    def __init__(
        self, given: list[Concept], suggest: Callable[[Node], list[Concept]], claims: list[Concept]
    ) -> None:
        self.given = given
        self.suggest = suggest
        self.claims = claims
        self.satisfiable: bool | None = None
        self.entailed: list[Concept] = []

    def is_open(self) -> bool:
        return self.satisfiable is None or bool(self.claims)


class Prover:
    """A tableau over some assertions, or none."""

    def __init__(
        self,
        knowledge: Knowledge,
        facts: Facts,
        individuals: list[int],
        successors: Successors | None,
        monitor: Monitor,
    ) -> None:
        self.tableau = tableau = Tableau(knowledge, successors, monitor)
        self._monitor = monitor
        self._consistent = tableau.load(facts, individuals)
        self._ground = tableau.checkpoint(False)  # the assertions, with no choice made
        self._model: Checkpoint | None = None
        self.inspect: Callable[[], None] | None = None  # sees each model first, and may raise
        self._at_once = MAX_AT_ONCE  # how many claims the next run takes on

    def find_model(self) -> bool:
        """Leave a model of the assertions in the graph. False if there is none."""
        tableau = self.tableau
        if self._model is None and self._consistent:
            tableau.rewind(self._ground)
            tableau.existentials.reuse_models = False  # Paths are read off this model, and need its trees.
            self._consistent = self._search(True)
            tableau.existentials.reuse_models = True
            if self._consistent:
                self._model = tableau.checkpoint(True)
        if self._model is not None:
            tableau.rewind(self._model)
            tableau.graph.model_mark = self._model.mark
        return self._consistent

    def show_model(self) -> bool:
        """Like `find_model`, and work out all that is blocked in it, so that it can be read."""
        tableau = self.tableau
        found = self.find_model()
        tableau.graph.disturbed = True
        tableau.blocking.release()
        return found

    def start_afresh(self) -> None:
        self._model = None
        self.tableau.graph.model_mark = -1
        self.tableau.rewind(self._ground)

    def _search(self, whole: bool) -> bool:
        found = self.tableau.solve(whole)
        if found and whole and self.inspect is not None:
            self.inspect()
        return found

    def _solve(self, claims: list[Claim], whole: bool) -> bool:
        """Search with as many of the claims false as can be managed, the first one above all."""
        tableau = self.tableau
        if not claims:
            return self._search(whole)
        if not tableau.settle():
            return False
        start = tableau.checkpoint(False)
        start.settled = 0 if tableau.graph.disturbed else tableau.graph.settled
        while True:
            tableau.prefer([(node, concept.neg) for node, concept in claims[: self._at_once]])
            try:
                found = self._search(whole)
            except OutOfPatience:
                self._at_once = max(1, min(self._at_once, len(claims)) // 8)
                tableau.rewind(start)
            else:
                self._at_once = min(2 * self._at_once, MAX_AT_ONCE)
                return found

    # Questions about concepts

    def answer_quickly(self, question: Question) -> None:
        """Work on top of the model of the assertions. That leaves open what depends on its choices."""
        progress = True
        while progress and question.is_open():
            self.find_model()
            progress = self._attempt(question, True)

    def answer(self, question: Question) -> None:
        """Finish a question. The assertions are searched anew for each run, as far as it needs."""
        while question.is_open():
            if self._ground.agenda is not None:
                self.start_afresh()
                self.tableau.graph.agenda = None
                self._attempt(question, False)
            if question.is_open():
                self.start_afresh()
                self._attempt(question, True)

    def refute_together(self, questions: list[Question]) -> None:
        """Drop the claims that one model of many questions refutes, to search the assertions once for all.

        Nothing is proved here: what holds of one subject may be due to another's being there.
        """
        if self._ground.agenda is None:
            return
        while True:
            questions = [each for each in questions if each.satisfiable and each.claims]
            if len(questions) <= FEW_CLAIMS:
                return
            before = sum([len(each.claims) for each in questions])
            self._refute_in_one_model(questions)
            self.start_afresh()
            if before - sum([len(each.claims) for each in questions]) <= FEW_CLAIMS:
                return

    def _refute_in_one_model(self, questions: list[Question]) -> None:
        self.start_afresh()
        nodes = [self._subject(each) for each in questions]
        self.tableau.prefer(
            [(node, claim.neg) for node, each in zip(nodes, questions, strict=True) for claim in each.claims]
        )
        try:
            if not self._search(True):
                return
        except OutOfPatience:
            return
        for node, each in zip(nodes, questions, strict=True):
            each.claims = [claim for claim in each.claims if not _is_false(node.current(), claim)]

    def _subject(self, question: Question) -> Node:
        graph = self.tableau.graph
        node = graph.new_node(None, False)
        for concept in question.given + question.entailed:
            graph.add(node, concept, GIVEN)
        return node

    def _attempt(self, question: Question, whole: bool) -> bool:
        """One run of the tableau. False if it settled nothing."""
        self._monitor.check()
        graph = self.tableau.graph
        node = self._subject(question)
        if not self._solve([(node, claim) for claim in question.claims], whole):
            if graph.clash is None or graph.clash.level > 0:
                return False
            question.satisfiable = False
            question.claims = []
            return True
        claims, before = question.claims, len(question.claims)
        if whole and question.satisfiable is None:
            question.satisfiable = True
            claims, before = list(dict.fromkeys(claims + question.suggest(node.current()))), -1
        proved, still_open = _sift([(node, claim) for claim in claims], whole)
        question.entailed += [claim for _, claim in proved]
        question.claims = [claim for _, claim in still_open]
        return len(question.claims) != before

    # Claims about individuals

    def prove(self, claims: list[Claim]) -> list[Claim]:
        """Those of the claims that the assertions entail."""
        entailed: list[Claim] = []
        reach = FIRST_REACH
        while claims:
            before = len(claims)
            self._monitor.report("checking what only some models show", len(entailed), len(entailed) + before)
            self.start_afresh()
            proved, claims = self._refute(claims, True)
            self._assume(proved)
            entailed += proved
            if len(claims) > FEW_CLAIMS and reach < len(self.tableau.graph.individuals):
                proved, claims = self._prove_locally(claims, reach)
                self._assume(proved)
                entailed += proved
                reach *= 4
        return entailed

    def _prove_locally(self, claims: list[Claim], reach: int) -> tuple[list[Claim], list[Claim]]:
        """Most proofs need only the individuals near by, and so cost the same in data of any size."""
        graph = self.tableau.graph
        proved: list[Claim] = []
        still_open: list[Claim] = []
        for claim in claims:
            self._monitor.check()
            self.start_afresh()
            graph.agenda = None
            for node in reversed(_nearest(claim[0].current(), reach)):
                graph.schedule(node, 0)
            found, rest = self._refute([claim], False)
            proved += found
            still_open += rest
        return proved, still_open

    def _refute(self, claims: list[Claim], whole: bool) -> tuple[list[Claim], list[Claim]]:
        if not self._solve(claims, whole):
            raise AssertionError("assertions that had a model have lost it")
        return _sift(claims, whole)

    def _assume(self, proved: list[Claim]) -> None:
        """Add entailed facts to the assertions, so that no later run has to find them again."""
        self.start_afresh()
        for node, concept in proved:
            self.tableau.graph.add(node.current(), concept, GIVEN)
        self.tableau.settle()
        self._ground = self.tableau.checkpoint(False)


def _nearest(start: Node, count: int) -> list[Node]:
    found = {start: None}
    order = [start]
    for node in order:
        for targets in node.edges.values():
            for target in targets:
                if len(order) >= count:
                    return order
                if target.alive and target not in found:
                    found[target] = None
                    order.append(target)
    return order


def is_certain(node: Node, concept: Concept) -> bool:
    """Whether the graph shows, without any choice, that the node has the concept."""
    while True:
        why = node.label.get(concept)
        if why is not None and why.level == 0:
            return True
        if node.merged is None or node.merge_why.level > 0:
            return False
        node = node.merged


def _sift(claims: list[Claim], is_model: bool) -> tuple[list[Claim], list[Claim]]:
    """The claims that the graph proves, and those that it neither proves nor refutes."""
    proved: list[Claim] = []
    still_open: list[Claim] = []
    for claim in claims:
        node, concept = claim
        if is_certain(node, concept):
            proved.append(claim)
        elif not (is_model and _is_false(node.current(), concept)):
            still_open.append(claim)
    return proved, still_open


def _is_false(node: Node, concept: Concept) -> bool:
    return concept not in node.label if concept.kind == ATOM else concept.neg in node.label
