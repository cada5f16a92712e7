"""Normalisation, as a list of passes over the axioms."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from owlk_store.errors import TimeLimitError, UndecidedError
from owlk_store.monitor import Monitor
from owlk_store.owl import model, vocabulary
from owlk_store.owl.values import is_known_datatype
from owlk_store.reasoner.normal.absorption import Absorption
from owlk_store.reasoner.normal.class_axioms import ClassAxioms
from owlk_store.reasoner.normal.data_ranges import DataTranslator
from owlk_store.reasoner.normal.definitions import lazy_definitions
from owlk_store.reasoner.normal.knowledge import Knowledge
from owlk_store.reasoner.normal.role_axioms import ROLE_AXIOMS, RoleAxioms
from owlk_store.reasoner.normal.symbols import ATOM, NONE
from owlk_store.reasoner.normal.translation import Translator
from owlk_store.reasoner.normal.untyped_dates import UntypedDates
from owlk_store.reasoner.unsupported import UnsupportedAxioms

_ASSERTIONS = (
    model.ClassAssertion,
    model.ObjectPropertyAssertion,
    model.DataPropertyAssertion,
    model.NegativeObjectPropertyAssertion,
    model.NegativeDataPropertyAssertion,
    model.SameIndividual,
    model.DifferentIndividuals,
)
_ANNOTATIONS = (
    model.AnnotationAssertion,
    model.SubAnnotationPropertyOf,
    model.AnnotationPropertyDomain,
    model.AnnotationPropertyRange,
)


def normalise(axioms: Iterable[model.Axiom], monitor: Monitor) -> Knowledge:
    """Raises `UnsupportedAxioms` if any axiom is outside OWL 2 DL with keys."""
    return _Normaliser(monitor).run(axioms)


class _Normaliser:
    def __init__(self, monitor: Monitor) -> None:
        self._monitor = monitor
        self._knowledge = knowledge = Knowledge()
        self._datatypes: dict[str, model.DataRange] = {}
        self._data = DataTranslator(knowledge.concepts, self._datatypes)
        self._translator = Translator(knowledge.concepts, knowledge.roles, self._data)
        self._absorption = Absorption(knowledge.concepts, knowledge.roles, knowledge.unfolding)
        self._class_axioms = ClassAxioms(knowledge, self._translator, self._absorption)
        self._spoke = knowledge.roles.fresh("", False)
        self._unsupported: list[tuple[model.Axiom, str]] = []

    def run(self, axioms: Iterable[model.Axiom]) -> Knowledge:
        knowledge = self._knowledge
        groups = self._sort(axioms)
        self._roles(groups["roles"])
        self._each(groups["datatypes"], self._define_datatype)
        self._data.untyped_dates = UntypedDates(groups["classes"])
        self._each(self._unfold_definitions(groups["classes"]), self._class_axioms.add)
        self._data.untyped_dates = None
        knowledge.facts_matter = bool(knowledge.concepts.nominals) or any(
            not key.named_only for key in knowledge.keys
        )
        self._each(groups["declarations"], self._declare)
        self._each(groups["assertions"], self._assert)
        if self._unsupported:
            raise UnsupportedAxioms(self._unsupported)
        knowledge.individuals = self._translator.individuals
        knowledge.facts.size = len(knowledge.individuals)
        self._built_in_roles()
        self._named_individuals()
        self._name_classes()
        knowledge.roles.close_ranges()
        knowledge.warnings = self._data.warnings()
        return knowledge

    def _sort(self, axioms: Iterable[model.Axiom]) -> dict[str, list[model.Axiom]]:
        kinds = ("roles", "datatypes", "classes", "declarations", "assertions", "annotations")
        groups: dict[str, list[model.Axiom]] = {kind: [] for kind in kinds}
        by_type: dict[type, list[model.Axiom]] = {
            model.Declaration: groups["declarations"],
            model.DatatypeDefinition: groups["datatypes"],
        }
        for types, kind in (
            (ROLE_AXIOMS, "roles"),
            (_ASSERTIONS, "assertions"),
            (_ANNOTATIONS, "annotations"),
        ):
            by_type.update(dict.fromkeys(types, groups[kind]))
        rest = groups["classes"]
        for axiom in axioms:
            by_type.get(type(axiom), rest).append(axiom)
        return groups

    def _each(self, axioms: list[model.Axiom], handle: Callable[[model.Axiom], None]) -> None:
        for index, axiom in enumerate(axioms):
            if index & 1023 == 0:
                self._monitor.check()
            try:
                handle(axiom)
            except TimeLimitError:
                raise
            except UndecidedError as error:
                self._unsupported.append((axiom, str(error)))

    def _roles(self, axioms: list[model.Axiom]) -> None:
        roles = self._knowledge.roles
        reader = RoleAxioms(self._translator)
        self._each(axioms, reader.add)
        # Everything has a spoke to one hub, so out along one and back along another reaches everything.
        roles.add_chain([self._spoke, self._spoke.inverse], self._translator.universal)
        roles.close()
        for axiom, expression in reader.need_simple:
            try:
                self._translator.simple_role(expression)
            except UndecidedError as error:
                self._unsupported.append((axiom, str(error)))
        irregular = self._knowledge.automata.irregular()
        if irregular:
            reason = "the chain is not regular: its property depends on itself through it"
            found = [(axiom, reason) for axiom, role in reader.chains if role in irregular]
            raise UnsupportedAxioms(self._unsupported + found)

    def _define_datatype(self, axiom: model.Axiom) -> None:
        assert isinstance(axiom, model.DatatypeDefinition)
        if is_known_datatype(axiom.datatype.iri):
            raise UndecidedError("a built-in datatype cannot be defined again")
        if self._datatypes.setdefault(axiom.datatype.iri, axiom.range) != axiom.range:
            raise UndecidedError("OWL 2 DL allows one definition for a datatype")

    def _unfold_definitions(self, axioms: list[model.Axiom]) -> list[model.Axiom]:
        """Replace the lazily unfolded classes, and return the axioms that remain."""
        done: set[int] = set()
        for name, expression, axiom in lazy_definitions(axioms):
            try:
                self._translator.classes[name] = self._translator.concept(expression)
            except UndecidedError:
                continue  # It stays among the axioms, and is reported with them.
            done.add(id(axiom))
        return [axiom for axiom in axioms if id(axiom) not in done] if done else axioms

    def _declare(self, axiom: model.Axiom) -> None:
        assert isinstance(axiom, model.Declaration)
        entity = axiom.entity
        if isinstance(entity, model.Class):
            self._translator.named_class(entity.iri)
        elif isinstance(entity, model.NamedIndividual):
            self._translator.individual(entity)
        elif isinstance(entity, (model.ObjectProperty, model.DataProperty)) and entity.iri not in (
            vocabulary.TOP_OBJECT_PROPERTY,
            vocabulary.TOP_DATA_PROPERTY,
        ):
            self._translator.role(entity)

    def _assert(self, axiom: model.Axiom) -> None:
        translator, facts, concepts = self._translator, self._knowledge.facts, self._knowledge.concepts
        if isinstance(axiom, model.ObjectPropertyAssertion):
            subject, role = translator.individual(axiom.subject), translator.role(axiom.property)
            facts.links.append((subject, role, translator.individual(axiom.object)))
        elif isinstance(axiom, model.DataPropertyAssertion):
            subject, role = translator.individual(axiom.subject), translator.role(axiom.property)
            facts.values.append((subject, role, self._data.value(axiom.value)))
        elif isinstance(axiom, model.ClassAssertion):
            facts.types.append((translator.individual(axiom.individual), translator.concept(axiom.type)))
        elif isinstance(axiom, model.NegativeObjectPropertyAssertion):
            never = concepts.only(translator.role(axiom.property), translator.nominal(axiom.object).neg)
            facts.types.append((translator.individual(axiom.subject), never))
        elif isinstance(axiom, model.NegativeDataPropertyAssertion):
            never = concepts.only(translator.role(axiom.property), self._data.constant(axiom.value).neg)
            facts.types.append((translator.individual(axiom.subject), never))
        elif isinstance(axiom, model.SameIndividual):
            facts.same.append([translator.individual(each) for each in axiom.individuals])
        elif isinstance(axiom, model.DifferentIndividuals):
            facts.different.append([translator.individual(each) for each in axiom.individuals])

    def _built_in_roles(self) -> None:
        knowledge, concepts = self._knowledge, self._knowledge.concepts
        for empty in (
            knowledge.roles.objects.get(vocabulary.BOTTOM_OBJECT_PROPERTY),
            knowledge.roles.data.get(vocabulary.BOTTOM_DATA_PROPERTY),
        ):
            if empty is not None:
                self._absorption.include(concepts.top, concepts.only(empty, concepts.bottom))
        if self._translator.universal_used:
            concepts.top.imply(concepts.some(self._spoke, concepts.nominal(knowledge.facts.size)))
            knowledge.facts.size += 1
            knowledge.facts_matter = True

    def _named_individuals(self) -> None:
        """owl:hasKey sees named individuals only, and each path of a non-simple role to one as an edge."""
        knowledge, concepts = self._knowledge, self._knowledge.concepts
        if not any(key.named_only for key in knowledge.keys):
            return
        for number, individual in enumerate(knowledge.individuals):
            if isinstance(individual, model.NamedIndividual):
                knowledge.facts.types.append((number, knowledge.is_named))
                for role, shortcut in self._class_axioms.shortcuts.items():
                    edge = concepts.some(shortcut, concepts.nominal(number))
                    knowledge.facts.types.append((number, concepts.only(role.inverse, edge)))

    def _name_classes(self) -> None:
        knowledge = self._knowledge
        for iri, concept in self._translator.classes.items():
            if iri in (vocabulary.THING, vocabulary.NOTHING):
                continue
            knowledge.classes[iri] = concept
            knowledge.names.setdefault(concept, []).append(iri)
            if not concept.named and concept.kind != ATOM:
                trigger = self._absorption.trigger(concept)
                if trigger.hints is NONE:
                    trigger.hints = []
                trigger.hints.append(concept)
            concept.named = True
