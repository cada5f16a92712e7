"""Oxigraph's syntax errors, said with their place in the request that the user wrote."""

import re
from bisect import bisect_right
from collections.abc import Iterable
from itertools import accumulate, chain
from typing import Final

import pyoxigraph

from owlk_store.errors import InputError
from owlk_store.store.graphs import RESERVED
from owlk_store.store.sparql.lexing import Token, tokens

#: Fails on an empty store, so that an update after it is parsed and never run.
STOP: Final = f"DROP GRAPH <{RESERVED}absent>;"

_PLACE: Final = re.compile(r"error at (\d+):(\d+): (.*)", re.DOTALL)
#: Among the things that Oxigraph expected, a reason in plain words.
_SENTENCE: Final = re.compile(r"(?:expected (?:one of )?+|, )([A-Z][A-Za-z]+(?: [A-Za-z*]+){3,})")
_BROKEN_IRI: Final = re.compile(r"<[a-zA-Z][a-zA-Z0-9+.\-]*:[^<>\n]*[ \"{}|^`][^<>\n]*>")
_SCHEME: Final = re.compile(r"<[a-zA-Z][a-zA-Z0-9+.\-]*:")
_SHOWN: Final = 60
_PAD: Final = 32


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
    error: SyntaxError, text: str, start: int, prefixes: dict[str, str], base: str | None, *, update: bool
) -> SparqlSyntaxError:
    """Find the cause and the place of the error that Oxigraph raised on the part of `text` from `start`.

    Oxigraph reports the farthest place that it tried, which may lie a keyword's length past the mistake.
    So the text is parsed again with its spaces widened, which shows the word at which it went wrong.
    """
    words: list[list[Token]] = []
    for token in tokens(text, start):
        if words and words[-1][-1].end == token.start:
            words[-1].append(token)
        else:
            words.append([token])
    spans = [text[word[0].start : word[-1].end] for word in words]
    # Widening all of a long text would take too much memory.
    first = _PLACE.match(str(error))
    near = _offset(first, STOP * update + text[start:]) + start - len(STOP) * update if first else start
    pieces = [
        span + " " * (1 if abs(word[-1].end - near) > 1000 else _PAD)
        for word, span in zip(words, spans, strict=True)
    ]
    widened = STOP * update + "".join(pieces)
    try:
        scratch = pyoxigraph.Store()
        (scratch.update if update else scratch.query)(widened, base_iri=base, prefixes=prefixes)
    except SyntaxError as again:
        error = again
    except RuntimeError:
        pass
    if (match := _PLACE.match(str(error))) is None:
        return SparqlSyntaxError(str(error), text, start)
    index = bisect_right(list(accumulate(map(len, pieces))), _offset(match, widened) - len(STOP) * update)
    for token in chain.from_iterable(words[: index + 1]):
        if reason := _fault(token, text, prefixes, base):
            return SparqlSyntaxError(reason, text, token.start)
    if update and (misplaced := _misplaced(chain.from_iterable(words[: index + 1]))):
        return SparqlSyntaxError(misplaced[0], text, misplaced[1])
    offset = words[index][0].start if index < len(words) else len(text.rstrip())
    if sentences := _SENTENCE.findall(match[3]):
        return SparqlSyntaxError(sentences[0].strip(), text, offset)
    if index == len(words):
        return SparqlSyntaxError("the request ends too early", text, offset)
    reason = f"unexpected {spans[index][:_SHOWN]!r}"
    if index == 0:
        forms = "INSERT, DELETE, LOAD or DROP" if update else "SELECT, ASK, CONSTRUCT or DESCRIBE"
        reason += f"; expected {'an update operation' if update else 'a query'}, such as {forms}"
    return SparqlSyntaxError(reason, text, offset)


def _offset(place: re.Match[str], text: str) -> int:
    return sum(len(line) + 1 for line in text.split("\n")[: int(place[1]) - 1]) + int(place[2]) - 1


def _misplaced(operation: Iterable[Token]) -> tuple[str, int] | None:
    """A term that is fine in itself, but not in this kind of block."""
    deleting = data = False
    depth = 0
    for kind, text, start, _ in operation:
        depth += (text == "{") - (text == "}")
        if depth == 0:
            deleting = text == "DELETE" or (deleting and text in ("DATA", "WHERE"))
            data = text == "DATA"
        elif data and kind == "variable":
            return f"DATA cannot hold the variable {text}. Use a WHERE clause.", start
        elif deleting and (text == "[" or text.startswith("_:")):
            return "DELETE cannot name a blank node. Match it with a variable.", start
    return None


def _fault(token: Token, request: str, prefixes: dict[str, str], base: str | None) -> str | None:
    """What is wrong with the token by itself."""
    kind, text = token.kind, token.text
    if kind == "name" and (prefix := text.partition(":")[0]) != "_" and prefix not in prefixes:
        return f"the prefix {prefix}: is not declared"
    if kind == "iri" and base is None and not _SCHEME.match(text) and not {*"&?()"} & {*text}:
        return f"{text} is a relative IRI, and there is no BASE"
    if text == "<" and kind == "mark" and (iri := _BROKEN_IRI.match(request, token.start)):
        return f"{iri[0]} is no IRI: it has a space or another character that must be percent-encoded"
    if kind == "mark" and text in "\"'":
        return "this string is not closed on its line"
    return None
