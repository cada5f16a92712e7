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
    def __init__(self, schema: Knowledge | None = None) -> None:
        """With a `schema`, it shares all with that but the assertions."""
        self.concepts: Concepts = schema.concepts if schema else Concepts()
        self.roles: Roles = schema.roles if schema else Roles()
        self.automata: Automata = schema.automata if schema else Automata(self.roles)
        self.unfolding: Unfolding = schema.unfolding if schema else Unfolding(self.concepts, self.automata)
        self.keys: list[Key] = schema.keys if schema else []
        #: Without owl:Thing and owl:Nothing.
        self.classes: dict[str, Concept] = schema.classes if schema else {}
        self.names: dict[Concept, list[str]] = schema.names if schema else {}
        #: On the named individuals, if an owl:hasKey asks.
        self.is_named: Concept = schema.is_named if schema else self.concepts.atom()
        #: Through nominals or keys, assertions can change what classes mean.
        self.facts_matter: bool = schema.facts_matter if schema else False
        self.facts = Facts()
        self.individuals: list[model.Individual] = []  # those of the ontology; `facts` may have one more
        self.warnings: list[str] = []

    def about(self, facts: Facts, individuals: list[model.Individual]) -> Knowledge:
        other = Knowledge(self)
        other.facts, other.individuals = facts, individuals
        return other
