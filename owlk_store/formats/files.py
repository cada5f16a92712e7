"""Reading one file: decoding it, choosing its syntax, and parsing it."""

import os
import re
from collections.abc import Sequence
from functools import cached_property
from itertools import islice
from typing import Final

from pyoxigraph import NamedNode

from owlk_store.errors import InputError
from owlk_store.formats.decoding import ENCODING_HINT, read_bytes, seems_misdeclared, to_utf8
from owlk_store.formats.document import Document, Source, data_named
from owlk_store.formats.syntaxes import Syntax, detect, refuse_impostor
from owlk_store.mappings.sql import database_quads, is_database, is_sqlite
from owlk_store.monitor import Monitor
from owlk_store.owl.vocabulary import OWL, RDF

_IMPORTS: Final = NamedNode(OWL + "imports")
_VERSION: Final = NamedNode(OWL + "versionIRI")
_ONTOLOGY: Final = NamedNode(OWL + "Ontology")
_TYPE: Final = NamedNode(RDF + "type")


class File:
    """A parsed file. `path` is None for text that was handed over directly."""

    def __init__(self, name: str, path: str | None, document: Document, title: str, may_import: bool) -> None:
        self.name = name
        self.path = path
        self.document = document
        #: What it was read as.
        self.title = title
        objects = [q.object for q in document.certain if q.predicate == _IMPORTS] if may_import else []
        self.imports = [iri.value for iri in objects if isinstance(iri, NamedNode)]
        #: The imports that have been looked for in vain.
        self.missing: list[str] = []

    @cached_property
    def ontologies(self) -> set[str]:
        """The IRIs of the ontologies that the file declares, and of their versions."""
        quads = self.document.certain
        names: list[object] = [q.subject for q in quads if q.object == _ONTOLOGY and q.predicate == _TYPE]
        names += [q.object for q in quads if q.predicate == _VERSION]
        return {name.value for name in names if isinstance(name, NamedNode)}


class FileReader:
    def __init__(self, encoding: str | None, lenient: bool, monitor: Monitor) -> None:
        self._encoding = encoding
        self._lenient = lenient
        self._monitor = monitor

    def read_path(self, path: str, syntax: Syntax | None, base: str | None) -> File:
        if is_database(path):
            return self._read_database(path, base)
        if is_sqlite(data := read_bytes(path)):  # from a pipe
            return self._read_database(data, base)
        content, doubts = self._decoded(data, path)
        del data
        return self.parse(path, path, content, syntax, base or file_uri(path), doubts)

    def read_data(
        self, data: str | bytes, syntax: Syntax | None, base: str | None, name: str = "<data>"
    ) -> File:
        """`name` is only a label, and a hint at the syntax: nothing is opened by it."""
        if isinstance(data, bytes):
            if is_sqlite(data):
                with data_named(name):
                    return self._read_database(data, base, name)
            content, doubts = self._decoded(data, name)
            return self.parse(name, None, content, syntax, base, doubts)
        try:
            content = data.removeprefix("\ufeff").encode()
        except UnicodeEncodeError as error:
            raise InputError(f"{name}: not valid Unicode: {error}") from None
        return self.parse(name, None, content, syntax, base)

    def _read_database(self, source: str | bytes, base: str | None, name: str | None = None) -> File:
        with database_quads(source, base=base, monitor=self._monitor) as database:
            name, document = name or database.name, Document(None, database.prefixes)
            while batch := list(islice(database.quads, 20_000)):
                document.quads += batch
                self._monitor.report(f"reading {name}", len(document.quads))
        document.left_out = database.left_out
        document.summarise(name)
        return File(name, None, document, "a database", may_import=False)

    def _decoded(self, data: bytes, name: str) -> tuple[bytes, list[str]]:
        content = to_utf8(data, name, self._encoding)
        if not seems_misdeclared(data, self._encoding):
            return content, []
        return content, [
            f"{name} was read in the code page that it declares, though it looks like UTF-8. "
            f"If its accents come out wrong, name utf-8 with {ENCODING_HINT}."
        ]

    def content(self, path: str) -> bytes:
        """The text of a file."""
        self._monitor.check()
        return to_utf8(read_bytes(path), path, self._encoding)

    def parse(
        self,
        name: str,
        path: str | None,
        content: bytes,
        syntax: Syntax | None,
        base: str | None,
        warnings: Sequence[str] = (),
    ) -> File:
        source = Source(name, content, base, self._lenient, self._monitor)
        if syntax is not None:
            refuse_impostor(source)
        chosen = syntax or detect(source)
        try:
            document = chosen.parse(source)
        except InputError as error:
            if syntax is None or (likely := detect(source)).signature == syntax.signature:
                raise
            raise InputError(
                f"{error}\nIt was read as {syntax.title}, as asked, but looks like {likely.title}. "
                "With no format named, the content decides."
            ) from None
        document.summarise(name)
        document.warnings += warnings
        if path is not None and not document.certain:
            document.warnings.append(f"{name} holds no triples")
        return File(name, path, document, chosen.title, may_import(content))


def may_import(content: bytes) -> bool:
    """A look at the text spares most files a pass over their quads."""
    if b"import:" in content or b"typeref:" in content:  # in OBO
        return True
    return b"Import" in content or re.search(rb'imports(?:(?<=[:#<"]imports)|\W*:)', content) is not None


def file_uri(path: str) -> str:
    """The default base of a file. A gzipped file has that of the file inside it."""
    absolute = re.sub(r"(?i)\.gz$", "", os.path.abspath(path))
    if re.fullmatch(r"/[A-Za-z0-9/._~-]*", absolute):
        return "file://" + absolute  # the usual case, without the cost of importing pathlib
    from pathlib import Path

    return Path(absolute).as_uri()
