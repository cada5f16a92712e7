"""Running Oxigraph's parsers, with progress and with errors that give their place."""

import re
from io import BytesIO
from itertools import islice
from typing import Final

from pyoxigraph import RdfFormat, parse

from owlk_store.errors import InputError, LimitError
from owlk_store.formats.document import Document, Source
from owlk_store.formats.growth import check_triple_depth, may_grow, measured
from owlk_store.formats.iris import LENIENT_HINT, mend_iris
from owlk_store.owl.sizes import LONG_NAMESPACE, MAX_NAMESPACE, too_large

_BATCH: Final = 20_000
_SMALL: Final = 1 << 20


def run_parser(source: Source, content: bytes, syntax: RdfFormat, *, lenient: bool) -> Document:
    """Parse `content`, which is that of `source` or a rewriting of it. Raises Oxigraph's `SyntaxError`."""
    stream = BytesIO(content)
    small = len(content) < _SMALL
    parser = parse(
        content if small else stream, syntax, base_iri=source.base, rename_blank_nodes=True, lenient=lenient
    )
    # Spaces, which only --lenient lets into an IRI, hide its length.
    parsed = measured(parser, source) if source.lenient or may_grow(content, syntax) else parser
    try:
        quads = list(islice(parsed, 1))
        prefixes = parser.prefixes  # those of XML go out of scope at the end
        while batch := list(islice(parsed, _BATCH)):
            quads += batch
            if not small:
                source.monitor.report(f"reading {source.name}", stream.tell(), len(content))
    except MemoryError as error:  # how Oxigraph refuses a token that overflows its buffer
        raise LimitError(f"{source.name}: {too_large(error)}") from None
    source.monitor.check()
    prefixes = parser.prefixes | prefixes
    if long := [iri for iri in prefixes.values() if len(iri) > MAX_NAMESPACE]:
        raise source.past_limit(LONG_NAMESPACE, source.line_of(long[0][-100:]))
    return Document(quads, prefixes)


def syntax_error(source: Source, error: SyntaxError, line: int | None = None) -> InputError:
    """Oxigraph's complaint in our form, with the way out where there is one."""
    message = re.sub(r"^Parser error (at|between) [^:]*: ", "", " ".join(error.msg.split()))
    if "No scheme found" in message and source.base is None:
        message += ". Give a base for relative IRIs with --base (base= in Python)."
    elif "Invalid IRI" in message and not source.lenient:
        message += f". Correct the IRI, or have it percent-encoded with {LENIENT_HINT}."
    if line is not None:
        return source.error(message, line)
    return source.error(message, error.lineno, error.offset)


def parse_turtle_family(source: Source, syntax: RdfFormat) -> Document:
    """Turtle, TriG, N-Triples or N-Quads."""
    check_triple_depth(source)
    try:
        document = run_parser(source, source.content, syntax, lenient=source.lenient)
    except SyntaxError as error:
        raise syntax_error(source, error) from None
    if source.lenient:
        mend_iris(source, document)
    return document
