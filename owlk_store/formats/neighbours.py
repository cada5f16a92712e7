"""Finding an imported ontology among the files in the folder of the one that imports it.

An IRI never becomes a path: it only chooses among the entries of that folder. So `..` and `file:` lead
nowhere else, and nor does a link.
"""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Final
from urllib.parse import unquote

from owlk_store.errors import InputError, LimitError
from owlk_store.formats.files import File, FileReader, file_uri
from owlk_store.formats.syntaxes import by_extension

#: A larger file is not opened just to see which ontology it declares. Its name can still match.
SEARCH_LIMIT: Final = 16 << 20

#: Settings and secrets have these extensions too, so the name alone does not make a file an ontology.
_GENERAL: Final = r"(?i)(?<!\.sof)\.(?:json|ya?ml|xml)(?:\.gz)?\Z"
_LOOK_BACK: Final = 400
#: What stands before an IRI that is imported, or that defines a term.
_REFERRING: Final = (
    rb"""(?:(?:[Ii]mports?|isDefinedBy)\b>?[\s(:]*+(?:[\w:]+=|(?:<[^<>\s]*+>\s*+,\s*+)*+)"""
    rb"""|xmlns[\w:.-]*+\s*=\s*)["'<]?[^\s"'<>]*+\Z"""
)
#: What stands before an IRI that a prefix or an entity abbreviates.
_ABBREVIATING: Final = (
    rb"""(?:(?i:prefix)[\s(:]++([\w.-]*+:)[\s=]*+<|<!ENTITY\s++([\w.-]++)\s++["'])[^\s"'<>]*+\Z"""
)


def plain(iri: str) -> str:
    """An ontology's IRI, with no final `#` or `/`."""
    return iri.rstrip("#/")


def _segment(iri: str) -> str:
    return plain(iri).rpartition("/")[2].rpartition(":")[2]


def _stem(name: str) -> str:
    name = name.lower().removesuffix(".gz")
    return os.path.splitext(name)[0] if by_extension(name) else name


class Neighbours:
    """Reads a file once to see whether it may declare a wanted ontology, and parses it only if so."""

    def __init__(self, reader: FileReader) -> None:
        self._reader = reader
        self._listings: dict[str, list[str]] = {}
        self._declared: dict[str, set[str]] = {}
        self._mentions: dict[tuple[str, str], bool] = {}

    def find(self, iri: str, importer: File, read: set[str]) -> str | None:
        """A file that declares `iri`, else one that is named like it. `read` holds real paths."""
        if importer.path is None:
            return None
        folder, own = os.path.split(importer.path)
        wanted = unquote(_segment(iri))
        paths = {
            name: os.path.join(folder, name)
            for name in sorted(self._listing(folder), key=lambda name: name != wanted)
            if (name == wanted or by_extension(name)) and name != own
        }
        alike = [
            path
            for name, path in paths.items()
            if _stem(name) == _stem(wanted)
            and ((by_extension(name) and not re.search(_GENERAL, name)) or self._ontologies(path))
        ]
        if not (alike and iri.startswith("file:")):
            for path in dict.fromkeys(alike + list(paths.values())):
                if (
                    os.path.realpath(path) not in read
                    and self._may_declare(path, iri, importer.imports)
                    and plain(iri) in self._ontologies(path)
                ):
                    return path
        return alike[0] if alike else None

    def _listing(self, folder: str) -> list[str]:
        """The plain files, less the hidden ones and the links that lead out of the folder."""
        if folder not in self._listings:
            real, self._listings[folder] = os.path.realpath(folder), []
            with suppress(OSError), os.scandir(folder or ".") as entries:
                self._listings[folder] = sorted(
                    entry.name
                    for entry in entries
                    if not entry.name.startswith(".")
                    and (not entry.is_symlink() or os.path.dirname(os.path.realpath(entry)) == real)
                    and os.path.isfile(entry)
                )
        return self._listings[folder]

    def _content(self, path: str) -> bytes:
        """A broken neighbour matters only if it is the one imported."""
        with suppress(InputError, LimitError, OSError):
            if os.path.getsize(path) <= SEARCH_LIMIT:
                return self._reader.content(path)
        return b""

    def _may_declare(self, path: str, iri: str, others: list[str]) -> bool:
        if (path, iri) not in self._mentions:
            content = self._content(path)
            self._mentions.update({(path, each): _names(content, _segment(each)) for each in others})
        return self._mentions[path, iri]

    def _ontologies(self, path: str) -> set[str]:
        if path not in self._declared:
            self._declared[path] = set()
            with suppress(InputError, LimitError):
                file = self._reader.parse(path, path, self._content(path), None, file_uri(path))
                self._declared[path] = set(map(plain, file.ontologies))
        return self._declared[path]


def _names(content: bytes, segment: str) -> bool:
    """Whether an IRI in the text ends in `segment`, other than one that it imports or has as a namespace."""
    if b"ntology" not in content:
        return False
    obo_name = re.escape(segment.removesuffix(".owl").encode())
    if re.search(rb"ontology: *+(?:\S*/)?%b(?!\S)" % obo_name, content):
        return True
    for before in _contexts(content, segment.encode()):
        if short := re.search(_ABBREVIATING, before):
            # The name alone stands for the IRI. Its declaration is one such place for a prefix.
            bare = (
                rb"%b(?<![\w.-]%b)\s" % ((re.escape(short[1]),) * 2) if short[1] else b"&%b;[\"']" % short[2]
            )
            if len(re.findall(bare, content)) > bool(short[1]):
                return True
        elif not re.search(_REFERRING, before):
            return True
    return False


def _contexts(content: bytes, segment: bytes) -> Iterator[bytes]:
    """The text before each place where a name ends in `segment`."""
    for found in re.finditer(re.escape(segment) + rb"""(?:#|\\?/)*+(?![^\s"'<>,;)])""", content):
        start = found.start()
        if content[start - 1 : start] in b"/:;<\"'":
            yield content[max(0, start - _LOOK_BACK) : start]
