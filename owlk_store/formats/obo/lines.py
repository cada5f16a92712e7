"""A text as stanzas of clauses, a clause for each line."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Any, Final, NamedTuple

from owlk_store.formats.document import TextFault
from owlk_store.formats.obo import grammar as g

Qualifiers = tuple[tuple[str, str], ...]

_ESCAPE: Final = re.compile(r"\\(.)")
_ESCAPED: Final = {"n": "\n", "t": "\t", "W": " ", "r": "\r", "f": "\f"}
_QUALIFIER: Final = re.compile(f"({g.QUALIFIER_NAME}){g.GAP}={g.GAP}({g.QUALIFIER_VALUE})")
_LISTED: Final = re.compile(f"({g.LISTED_XREF})({g.QUOTED})?{g.GAP}({g.QUALIFIERS})?")
_TAG: Final = re.compile(r"\s*+([^\s:!\[\"]++)\s*+:")
_HEADING: Final = re.compile(r"\s*+\[\s*+([^\s\]]++)\s*+\]\s*+(?:!.*)?")
_RENAMED: Final = {
    **dict.fromkeys(("xref_analog", "xref_unk", "xref_unknown"), "xref"),
    "use_term": "consider",
}


class Quoted(str):
    """A text that stood in quotes."""

    __slots__ = ()


class Xref(NamedTuple):
    id: str
    description: str | None
    qualifiers: Qualifiers


class Clause(NamedTuple):
    tag: str
    #: One for each token of the tag's shape, without quotes and escapes. None for one that is absent.
    values: Sequence[Any]
    qualifiers: Qualifiers
    #: The number of the first line that has this text.
    line: int
    text: str


class Stanza(NamedTuple):
    #: Empty for the header.
    kind: str
    line: int
    clauses: list[Clause]


class Fault(TextFault):
    def __init__(self, message: str, line: int, column: int, *, limit: bool = False) -> None:
        super().__init__(message, limit=limit)
        self.line = line
        self.column = column


def fault_in(clause: Clause, word: str, message: str, *, limit: bool = False) -> Fault:
    """A fault at `word`, or else at the start of the value."""
    start = len(clause.text) - len(clause.text.partition(":")[2].lstrip())
    return Fault(message, clause.line, max(clause.text.find(word, start), start) + 1, limit=limit)


def stanzas_of(text: str, progress: Callable[[int, int], None]) -> list[Stanza]:
    """The header, and then the stanzas. Those of an unknown kind have no clauses."""
    rows = (text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text).split("\n")
    clauses: list[Clause] = []
    stanzas = [Stanza("", 1, clauses)]
    shapes: dict[str, g.Shape] | None = g.HEADER
    seen_in: dict[str, dict[str, Clause]] = {}
    seen: dict[str, Clause] = {}  # the same parent or relationship comes again and again
    numbered = enumerate(rows, 1)
    for number, row in numbered:
        clause = seen.get(row)
        if clause is not None:
            clauses.append(clause)
        elif not (start := row.lstrip()[:1]) or start == "!":
            continue
        elif start == "[":
            kind = _kind(row, number)
            clauses, shapes, seen = [], g.STANZAS.get(kind), seen_in.setdefault(kind, {})
            stanzas.append(Stanza(kind, number, clauses))
            if not len(stanzas) & 0xFFF:
                progress(number, len(rows))
        elif shapes is not None:
            clause = clause_of(row, shapes, number) or _continued(row, shapes, number, numbered)
            seen[clause.text] = clause
            clauses.append(clause)
    return stanzas


def clause_of(row: str, shapes: dict[str, g.Shape], number: int) -> Clause | None:
    tag, colon, _ = row.partition(":")
    start = len(tag) + 1
    if tag not in shapes or not colon:
        if (found := _TAG.match(row)) is None:
            return None
        tag = found[1]
    match_shape, readers = _machine(shapes.get(tag, g.UNKNOWN))
    match = match_shape(row, start)
    if match is None:
        return None
    words = match.groups()
    values = [word if word is None else read(word) for read, word in zip(readers, words, strict=False)]
    return Clause(_RENAMED.get(tag, tag), values, _qualifiers(words[-1]) if words[-1] else (), number, row)


def unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda match: _ESCAPED.get(match[1], match[1]), text) if "\\" in text else text


def pattern_of(shape: g.Shape) -> re.Pattern[str]:
    """It has a group for each token, and one for the qualifiers."""
    tokens = "".join(f"{g.GAP}((?>{token.pattern})){'?+' * token.optional}" for token in shape)
    return re.compile(rf"{tokens}{g.GAP}({g.QUALIFIERS})?+{g.GAP}(?:{g.COMMENT})?\Z")


@cache
def _machine(shape: g.Shape) -> tuple[Callable[[str, int], re.Match[str] | None], list[Callable[[str], Any]]]:
    readers: dict[str, Callable[[str], Any]] = {
        g.TEXT.pattern: _text,
        g.XREF.pattern: _text,
        g.STRING.pattern: _value,
        g.VALUE.pattern: _value,
        g.BOOLEAN.pattern: str.lower,
        g.XREFS.pattern: _xrefs,
    }
    return pattern_of(shape).match, [readers.get(token.pattern, unescaped) for token in shape]


def _ends_in_escape(text: str) -> bool:
    return (len(text) - len(text.rstrip("\\"))) % 2 == 1


def _text(word: str) -> str:
    text = word.rstrip(g.SPACES)
    if "\\" not in text:
        return text
    return unescaped(word[: len(text) + _ends_in_escape(text)])


def _value(word: str) -> str:
    return Quoted(unescaped(word[1:-1])) if word[0] == '"' else _text(word)


def _qualifiers(word: str) -> Qualifiers:
    return tuple((unescaped(name), _value(value)) for name, value in _QUALIFIER.findall(word))


def _xrefs(word: str) -> list[Xref]:
    return [
        Xref(_text(name), _value(description) if description else None, _qualifiers(more) if more else ())
        for name, description, more in _LISTED.findall(word, 1, len(word) - 1)
    ]


def _kind(row: str, number: int) -> str:
    heading = _HEADING.fullmatch(row)
    if heading is None:
        message = f"expected the name of a stanza such as [Term], found {row.strip()[:40]!r}"
        raise Fault(message, number, row.index("[") + 1)
    kind = heading[1].capitalize()
    return kind if kind in g.STANZAS else heading[1]


def _continued(row: str, shapes: dict[str, g.Shape], number: int, rest: Iterator[tuple[int, str]]) -> Clause:
    """A line that does not fit may go on after a backslash. If not, say what is wrong with it."""
    pieces = [row]
    while _ends_in_escape(pieces[-1]):
        pieces[-1] = pieces[-1][:-1]
        pieces.append(next(rest, (0, ""))[1])
    row = "".join(pieces)
    if clause := clause_of(row, shapes, number):
        return clause
    tag = _TAG.match(row)
    if tag is None:
        message = f"expected a tag and a colon, or a stanza such as [Term], found {row.strip()[:40]!r}"
        raise Fault(message, number, len(row) - len(row.lstrip()) + 1)
    from owlk_store.formats.obo.plain import mistake

    offset, message = mistake(row, tag.end(), shapes.get(tag[1], g.UNKNOWN))
    for piece in pieces[:-1]:
        if offset < len(piece):
            break
        offset, number = offset - len(piece), number + 1
    raise Fault(f"in {tag[1]}, {message}", number, offset + 1)
