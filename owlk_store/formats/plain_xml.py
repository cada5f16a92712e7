"""Checking XML with expat, and writing it out with no entities, comments or declarations."""

import re
from collections import Counter
from graphlib import CycleError, TopologicalSorter
from typing import Final
from xml.parsers import expat

from owlk_store.formats.document import Source
from owlk_store.owl.vocabulary import RDF

#: Entities may make a document this many times longer, beyond a first allowance.
ENTITY_FACTOR: Final = 20
ENTITY_ALLOWANCE: Final = 4 << 20

_REFERENCE: Final = r"&([^\s&;#<>\"']+);"
_BUILT_IN: Final = {"lt", "gt", "amp", "quot", "apos"}
_TEXT_ESCAPES: Final = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"})
_VALUE_ESCAPES: Final = _TEXT_ESCAPES | str.maketrans({'"': "&quot;", "\n": "&#10;", "\t": "&#9;"})
#: Early RDF wrote these with no prefix, and the grammar still allows it.
_BARE_ATTRIBUTES: Final = {"about", "ID", "resource", "parseType", "type"}
_STEP: Final = 1 << 20

# What the children of an element are, by the striping of RDF/XML.
_NODES, _PROPERTIES, _LITERAL = range(3)


def plain_pieces(source: Source) -> list[tuple[bytes, int]]:
    """The tags and texts of an RDF/XML document, each with the line on which it starts."""
    return _Rewriter(source).run()


class _Rewriter:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._pieces: list[tuple[bytes, int]] = []
        self._text: list[str] = []
        self._text_line = 0
        self._entities: dict[str, str] = {}
        self._open: list[tuple[str, int, int]] = []  # name, line, kind of children
        self._rdf: str | None = None  # the prefix of the RDF namespace, with its colon
        self._parser = parser = expat.ParserCreate("utf-8")
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._characters
        parser.EntityDeclHandler = self._declare
        parser.EndDoctypeDeclHandler = self._check_entities
        parser.ExternalEntityRefHandler = self._refuse_external

    def run(self) -> list[tuple[bytes, int]]:
        content = self._source.content
        try:
            for start in range(0, len(content), _STEP):
                self._parser.Parse(content[start : start + _STEP], False)
                self._source.monitor.check()
            self._parser.Parse(b"", True)
        except expat.ExpatError as error:
            message = expat.ErrorString(error.code)
            if self._open and message in ("no element found", "mismatched tag"):
                name, line, _ = self._open[-1]
                cause = "the file is cut short" if message == "no element found" else message
                message = f"{cause}: <{name}> of line {line} is not closed"
            raise self._source.error(f"invalid XML: {message}", error.lineno, error.offset + 1) from None
        return self._pieces

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self._end_text()
        if self._rdf is None:
            bound = [key[6:] for key, iri in attributes.items() if iri == RDF and key.startswith("xmlns:")]
            self._rdf = bound[0] + ":" if bound else None
        kind = self._open[-1][2] if self._open else _NODES
        if self._rdf and kind != _LITERAL:
            rdf = self._rdf
            attributes = {rdf + k if k in _BARE_ATTRIBUTES else k: v for k, v in attributes.items()}
            if self._source.lenient and kind == _NODES and rdf + "ID" in attributes:
                attributes.setdefault(rdf + "about", "#" + attributes.pop(rdf + "ID"))
        line = self._parser.CurrentLineNumber
        self._open.append((name, line, self._children(name, kind, attributes)))
        written = "".join(f' {key}="{value.translate(_VALUE_ESCAPES)}"' for key, value in attributes.items())
        self._pieces.append((f"<{name}{written}>".encode(), line))

    def _children(self, name: str, kind: int, attributes: dict[str, str]) -> int:
        if kind == _PROPERTIES:
            parse_type = attributes.get(f"{self._rdf}parseType", "Collection")
            return {"Collection": _NODES, "Resource": _PROPERTIES}.get(parse_type, _LITERAL)
        if kind == _NODES:
            return _NODES if not self._open and name.rpartition(":")[2] == "RDF" else _PROPERTIES
        return _LITERAL

    def _end(self, name: str) -> None:
        self._end_text()
        self._open.pop()
        self._pieces.append((f"</{name}>".encode(), self._parser.CurrentLineNumber))

    def _characters(self, text: str) -> None:
        if not self._text_line and not text.isspace():
            self._text_line = self._parser.CurrentLineNumber
        self._text.append(text)

    def _end_text(self) -> None:
        if self._text:
            text = "".join(self._text).translate(_TEXT_ESCAPES)
            self._pieces.append((text.encode(), self._text_line or self._parser.CurrentLineNumber))
            self._text, self._text_line = [], 0

    def _declare(self, name: str, is_parameter: bool, value: str | None, *_: str | None) -> None:
        if not is_parameter:
            self._entities.setdefault(name, value or "")

    def _refuse_external(self, _: object, __: object, location: str | None, ___: object) -> int:
        message = f"the external entity {location!r} is not read. Put its text into the file."
        raise self._source.error(message, self._parser.CurrentLineNumber)

    def _check_entities(self) -> None:
        """Work out what the entities will expand to, before any of them does."""
        source, line = self._source, self._parser.CurrentLineNumber
        limit = ENTITY_ALLOWANCE + ENTITY_FACTOR * len(source.content)
        inner = {name: re.findall(_REFERENCE, value) for name, value in self._entities.items()}
        sizes: dict[str, int] = {}
        try:
            for name in TopologicalSorter(inner).static_order():
                size = len(self._entities.get(name, "")) + sum(sizes[part] for part in inner.get(name, ()))
                sizes[name] = min(size, limit + 1)
        except CycleError as error:
            raise source.error(f"the entity &{error.args[1][0]}; refers to itself", line) from None
        inert = r"(?s)<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z)|<\?.*?(?:\?>|\Z)"
        uses = Counter(re.findall(_REFERENCE, re.sub(inert, "", source.content.decode())))
        for name in uses:
            # Beside an external DTD, which is never read, expat would drop this reference in silence.
            if name not in self._entities and name not in _BUILT_IN:
                place = source.line_at(source.content.find(f"&{name};".encode()))
                raise source.error(f"the entity &{name}; is not declared in the file", place)
        if sum(count * sizes.get(name, 1) for name, count in uses.items()) > limit:
            message = f"its entities expand the file more than {ENTITY_FACTOR} times, which is the limit"
            raise source.error(message, line)
