"""From asserted triples, through the reasoner, to inferred ones."""

from owlk_store.inference.entailment import Entailment, entails
from owlk_store.inference.hierarchy import Hierarchy, classify
from owlk_store.inference.materialise import Inferences, infer

__all__ = ["Entailment", "Hierarchy", "Inferences", "classify", "entails", "infer"]
