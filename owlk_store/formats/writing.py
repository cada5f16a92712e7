"""Writing quads to a stream or a file."""

import os
import re
import stat
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import IO, cast

from pyoxigraph import DefaultGraph, Quad, RdfFormat, Triple

from owlk_store.errors import InputError, OwlkError
from owlk_store.formats.decoding import StrPath
from owlk_store.formats.document import LeftOut
from owlk_store.formats.iris import is_iri
from owlk_store.formats.syntaxes import SYNTAXES, Syntax, for_output


def write(
    quads: Iterable[Quad] | Iterable[Triple],
    output: IO[bytes] | StrPath,
    format: str | RdfFormat | Syntax | None = None,
    prefixes: Mapping[str, str] | None = None,
) -> list[LeftOut]:
    """Write in `format`, else in that of the extension, else in TriG. Returns what it could not hold.

    A file is replaced only once all of it is written, and is gzipped if its name ends in `.gz`.
    A named graph in a format that has none raises `InputError`.
    """
    name = os.fspath(output) if isinstance(output, str | os.PathLike) else ""
    syntax = format if isinstance(format, Syntax) else for_output(format, name)
    if syntax.write is None:
        raise InputError(f"{syntax.title} cannot be written")
    usable = {prefix: iri for prefix, iri in (prefixes or {}).items() if _is_prefix(prefix) and is_iri(iri)}
    if not syntax.holds_graphs:
        quads = cast(Iterable[Quad], _default_graph_only(quads, syntax))
    with opened(output) as stream:
        return syntax.write(quads, stream, usable)


def _is_prefix(name: str) -> bool:
    """Whether both Turtle and XML allow this prefix."""
    return re.fullmatch(r"(?!(?i:xml))([^\W\d_]([\w.-]*[\w-])?)?", name) is not None


def _default_graph_only(quads: Iterable[Quad | Triple], syntax: Syntax) -> Iterator[Quad | Triple]:
    for quad in quads:
        if isinstance(quad, Quad) and not isinstance(quad.graph_name, DefaultGraph):
            others = ", ".join(other.names[0] for other in SYNTAXES if other.holds_graphs)
            message = f"{syntax.title} cannot hold the named graph {quad.graph_name}. Use one of {others}."
            raise InputError(message)
        yield quad


@contextmanager
def opened(output: IO[bytes] | StrPath) -> Iterator[IO[bytes]]:
    """The stream itself, or a file that is replaced once the block ends well."""
    if not isinstance(output, str | os.PathLike):
        yield output
        return
    name = os.fspath(output)
    try:
        with _replacing(name) as file:
            if name.lower().endswith(".gz"):
                import gzip

                with gzip.GzipFile("", "wb", 6, file, mtime=0) as packed:
                    yield cast(IO[bytes], packed)
            else:
                yield file
    except (BrokenPipeError, OwlkError):
        raise
    except OSError as error:
        raise InputError(f"{name}: cannot be written: {error.strerror or error}") from None


@contextmanager
def _replacing(name: str) -> Iterator[IO[bytes]]:
    """A file that takes the place of `name` if the block ends well, and vanishes otherwise."""
    if os.path.exists(name) and not os.path.isfile(name):  # a pipe or a device cannot be replaced
        with open(name, "wb") as file:
            yield file
        return
    target = os.path.realpath(name)
    draft = os.path.join(os.path.dirname(target), f".owlk-{os.urandom(6).hex()}.part")
    try:
        with open(draft, "xb") as file:
            if os.path.exists(target):
                os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
            yield file
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, target)
    finally:
        with suppress(FileNotFoundError):
            os.unlink(draft)
