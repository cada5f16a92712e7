"""As much of SPARQL's syntax as the store must see. Oxigraph does the parsing proper and the evaluation."""
