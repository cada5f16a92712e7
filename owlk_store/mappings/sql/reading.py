"""A whole database as quads: its axioms and rules, then its rows."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import NamedTuple
from urllib.parse import unquote

from pyoxigraph import Quad

from owlk_store.errors import InputError
from owlk_store.formats.document import LeftOut
from owlk_store.mappings.sql import ontology
from owlk_store.mappings.sql.catalogue import Catalogue
from owlk_store.mappings.sql.names import Iris
from owlk_store.mappings.sql.rows import Rows
from owlk_store.mappings.sql.rules import TableRules
from owlk_store.mappings.sql.sources import is_url
from owlk_store.mappings.sql.sqlite import sqlite_catalogue
from owlk_store.monitor import Monitor


class Database(NamedTuple):
    """`quads` can be read once, inside the `with`. `left_out` is whole only after that."""

    #: What messages call it. It has no password.
    name: str
    quads: Iterator[Quad]
    prefixes: dict[str, str]
    left_out: list[LeftOut]


@contextmanager
def opened(source: str | bytes, base: str | None, schema_only: bool, monitor: Monitor) -> Iterator[Database]:
    name, opening = _opening(source, schema_only, monitor)
    with opening as catalogue:
        catalogue.settle()
        iris = Iris(base or catalogue.base)
        quads = _quads(catalogue, iris, schema_only, monitor)
        yield Database(name, quads, iris.prefixes(catalogue.tables.values()), catalogue.left_out)


def _opening(
    source: str | bytes, schema_only: bool, monitor: Monitor
) -> tuple[str, AbstractContextManager[Catalogue]]:
    if isinstance(source, bytes):
        return "<data>", sqlite_catalogue(source, "<data>", monitor)
    if is_url(source):
        scheme, _, rest = source.partition("://")
        if scheme.lower() not in ("sqlite", "sqlite+pysqlite"):
            from owlk_store.mappings.sql.servers import Server

            server = Server(source)
            return server.name, server.catalogue(schema_only, monitor)
        source = unquote(rest[1:].partition("?")[0].removeprefix("file:"))
        if not rest.startswith("/") or source in ("", ":memory:"):
            raise InputError("a SQLite URL names a file, as in sqlite:///shop.db or sqlite:////srv/shop.db")
    return source, sqlite_catalogue(source, source, monitor)


def _quads(catalogue: Catalogue, iris: Iris, schema_only: bool, monitor: Monitor) -> Iterator[Quad]:
    rows = Rows(catalogue, iris, monitor)
    yield from ontology.header(iris)
    for table in catalogue.tables.values():
        monitor.check()
        yield from ontology.axioms(table, catalogue, iris)
        yield from TableRules(table, catalogue, iris).structure()
    for table in catalogue.tables.values():
        if not schema_only:
            yield from rows.quads(table)
        # A datatype is claimed only now, when it is known that every value has it.
        typed = []
        for converter in rows.converters[table.name].values():
            column, count = converter.column, converter.misfits
            if count:
                what = f"the type xsd:{column.datatype} of {table.part([column.name])}, "
                what += "which 1 value does not fit" if count == 1 else f"which {count:,} values do not fit"
                catalogue.leave(
                    what, "such a value has the datatype of its own kind, so the column has no range"
                )
            elif column.datatype:
                typed.append(column)
                yield from ontology.column_range(table, column, iris)
        yield from TableRules(table, catalogue, iris).types([column for column in typed if column.enforced])
