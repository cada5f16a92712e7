"""All of a graph as an ontology, for the syntaxes that hold axioms and not triples.

`owl.from_rdf` finds the axioms. This adds what the reasoner has no use for: the annotations of the
ontology, of axioms and of annotations, and SWRL's rules. It lists every triple that fits nowhere.
"""

from owlk_store.formats.structure.reader import structure_of

__all__ = ["structure_of"]
