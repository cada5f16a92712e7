"""Converting a file that the page sends. Its name is only a label: nothing is opened or fetched by it."""

import os
import re
from typing import IO

from owlk_store.formats.document import LeftOut, data_named
from owlk_store.formats.syntaxes import Syntax, by_extension
from owlk_store.mappings.sql import database_quads
from owlk_store.monitor import Monitor
from owlk_store.server.received import Upload, read_alone
from owlk_store.store.converting import Input, from_document, write_input
from owlk_store.store.exporting import SHAPES
from owlk_store.store.notices import warn


def convert(upload: Upload, output: IO[bytes], syntax: Syntax, monitor: Monitor) -> tuple[str, list[LeftOut]]:
    """Write the upload in a syntax. Returns the title of its own, and what was left out."""
    if upload.is_database:
        return "a SQLite database", _convert_database(upload, output, syntax, monitor)
    file = read_alone(upload, monitor)
    if syntax is SHAPES or not syntax.holds_triples:
        warn(
            f"<{iri}> is imported and was not read, so its keys, axioms and declarations play no part. "
            "`owlk convert` reads imports."
            for iri in file.imports
        )
    return file.title, write_input(from_document(file.document), output, syntax, monitor)


def _convert_database(upload: Upload, output: IO[bytes], syntax: Syntax, monitor: Monitor) -> list[LeftOut]:
    base, schema_only = upload.base_iri, upload.schema_only or syntax is SHAPES
    with (
        data_named(upload.name),
        database_quads(upload.content, base=base, schema_only=schema_only, monitor=monitor) as read,
    ):
        return write_input(Input(read.quads, read.prefixes, read.left_out), output, syntax, monitor)


def output_name(name: str, syntax: Syntax) -> str:
    """The name of the file, with the extension of the syntax in place of its own."""
    name = re.sub(r"(?i)\.gz$", "", name)
    known = by_extension(name)
    ours = [f".{each}" for each in (known.extensions if known else ()) if name.lower().endswith(f".{each}")]
    stem = name[: -max(map(len, ours))] if ours else os.path.splitext(name)[0]
    return f"{stem or 'converted'}.{syntax.extensions[0]}"
