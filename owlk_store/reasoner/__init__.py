"""The reasoner for OWL 2 DL with keys. It works on the structural model and knows nothing of RDF."""
