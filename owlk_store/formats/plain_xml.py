"""Checking XML with expat, and writing it out with no entities, comments or declarations."""

from typing import Final

from owlk_store.formats.document import Source
from owlk_store.formats.escapes import XML_TEXT
from owlk_store.formats.growth import MAX_TRIPLE_DEPTH, TOO_DEEP
from owlk_store.formats.rdfxml import MAX_ELEMENT_DEPTH
from owlk_store.formats.safe_xml import SafeXml
from owlk_store.owl.vocabulary import RDF

_VALUE_ESCAPES: Final = XML_TEXT | str.maketrans({'"': "&quot;", "\n": "&#10;", "\t": "&#9;"})
#: Early RDF wrote these with no prefix, and the grammar still allows it.
_BARE_ATTRIBUTES: Final = {"about", "ID", "resource", "parseType", "type"}

# What the children of an element are, by the striping of RDF/XML.
_NODES, _PROPERTIES, _LITERAL = range(3)


def plain_pieces(source: Source) -> list[tuple[bytes, int]]:
    """The tags and texts of an RDF/XML document, each with the line on which it starts."""
    return _Rewriter(source).run()


class _Rewriter(SafeXml):
    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self._pieces: list[tuple[bytes, int]] = []
        self._text: list[str] = []
        self._text_line = 0
        self._open: list[tuple[str, int, int]] = []  # name, line, kind of children
        self._triples: list[int] = []  # the depths of the open elements that hold a triple term
        self._rdf: str | None = None  # the prefix of the RDF namespace, with its colon
        parser = self._parser
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._characters

    def run(self) -> list[tuple[bytes, int]]:
        self._parse(self._source.content)
        return self._pieces

    def _innermost(self) -> tuple[str, int] | None:
        return self._open[-1][:2] if self._open else None

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self._end_text()
        self._enter(name.rpartition(":")[2], len(self._open), MAX_ELEMENT_DEPTH)
        if any(value == "Triple" and key.endswith("parseType") for key, value in attributes.items()):
            self._triples.append(len(self._open))
            if len(self._triples) > MAX_TRIPLE_DEPTH:
                raise self._past_limit(TOO_DEEP)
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
        if self._triples and self._triples[-1] == len(self._open):
            self._triples.pop()
        self._pieces.append((f"</{name}>".encode(), self._parser.CurrentLineNumber))

    def _characters(self, text: str) -> None:
        if not self._text_line and not text.isspace():
            self._text_line = self._parser.CurrentLineNumber
        self._text.append(text)

    def _end_text(self) -> None:
        if self._text:
            text = "".join(self._text).translate(XML_TEXT)
            self._pieces.append((text.encode(), self._text_line or self._parser.CurrentLineNumber))
            self._text, self._text_line = [], 0
