"""Converting a file, a store or a database to any format that can be written."""

import io
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import chain, islice
from typing import IO, Final, NamedTuple

from pyoxigraph import DefaultGraph, Quad, RdfFormat

from owlk_store.errors import InputError
from owlk_store.formats.closure import borrowed_declarations, merged
from owlk_store.formats.decoding import StrPath
from owlk_store.formats.document import Document, LeftOut, summary
from owlk_store.formats.files import File, FileReader
from owlk_store.formats.imports import with_imports
from owlk_store.formats.reading import absolute_iri
from owlk_store.formats.syntaxes import Syntax, by_name
from owlk_store.formats.writing import opened, write
from owlk_store.mappings.sql import database_quads, is_database, is_url
from owlk_store.monitor import Monitor, Progress
from owlk_store.owl.vocabulary import PREFIXES
from owlk_store.store.exporting import SHAPES, as_set, distinct_triples, output_syntax
from owlk_store.store.notices import warn
from owlk_store.store.store import Store
from owlk_store.store.terms import as_exported

_BATCH: Final = 5000


class Input(NamedTuple):
    """`left_out` is whole only once `quads` has been read to its end."""

    quads: Iterable[Quad]
    prefixes: Mapping[str, str]
    left_out: list[LeftOut]
    #: The named graphs among the quads.
    graphs: Sequence[object] = ()
    #: The setting, if it is a store.
    missing: str = "warn"


class Options(NamedTuple):
    """How to read the input. `convert` says what each means."""

    source_format: str | RdfFormat | None = None
    base: str | None = None
    imports: Mapping[str, StrPath] | None = None
    merge_imports: bool = False
    schema_only: bool = False
    encoding: str | None = None
    lenient: bool = False


def convert(
    source: StrPath | IO[bytes],
    output: StrPath | IO[bytes],
    format: str | RdfFormat | None = None,
    *,
    source_format: str | RdfFormat | None = None,
    base: str | None = None,
    imports: Mapping[str, StrPath] | None = None,
    merge_imports: bool = False,
    schema_only: bool = False,
    encoding: str | None = None,
    lenient: bool = False,
    timeout: float | None = None,
    progress: Progress | None = None,
) -> list[LeftOut]:
    """Write a file, a stream, the folder of a store or a database URL to a file or a stream.

    `format` is that of the output: by default that of its extension, and TriG for a stream. Imports stay
    imports unless `merge_imports`. `schema_only` leaves out the rows of a database. The other options are
    those of `Store.load`. A file is replaced only once it is whole.

    Returns all that could not be carried over, each with `.what` and `.reason`, and warns of it in brief.
    """
    options = Options(source_format, base, imports, merge_imports, schema_only, encoding, lenient)
    left_out = conversion(source, output, format, options, Monitor(timeout, progress))
    warn(summary(left_out))
    return left_out


def conversion(
    source: StrPath | IO[bytes],
    output: StrPath | IO[bytes],
    format: str | RdfFormat | None,
    options: Options,
    monitor: Monitor,
) -> list[LeftOut]:
    """`convert`, for a caller that shows the list itself."""
    path = os.fspath(output) if isinstance(output, str | os.PathLike) else None
    if path is not None and is_url(path):
        raise InputError("the output is a database URL, and databases are only read. Name a file.")
    syntax = output_syntax(format, path, strict=True)
    if options.base is not None:
        options = options._replace(base=absolute_iri("base", options.base).value)
    with _input(source, path, syntax, options, monitor) as given:
        if path is None or not _same_file(source, path):
            return write_input(given, output, syntax, monitor)
        buffer = io.BytesIO()
        left_out = write_input(given, buffer, syntax, monitor)
    if left_out or syntax is SHAPES:
        lost = "".join(f"\n  {line}" for line in summary(left_out))
        raise InputError(
            f"{path} is the input too, and the output would not hold all of it. Name another.{lost}"
        )
    with opened(path) as file:
        file.write(buffer.getbuffer())
    return []


def from_document(document: Document) -> Input:
    """Issues the warnings. The triples of a subject come together, each once, which suits every writer."""
    warn(line for line in document.warnings if line not in document.summaries)
    groups: dict[object, dict[object, list[Quad]]] = {}
    for quad in dict.fromkeys(document.quads):
        groups.setdefault(quad.graph_name, {}).setdefault(quad.subject, []).append(quad)
    quads = [quad for graph in groups.values() for group in graph.values() for quad in group]
    graphs = [graph for graph in groups if not isinstance(graph, DefaultGraph)]
    return Input(quads, document.prefixes, document.left_out, graphs)


def write_input(given: Input, output: StrPath | IO[bytes], syntax: Syntax, monitor: Monitor) -> list[LeftOut]:
    """Write, and return all that was left out on the way in and on the way out."""
    quads, names = given.quads, []
    if given.graphs and not syntax.holds_graphs:
        quads = distinct_triples(quads)
        reason = f"{syntax.title} has no named graphs, so its triples are with the others"
        names = [LeftOut(f"the name of the graph {graph}", reason) for graph in given.graphs]
    standard = {name: iri for name, iri in PREFIXES.items() if iri not in given.prefixes.values()}
    unwritten = write(
        _watched(quads, monitor), output, as_set(syntax, given.missing), standard | dict(given.prefixes)
    )
    return [*given.left_out, *names, *unwritten]


def _watched(quads: Iterable[Quad], monitor: Monitor) -> Iterator[Quad]:
    def batches() -> Iterator[list[Quad]]:
        rest, done = iter(quads), 0
        while batch := list(islice(rest, _BATCH)):
            monitor.report("converting", done, len(quads) if isinstance(quads, list) else None)
            done += len(batch)
            yield batch

    return chain.from_iterable(batches())


@contextmanager
def _input(
    source: StrPath | IO[bytes], output: str | None, target: Syntax, options: Options, monitor: Monitor
) -> Iterator[Input]:
    name = os.fspath(source) if isinstance(source, str | os.PathLike) else None
    if name is not None and is_database(name):
        if output is not None and _holds_database(output, name):
            raise InputError(
                f"{output} is the database itself, which is never written to. Name another file."
            )
        schema_only = options.schema_only or target is SHAPES
        with database_quads(name, base=options.base, schema_only=schema_only, monitor=monitor) as database:
            yield Input(database.quads, database.prefixes, database.left_out)
    elif options.schema_only:
        raise InputError("--schema-only (schema_only= in Python) is for a SQLite file or a database URL")
    elif name is not None and os.path.isdir(name):
        with Store(name, create=False) as store:
            graphs = [graph for graph in store.graphs() if any(store.quads(graph=graph))]
            yield Input(as_exported(store.quads()), dict(store.prefixes), [], graphs, store.settings.missing)
    else:
        yield from_document(_document(source, target, options, monitor))


def _document(source: StrPath | IO[bytes], target: Syntax, options: Options, monitor: Monitor) -> Document:
    reader = FileReader(options.encoding, options.lenient, monitor)
    syntax = None if options.source_format is None else by_name(options.source_format)
    if isinstance(source, str | os.PathLike):
        file = reader.read_path(os.fspath(source), syntax, options.base)
    else:
        file = reader.read_data(source.read(), syntax, options.base)
    if options.merge_imports or target is SHAPES:
        return merged(file, with_imports([file], reader, options.imports or {}, None)[1:])
    if file.imports and (file.document.waits or not target.holds_triples):
        borrowed = _declarations(file, reader, options.imports or {})
        file.document.quads += borrowed
    elif file.imports and options.imports:
        file.document.warnings.append("imports stay imports: --merge-imports adds what they hold")
    return file.document


def _declarations(file: File, reader: FileReader, imports: Mapping[str, StrPath]) -> list[Quad]:
    warnings = file.document.warnings
    before = list(warnings)
    imported = with_imports([file], reader, imports, None)[1:]
    warnings[:] = before + [
        f"{file.name} imports <{iri}>, which was not found, so the kind of each name that only it declares "
        f"is told from its use. Put the file beside this one, or give --import {iri}=FILE."
        for iri in file.missing
    ]
    return borrowed_declarations(file, imported)


def _same_file(source: StrPath | IO[bytes], output: str) -> bool:
    try:
        given = os.stat(source) if isinstance(source, str | os.PathLike) else os.fstat(source.fileno())
        return os.path.isfile(output) and os.path.samestat(given, os.stat(output))
    except (OSError, ValueError, AttributeError):
        return False


def _holds_database(output: str, name: str) -> bool:
    from urllib.parse import unquote

    if name.startswith("sqlite") and ":///" in name:
        name = unquote(name.partition(":///")[2].partition("?")[0].removeprefix("file:"))
    return _same_file(name, output)
