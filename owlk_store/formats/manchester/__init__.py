"""The Manchester syntax, with the extensions of the OWL API, SWRL's rules and OWL-K's keys.

The text alone does not tell a class from a datatype, or one kind of property from another. So it is first
parsed into a `tree` that has no kinds, by `quick`. `plain` is the same grammar in pyparsing: it says what is
wrong with a text that `quick` stops at, and the tests hold the two together. Then `kinds` works out what each
name is, and `expressions`, `rules` and `frames` build the axioms.
"""
