"""Following `owl:imports` to local files. Nothing is ever fetched."""

import os
from collections.abc import Callable, Iterable, Mapping
from itertools import chain

from pyoxigraph import Quad

from owlk_store.formats.decoding import StrPath
from owlk_store.formats.files import File, FileReader, file_uri
from owlk_store.formats.neighbours import Neighbours, plain
from owlk_store.owl.vocabulary import PREFIXES


def _not_found(file: File, iri: str) -> str:
    return (
        f"{file.name} imports <{iri}>, which was not found, so its axioms are missing. Nothing is fetched, "
        f"and no other folder is searched: put the file beside this one, or give --import {iri}=FILE."
    )


def with_imports(
    files: list[File],
    reader: FileReader,
    mapping: Mapping[str, StrPath],
    known: Callable[[str], bool] | None,
    declarations: Callable[[], Iterable[Quad]] = tuple,
    warning: Callable[[File, str], str] = _not_found,
) -> list[File]:
    """The files, and after them all that they import, directly or not, each once.

    `declarations` gives those of the ontologies that are `known`, and so not read. `warning` words a
    missing import.
    """
    closure = list(files)
    mapped = {plain(iri): os.fspath(path) for iri, path in mapping.items()}
    settled = {plain(iri) for iri in PREFIXES.values()}  # the built-in vocabularies
    settled |= {plain(iri) for file in files for iri in file.ontologies}
    paths = {os.path.realpath(file.path) for file in files if file.path}
    neighbours = Neighbours(reader)
    for file in closure:  # which grows
        for iri in file.imports:
            if plain(iri) in settled or (known is not None and known(iri)):
                continue
            path = mapped.get(plain(iri)) or neighbours.find(iri, file, paths)
            settled.add(plain(iri))
            if path is None:
                file.missing.append(iri)
                file.document.warnings.append(warning(file, iri))
            elif os.path.realpath(path) not in paths:
                paths.add(os.path.realpath(path))
                # Relative IRIs mean what they would if the file had come from where it is imported from.
                base = file_uri(path) if iri.startswith("file:") else iri
                imported = reader.parse(path, path, reader.content(path), None, base)
                declared = set(map(plain, imported.ontologies))
                if declared and not declared & {plain(iri), base} and plain(iri) not in mapped:
                    _warn_of_other_name(file, iri, imported)
                settled |= declared
                closure.append(imported)
    for file in reversed(closure):
        if file.document.waits:
            others = [other.document.certain for other in closure if other is not file]
            file.document.settle(chain(*others, declarations()))
    return closure


def _warn_of_other_name(file: File, iri: str, imported: File) -> None:
    if not iri.startswith("file:"):
        file.document.warnings.append(
            f"{file.name} imports <{iri}>. {imported.name} was read for it because of its name, "
            f"though it declares <{min(imported.ontologies)}>."
        )
