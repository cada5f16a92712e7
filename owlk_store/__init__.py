"""A triplestore that guards keys, reasons over OWL 2 DL, and answers SPARQL."""
