"""The tokens of SQL, as far as is needed to find a CHECK constraint and read it."""

import re
from collections.abc import Iterator
from typing import Final, NamedTuple

_TOKEN: Final = re.compile(
    r"""(?sx) \s+ | --[^\n]* | /\*.*?(?:\*/|\Z)
    | (?P<string> '(?:[^']|'')*+' )
    | (?P<name> "(?:[^"]|"")*+" | `(?:[^`]|``)*+` )
    | (?P<number> (?:[0-9]++(?:\.[0-9]*+)?|\.[0-9]++)(?:[eE][+-]?[0-9]{1,3})?(?!\w) )
    | (?P<word> (?:[\w$]|[^\x00-\x7f])+ )
    | (?P<mark> <= | >= | <> | != | == | :: | . )
    """
)
_BRACKETED: Final = re.compile(r"(?P<name>\[[^\]]*\])")


class Token(NamedTuple):
    kind: str
    #: Without its quotes.
    text: str
    start: int

    @property
    def keyword(self) -> str:
        return self.text.upper() if self.kind in ("word", "mark") else ""


def tokens(sql: str, brackets: bool) -> Iterator[Token]:
    """With `brackets`, [this] is a name."""
    place = 0
    while found := (brackets and _BRACKETED.match(sql, place)) or _TOKEN.match(sql, place):
        kind, text = found.lastgroup, found[0]
        if kind in ("string", "name"):
            text = text[1:-1].replace(text[-1] * 2, text[-1])
        if kind:
            yield Token(kind, text, place)
        place = found.end()
