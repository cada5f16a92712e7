"""JSON-LD.

The standard has a processor drop, in silence, whatever has no valid IRI. Here a key that the context
leaves unmapped is a warning, and an invalid IRI is an error as it is in every other syntax.
"""

import re
from bisect import bisect_left
from itertools import accumulate
from typing import Final

from pyoxigraph import NamedNode, RdfFormat, parse

from owlk_store.formats.document import Document, Source
from owlk_store.formats.iris import LENIENT_HINT, all_valid, is_iri, line_of_iri, mend_iris
from owlk_store.formats.jsonld_contexts import check_contexts
from owlk_store.formats.parsing import run_parser, syntax_error

#: Oxigraph's parser recurses on nested objects and arrays.
MAX_DEPTH: Final = 200

_STRING: Final = rb'"(?:[^"\\]++|\\.)*+"'
_TOKEN: Final = _STRING + rb'(\s*:)?|[\[\]{}]|[^\s,"\[\]{}]+'
_NOT_STRUCTURE: Final = bytes(byte for byte in range(256) if byte not in b'[]{}"')


def parse_jsonld(source: Source) -> Document:
    _check_depth(source)
    check_contexts(source)
    try:
        # Only a lenient parse shows what a strict one would drop.
        document = run_parser(source, source.content, RdfFormat.JSON_LD, lenient=True)
    except SyntaxError as error:
        line = None if error.lineno else _line_of_error(source, error.msg)
        if "LoadDocumentCallback" in error.msg:
            error.msg = "a remote @context is never fetched. Put the context itself in place of its address."
        raise syntax_error(source, error, line) from None
    if not all_valid(document.quads):
        _drop_unmapped_keys(source, document)
        if not source.lenient:
            _refuse_invalid_iris(source, document)
        mend_iris(source, document)
    return document


def _check_depth(source: Source) -> None:
    unescaped = source.content.replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = unescaped.translate(None, _NOT_STRUCTURE).replace(b'""', b"")
    brackets = b"".join(marks.split(b'"')[::2])
    if max(accumulate(1 if byte in b"[{" else -1 for byte in brackets), default=0) <= MAX_DEPTH:
        return
    depth = 0
    for token in re.finditer(_TOKEN, source.content):
        depth += (token[0] in (b"[", b"{")) - (token[0] in (b"]", b"}"))
        if depth > MAX_DEPTH:
            message = f"the JSON is nested more than {MAX_DEPTH} deep, which is the limit"
            raise source.past_limit(message, source.line_at(token.start()))


def _drop_unmapped_keys(source: Source, document: Document) -> None:
    unmapped = {key for key in {quad.predicate.value for quad in document.quads} if ":" not in key}
    if unmapped:
        document.quads = [quad for quad in document.quads if quad.predicate.value not in unmapped]
        keys = ", ".join(f'"{key}"' for key in sorted(unmapped)[:10]) + (", ..." * (len(unmapped) > 10))
        document.warnings.append(f"{source.name}: left out the keys that @context does not map: {keys}")


def _refuse_invalid_iris(source: Source, document: Document) -> None:
    for quad in document.quads:
        for term in (*quad, getattr(quad.object, "datatype", None)):
            if isinstance(term, NamedNode) and not is_iri(term.value):
                way_out = (
                    f"Correct it, or have it percent-encoded with {LENIENT_HINT}."
                    if ":" in term.value
                    else "Give a base for relative IRIs with --base (base= in Python)."
                )
                raise source.error(f"invalid IRI <{term.value}>. {way_out}", line_of_iri(source, term.value))


def _line_of_error(source: Source, message: str) -> int:
    """Oxigraph gives no place, so find the shortest start of the document that has the same fault."""
    cuts: list[tuple[int, bytes]] = []  # where the document can be cut, and the brackets that close it there
    closers = b""
    for token in re.finditer(_TOKEN, source.content):
        if token[0] in (b"{", b"["):
            closers = (b"}" if token[0] == b"{" else b"]") + closers
        elif token[0] in (b"}", b"]"):
            closers = closers[1:]
        if not token[1]:
            cuts.append((token.end(), closers))

    def fails(cut: tuple[int, bytes]) -> bool:
        source.monitor.check()
        try:
            start = source.content[: cut[0]] + cut[1]
            for _ in parse(start, RdfFormat.JSON_LD, base_iri=source.base, lenient=True):
                pass
        except SyntaxError as error:
            return error.msg == message
        return False

    first = bisect_left(cuts, True, key=fails)
    return source.line_at(cuts[first][0] if first < len(cuts) else len(source.content))
