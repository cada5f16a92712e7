"""Which changes may break a constraint that spans sites. Any other is accepted without asking them."""

from collections.abc import Iterable
from typing import Final

from pyoxigraph import NamedNode, Quad, Store

from owlk_store.constraints.change import Change
from owlk_store.constraints.sites.address import Address
from owlk_store.constraints.sites.axioms import fetch_axioms
from owlk_store.constraints.sites.federation import Federation
from owlk_store.constraints.sites.globe import Globe, plain
from owlk_store.constraints.terms import OWN, TYPE, VOCABULARIES
from owlk_store.monitor import Monitor
from owlk_store.owl.vocabulary import RDFS, XSD

_SCHEMA: Final = (*VOCABULARIES, XSD, OWN)
_REMARKS: Final = {RDFS + name for name in ("label", "comment", "seeAlso", "isDefinedBy")}


def watched_terms(store: Store, urls: Iterable[str], monitor: Monitor) -> frozenset[str]:
    """The IRIs of the classes and properties that bear on a constraint, by the axioms of all sites."""
    federation = Federation(store, map(Address, urls), monitor)
    fetch_axioms(federation)
    return Globe(federation, plain).constraints.terms


def may_break(changes: Iterable[Change], watched: frozenset[str] | None) -> bool:
    """None is for a store that has not read its sites' axioms."""
    quads = (quad for change in changes for each in (change.added, change.removed) for quad in each)
    return watched is None or any(_is_watched(quad, watched) for quad in quads)


def _is_watched(quad: Quad, watched: frozenset[str]) -> bool:
    """Whether a triple has one of these terms, or may be part of an axiom, a key or a rule."""
    name = quad.predicate
    if name.value in watched:
        return True
    if name == TYPE:
        if type(quad.object) is not NamedNode or quad.object.value in watched:
            return True
        name = quad.object
    return name.value.startswith(_SCHEMA) and name.value not in _REMARKS
