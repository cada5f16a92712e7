"""The OWL 2 functional syntax, with SWRL's rules and OWL-K's keys.

`grammar` is a table, from which two parsers are built. `quick` reads texts. `plain` is the same grammar in
pyparsing: it says what is wrong with a text that `quick` stops at, and the tests hold the two together.
"""

from owlk_store.formats.functional.quick import MAX_NESTING
from owlk_store.formats.functional.reader import parse_functional, read_functional

__all__ = ["MAX_NESTING", "parse_functional", "read_functional"]
