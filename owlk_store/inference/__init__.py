"""From asserted triples, through the reasoner, to inferred ones."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from owlk_store.inference.entailment import Entailment, entails
    from owlk_store.inference.explanation import Explanation, explain
    from owlk_store.inference.hierarchy import Hierarchy, classify
    from owlk_store.inference.materialise import Inferences, infer

__all__ = ["Entailment", "Explanation", "Hierarchy", "Inferences", "classify", "entails", "explain", "infer"]

_HOMES = {
    "entailment": ("Entailment", "entails"),
    "explanation": ("Explanation", "explain"),
    "hierarchy": ("Hierarchy", "classify"),
    "materialise": ("Inferences", "infer"),
}


def __getattr__(name: str) -> object:
    """Import on first use, so that a command pays only for what it runs."""
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{home}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
