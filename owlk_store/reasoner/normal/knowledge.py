"""An ontology in normal form. Its class axioms have become the rules that concepts carry."""

from __future__ import annotations

from owlk_store.owl import model
from owlk_store.owl.values import Value
from owlk_store.reasoner.normal.automata import Automata
from owlk_store.reasoner.normal.concepts import Concepts
from owlk_store.reasoner.normal.roles import Roles
from owlk_store.reasoner.normal.symbols import Concept, Role
from owlk_store.reasoner.normal.unfolding import Unfolding


class Key:
    """A key. The rules put `marker` on each instance that has a value for every role."""

    def __init__(self, axiom: model.Axiom, marker: Concept, roles: list[Role], named_only: bool) -> None:
        self.axiom = axiom
        self.marker = marker
        self.objects = [role for role in roles if not role.is_data]
        self.data = [role for role in roles if role.is_data]
        self.named_only = named_only  # owl:hasKey


class Facts:
    """The assertions. An individual is a number below `size`."""

    def __init__(self) -> None:
        self.size = 0
        self.types: list[tuple[int, Concept]] = []
        self.links: list[tuple[int, Role, int]] = []
        self.values: list[tuple[int, Role, Value]] = []
        self.same: list[list[int]] = []
        self.different: list[list[int]] = []
        # Only where the facts are part of larger ones:
        self.aliases: list[tuple[int, int]] = []  # an individual, and another that stands for it
        self.met: list[tuple[int, Concept]] = []  # existentials that are met outside the part


class Knowledge:
    def __init__(self) -> None:
        self.concepts = Concepts()
        self.roles = Roles()
        self.automata = Automata(self.roles)
        self.unfolding = Unfolding(self.concepts, self.automata)
        self.keys: list[Key] = []
        self.facts = Facts()
        self.individuals: list[model.Individual] = []  # those of the ontology; `facts` may have one more
        self.classes: dict[str, Concept] = {}  # without owl:Thing and owl:Nothing
        self.names: dict[Concept, list[str]] = {}
        self.is_named = self.concepts.atom()  # on the named individuals, if an owl:hasKey asks
        self.facts_matter = False  # through nominals or keys, assertions can change what classes mean
        self.warnings: list[str] = []
