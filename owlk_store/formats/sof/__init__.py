"""The Structured Ontology Format (Knowledge Web report, chapter 3), extended to OWL 2 and keys.

`yaml_tree` and `json_tree` turn a text into the strings, collections and maps of `tree`, which `reader` reads
by the tables of `vocabulary`. `layout` goes the other way, for `writer`. Expressions are Manchester syntax.
"""
