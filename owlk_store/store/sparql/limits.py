"""Limits on the shape of a request. Oxigraph recurses over it, and past these would crash the process."""

import re
from typing import Final

from owlk_store.errors import LimitError
from owlk_store.store.sparql.lexing import COMMENT, IRI, STRING, Token, tokens

#: How deep brackets of any kind may nest.
MAX_DEPTH: Final = 200
#: How many patterns and operators one query or WHERE clause may join.
MAX_LINKS: Final = 4000

_OPENING: Final = frozenset({"{", "(", "[", "<<"})
_CLOSING: Final = frozenset({"}", ")", "]", ">>"})
_LINKS: Final = frozenset([*"{[.;+-*/|!~", "||", "&&", "<<", "BIND", "EXISTS"])
#: These take more of the stack. Oxigraph needs no space between a keyword and its neighbours.
_HEAVY: Final = re.compile("OPTIONAL|MINUS|LATERAL|VALUES")
_FILTER: Final = re.compile("(?i)(?:true|false)?FILTER")
_BRACKET: Final = re.compile(rf"{STRING}|{IRI}|{COMMENT}|\\.|(<<|>>|[(){{}}\[\]])", re.DOTALL)
_ANY_IRI: Final = re.compile(IRI.replace("(?!')", ""))
#: An IRI that would change what follows if it were a comparison. No expression has `//`.
_TWO_READINGS: Final = re.compile(r"<(?![\w:]*//).*['#()]")

# What is inside a bracket. `filter:p (` may open a collection, or the arguments of `FILTER :p`.
_CLAUSES, _PATTERN, _EXPRESSION, _COLLECTION, _EITHER, _TRIPLE = range(6)


def check_nesting(text: str) -> None:
    """Refuse a text whose brackets nest too deep. It is quick, and exact where there is no expression."""
    if len(text) <= MAX_DEPTH or sum(map(text.count, _OPENING)) <= MAX_DEPTH:
        return
    depth = 0
    for match in _BRACKET.finditer(text):
        if match[1] in _OPENING:
            depth += 1
            if depth > MAX_DEPTH:
                raise _too_deep(text, match.start())
        elif match[1] and depth:
            depth -= 1


def check_shape(text: str, start: int, end: int) -> None:
    """Refuse a query or an update operation that nests or chains too much: a chain becomes a deep tree."""
    if end - start > MAX_DEPTH and (
        end - start > MAX_LINKS or sum(text.count(bracket, start, end) for bracket in _OPENING) > MAX_DEPTH
    ):
        _Shape(text).check(start, end)


class _Shape:
    """Follows the brackets as Oxigraph will.

    Only the place tells whether `<` opens an IRI: in `FILTER(?a<(1>2))` it compares. Taken for the wrong
    one, it would hide brackets, or the start of a string or a comment, and so anything at all.
    """

    def __init__(self, text: str) -> None:
        self._text = text
        self._open = [_CLAUSES]
        self._links = 0
        #: The depth of the template or the rows of VALUES that are open. They may be of any length.
        self._data: int | None = None
        self._last = self._before_last = Token("mark", "", 0, 0)
        self._after_term = self._values_ahead = self._describing = False

    def check(self, start: int, end: int) -> None:
        stream = tokens(self._text, start)
        while (token := next(stream, None)) and token.start < end:
            if token.text[0] == "<" and (meant := self._meant(token)) is not token:
                token, stream = meant, tokens(self._text, meant.end)
            self._take(token)
            if len(self._open) > MAX_DEPTH + 1:
                raise _too_deep(self._text, token.start)
            if self._links > MAX_LINKS:
                raise _too_long(self._text, token.start)

    def _meant(self, token: Token) -> Token:
        start, place = token.start, self._open[-1]
        if self._after_term and place == _EXPRESSION:
            return token if token.text == "<" else Token("mark", "<", start, start + 1)
        if token.text == "<" and (iri := _ANY_IRI.match(self._text, start)):
            token = Token("iri", iri[0], start, iri.end())
        if self._after_term and place == _EITHER:
            self._links += sum(map(token.text.count, "+-*!&")) + token.text.count("/") // 4
            if _TWO_READINGS.match(token.text):  # Whatever follows may be a link, and any bracket open.
                self._links += len(self._text) - start
                self._open += [_EITHER] * sum(self._text.count(each, start) for each in _OPENING)
        return token

    def _take(self, token: Token) -> None:
        kind, text, place = token.kind, token.text, self._open[-1]
        is_term = kind not in ("mark", "word") or text in ("TRUE", "FALSE")
        if self._data is None:
            self._links += self._weight(token, place, is_term)
            if kind == "word":
                self._values_ahead |= text.endswith("VALUES")
                self._describing |= text.startswith("DESCRIBE")
                if text.startswith("SELECT"):
                    self._open[-1] = _CLAUSES
        if text in _OPENING:
            self._open.append(self._opened(text, place))
        elif text in _CLOSING and len(self._open) > 1:
            self._open.pop()
            if len(self._open) == self._data:
                self._data = None
        self._after_term = is_term or text in _CLOSING
        self._before_last, self._last = self._last, token

    def _weight(self, token: Token, place: int, is_term: bool) -> int:
        kind, text = token.kind, token.text
        if kind == "word" and _HEAVY.search(text):
            return 4
        if place == _EXPRESSION:  # The sign of a member of a list joins nothing.
            return text in _LINKS and not (text in "+-" and self._last.text == ",")
        if place in (_COLLECTION, _EITHER):
            return text in _LINKS or (self._after_term and (is_term or text == "("))
        if place == _CLAUSES and self._describing and is_term:
            return 1
        return text in _LINKS or text in ",(" or text[0] == "."

    def _opened(self, bracket: str, place: int) -> int:
        last, before = self._last, self._before_last
        if bracket == "{" and self._data is None:
            is_template = len(self._open) == 1 and last.text in ("INSERT", "DELETE", "CONSTRUCT", "DATA")
            if is_template or self._values_ahead:
                self._data, self._values_ahead = len(self._open), False
        if bracket != "(":
            return _TRIPLE if bracket == "<<" else _PATTERN
        if place != _PATTERN:
            return _EXPRESSION if place == _CLAUSES else place
        if last.kind == "word":  # but `a`, or a subject and `a` run together, comes before an object
            return _COLLECTION if re.fullmatch("(TRUE|FALSE)?A?", last.text) else _EXPRESSION
        if last.kind in ("iri", "name") and before.kind == "word" and _FILTER.match(before.text):
            return _EXPRESSION
        return _EITHER if last.kind == "name" and _FILTER.match(last.text) else _COLLECTION


def past_limit(reason: str, text: str, offset: int) -> LimitError:
    line, column = text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)
    return LimitError(f"the request, line {line}, column {column}: {reason}")


def _too_deep(text: str, offset: int) -> LimitError:
    return past_limit(f"brackets are nested more than {MAX_DEPTH} deep, which is the limit", text, offset)


def _too_long(text: str, offset: int) -> LimitError:
    reason = f"more than {MAX_LINKS:,} patterns and operators are joined, which is the limit"
    return past_limit(f"{reason}. List the alternatives with VALUES or IN.", text, offset)
