"""The tokens and blocks of a SPARQL text."""

import re
from collections.abc import Iterator
from typing import Final, NamedTuple

STRING: Final = (
    r'"""(?:[^"\\]++|\\.|"(?!""))*+"""'
    r"|'''(?:[^'\\]++|\\.|'(?!''))*+'''"
    r'|"(?:[^"\\\n\r]++|\\.)*+"'
    r"|'(?:[^'\\\n\r]++|\\.)*+'"
)
IRI: Final = r"""<(?!')[^<>"{}|^`\x00-\x20]*+>"""
COMMENT: Final = r"\#[^\n\r]*+"
SPACE: Final = rf"(?:[ \t\r\n]++|{COMMENT})*+"

_LETTER: Final = r"[^\x00-/:-@\[-^`{-\x7f]"
_LOCAL: Final = rf"(?:{_LETTER}|[:%\-]|\\.)"
PREFIX: Final = rf"(?:(?![0-9]){_LETTER}(?:\.*+(?:{_LETTER}|-))*+)?:"
NAME: Final = rf"{PREFIX}(?:(?!-){_LOCAL}(?:\.*+{_LOCAL})*+)?"
VARIABLE: Final = rf"[?$]{_LETTER}++"

#: It is compiled at its first use, since most requests need no tokens.
_TOKEN: Final = (
    rf"{SPACE}(?:(?P<string>{STRING})|(?P<iri>{IRI})|(?P<variable>{VARIABLE})|(?P<name>{NAME})"
    r"|(?P<language>@[a-zA-Z][a-zA-Z0-9\-]*+)|(?P<number>[0-9]*\.?[0-9]++(?:[eE][+\-]?[0-9]++)?)"
    rf"|(?P<word>{_LETTER}++)|(?P<mark><<|>>|\|\||&&|\^\^|!=|.)|\Z)"
)
_TO_MARK: Final = r"(?:[^\"'<#\\{marks}]++|{opaque}|[^{marks}])*+([{marks}]|\Z)"
_OPAQUE: Final = rf"{STRING}|{IRI}|{COMMENT}|\\."
_TO_BRACE: Final = re.compile(_TO_MARK.format(marks="{}", opaque=_OPAQUE), re.DOTALL)
_TO_BRACE_OR_SEMICOLON: Final = re.compile(_TO_MARK.format(marks="{;", opaque=_OPAQUE), re.DOTALL)


class Token(NamedTuple):
    """`kind` is string, iri, variable, name, language, number, word or mark. A word is in upper case."""

    kind: str
    text: str
    start: int
    end: int


def tokens(text: str, start: int = 0) -> Iterator[Token]:
    """The tokens of any text, valid or not, without its comments."""
    for match in re.compile(_TOKEN, re.DOTALL).finditer(text, start):
        if kind := match.lastgroup:
            value = match[kind]
            yield Token(kind, value.upper() if kind == "word" else value, match.start(kind), match.end())


def block_end(text: str, start: int) -> int:
    """The offset after the brace that closes the one at `start`, or the end of the text."""
    depth = 0
    for match in _TO_BRACE.finditer(text, start):
        depth += 1 if match[1] == "{" else -1
        if depth == 0:
            return match.end()
    return len(text)


def operation_end(text: str, start: int) -> int:
    """The offset of the semicolon that ends the update operation at `start`, or the end of the text."""
    while (match := _TO_BRACE_OR_SEMICOLON.match(text, start)) and match[1] == "{":
        start = block_end(text, match.start(1))
    return match.start(1) if match else len(text)
