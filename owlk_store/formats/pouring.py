"""Letting Oxigraph read large files straight into a store, with no quad passing through Python.

It reports no fault: whatever is amiss or unusual is left to `read`, which says what and where.
"""

import os
from collections.abc import Sequence
from contextlib import suppress
from io import BytesIO
from typing import Final

from pyoxigraph import RdfFormat, Store, parse

from owlk_store.errors import InputError
from owlk_store.formats.decoding import StrPath, read_bytes, seems_misdeclared, to_utf8
from owlk_store.formats.document import Document, Source
from owlk_store.formats.files import file_uri, may_import
from owlk_store.formats.growth import check_triple_depth, may_grow
from owlk_store.formats.syntaxes import by_name, detect, refuse_impostor
from owlk_store.monitor import Monitor
from owlk_store.owl import ill_typed

#: Files with fewer bytes than this in all are not worth it.
LEAST_BYTES = 1 << 18
_NATIVE: Final = {
    each.name: each for each in (RdfFormat.TURTLE, RdfFormat.TRIG, RdfFormat.N_TRIPLES, RdfFormat.N_QUADS)
}
_STEP: Final = 1 << 16


def worth_pouring(paths: Sequence[StrPath]) -> bool:
    """Whether they are large, and plain files, which can be read a second time."""
    if not all(os.path.isfile(path) and not os.fsdecode(path).startswith("/dev/") for path in paths):
        return False
    with suppress(OSError):
        return sum(map(os.path.getsize, paths)) >= LEAST_BYTES
    return False


def pour(
    paths: Sequence[StrPath],
    format: str | RdfFormat | None,
    base: str | None,
    encoding: str | None,
    monitor: Monitor,
) -> tuple[Store, Document] | None:
    """A new store in memory with the quads of the files, and a document with their prefixes and warnings."""
    distinct = {os.path.realpath(path): os.fspath(path) for path in paths}
    with suppress(InputError, SyntaxError, ValueError, OSError, MemoryError):
        sources = []
        for name in distinct.values():
            if seems_misdeclared(data := read_bytes(name), encoding):
                return None
            sources.append(
                Source(name, to_utf8(data, name, encoding), base or file_uri(name), False, monitor)
            )
            del data
        if base == "" or any(may_import(source.content) for source in sources):
            return None
        syntaxes = [detect(source) if format is None else by_name(format) for source in sources]
        if not any(syntax.title in _NATIVE for syntax in syntaxes):
            return None
        store, whole = Store(), Document()
        for source, syntax in zip(sources, syntaxes, strict=True):
            refuse_impostor(source)
            native = _NATIVE.get(syntax.title)
            if native is not None:
                check_triple_depth(source)
                if may_grow(source.content, native):
                    return None
            prefixes = None if native is None else _prefixes(source, native)
            if prefixes is not None:
                if ill_typed.altered(ill_typed.written_in(source.content)):
                    return None
                _load(store, source, native)
                document = Document(None, prefixes)
            else:
                document = syntax.parse(source)
                if not document.quads or ill_typed.altered(quad.object for quad in document.quads):
                    return None
                document.summarise(source.name)
                store.extend(document.quads)
                document.quads = []
            whole.absorb(document)
        return store, whole
    return None


def _prefixes(source: Source, syntax: RdfFormat) -> dict[str, str] | None:
    """Parses only as far as the last declaration can reach. None if that is far, or there is no quad."""
    content = source.content
    last = content.lower().rfind(b"prefix") if syntax in (RdfFormat.TURTLE, RdfFormat.TRIG) else -1
    if last > len(content) // 4:
        return None
    stream = BytesIO(content)
    parser = parse(stream, syntax, base_iri=source.base)
    if next(parser, None) is None:
        return None
    first = parser.prefixes
    # Once the parser has asked for text that lies beyond the word, and then for more, the word is behind it.
    passed = None
    for _ in parser:
        if passed is None:
            passed = stream.tell() if stream.tell() > last else None
        elif stream.tell() > passed:
            break
    return parser.prefixes | first


def _load(store: Store, source: Source, syntax: RdfFormat | None) -> None:
    stream = _Watched(source)
    try:
        store.load(stream, syntax, base_iri=source.base)
    finally:
        if stream.stopped is not None:
            raise stream.stopped from None


class _Watched(BytesIO):
    """Reports progress. Oxigraph may turn what that raises into an error of its own, so it is kept."""

    def __init__(self, source: Source) -> None:
        super().__init__(source.content)
        self._source = source
        self._next = 0
        self.stopped: BaseException | None = None

    def read(self, size: int | None = -1) -> bytes:
        if (place := self.tell()) >= self._next:
            self._next = place + _STEP
            try:
                self._source.monitor.report(f"reading {self._source.name}", place, len(self._source.content))
            except BaseException as error:
                self.stopped = error
                raise
        return super().read(size)
