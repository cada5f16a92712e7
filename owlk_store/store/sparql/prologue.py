"""The base and the prefixes in force at one place of a request."""

import re
from collections.abc import Mapping
from functools import cached_property, lru_cache
from typing import Final

import pyoxigraph
from pyoxigraph import NamedNode, QuerySolutions

from owlk_store.errors import InputError
from owlk_store.owl.names import Names
from owlk_store.owl.sizes import LONG_NAMESPACE, MAX_NAMESPACE
from owlk_store.store.sparql.errors import SparqlSyntaxError, placed
from owlk_store.store.sparql.lexing import IRI, PREFIX, SPACE, STRING
from owlk_store.store.sparql.limits import past_limit

_DECLARATION: Final = (
    rf"{SPACE}(?:(?i:PREFIX){SPACE}({PREFIX}){SPACE}({IRI})|(?i:BASE){SPACE}({IRI})"
    rf"|(?i:VERSION){SPACE}(?:{STRING}))"
)
_ONE: Final = re.compile(_DECLARATION)
_ALL: Final = re.compile(rf"((?:{_DECLARATION})*){SPACE}")


class Prologue:
    """Immutable, and compared by identity: it is a cheap key for what is cached about a request."""

    def __init__(self, prefixes: Mapping[str, str], base: str | None = None) -> None:
        self.prefixes = prefixes
        self.base = base
        self._labels = [(prefix + ":", prefix, iri) for prefix, iri in prefixes.items()]
        self._latest: tuple[str, Prologue] = "", self

    @cached_property
    def names(self) -> Names:
        """Writes IRIs with these prefixes."""
        return Names(dict(self.prefixes))

    def used_in(self, text: str) -> dict[str, str]:
        """The prefixes that the text may use. Oxigraph validates each one that it is given."""
        return {prefix: iri for label, prefix, iri in self._labels if label in text}

    def given(self, base: str | None, prefixes: Mapping[str, str] | None) -> "Prologue":
        """This prologue with the base and the prefixes that a caller gave, if any."""
        if base is None and not prefixes:
            return self
        return _given(self, base, tuple(prefixes.items()) if prefixes else ())

    def read(self, text: str, start: int = 0) -> tuple["Prologue", int]:
        """Take in the declarations at `start`. Return the result, and the offset of the next token."""
        declarations, prologue = self._latest
        # A program mostly sends the same declarations each time, and comparing beats matching.
        if declarations and text.startswith(declarations, start):
            match = _ALL.match(text, start + len(declarations))
            if match and not match[1]:
                return prologue, match.end()
        match = _ALL.match(text, start)
        assert match is not None
        if not match[1]:
            return self, match.end()
        try:
            prologue = _extended(self, match[1])
        except _LongDeclaration as long:
            raise past_limit(long.args[0], text, start + long.args[1]) from None
        except _BadDeclaration as bad:
            raise SparqlSyntaxError(bad.args[0], text, start + bad.args[1]) from None
        self._latest = match[1], prologue
        return prologue, match.end()

    def resolve(self, token: str) -> NamedNode:
        """The IRI that `<relative>` or `prefixed:name` stands for. Raises `SyntaxError`."""
        rows = pyoxigraph.Store().query(
            f"SELECT ?x {{ VALUES ?x {{ {token} }} }}", base_iri=self.base, prefixes=self.used_in(token)
        )
        assert isinstance(rows, QuerySolutions)
        iri: NamedNode = next(rows)[0]
        return iri

    def placed(self, error: SyntaxError, text: str, start: int, *, update: bool = False) -> SparqlSyntaxError:
        """The error that Oxigraph raised on the query, or the update operation, at `start` of `text`."""
        return placed(error, text, start, dict(self.prefixes), self.base, update=update)


class _BadDeclaration(Exception):
    """Carries the reason and the offset."""


class _LongDeclaration(_BadDeclaration):
    """One that is past the limit."""


@lru_cache(maxsize=64)
def _given(prologue: Prologue, base: str | None, prefixes: tuple[tuple[str, str], ...]) -> Prologue:
    for iri in [*(iri for _, iri in prefixes), *([] if base is None else [base])]:
        try:
            NamedNode(iri)
        except ValueError as error:
            raise InputError(f"the base or namespace {iri!r} is not an absolute IRI: {error}") from None
    return Prologue({**prologue.prefixes, **dict(prefixes)}, base)


@lru_cache(maxsize=256)
def _extended(prologue: Prologue, declarations: str) -> Prologue:
    prefixes, base = dict(prologue.prefixes), prologue.base
    offset = 0
    while match := _ONE.match(declarations, offset):
        offset = match.end()
        label, namespace, new_base = match.groups()
        if (token := namespace or new_base) is None:
            continue
        try:
            iri = Prologue({}, base).resolve(token).value
        except SyntaxError:
            raise _BadDeclaration(f"{token} is not a valid absolute IRI", offset - len(token)) from None
        if len(iri) > MAX_NAMESPACE:
            raise _LongDeclaration(LONG_NAMESPACE, offset - len(token))
        if label is None:
            base = iri
        else:
            prefixes[label[:-1]] = iri
    return Prologue(prefixes, base)
