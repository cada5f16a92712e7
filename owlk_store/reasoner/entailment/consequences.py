"""Decides entailment by reducing it to inconsistency."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import islice
from typing import Final

from owlk_store.errors import UndecidedError
from owlk_store.monitor import Monitor
from owlk_store.owl import model as m
from owlk_store.reasoner.entailment.batch import answer_together
from owlk_store.reasoner.entailment.claims import NOTHING, WITHOUT_MEANING, claims_of
from owlk_store.reasoner.entailment.counterexamples import counterexample
from owlk_store.reasoner.entailment.keys import SHARED_VALUE, key_follows
from owlk_store.reasoner.entailment.parts import anonymous_in
from owlk_store.reasoner.entailment.patterns import (
    Pattern,
    connected,
    presence,
    substituted,
    without_equalities,
)
from owlk_store.reasoner.individuals.realisation import Realisation
from owlk_store.reasoner.reasoner import Reasoner
from owlk_store.reasoner.unsupported import UnsupportedAxioms

#: From this many claims on, a classification or realisation is taken to cost less than a run for each.
TOGETHER: Final = 8
#: How many choices of individuals are tried for anonymous individuals that form no tree.
MAX_BINDINGS: Final = 200

_NO_TREE: Final = (
    "its blank nodes form a cycle, must differ, or stand inside a class expression, and no individuals "
    "of the premise were found to fit them; give one of them a name"
)


def entails_axiom(axioms: Sequence[m.Axiom], conclusion: m.Axiom, monitor: Monitor | None = None) -> bool:
    """Is the conclusion true in every model of the axioms? Its anonymous individuals are existential."""
    return not Consequences(axioms, monitor).missing([conclusion])


class Consequences:
    """What follows from one premise. `reasoner` is one over that premise, if the caller has it.

    `together` is the least number of claims that share a run. With None each gets its own, even a told
    one: the slow twin that the tests compare with.
    """

    def __init__(
        self,
        premise: Sequence[m.Axiom],
        monitor: Monitor | None = None,
        reasoner: Reasoner | None = None,
        *,
        together: int | None = TOGETHER,
    ) -> None:
        self._premise = premise
        self._monitor = monitor or Monitor()
        self._given = reasoner
        self._together = together
        self._told = set() if together is None else set(premise)
        self._verdicts: dict[m.Axiom, bool] = {}
        #: Those of all the runs so far, in order.
        self.warnings: dict[str, None] = {}

    def missing(self, conclusion: Iterable[m.Axiom]) -> list[m.Axiom]:
        """The axioms that do not follow. Those that share anonymous individuals stand or fall together."""
        axioms = [axiom for axiom in dict.fromkeys(conclusion) if not isinstance(axiom, WITHOUT_MEANING)]
        variables = {axiom: found for axiom in axioms if (found := anonymous_in(axiom))}
        groups = [[axiom] for axiom in axioms if axiom not in variables] + connected(variables)
        groups = [group for group in groups if not self._told.issuperset(group)]
        goals = [_goals(group) if group[0] in variables else group for group in groups]
        if self._together is not None:
            self._prepare([goal for some in goals for goal in some], self._together)
        missing: list[m.Axiom] = []
        undecided: list[tuple[m.Axiom, str]] = []
        for done, group in enumerate(groups):
            self._monitor.report("checking the conclusion", done, len(groups))
            try:
                if not all(
                    self._matches(g) if isinstance(g, Pattern) else self.follows(g) for g in goals[done]
                ):
                    missing += group
            except UnsupportedAxioms as error:
                if self._reasoner.is_consistent():  # which raises if the fault is the premise's
                    undecided += [(axiom, error.axioms[0][1]) for axiom in group]
        if undecided:
            raise UnsupportedAxioms(undecided)
        return missing

    def follows(self, axiom: m.Axiom) -> bool:
        """Here an anonymous individual is the premise's own of that name."""
        return axiom in self._told or all(self._holds(claim) for claim in claims_of(axiom))

    @cached_property
    def _reasoner(self) -> Reasoner:
        return self._given or Reasoner(self._premise, self._monitor)

    @cached_property
    def _facts(self) -> Realisation:
        return self._reasoner.realise()

    def _extended(self, axioms: list[m.Axiom]) -> Reasoner:
        reasoner = Reasoner([*self._premise, *axioms], self._monitor)
        self.warnings |= {text: None for text in reasoner.warnings if f"<{SHARED_VALUE}>" not in text}
        return reasoner

    def _refutes(self, axioms: list[m.Axiom]) -> bool:
        return not self._extended(axioms).is_consistent()

    def _prepare(self, goals: Sequence[Pattern | m.Axiom], least: int) -> None:
        claims: dict[m.Axiom, None] = {}
        for goal in goals:
            found = map(presence, goal.trees) if isinstance(goal, Pattern) else claims_of(goal)
            claims |= {claim: None for claim in found if claim is not None}
        unknown = [claim for claim in claims if claim not in self._told and claim not in self._verdicts]
        if len(unknown) < least:
            return
        if not self._reasoner.is_consistent():
            self._verdicts |= dict.fromkeys(unknown, True)
            return
        try:
            self._verdicts |= answer_together(unknown, self._reasoner, self._extended, least)
        except UnsupportedAxioms:
            return  # A run for each claim finds the one at fault.
        except UndecidedError:
            self._monitor.check()  # Unless time is up, the hard case may be one that no claim needs.

    def _holds(self, claim: m.Axiom) -> bool:
        if claim in self._told:
            return True
        if claim not in self._verdicts:
            if isinstance(claim, m.HasKey | m.ICAssertion):
                self._verdicts[claim] = key_follows(claim, self._premise, self._refutes, self._monitor)
            else:
                self._verdicts[claim] = self._refutes(counterexample(claim))
        return self._verdicts[claim]

    def _is_inhabited(self, tree: m.ClassExpression) -> bool:
        claim = presence(tree)
        return self._refutes([m.SubClassOf(tree, NOTHING)]) if claim is None else self._holds(claim)

    def _matches(self, pattern: Pattern) -> bool:
        """A tree is decided as a class. Of any other shape, a spanning tree can say no, and a match yes."""
        fault: UnsupportedAxioms | None = None
        try:
            if not all(self._is_inhabited(tree) for tree in pattern.trees):
                return False
            if pattern.exact:
                return True
        except UnsupportedAxioms as error:
            fault = error
        if not self._reasoner.is_consistent():
            return True
        for binding in islice(pattern.bindings(self._facts, self._monitor), MAX_BINDINGS):
            if all(self.follows(substituted(axiom, binding)) for axiom in pattern.axioms):
                return True
        raise fault or UnsupportedAxioms([(pattern.axioms[0], _NO_TREE)])


def _goals(axioms: list[m.Axiom]) -> list[Pattern | m.Axiom]:
    """What is left to show of axioms that share anonymous individuals, once equal ones are written alike."""
    variables = {axiom: anonymous_in(axiom) for axiom in without_equalities(axioms)}
    return [Pattern(group) if variables[group[0]] else group[0] for group in connected(variables)]
