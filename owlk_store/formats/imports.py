"""Following `owl:imports` to local files. Nothing is ever fetched."""

import os
from collections.abc import Callable, Mapping
from typing import Final
from urllib.parse import unquote

from owlk_store.errors import InputError, LimitError
from owlk_store.formats.decoding import StrPath
from owlk_store.formats.files import File, FileReader, file_uri
from owlk_store.formats.syntaxes import by_extension
from owlk_store.owl.vocabulary import PREFIXES

#: A larger file is not opened just to see which ontology it declares. Its name can still match.
SEARCH_LIMIT: Final = 16 << 20


def with_imports(
    files: list[File],
    reader: FileReader,
    mapping: Mapping[str, StrPath],
    known: Callable[[str], bool] | None,
) -> list[File]:
    """The files, and after them all that they import, directly or not, each once."""
    closure = list(files)
    mapped = {_plain(iri): os.fspath(path) for iri, path in mapping.items()}
    settled = {_plain(iri) for iri in PREFIXES.values()}  # the built-in vocabularies
    settled |= {_plain(iri) for file in files for iri in file.ontologies}
    paths = {os.path.realpath(file.path) for file in files if file.path}
    neighbours = _Neighbours(reader)
    for file in closure:  # which grows
        for iri in file.imports:
            if _plain(iri) in settled or (known is not None and known(iri)):
                continue
            path = mapped.get(_plain(iri)) or neighbours.find(iri, file, paths)
            settled.add(_plain(iri))
            if path is None:
                file.missing.append(iri)
                file.document.warnings.append(
                    f"{file.name} imports <{iri}>, which was not found, so its axioms are missing. "
                    f"Nothing is fetched: put the file beside this one, or give --import {iri}=FILE."
                )
            elif os.path.realpath(path) not in paths:
                paths.add(os.path.realpath(path))
                # Relative IRIs mean what they would if the file had come from where it is imported from.
                base = file_uri(path) if iri.startswith("file:") else iri
                imported = reader.parse(path, path, reader.imported_content(path), None, base)
                declared = set(map(_plain, imported.ontologies))
                if declared and not declared & {_plain(iri), base} and _plain(iri) not in mapped:
                    _warn_of_other_name(file, iri, imported)
                settled |= declared
                closure.append(imported)
    for file in reversed(closure):
        settle, file.document.settle = file.document.settle, None
        if settle is not None:
            settle(quad for other in closure if other is not file for quad in other.document.quads)
    return closure


def _warn_of_other_name(file: File, iri: str, imported: File) -> None:
    if not iri.startswith("file:"):
        file.document.warnings.append(
            f"{file.name} imports <{iri}>. {imported.name} was read for it because of its name, "
            f"though it declares <{min(imported.ontologies)}>."
        )


def _plain(iri: str) -> str:
    return iri.rstrip("#/")


def _stem(name: str) -> str:
    name = name.lower().removesuffix(".gz")
    return os.path.splitext(name)[0] if by_extension(name) else name


class _Neighbours:
    """Finds an ontology among the files in the folder of the one that imports it."""

    def __init__(self, reader: FileReader) -> None:
        self._reader = reader
        self._declared: dict[str, set[str]] = {}

    def find(self, iri: str, importer: File, read: set[str]) -> str | None:
        """A file that declares `iri`, else one that is named like it."""
        if importer.path is None:
            return None
        folder = os.path.dirname(importer.path)
        try:
            names = sorted(entry.name for entry in os.scandir(folder or ".") if entry.is_file())
        except OSError:
            return None
        segment = _plain(iri).rpartition("/")[2].rpartition(":")[2]
        wanted = unquote(segment)
        paths = {
            name: os.path.join(folder, name)
            for name in sorted(names, key=lambda name: name != wanted)
            if (name == wanted or by_extension(name)) and name != os.path.basename(importer.path)
        }
        alike = [path for name, path in paths.items() if _stem(name) == _stem(wanted)]
        if not (alike and iri.startswith("file:")):
            for path in dict.fromkeys(alike + list(paths.values())):
                if os.path.realpath(path) not in read and _plain(iri) in self._declared_by(path, segment):
                    return path
        return alike[0] if alike else None

    def _declared_by(self, path: str, segment: str) -> set[str]:
        if path not in self._declared:
            try:
                if os.path.getsize(path) > SEARCH_LIMIT:
                    return set()
                content = self._reader.imported_content(path)
                if segment.encode() not in content or b"Ontology" not in content:
                    return set()
                file = self._reader.parse(path, path, content, None, file_uri(path))
                self._declared[path] = set(map(_plain, file.ontologies))
            except (InputError, LimitError):  # a broken neighbour matters only if it is the one imported
                self._declared[path] = set()
        return self._declared[path]
