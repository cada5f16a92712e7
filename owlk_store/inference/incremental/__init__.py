"""Bringing inferences up to date after a change, by reasoning about the individuals that it can affect."""

from importlib import import_module
from typing import TYPE_CHECKING

from owlk_store.inference.incremental.source import NEW, OLD, Changes, NotLocal, Source

if TYPE_CHECKING:
    from owlk_store.inference.incremental.follower import Aspect, Difference, Follower
    from owlk_store.inference.incremental.footing import Footing, footing_of

__all__ = [
    "NEW",
    "OLD",
    "Aspect",
    "Changes",
    "Difference",
    "Follower",
    "Footing",
    "NotLocal",
    "Source",
    "footing_of",
]

_HOMES = {"follower": ("Aspect", "Difference", "Follower"), "footing": ("Footing", "footing_of")}


def __getattr__(name: str) -> object:
    """Import on first use: a change to annotations needs no reasoner."""
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{home}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
