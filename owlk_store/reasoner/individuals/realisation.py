"""All that is entailed about the individuals of an ontology."""

from __future__ import annotations

from owlk_store.owl import model
from owlk_store.owl.values import Value
from owlk_store.reasoner.normal.data_ranges import ILL_TYPED
from owlk_store.reasoner.normal.symbols import Role


class Realisation:
    """An individual is its index in `individuals`. Asserted facts are here too, and each fact is spelt
    out for all who are the same.
    """

    def __init__(self, individuals: list[model.Individual]) -> None:
        self.individuals = individuals
        self.types: list[list[str]] = [[]] * len(individuals)  # the lists are shared
        self.same: list[list[int]] = []
        self.links: dict[str, list[tuple[int, int]]] = {}
        self.values: dict[str, list[tuple[int, Value]]] = {}

    def add_links(self, role: Role, pairs: list[tuple[int, int]]) -> None:
        if pairs:
            self.links[role.name] = pairs

    def add_values(self, role: Role, pairs: list[tuple[int, Value]]) -> None:
        """An ill-typed literal has no value, and so none to pass on."""
        pairs = [
            pair for pair in pairs if not (isinstance(pair[1], tuple) and pair[1][0].startswith(ILL_TYPED))
        ]
        if pairs:
            self.values[role.name] = pairs
