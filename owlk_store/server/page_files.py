"""The files that the page uploads and downloads."""

import codecs
import csv
import io
import re
from collections.abc import Mapping, Sequence
from typing import Any, Final

from pyoxigraph import Literal, NamedNode, QueryBoolean, QueryResultsFormat, QuerySolutions

from owlk_store import formats
from owlk_store.errors import InputError, LimitError
from owlk_store.formats.reading import absolute_iri, into_graph
from owlk_store.monitor import Monitor, Progress
from owlk_store.owl.vocabulary import XSD
from owlk_store.server.page_converter import convert, output_name
from owlk_store.server.page_terms import TRIPLE_COLUMNS, Json
from owlk_store.server.received import Upload, read_together
from owlk_store.server.requests import too_large, unpacked
from owlk_store.store import Outcome, Store
from owlk_store.store.door import add_document
from owlk_store.store.exporting import output_syntax
from owlk_store.store.results import Result

_FORMULA: Final = re.compile(r"[\t\r\n]|\s*[=+\-@\uff1d\uff0b\uff0d\uff20]")
_NUMBER: Final = re.compile(r"[+-]?(?:[0-9]*+\.)?[0-9]++(?:[eE][+-]?[0-9]+)?")
_NUMERIC: Final = {XSD + name for name in ("integer", "decimal", "float", "double")}
_SOLUTIONS: Final = {"srj": QueryResultsFormat.JSON, "srx": QueryResultsFormat.XML}


def split(body: bytes, names: Sequence[str], sizes: Sequence[str], limit: int) -> list[tuple[str, bytes]]:
    """The files that lie end to end in a body, without their gzip. The limit holds for them together."""
    lengths = [int(size) for size in sizes if re.fullmatch("[0-9]{1,15}", size)]
    if not names or not len(names) == len(sizes) == len(lengths) or sum(lengths) != len(body):
        raise InputError("an upload needs a name and a size for each file, and a body of just that length")
    stream = io.BytesIO(body)
    files = []
    size = 0
    for name, length in zip(names, lengths, strict=True):
        try:
            content = unpacked(stream.read(length), limit)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
        if (size := size + len(content)) > limit:
            raise too_large(limit)
        files.append((name, content))
    return files


def load(store: Store, files: list[Upload], graph: str | None, progress: Progress) -> Outcome:
    """Load files as one transaction."""
    target = None if graph is None else absolute_iri("graph", graph)
    with store.begin() as transaction:
        for document in read_together(files, transaction, Monitor(None, progress)):
            add_document(transaction, document if target is None else into_graph(document, target))
        progress("checking and writing", 0, None)
        return transaction.commit(progress=progress)


class _Bounded(io.BytesIO):
    """Keeps a query with no end from taking all memory."""

    def __init__(self, limit: int, advice: str) -> None:
        super().__init__()
        self._limit, self._advice = limit, advice

    def write(self, data: Any, /) -> int:
        if self.tell() + len(data) > self._limit:
            raise LimitError(f"a download holds at most {self._limit:,} bytes. {self._advice}")
        return super().write(data)


def converted(file: Upload, format: str, limit: int, progress: Progress) -> Json:
    """The whole text in that format, and what was left out of it."""
    syntax, output = output_syntax(format, None), _Bounded(limit, "Use `owlk convert`.")
    read_as, left_out = convert(file, output, syntax, Monitor(None, progress))
    return {
        "from": read_as,
        "to": syntax.title,
        "name": output_name(file.name, syntax),
        "text": output.getvalue().decode(),
        "left_out": [each._asdict() for each in left_out],
    }


def download(result: Result, format: str, prefixes: Mapping[str, str], limit: int) -> bytes:
    """The whole of a result, in the format that has this extension."""
    if isinstance(result, QueryBoolean):
        raise InputError("the answer to ASK has no download")
    output = _Bounded(limit, "Use /query, which streams.")
    if format == "csv":
        # Without the mark Excel assumes a code page, and some spreadsheets split at a bare semicolon.
        writer = csv.writer(codecs.getwriter("utf-8-sig")(output), quoting=csv.QUOTE_ALL)
        is_table = isinstance(result, QuerySolutions)
        rows: Any = result
        writer.writerow([variable.value for variable in rows.variables] if is_table else TRIPLE_COLUMNS)
        writer.writerows(map(_cell, row) for row in rows)
    elif not isinstance(result, QuerySolutions):
        formats.write(result, output, format, prefixes)
    elif format in _SOLUTIONS:
        result.serialize(output, _SOLUTIONS[format])
    else:
        raise InputError(f"unknown format {format!r}. The formats are csv, {', '.join(_SOLUTIONS)}.")
    return output.getvalue()


def _cell(term: object) -> str:
    """An apostrophe keeps a spreadsheet from taking text for a formula. A number stays a number."""
    text = "" if term is None else term.value if isinstance(term, NamedNode | Literal) else str(term)
    is_number = isinstance(term, Literal) and term.datatype.value in _NUMERIC and _NUMBER.fullmatch(text)
    return "'" + text if _FORMULA.match(text) and not is_number else text
