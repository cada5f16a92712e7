"""The reasoner's face to the rest of the package."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TypeVar

from owlk_store.errors import InconsistentError
from owlk_store.monitor import Monitor
from owlk_store.owl.model import Axiom
from owlk_store.reasoner.classification import classify_classes, classify_properties
from owlk_store.reasoner.crowd.audit import Audit
from owlk_store.reasoner.crowd.boundary import Boundary
from owlk_store.reasoner.crowd.deduction import Deduction
from owlk_store.reasoner.crowd.part import Part
from owlk_store.reasoner.crowd.shortage import TooSmall
from owlk_store.reasoner.individuals.realisation import Realisation
from owlk_store.reasoner.individuals.realiser import Realiser
from owlk_store.reasoner.normal.knowledge import Facts
from owlk_store.reasoner.normal.normalisation import normalise
from owlk_store.reasoner.prover import Prover, Question
from owlk_store.reasoner.saturation import Saturation
from owlk_store.reasoner.tableau.arithmetic import Arithmetic
from owlk_store.reasoner.tableau.successors import Successors
from owlk_store.reasoner.taxonomy import Taxonomy

T = TypeVar("T")


class Reasoner:
    """Answers for one fixed set of axioms.

    Making one raises `UnsupportedAxioms` if an axiom is outside OWL 2 DL with keys. With `plain`, the
    tableau works alone, without the saturation or any cache: the slow twin that the tests compare with.
    """

    def __init__(
        self, axioms: Iterable[Axiom], monitor: Monitor | None = None, *, plain: bool = False
    ) -> None:
        self._monitor = monitor or Monitor()
        self._knowledge = normalise(axioms, self._monitor)
        self._saturation: Saturation | None = None
        self._successors: Successors | None = None
        if not plain:
            self._saturation = saturation = Saturation(self._knowledge, self._monitor)
            self._successors = Successors(saturation, Arithmetic(self._knowledge, saturation, self._monitor))
        self._part: Part | None = None  # None: the tableau has all the individuals
        self._with_facts: Prover | None = None
        self._without_facts: Prover | None = None
        self._consistent: bool | None = None
        self.warnings = self._knowledge.warnings

    def is_consistent(self) -> bool:
        if self._consistent is None:
            if not self._knowledge.facts.size:
                question = Question([], lambda _: [], [])
                self._class_prover().answer(question)
                self._consistent = bool(question.satisfiable)
            else:
                self._consistent = self._deduce() and self._refining(
                    lambda: self._facts_prover().find_model()
                )
        return self._consistent

    def classify(self) -> Taxonomy:
        return self._answer(
            lambda: classify_classes(self._knowledge, self._saturation, self._class_prover, self._monitor)
        )

    def classify_object_properties(self) -> Taxonomy:
        return self._answer(
            lambda: classify_properties(self._knowledge, False, self._class_prover(), self._monitor)
        )

    def classify_data_properties(self) -> Taxonomy:
        return self._answer(
            lambda: classify_properties(self._knowledge, True, self._class_prover(), self._monitor)
        )

    def realise(self) -> Realisation:
        return self._answer(
            lambda: Realiser(
                self._knowledge, self._facts_prover(), self._part, self._successors, self._monitor
            ).run()
        )

    def _answer(self, work: Callable[[], T]) -> T:
        if not self.is_consistent():
            raise InconsistentError("the ontology is inconsistent, so it entails everything")
        return self._refining(work)

    def _deduce(self) -> bool:
        """Reason by groups of look-alikes, to leave the tableau only a part. False at a clash."""
        if self._saturation is not None:
            deduction = Deduction(self._knowledge, self._saturation, self._monitor)
            if deduction.run():
                if deduction.clash:
                    return False
                audit = Audit(deduction, self._monitor)
                self._use(Part(deduction, audit, audit.tangled, 0))
        return True

    def _use(self, part: Part) -> None:
        self._part = part if part.is_worthwhile() else None
        self._with_facts = None

    def _refining(self, work: Callable[[], T]) -> T:
        while True:
            try:
                return work()
            except TooSmall as shortage:
                assert self._part is not None
                self._use(self._part.enlarged(shortage.individuals))

    def _facts_prover(self) -> Prover:
        if self._with_facts is None:
            knowledge, part = self._knowledge, self._part
            facts = knowledge.facts if part is None else part.facts
            individuals = list(range(facts.size) if part is None else part.stands_for)
            self._with_facts = prover = Prover(knowledge, facts, individuals, self._successors, self._monitor)
            if part is not None:
                prover.inspect = Boundary(part, prover.tableau.graph).check
        return self._with_facts

    def _class_prover(self) -> Prover:
        """Without nominals and keys, a model of a class and one of the assertions can stand side by side."""
        if self._knowledge.facts_matter:
            return self._facts_prover()
        if self._without_facts is None:
            self._without_facts = Prover(self._knowledge, Facts(), [], self._successors, self._monitor)
        return self._without_facts
