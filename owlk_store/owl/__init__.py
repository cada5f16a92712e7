"""The OWL-K structural model, datatype values, and the mapping to and from triples."""
