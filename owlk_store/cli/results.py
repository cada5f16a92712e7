"""Printing the result of a query."""

import sys
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from pyoxigraph import QueryBoolean, QueryResultsFormat, QuerySolutions, QueryTriples

from owlk_store import formats
from owlk_store.cli.terminal import count, printable
from owlk_store.errors import InputError
from owlk_store.formats.csv_results import write_csv
from owlk_store.owl.names import Names

#: The columns of a table are as wide as these first rows need, so that the rest can stream.
_MEASURED_ROWS = 1000
_WIDEST_COLUMN = 100

_STANDARD = {
    "json": QueryResultsFormat.JSON,
    "xml": QueryResultsFormat.XML,
    "csv": QueryResultsFormat.CSV,
    "tsv": QueryResultsFormat.TSV,
}


def print_result(
    result: QuerySolutions | QueryBoolean | QueryTriples, format: str | None, names: Names
) -> None:
    """With no `format`, triples are Turtle and anything else is a table."""
    if isinstance(result, QueryTriples):
        _print_triples(result, format or "ttl", names)
    elif format == "ttl":
        raise InputError("--format ttl is for CONSTRUCT and DESCRIBE. Use table, json, csv, tsv or xml.")
    elif format == "csv" and isinstance(result, QuerySolutions):
        write_csv([variable.value for variable in result.variables], result, sys.stdout.buffer)
    elif format in _STANDARD:
        result.serialize(sys.stdout.buffer, _STANDARD[format])
        if format in ("json", "xml") or isinstance(result, QueryBoolean):
            sys.stdout.buffer.write(b"\n")
    elif isinstance(result, QueryBoolean):
        print("true" if result else "false")
    else:
        _print_table([variable.value for variable in result.variables], result, names)


def _print_triples(triples: QueryTriples, format: str, names: Names) -> None:
    columns = ["subject", "predicate", "object"]
    if format == "table":
        _print_table(columns, triples, names)
    elif format == "tsv":
        print("\t".join(f"?{column}" for column in columns))
        sys.stdout.writelines("\t".join(map(str, triple)) + "\n" for triple in triples)
    elif format == "csv":
        write_csv(columns, triples, sys.stdout.buffer)
    else:
        formats.write(triples, sys.stdout.buffer, format, names.prefixes)
        if format != "ttl":
            sys.stdout.buffer.write(b"\n")


def _print_table(columns: list[str], solutions: Iterable[Iterable[object]], names: Names) -> None:
    rows: Iterator[list[str]] = (
        ["" if term is None else printable(names.term(term)) for term in solution] for solution in solutions
    )
    first = list(islice(rows, _MEASURED_ROWS))
    widths = [min(max(map(_width, cells)), _WIDEST_COLUMN) for cells in zip(columns, *first, strict=True)]

    def print_row(cells: list[str]) -> None:
        padded = (cell + " " * (width - _width(cell)) for cell, width in zip(cells, widths, strict=True))
        sys.stdout.write("  ".join(padded).rstrip() + "\n")

    print_row(columns)
    print_row(["-" * width for width in widths])
    total = 0
    for row in chain(first, rows):
        print_row(row)
        total += 1
    if sys.stdout.isatty():
        print(f"({count(total, 'row')})")


def _width(text: str) -> int:
    """How many cells of a terminal the text takes."""
    if text.isascii():
        return len(text)
    return sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in text if not unicodedata.combining(c))
