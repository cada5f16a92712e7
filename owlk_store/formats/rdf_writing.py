"""Running Oxigraph's writers, less the triples that their syntax has no way to say."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import IO, Final, cast

from pyoxigraph import Literal, Quad, RdfFormat, Triple, serialize

from owlk_store.formats.document import LeftOut
from owlk_store.formats.escapes import NOT_XML
from owlk_store.owl.vocabulary import RDF

_NAME_START: Final = (
    "A-Z_a-z\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0370-\u037d\u037f-\u1fff\u200c\u200d\u2070-\u218f"
    "\u2c00-\u2fef\u3001-\ud7ff\uf900-\ufdcf\ufdf0-\ufffd\U00010000-\U000effff"
)
#: Matches a text, read backwards, that ends in an XML name.
_NAME_BACKWARDS: Final = f"[-.0-9\xb7\u0300-\u036f\u203f\u2040]*+[{_NAME_START}]"
_SYNTAX_NAMES: Final = (
    "RDF ID about parseType resource nodeID datatype Description li aboutEach aboutEachPrefix bagID"
)
_NAMELESS_TYPE: Final = re.compile(rb'<oxprefix: xmlns:oxprefix=("[^"]*")([^>]*)>')
_DIGIT_LABEL: Final = re.compile(rb'(<[^<>]* rdf:nodeID=")(?=[0-9_])')

Statement = Quad | Triple


def write_rdf(
    quads: Iterable[Statement], output: IO[bytes], prefixes: dict[str, str], syntax: RdfFormat
) -> list[LeftOut]:
    """Streams. Returns what was left out, counted by property."""
    lost: Counter[tuple[str, str]] = Counter()
    if syntax == RdfFormat.RDF_XML:
        mended = _MendedXml(output)
        serialize(_kept(quads, _unfit_for_xml, lost), cast(IO[bytes], mended), syntax, prefixes=prefixes)
        mended.finish()
    elif syntax == RdfFormat.JSON_LD:
        serialize(_kept(quads, _unfit_for_jsonld, lost), output, syntax, prefixes=prefixes)
    else:
        serialize(cast(Iterable[Quad], quads), output, syntax, prefixes=prefixes)
    return [
        LeftOut(f"{count:,} triple{'s' * (count > 1)} with the property {name}", reason)
        for (name, reason), count in lost.items()
    ]


def _kept(
    quads: Iterable[Statement], unfit: Callable[[Statement], str | None], lost: Counter[tuple[str, str]]
) -> Iterator[Quad]:
    for quad in quads:
        if (reason := unfit(quad)) is None:
            yield cast(Quad, quad)
        else:
            lost[str(quad.predicate), reason] += 1


def _unfit_for_jsonld(quad: Statement) -> str | None:
    return "JSON-LD has no triple terms" if type(quad.object) is Triple else None


def _unfit_for_xml(quad: Statement) -> str | None:
    while (reason := _unfit_property(quad.predicate.value)) is None:
        value = quad.object
        if not isinstance(value, Triple):
            if type(value) is Literal and NOT_XML.search(value.value):
                return "the value has a control character, which XML cannot hold"
            break
        quad = value
    return reason


@cache
def _unfit_property(iri: str) -> str | None:
    if iri.startswith(RDF) and iri[len(RDF) :] in _SYNTAX_NAMES.split():
        return "RDF/XML keeps that name for its own syntax"
    if not re.match(_NAME_BACKWARDS, iri[::-1]):
        return "RDF/XML needs the IRI of a property to end in an XML name"
    return None


class _MendedXml:
    """A stream for Oxigraph's writer, which makes three slips.

    It leaves a CR bare, so that readers take it for LF. It gives an empty element name to an instance of a
    class whose IRI does not end in a name. It lets the label of a blank node start with a digit.
    """

    def __init__(self, output: IO[bytes]) -> None:
        self._output = output
        self._open_tag = b""

    def write(self, data: bytes) -> int:
        text = self._open_tag + data
        start = text.rfind(b"<")
        cut = start if start > text.rfind(b">") else len(text)
        text, self._open_tag = text[:cut], text[cut:]
        if b"oxprefix:" in text:
            text = _NAMELESS_TYPE.sub(rb"<rdf:Description\2>\n\t\t<rdf:type rdf:resource=\1/>", text)
            text = text.replace(b"</oxprefix:>", b"</rdf:Description>")
        if b"rdf:nodeID" in text:
            text = _DIGIT_LABEL.sub(rb"\1_", text)
        self._output.write(text.replace(b"\r", b"&#13;"))
        return len(data)

    def flush(self) -> None:
        self._output.flush()

    def finish(self) -> None:
        self._output.write(self._open_tag + b"\n")
