"""The reasoner's face to the rest of the package."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, TypeVar

from owlk_store.errors import InconsistentError
from owlk_store.monitor import Monitor
from owlk_store.owl.model import Axiom, Individual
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

if TYPE_CHECKING:
    from owlk_store.reasoner.incremental import Influence, Survey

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
        self.knowledge = normalise(axioms, self._monitor)
        self._saturation: Saturation | None = None
        self._successors: Successors | None = None
        if not plain:
            self._saturation = saturation = Saturation(self.knowledge, self._monitor)
            self._successors = Successors(saturation, Arithmetic(self.knowledge, saturation, self._monitor))
        self._influence: Influence | None = None
        self.warnings = self.knowledge.warnings
        self._forget_facts()

    def _forget_facts(self) -> None:
        self._deduction: Deduction | None = None
        self._audit: Audit | None = None
        self._part: Part | None = None  # None: the tableau has all the individuals
        self._with_facts: Prover | None = None
        self._without_facts: Prover | None = None
        self._consistent: bool | None = None

    def about(self, facts: Facts, individuals: list[Individual]) -> Reasoner:
        """A reasoner for other assertions. It shares the schema, and all that is known of it."""
        other = Reasoner.__new__(Reasoner)
        vars(other).update(vars(self))
        other.knowledge = self.knowledge.about(facts, individuals)
        other._forget_facts()
        return other

    def influence(self) -> Influence:
        if self._influence is None:
            from owlk_store.reasoner.incremental import Influence

            assert self._saturation is not None
            self._influence = Influence(self.knowledge, self._saturation, self._monitor)
        return self._influence

    def survey(self) -> Survey | None:
        """None if the assertions clash without any choice."""
        from owlk_store.reasoner.incremental import Survey

        deduction = self._deduced(True)
        return (
            None
            if deduction is None or self._audit is None
            else Survey(deduction, self._audit, self.influence())
        )

    def is_consistent(self) -> bool:
        if self._consistent is None:
            if not self.knowledge.facts.size:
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
            lambda: classify_classes(self.knowledge, self._saturation, self._class_prover, self._monitor)
        )

    def classify_object_properties(self) -> Taxonomy:
        return self._answer(
            lambda: classify_properties(self.knowledge, False, self._class_prover(), self._monitor)
        )

    def classify_data_properties(self) -> Taxonomy:
        return self._answer(
            lambda: classify_properties(self.knowledge, True, self._class_prover(), self._monitor)
        )

    def realise(self) -> Realisation:
        return self._answer(
            lambda: Realiser(
                self.knowledge, self._facts_prover(), self._part, self._successors, self._monitor
            ).run()
        )

    def _answer(self, work: Callable[[], T]) -> T:
        if not self.is_consistent():
            raise InconsistentError("the ontology is inconsistent, so it entails everything")
        return self._refining(work)

    def _deduce(self) -> bool:
        """Reason by groups of look-alikes, to leave the tableau only a part. False at a clash."""
        deduction = self._deduced(False)
        if deduction is not None:
            if self._audit is None:
                return False
            self._use(Part(deduction, self._audit, self._audit.tangled, 0))
        return True

    def _deduced(self, patient: bool) -> Deduction | None:
        """None if the individuals are too unlike to gain by it, unless `patient`. A clash gets no audit."""
        if self._deduction is None and self._saturation is not None:
            deduction = Deduction(self.knowledge, self._saturation, self._monitor)
            if deduction.run(patient):
                self._deduction = deduction
                self._audit = None if deduction.clash else Audit(deduction, self._monitor)
        return self._deduction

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
            knowledge, part = self.knowledge, self._part
            facts = knowledge.facts if part is None else part.facts
            individuals = list(range(facts.size) if part is None else part.stands_for)
            self._with_facts = prover = Prover(knowledge, facts, individuals, self._successors, self._monitor)
            if part is not None:
                prover.inspect = Boundary(part, prover.tableau.graph).check
        return self._with_facts

    def _class_prover(self) -> Prover:
        """Without nominals and keys, a model of a class and one of the assertions can stand side by side."""
        if self.knowledge.facts_matter:
            return self._facts_prover()
        if self._without_facts is None:
            self._without_facts = Prover(self.knowledge, Facts(), [], self._successors, self._monitor)
        return self._without_facts
