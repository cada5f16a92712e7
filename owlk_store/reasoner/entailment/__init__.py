"""Whether axioms follow from others, under the OWL 2 Direct Semantics with keys."""

from owlk_store.reasoner.entailment.consequences import Consequences, entails_axiom

__all__ = ["Consequences", "entails_axiom"]
