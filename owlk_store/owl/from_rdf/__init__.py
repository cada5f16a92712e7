"""Triples to axioms: the W3C's "OWL 2 Mapping to RDF Graphs", read backwards, with OWL-K's keys."""

from owlk_store.owl.from_rdf.expressions import MAX_DEPTH, MAX_SIZE
from owlk_store.owl.from_rdf.reader import read_ontology
from owlk_store.owl.from_rdf.reading import Reading, Resource, Skipped

__all__ = ["MAX_DEPTH", "MAX_SIZE", "Reading", "Resource", "Skipped", "read_ontology"]
