"""The terminals, as regular expressions. None backtracks, and no two match at the same place."""

from typing import Final

#: White space and comments.
GAP: Final = r"\s*+(?:#[^\n\r]*+\s*+)*+"

# Wider than the specification's names, to take in what other tools write: `/`, `%`, `:` and escapes.
_LETTER: Final = r"\w\-.\u00b7\u0300-\u167f\u1681-\u1fff\u203f\u2040\u2070-\u2fef\u3001-\ud7ff"
_PREFIX: Final = rf"(?!_:|\d)[{_LETTER}]*+:"
_FULL: Final = r"<[^<>\n]*+>"
_SHORT: Final = rf"{_PREFIX}(?:[{_LETTER}:%/]++|\\[_~.\-!$&'()*+,;=/?#@%])*+"
QUOTED: Final = r'"(?:[^"\\]++|\\[\s\S])*+"'
NAME: Final = f"{_FULL}|{_SHORT}"

TERMINALS: Final = {
    "close": r"\)",
    "prefix": rf"{_PREFIX}{GAP}=",
    "short": rf"(?!{_PREFIX}{GAP}=){_SHORT}",
    "open": rf"[A-Za-z]*+{GAP}\(",
    "full": _FULL,
    "literal": rf"{QUOTED}(?:{GAP}(?:\^\^{GAP}(?:{NAME})|@[\w-]++))?+",
    "blank": rf"_:[{_LETTER}]++",
    "integer": rf"[0-9]++(?![{_LETTER}:])",
    "end": r"\Z",
}
