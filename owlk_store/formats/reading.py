"""Reading files, and the files that they import, into quads."""

import os
from collections.abc import Callable, Iterable, Mapping

from pyoxigraph import BlankNode, DefaultGraph, NamedNode, Quad, RdfFormat

from owlk_store.errors import InputError
from owlk_store.formats.decoding import StrPath
from owlk_store.formats.document import Document
from owlk_store.formats.files import File, FileReader
from owlk_store.formats.syntaxes import by_name
from owlk_store.monitor import Monitor


def read(
    sources: StrPath | Iterable[StrPath] = (),
    *,
    data: str | bytes | None = None,
    format: str | RdfFormat | None = None,
    base: str | None = None,
    graph: str | NamedNode | BlankNode | DefaultGraph | None = None,
    imports: Mapping[str, StrPath] | None = None,
    known: Callable[[str], bool] | None = None,
    declarations: Callable[[], Iterable[Quad]] = tuple,
    encoding: str | None = None,
    lenient: bool = False,
    monitor: Monitor | None = None,
) -> Document:
    """Read the files `sources` and the text `data`, with all that they import.

    `format` overrides the extension and the content, and `base` each file's own URI. `graph` takes
    the triples of the default graph. An `owl:imports` is followed unless `known(iri)`, to the file
    that `imports` gives for it or to one beside the importing file; nothing is fetched. `declarations`
    gives those of the known ontologies, for a syntax that needs them. `encoding` is for files that do
    not tell their own. `lenient` mends invalid IRIs. Each file has blank nodes of
    its own. Raises `InputError` with the file and the line.
    """
    syntax = None if format is None else by_name(format)
    target = absolute_iri("graph", graph) if isinstance(graph, str) else graph
    base = None if base is None else absolute_iri("base", base).value
    reader = FileReader(encoding, lenient, monitor or Monitor())
    paths = [sources] if isinstance(sources, str | os.PathLike) else sources
    distinct = {os.path.realpath(path): os.fspath(path) for path in paths}
    files: list[File] = [reader.read_path(path, syntax, base) for path in distinct.values()]
    if data is not None:
        files.append(reader.read_data(data, syntax, base))
    if any(file.imports for file in files):
        from owlk_store.formats.imports import with_imports

        files = with_imports(files, reader, imports or {}, known, declarations)
    whole = Document()
    for file in files:
        whole.absorb(file.document)
    return whole if target is None else into_graph(whole, target)


def into_graph(document: Document, graph: NamedNode | BlankNode | DefaultGraph) -> Document:
    """Move the triples of its default graph to `graph`."""
    if not isinstance(graph, DefaultGraph):
        document.quads = [
            Quad(q.subject, q.predicate, q.object, graph) if isinstance(q.graph_name, DefaultGraph) else q
            for q in document.quads
        ]
    return document


def absolute_iri(role: str, iri: str) -> NamedNode:
    try:
        return NamedNode(iri[1:-1] if iri.startswith("<") and iri.endswith(">") else iri)
    except ValueError as error:
        raise InputError(f"the {role} {iri!r} is not an absolute IRI: {error}") from None
