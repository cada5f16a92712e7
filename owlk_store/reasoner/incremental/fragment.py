"""A schema that is normalised once, and small sets of assertions to go with it."""

from __future__ import annotations

from typing import Final

from owlk_store.owl import model
from owlk_store.owl.values import Value
from owlk_store.owl.vocabulary import NOTHING, THING
from owlk_store.reasoner.normal.data_ranges import DataTranslator
from owlk_store.reasoner.normal.knowledge import Facts
from owlk_store.reasoner.normal.symbols import Concept, Role
from owlk_store.reasoner.reasoner import Reasoner

#: Each fragment leaves a little in the caches. After this many individuals it is time to start anew.
LIFETIME: Final = 500_000


class Terminology:
    """`reasoner` has the schema, with any assertions that take more than one triple to state."""

    def __init__(self, reasoner: Reasoner) -> None:
        self.reasoner = reasoner
        self.knowledge = knowledge = reasoner.knowledge
        self.influence = reasoner.influence()
        self.obstacle = self.influence.obstacle()
        self.routes = [] if self.obstacle else self.influence.routes()
        self.served = 0
        individuals = knowledge.individuals
        self.types: dict[model.Individual, list[Concept]] = {one: [] for one in individuals}
        self.apart: dict[model.Individual, list[int]] = {}  # the sets of different individuals that it is in
        self.nominals: dict[int, Concept] = {}
        self.nominees: list[model.Individual] = []
        if self.obstacle:
            return
        for number, concept in knowledge.facts.types:
            if concept is not knowledge.is_named:
                self.types[individuals[number]].append(concept)
        for group, members in enumerate(knowledge.facts.different):
            for number in members:
                self.apart.setdefault(individuals[number], []).append(group)
        # A nominal holds the number of its individual, so those come first in every fragment.
        for number, nominal in knowledge.concepts.nominals.items():
            nominal.count = nominal.neg.count = len(self.nominees)
            self.nominals[nominal.count] = nominal
            self.nominees.append(individuals[number])

    def concept(self, iri: str) -> Concept | None:
        concepts = self.knowledge.concepts
        built_in = {THING: concepts.top, NOTHING: concepts.bottom}
        return built_in.get(iri) or self.knowledge.classes.get(iri)

    def role(self, iri: str, is_data: bool) -> Role | None:
        return (self.knowledge.roles.data if is_data else self.knowledge.roles.objects).get(iri)

    def values(self) -> DataTranslator:
        """Reads literals, and gathers the warnings about them."""
        return DataTranslator(self.knowledge.concepts, {})

    def is_worn(self) -> bool:
        return self.served > LIFETIME


class Fragment:
    """Assertions about `individuals`, which start with the terminology's `nominees`, by their numbers."""

    def __init__(self, terminology: Terminology, individuals: list[model.Individual]) -> None:
        self._terminology = terminology
        self._individuals = individuals
        self._facts = facts = Facts()
        facts.size = len(individuals)
        terminology.served += facts.size
        knowledge = terminology.knowledge
        needs_names = any(key.named_only for key in knowledge.keys)
        groups: dict[int, list[int]] = {}
        for number, individual in enumerate(individuals):
            if needs_names and isinstance(individual, model.NamedIndividual):
                facts.types.append((number, knowledge.is_named))
            if individual in terminology.types:
                facts.types += [(number, concept) for concept in terminology.types[individual]]
                for group in terminology.apart.get(individual, []):
                    groups.setdefault(group, []).append(number)
        facts.different = [members for members in groups.values() if len(members) > 1]

    def add_type(self, individual: int, concept: Concept) -> None:
        self._facts.types.append((individual, concept))

    def add_domains(self, individual: int, role: Role) -> None:
        """What follows from an edge that is left out."""
        for concept in role.inverse.ranges:
            self._facts.types.append((individual, concept))

    def add_link(self, source: int, role: Role, target: int) -> None:
        self._facts.links.append((source, role, target))

    def add_value(self, individual: int, role: Role, value: Value) -> None:
        self._facts.values.append((individual, role, value))

    def add_pair(self, first: int, second: int, same: bool) -> None:
        (self._facts.same if same else self._facts.different).append([first, second])

    def reasoner(self) -> Reasoner:
        """It is good until one is made for other individuals."""
        terminology = self._terminology
        terminology.knowledge.concepts.nominals = dict(terminology.nominals)
        return terminology.reasoner.about(self._facts, self._individuals)
