"""Reading files that a client has sent. They have no path, so no file of this machine is opened for them."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Final, NamedTuple
from urllib.parse import quote

from owlk_store.errors import InputError
from owlk_store.formats import Document
from owlk_store.formats.decoding import ENCODING_HINT
from owlk_store.formats.files import File, FileReader
from owlk_store.formats.imports import with_imports
from owlk_store.formats.iris import LENIENT_HINT
from owlk_store.formats.reading import absolute_iri
from owlk_store.formats.syntaxes import by_name
from owlk_store.mappings.sql import is_sqlite
from owlk_store.monitor import Monitor
from owlk_store.store import Transaction

#: The ways out that a client has, for those of the command line.
_WAYS: Final = {
    ENCODING_HINT: "the parameter `encoding` (Encoding on the page)",
    LENIENT_HINT: "the parameter `lenient` (Lenient on the page)",
    "give --import IRI=FILE": "upload the two together",
}


class Upload(NamedTuple):
    """`name` is a label, and a hint at the syntax."""

    name: str
    content: bytes
    base: str | None = None
    #: Whether to leave out the rows, if it is a database to convert.
    schema_only: bool = False
    encoding: str | None = None
    lenient: bool = False
    format: str | None = None

    @property
    def is_database(self) -> bool:
        return is_sqlite(self.content)

    @property
    def base_iri(self) -> str:
        if self.base:
            return absolute_iri("base", self.base).value
        return "file:///" + quote(self.name.removesuffix(".gz")) + "/" * self.is_database


def read_alone(upload: Upload, monitor: Monitor) -> File:
    """One file, without what it imports."""
    with _reworded():
        file = _read(upload, monitor)
        file.document.settle(())
    return file


def read_together(uploads: list[Upload], transaction: Transaction, monitor: Monitor) -> list[Document]:
    """A document for each file. An import is one of the others, or in the store, or reported as missing."""
    with _reworded():
        files = [_read(upload, monitor) for upload in uploads]
        if any(file.imports for file in files):
            reader = FileReader(None, False, monitor)
            with_imports(files, reader, {}, transaction._has_ontology, transaction._declarations, _missing)
    return [file.document for file in files]


def _missing(file: File, iri: str) -> str:
    return f"the import <{iri}> is not in the store, so its axioms are missing. Upload that file too."


def _read(upload: Upload, monitor: Monitor) -> File:
    syntax = by_name(upload.format) if upload.format else None
    reader = FileReader(upload.encoding, upload.lenient, monitor)
    file = reader.read_data(upload.content, syntax, upload.base_iri, upload.name)
    file.document.warnings[:] = map(_for_client, file.document.warnings)
    return file


def _for_client(message: str) -> str:
    for ours, theirs in _WAYS.items():
        message = message.replace(ours, theirs)
    return message


@contextmanager
def _reworded() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(_for_client(str(error))) from None
