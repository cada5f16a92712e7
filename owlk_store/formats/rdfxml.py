"""RDF/XML.

Oxigraph's parser is quick, but knows only part of XML, gives no place with an error, and takes a
file that is cut short for a whole one. So it reads plain files directly, and any other file, or one
that it refuses, after expat has checked it and written it out plainly.
"""

import re
from collections.abc import Iterator
from typing import IO, Final, cast

from pyoxigraph import RdfFormat, parse

from owlk_store.formats.document import Document, Source
from owlk_store.formats.growth import MAX_TRIPLE_DEPTH
from owlk_store.formats.iris import LENIENT_HINT, mend_iris
from owlk_store.formats.parsing import run_parser, syntax_error
from owlk_store.owl.vocabulary import PREFIXES

#: Oxigraph's time grows with the square of the depth. Some tools nest the cells of a list, two for each.
MAX_ELEMENT_DEPTH: Final = 5000

_PIECE: Final = 1 << 12
_TRIPLE_TERM: Final = re.compile(rb"""parseType\s*=\s*["'][^"'&T]*+[&T]""")
_OPENING: Final = 1 << 16
_FIRST_QUADS: Final = 200
_MISC: Final = rb"(?:\s++|<!--.*?-->)*+"
#: Up to the root element, if the only declarations are short entities that stand for plain text.
_PLAIN_PROLOG: Final = re.compile(
    _MISC
    + rb"""(?:<!DOCTYPE\s+[\w:]+\s*\[((?:\s*<!ENTITY\s+[\w.-]+\s+"[^"&%<>\s]{0,200}"\s*>)*+)\s*\]\s*>)?"""
    + _MISC
    + rb"<((?:\w+:)?RDF)\s",
    re.DOTALL,
)
#: XML turns a line break or a tab in an attribute into a space. An IRI with one fails anyway.
_BROKEN_ATTRIBUTE: Final = re.compile(rb'="(?<!about=")(?<!resource=")[^"\n\t]*+[\n\t]')


def parse_rdfxml(source: Source) -> Document:
    source.content = _without_declaration(source.content)
    document = _parse_directly(source) or _parse_rewritten(source)
    if source.lenient:
        mend_iris(source, document)
    _choose_empty_prefix(source, document)
    return document


def _choose_empty_prefix(source: Source, document: Document) -> None:
    """Keep `:` for the file's own names. XML's default namespace is often OWL's, and rdf:ID needs none."""
    if document.prefixes.get("") in PREFIXES.values():
        del document.prefixes[""]
    if "" not in document.prefixes:
        declared = re.search(rb"""xml:base\s*=\s*["']([^"']*)""", source.content[:_OPENING])
        own = (declared[1].decode(errors="replace") if declared else source.base or "").partition("#")[
            0
        ] + "#"
        if any(str(quad.subject).startswith("<" + own) for quad in document.quads[:_FIRST_QUADS]):
            document.prefixes[""] = own


def _without_declaration(content: bytes) -> bytes:
    """The declaration has done its job, and may name an encoding that the text no longer has."""
    if b"\r" in content:
        content = content.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    found = re.match(rb"\s*<\?xml\s[^>]*\?>", content)
    return content if found is None else re.sub(rb"[^\n]", b" ", found[0]) + content[found.end() :]


def _parse_directly(source: Source) -> Document | None:
    if not _is_plain(source.content):
        return None
    try:
        return run_parser(source, source.content, RdfFormat.RDF_XML, lenient=source.lenient)
    except SyntaxError:
        return None


def _is_plain(content: bytes) -> bool:
    prolog = _PLAIN_PROLOG.match(content)
    if prolog is None:
        return False
    entities = re.findall(rb'<!ENTITY\s+(\S+)\s+"([^"]*)', prolog[1] or b"")
    most_added = max(len(text) for _, text in entities) * content.count(b"&") if entities else 0
    end = max(content.rfind(b"</" + prolog[2]), 0)
    return (
        len(dict(entities)) == len(entities)
        and most_added <= 4 * len(content)  # far below the limit, which the rewriting enforces
        and re.compile(rb"</[\w:]+\s*>" + _MISC, re.DOTALL).fullmatch(content, end) is not None
        and content.find(b"<!DOCTYPE", prolog.end()) < 0
        and _BROKEN_ATTRIBUTE.search(content) is None
        and len(_TRIPLE_TERM.findall(content)) <= MAX_TRIPLE_DEPTH
        and _is_shallow(content)
    )


def _is_shallow(content: bytes) -> bool:
    """Far from the limit, by a count of the tags at every few thousand bytes."""
    depth = 0
    for start in range(0, len(content), _PIECE):
        end = start + _PIECE
        depth += content.count(b"<", start, end) - 2 * content.count(b"</", start, end + 1)
        depth -= content.count(b"/>", start, end + 1) + content.count(b"<!", start, end + 1)
        if depth > MAX_ELEMENT_DEPTH // 2:
            return False
    return True


def _parse_rewritten(source: Source) -> Document:
    from owlk_store.formats.plain_xml import plain_pieces

    pieces = plain_pieces(source)
    content = b"".join(piece for piece, _ in pieces)
    try:
        return run_parser(source, content, RdfFormat.RDF_XML, lenient=source.lenient)
    except SyntaxError as error:
        if "rdf:ID value" in error.msg and not source.lenient:
            error.msg += f". Correct it, or have it read as rdf:about with {LENIENT_HINT}."
        raise syntax_error(source, error, _line_of_error(source, pieces)) from None


def _line_of_error(source: Source, pieces: list[tuple[bytes, int]]) -> int:
    """Parse again, a tag at a time, and see how far the parser gets."""
    feed = _Feed(pieces)
    try:
        stream = cast(IO[bytes], feed)
        for _ in parse(stream, RdfFormat.RDF_XML, base_iri=source.base, lenient=source.lenient):
            pass
    except SyntaxError as error:
        # Text is known to have ended only once the tag after it has been read.
        return feed.previous_line if "text" in error.msg.partition(":")[0] else feed.line
    return feed.line


class _Feed:
    """A stream that hands over at most one piece for each read, and knows the line of the last."""

    def __init__(self, pieces: list[tuple[bytes, int]]) -> None:
        self._pieces: Iterator[tuple[bytes, int]] = iter(pieces)
        self._rest = memoryview(b"")
        self.line = self.previous_line = 1

    def read(self, size: int) -> bytes:
        if not self._rest:
            self.previous_line = self.line
            piece, self.line = next(self._pieces, (b"", self.line))
            self._rest = memoryview(piece)
        given, self._rest = self._rest[:size], self._rest[size:]
        return bytes(given)
