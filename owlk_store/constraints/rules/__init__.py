"""Closed-world rules: their SPARQL, the check of a whole store, and their part in the guard."""
