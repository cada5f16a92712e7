"""Oxigraph's syntax errors, said with their place in the request that the user wrote."""

import re
from collections.abc import Container
from typing import Final

from owlk_store.errors import InputError
from owlk_store.store.sparql.lexing import tokens

_PLACE: Final = re.compile(r"error at (\d+):(\d+): (.*)", re.DOTALL)
_CHARACTER_CLASS: Final = re.compile(r"\[(?:'(?:\\.|[^'])+'|[^\]'])*\]")
_SCHEME: Final = re.compile(r"<[a-zA-Z][a-zA-Z0-9+.\-]*:")
_SHOWN: Final = 60


class SparqlSyntaxError(InputError, SyntaxError):
    """A query or update that is not SPARQL. `line` and `column` count from 1."""

    def __init__(self, reason: str, text: str, offset: int) -> None:
        start = text.rfind("\n", 0, offset) + 1
        self.line = text.count("\n", 0, offset) + 1
        self.column = offset - start + 1
        before = text[max(start, offset - _SHOWN) : offset]
        after = text[offset : offset + _SHOWN].partition("\n")[0]
        shown = "".join(c if c.isprintable() else " " for c in before + after).rstrip()
        self._message = f"syntax error at line {self.line}, column {self.column}: {reason}"
        if shown:
            self._message += f"\n  {shown}\n  {' ' * len(before)}^"
        super().__init__(self._message)

    def __str__(self) -> str:
        return self._message


def placed(
    error: SyntaxError, text: str, start: int, prefixes: Container[str], base: str | None, lead: str = ""
) -> SparqlSyntaxError:
    """The error that Oxigraph raised on `lead` followed by a part of `text` that begins at `start`."""
    match = _PLACE.match(str(error))
    if match is None:
        return SparqlSyntaxError(str(error), text, start)
    lines = (lead + text[start:]).split("\n")[: int(match[1]) - 1]
    offset = sum(len(line) + 1 for line in lines) + int(match[2]) - 1
    offset = min(start + max(0, offset - len(lead)), len(text))
    # Oxigraph reports the farthest place that it tried, which for a bad name lies past the name.
    for kind, token, at, _ in tokens(text, start):
        if at > offset:
            break
        if kind == "name" and (prefix := token.partition(":")[0]) != "_" and prefix not in prefixes:
            return SparqlSyntaxError(f"the prefix {prefix}: is not declared", text, at)
        if kind == "iri" and base is None and not _SCHEME.match(token) and not {*"&?()"} & {*token}:
            return SparqlSyntaxError(f"{token} is a relative IRI, and there is no BASE", text, at)
    return SparqlSyntaxError(_readable(match[3], offset >= len(text.rstrip())), text, offset)


def _readable(expectation: str, at_end: bool) -> str:
    listed = _CHARACTER_CLASS.sub("", expectation).removeprefix("expected").removeprefix(" one of")
    options = [option.strip() for option in listed.split(", ") if option.strip()]
    if at_end:
        return "the request ends too early" + (f"; expected {' or '.join(options)}" if options else "")
    return f"expected {' or '.join(options)}" if options else "unexpected text"
