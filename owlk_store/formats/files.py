"""Reading one file: decoding it, choosing its syntax, and parsing it."""

import os
import re
from functools import cached_property
from itertools import islice
from typing import Final

from pyoxigraph import NamedNode

from owlk_store.errors import InputError
from owlk_store.formats.decoding import read_bytes, to_utf8
from owlk_store.formats.document import Document, Source
from owlk_store.formats.syntaxes import Syntax, detect
from owlk_store.mappings.sql import database_quads, is_database, is_sqlite
from owlk_store.monitor import Monitor
from owlk_store.owl.vocabulary import OWL, RDF

_IMPORTS: Final = NamedNode(OWL + "imports")
_VERSION: Final = NamedNode(OWL + "versionIRI")
_ONTOLOGY: Final = NamedNode(OWL + "Ontology")
_TYPE: Final = NamedNode(RDF + "type")


class File:
    """A parsed file. `path` is None for text that was handed over directly."""

    def __init__(self, name: str, path: str | None, document: Document, may_import: bool) -> None:
        self.name = name
        self.path = path
        self.document = document
        objects = [q.object for q in document.quads if q.predicate == _IMPORTS] if may_import else []
        self.imports = [iri.value for iri in objects if isinstance(iri, NamedNode)]
        #: The imports that have been looked for in vain.
        self.missing: list[str] = []

    @cached_property
    def ontologies(self) -> set[str]:
        """The IRIs of the ontologies that the file declares, and of their versions."""
        quads = self.document.quads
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
        content = to_utf8(data, path, self._encoding)
        del data
        return self.parse(path, path, content, syntax, base or file_uri(path))

    def read_data(self, data: str | bytes, syntax: Syntax | None, base: str | None) -> File:
        name = "<data>"
        if isinstance(data, bytes):
            if is_sqlite(data):
                return self._read_database(data, base)
            return self.parse(name, None, to_utf8(data, name, self._encoding), syntax, base)
        try:
            content = data.removeprefix("\ufeff").encode()
        except UnicodeEncodeError as error:
            raise InputError(f"{name}: not valid Unicode: {error}") from None
        return self.parse(name, None, content, syntax, base)

    def _read_database(self, source: str | bytes, base: str | None) -> File:
        with database_quads(source, base=base, monitor=self._monitor) as database:
            document = Document(None, database.prefixes)
            while batch := list(islice(database.quads, 20_000)):
                document.quads += batch
                self._monitor.report(f"reading {database.name}", len(document.quads))
        document.left_out = database.left_out
        document.summarise(database.name)
        return File(database.name, None, document, may_import=False)

    def imported_content(self, path: str) -> bytes:
        """The text of a file that the user did not name, for which `encoding` is only a last resort."""
        data = read_bytes(path)
        try:
            return to_utf8(data, path)
        except InputError:
            return to_utf8(data, path, self._encoding)

    def parse(
        self, name: str, path: str | None, content: bytes, syntax: Syntax | None, base: str | None
    ) -> File:
        source = Source(name, content, base, self._lenient, self._monitor)
        document = (syntax or detect(source)).parse(source)
        document.summarise(name)
        if path is not None and not document.quads:
            document.warnings.append(f"{name} holds no triples")
        return File(name, path, document, may_import(content))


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
