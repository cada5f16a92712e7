"""Axioms to triples: the W3C's "OWL 2 Mapping to RDF Graphs", with OWL-K's keys and SWRL's rules."""

from owlk_store.owl.to_rdf.writer import ontology_quads, ontology_triples

__all__ = ["ontology_quads", "ontology_triples"]
