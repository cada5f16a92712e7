"""How an ill-typed literal is reported.

This module stays interpreted: compiled by mypyc, an exception with attributes crashes the garbage collector.
"""

from owlk_store.errors import InputError
from owlk_store.owl.vocabulary import PREFIXES


class IllTypedLiteral(InputError):
    """A literal whose text is not a lexical form of its datatype, and so has no value."""

    def __init__(self, lexical: str, datatype: str, reason: str) -> None:
        super().__init__(lexical, datatype, reason)
        self.lexical = lexical
        self.datatype = datatype
        self.reason = reason

    def __str__(self) -> str:
        shown = self.lexical if len(self.lexical) <= 80 else self.lexical[:77] + "..."
        return f'"{shown}" is not a valid {short_name(self.datatype)}: {self.reason}'


def short_name(iri: str) -> str:
    """A datatype or facet as messages name it."""
    for prefix, namespace in PREFIXES.items():
        if iri.startswith(namespace):
            return f"{prefix}:{iri[len(namespace) :]}"
    return f"<{iri}>"
