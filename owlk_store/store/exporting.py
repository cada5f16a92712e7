"""Writing the content of a store to a file."""

import io
import os
from collections.abc import Iterable, Iterator, Mapping
from typing import IO

from pyoxigraph import Quad, RdfFormat, Triple

from owlk_store.formats import write
from owlk_store.formats.syntaxes import by_extension, by_name
from owlk_store.store.graphs import INFERRED


def export(
    quads: Iterable[Quad],
    output: IO[bytes] | str | os.PathLike[str] | None,
    format: str | RdfFormat | None,
    prefixes: Mapping[str, str],
    union: bool,
) -> bytes | None:
    """Write to `output`, or return the bytes if there is none."""
    path = os.fspath(output) if isinstance(output, str | os.PathLike) else ""
    syntax = by_name(format) if format else by_extension(path)
    if union:
        quads = _merged(quads)
    elif syntax is not None and not syntax.holds_graphs:
        quads = (Quad(q.subject, q.predicate, q.object) if q.graph_name == INFERRED else q for q in quads)
    if output is not None:
        write(quads, output, format, prefixes)
        return None
    buffer = io.BytesIO()
    write(quads, buffer, format, prefixes)
    return buffer.getvalue()


def _merged(quads: Iterable[Quad]) -> Iterator[Quad]:
    seen: set[Triple] = set()
    for quad in quads:
        if (triple := quad.triple) not in seen:
            seen.add(triple)
            yield Quad(quad.subject, quad.predicate, quad.object)
