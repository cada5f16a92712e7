"""Writing the content of a store to a file."""

import io
import os
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from typing import IO, Final

import pyoxigraph
from pyoxigraph import Quad, RdfFormat, Triple

from owlk_store.errors import InputError
from owlk_store.formats import write
from owlk_store.formats.document import LeftOut, summary
from owlk_store.formats.syntaxes import SYNTAXES, Syntax, by_extension, by_name
from owlk_store.owl.names import Names
from owlk_store.store.graphs import INFERRED
from owlk_store.store.notices import warn


def _write_shapes(
    quads: Iterable[Quad] | Iterable[Triple],
    output: IO[bytes],
    prefixes: dict[str, str],
    missing: str = "warn",
) -> list[LeftOut]:
    from owlk_store.constraints.shapes import key_shapes

    data = pyoxigraph.Store()
    data.extend(Quad(quad.subject, quad.predicate, quad.object) for quad in quads)
    text, left_out = key_shapes(data, Names(prefixes), missing)
    output.write(text.encode())
    return left_out


#: Shapes are made from the compiled keys, which `formats` knows nothing of. They are read as any Turtle.
SHAPES: Final = by_name("trig")._replace(
    title="SHACL shapes of the keys",
    names=("shacl", "shapes"),
    extensions=("shacl.ttl", "shapes.ttl", "shacl"),
    write=_write_shapes,
)
WRITABLE: Final = (*(syntax for syntax in SYNTAXES if syntax.write), SHAPES)


def output_syntax(format: str | RdfFormat | None, path: str | None, *, strict: bool = False) -> Syntax:
    """The syntax that is named, else that of the extension, else TriG.

    With `strict`, TriG is the default only for a stream, a pipe or a device.
    """
    if (
        isinstance(format, str)
        and format.strip().lower().removeprefix(".") in SHAPES.names + SHAPES.extensions
    ):
        return SHAPES
    name = (path or "").lower().removesuffix(".gz")
    if not format and name.endswith(tuple(f".{extension}" for extension in SHAPES.extensions)):
        return SHAPES
    try:
        syntax = by_name(format) if format else by_extension(name)
    except InputError:
        raise InputError(f"unknown format {format!r}. {_choices()}") from None
    if syntax is None and strict and path is not None:
        if os.path.isdir(path):
            raise InputError(f"{path} is a folder, and a file is needed. `owlk load` writes to a store.")
        if os.path.isfile(path) or not os.path.exists(path):
            raise InputError(
                f"{path}: the extension tells no format. Change it, or give --format. {_choices()}"
            )
    if syntax is not None and syntax.write is None:
        raise InputError(f"{syntax.title} cannot be written. {_choices()}")
    return syntax or by_name("trig")


def as_set(syntax: Syntax, missing: str) -> Syntax:
    """The syntax, for a store with this setting of `missing`."""
    return syntax._replace(write=partial(_write_shapes, missing=missing)) if syntax is SHAPES else syntax


def _choices() -> str:
    formats = sorted(f"{syntax.names[0]} (.{syntax.extensions[0]})" for syntax in WRITABLE)
    return f"The formats that can be written are {', '.join(formats)}."


def export(
    quads: Iterable[Quad],
    output: IO[bytes] | str | os.PathLike[str] | None,
    format: str | RdfFormat | None,
    prefixes: Mapping[str, str],
    union: bool,
    missing: str,
) -> bytes | None:
    """Write to `output`, or return the bytes if there is none. Warns of what the format cannot hold."""
    syntax = output_syntax(format, os.fspath(output) if isinstance(output, str | os.PathLike) else None)
    if union:
        quads = distinct_triples(quads)
    elif not syntax.holds_graphs:
        quads = (Quad(q.subject, q.predicate, q.object) if q.graph_name == INFERRED else q for q in quads)
    buffer = io.BytesIO()
    warn(summary(write(quads, buffer if output is None else output, as_set(syntax, missing), prefixes)))
    return buffer.getvalue() if output is None else None


def distinct_triples(quads: Iterable[Quad]) -> Iterator[Quad]:
    """All graphs merged into the default graph."""
    seen: set[Triple] = set()
    for quad in quads:
        if (triple := quad.triple) not in seen:
            seen.add(triple)
            yield Quad(quad.subject, quad.predicate, quad.object)
