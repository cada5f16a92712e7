"""Minimal sets of axioms that entail a conclusion, found by asking the reasoner about subsets."""

from owlk_store.reasoner.explanation.search import Justification, justify

__all__ = ["Justification", "justify"]
