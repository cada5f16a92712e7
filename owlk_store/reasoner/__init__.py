"""The reasoner for OWL 2 DL with keys. It works on the structural model and knows nothing of RDF."""

from owlk_store.reasoner.individuals.realisation import Realisation
from owlk_store.reasoner.reasoner import Reasoner
from owlk_store.reasoner.taxonomy import Taxonomy
from owlk_store.reasoner.unsupported import UnsupportedAxioms

__all__ = ["Realisation", "Reasoner", "Taxonomy", "UnsupportedAxioms"]
