"""From asserted triples, through the reasoner, to inferred ones."""

from owlk_store.inference.hierarchy import Hierarchy, classify
from owlk_store.inference.materialise import Inferences, infer

__all__ = ["Hierarchy", "Inferences", "classify", "infer"]
