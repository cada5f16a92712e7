"""The abstract syntax of OWL 1, with OWL-K's `ICAssertion` (Nguyen 2008, section 4.3).

`grammar` is a table. `plain` makes a pyparsing parser of it, and `quick` one for long or deep texts. Both
give a tree, which `building` turns into axioms. This file imports nothing, as `signature` is always loaded.
"""
