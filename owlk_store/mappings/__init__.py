"""Conceptual models and databases as OWL-K ontologies."""
