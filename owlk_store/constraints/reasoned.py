"""What the guard takes from the reasoner."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any, Protocol

from pyoxigraph import Triple

from owlk_store.constraints.implied.facts import Facts, by_predicate
from owlk_store.constraints.terms import TYPE


class Inferred(Protocol):
    """Entailments of one state, made without the keys, so that a key never excuses itself."""

    @property
    def triples(self) -> Iterable[Triple]: ...

    @property
    def members(self) -> Mapping[Any, Collection[Any]]:
        """The instances of each of `Guard.reasoned_terms`."""


def with_inferences(facts: Facts, inferences: Inferred) -> Facts:
    typed = (Triple(each, TYPE, concept) for concept, found in inferences.members.items() for each in found)
    return facts.whole().changed(by_predicate([*inferences.triples, *typed]))
