"""What Oxigraph's parsers do not bound: triple terms in triple terms, and long names that are repeated."""

import re
from collections.abc import Iterable, Iterator
from typing import Final

from pyoxigraph import Quad, RdfFormat

from owlk_store.formats.document import Source

#: Oxigraph recurses over a triple term whenever it copies, hashes or drops one.
MAX_TRIPLE_DEPTH: Final = 200
TOO_DEEP: Final = f"triples are nested more than {MAX_TRIPLE_DEPTH} deep, which is the limit"
#: Statements longer than this, written out, may add up to the allowance and so many times the file.
LONG_STATEMENT: Final = 4000
GROWTH_FACTOR: Final = 20
GROWTH_ALLOWANCE: Final = 32 << 20

_TRIPLE_BRACKET: Final = re.compile(
    rb"""(?s)(?:[^"'<>#\\]++|<(?!<)[^>]*+>?|>(?!>)|\#[^\n\r]*+|\\.?"""
    rb'|"""(?:[^"\\]++|\\.|"(?!""))*+(?:""")?'
    rb"|'''(?:[^'\\]++|\\.|'(?!''))*+(?:''')?"
    rb"""|"(?:[^"\\]++|\\.)*+"?|'(?:[^'\\]++|\\.)*+'?)*+(<<|>>|\Z)"""
)
#: Makes an `x` of each byte that may be inside an IRI.
_MASK: Final = bytes(byte if byte in b'<>" \n' else ord("x") for byte in range(256))
_LONG: Final = b"x" * 1000
_STEP: Final = 1 << 20
_RELATIVE_BASE: Final = re.compile(rb"base(?<![\w:/#-]base)\s*+(?:#|<(?![a-z]++:))")
_TWO_ENTITIES: Final = re.compile(rb"""xml(?:ns[\w:.-]{0,99}|:base)\s*=\s*["'][^"'&]*+&[^"'&]*+&""")


def check_triple_depth(source: Source) -> None:
    """Of Turtle, TriG, N-Triples or N-Quads."""
    if source.content.count(b"<<") <= MAX_TRIPLE_DEPTH:
        return
    depth = 0
    for match in _TRIPLE_BRACKET.finditer(source.content):
        depth += 1 if match[1] == b"<<" else -1
        if depth > MAX_TRIPLE_DEPTH:
            start = match.start(1)
            before = source.content[source.content.rfind(b"\n", 0, start) + 1 : start]
            raise source.past_limit(TOO_DEEP, source.line_at(start), len(before.decode()) + 1)


def may_grow(content: bytes, syntax: RdfFormat) -> bool:
    """False if it has no long name and nothing to build one with, which spares measuring its statements."""
    if syntax in (RdfFormat.N_TRIPLES, RdfFormat.N_QUADS):
        return False
    if syntax == RdfFormat.RDF_XML and (content.count(b"xml:base") > 2 or _TWO_ENTITIES.search(content)):
        return True
    is_turtle = syntax in (RdfFormat.TURTLE, RdfFormat.TRIG)
    long, bases = b"<" + _LONG if is_turtle else _LONG, 0
    for start in range(0, len(content), _STEP):
        piece = content[start : start + _STEP + len(_LONG)]
        if is_turtle:
            bases += len(_RELATIVE_BASE.findall(piece.lower()))
        if bases > 1 or long in piece.translate(_MASK):
            return True
    return False


def measured(quads: Iterable[Quad], source: Source) -> Iterator[Quad]:
    """The quads, until the long ones are past the limit."""
    room = GROWTH_ALLOWANCE + GROWTH_FACTOR * len(source.content)
    for quad in quads:
        if (size := len(str(quad))) > LONG_STATEMENT and (room := room - size) < 0:
            reason = f"long names that are repeated expand the file more than {GROWTH_FACTOR} times"
            raise source.past_limit(f"{reason}, which is the limit", None)
        yield quad
