"""The reasoner's face to the rest of the package."""

from __future__ import annotations

from collections.abc import Iterable

from owlk_store.errors import InconsistentError
from owlk_store.monitor import Monitor
from owlk_store.owl.model import Axiom
from owlk_store.reasoner.classification import classify_classes, classify_properties
from owlk_store.reasoner.individuals.by_tableau import TableauRealiser
from owlk_store.reasoner.individuals.realisation import Realisation
from owlk_store.reasoner.normal.knowledge import Facts
from owlk_store.reasoner.normal.normalisation import normalise
from owlk_store.reasoner.prover import Prover, Question
from owlk_store.reasoner.saturation import Saturation
from owlk_store.reasoner.tableau.successors import Successors
from owlk_store.reasoner.taxonomy import Taxonomy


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
        self._saturation = None if plain else Saturation(self._knowledge, self._monitor)
        self._successors = None if self._saturation is None else Successors(self._saturation)
        self._with_facts: Prover | None = None
        self._without_facts: Prover | None = None
        self._consistent: bool | None = None
        self.warnings = self._knowledge.warnings

    def is_consistent(self) -> bool:
        if self._consistent is None:
            if self._knowledge.facts.size:
                self._consistent = self._facts_prover().find_model()
            else:
                question = Question([], lambda _: [], [])
                self._class_prover().answer(question)
                self._consistent = bool(question.satisfiable)
        return self._consistent

    def classify(self) -> Taxonomy:
        self._require_consistency()
        return classify_classes(self._knowledge, self._saturation, self._class_prover, self._monitor)

    def classify_object_properties(self) -> Taxonomy:
        self._require_consistency()
        return classify_properties(self._knowledge, False, self._class_prover(), self._monitor)

    def classify_data_properties(self) -> Taxonomy:
        self._require_consistency()
        return classify_properties(self._knowledge, True, self._class_prover(), self._monitor)

    def realise(self) -> Realisation:
        self._require_consistency()
        result = Realisation(self._knowledge.individuals)
        if result.individuals:
            TableauRealiser(self._knowledge, self._facts_prover(), self._successors, self._monitor).run(
                result
            )
        return result

    def _require_consistency(self) -> None:
        if not self.is_consistent():
            raise InconsistentError("the ontology is inconsistent, so it entails everything")

    def _facts_prover(self) -> Prover:
        if self._with_facts is None:
            facts = self._knowledge.facts
            individuals = list(range(facts.size))
            self._with_facts = Prover(self._knowledge, facts, individuals, self._successors, self._monitor)
        return self._with_facts

    def _class_prover(self) -> Prover:
        """Without nominals and keys, a model of a class and one of the assertions can stand side by side."""
        if self._knowledge.facts_matter:
            return self._facts_prover()
        if self._without_facts is None:
            self._without_facts = Prover(self._knowledge, Facts(), [], self._successors, self._monitor)
        return self._without_facts
