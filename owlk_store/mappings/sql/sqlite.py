"""SQLite files, through the standard library."""

import gzip
import io
import os
import re
import sqlite3
import zlib
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO, Any, Final

from owlk_store.errors import InputError, LimitError
from owlk_store.formats.decoding import GZIP_ALLOWANCE, GZIP_FACTOR
from owlk_store.formats.files import file_uri
from owlk_store.mappings.sql import catalogue as reasons
from owlk_store.mappings.sql.catalogue import Catalogue, Column, ForeignKey, Table, quoted
from owlk_store.mappings.sql.sources import SQLITE_MAGIC
from owlk_store.mappings.sql.tokens import Token, tokens
from owlk_store.monitor import Monitor

#: The first pattern that a declared type fits gives its datatype. SQLite finds its affinities likewise.
_DATATYPES: Final = (
    ("^INTERVAL|POINT", ""),
    ("INT|SERIAL", "integer"),
    ("CHAR|CLOB|TEXT", "string"),
    ("BLOB|BINARY|BYTEA", "hexBinary"),
    ("REAL|FLOA|DOUB", "double"),
    ("^BOOL", "boolean"),
    ("DATETIME|TIMESTAMP", "dateTime"),
    (r"^DATE\b", "date"),
    (r"^TIME\b", "time"),
    (r"^(NUMERIC|DEC|NUMBER)|MONEY", "decimal"),
)
_PADDED: Final = re.compile(r"(?:NATIONAL\s+|N)?CHAR(?:ACTER)?\s*\(\s*([0-9]{1,4})\s*\)")
_VIRTUAL: Final = "its rows are made by a module of SQLite"
_NULL_KEY: Final = "some rows have NULL there, as SQLite allows, and are blank nodes"
_STEPS: Final = 200_000


@contextmanager
def sqlite_catalogue(source: str | bytes, name: str, monitor: Monitor) -> Iterator[Catalogue]:
    """`source` is the path of a file, or its content."""
    stopped: list[BaseException] = []

    def interrupted() -> bool:
        try:
            monitor.check()
        except BaseException as error:  # SQLite would swallow it
            stopped.append(error)
        return bool(stopped)

    try:
        with ExitStack() as stack:
            connection = stack.enter_context(closing(_connect(_plain_file(source, name, stack))))
            connection.text_factory = _text
            connection.set_progress_handler(interrupted, _STEPS)

            def rows(query: str) -> Iterator[Sequence[Any]]:
                return connection.execute(query)

            base = file_uri(source) if isinstance(source, str) else "file:///database"
            # The + leaves it to the parent's column how values compare, as in a foreign key.
            catalogue = Catalogue(base, rows, matched="{} = +{}")
            _Reader(connection, catalogue).read()
            yield catalogue
    except sqlite3.Error as error:
        if stopped:
            raise stopped[0] from None
        raise InputError(f"{name}: the SQLite database cannot be read: {error}") from None
    except UnicodeDecodeError:
        raise InputError(f"{name}: the schema of the SQLite database is damaged, or is not UTF-8") from None


def _text(data: bytes) -> str | bytes:
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data


def _plain_file(source: str | bytes, name: str, stack: ExitStack) -> str:
    """The file itself, or an unpacked copy that lasts as long as `stack`."""
    try:
        with io.BytesIO(source) if isinstance(source, bytes) else open(source, "rb") as given:
            opening = given.read(len(SQLITE_MAGIC))
            packed = opening.startswith(b"\x1f\x8b")
            if isinstance(source, str) and not packed:
                return source
            given.seek(0)
            path = os.path.join(stack.enter_context(TemporaryDirectory(prefix="owlk-")), "database")
            with open(path, "wb") as copy:
                _copy(given, packed, copy, name)
            return path
    except (gzip.BadGzipFile, zlib.error, EOFError) as error:
        raise InputError(f"{name}: the gzip data is damaged ({error})") from None
    except FileNotFoundError:
        raise InputError(f"{name}: no such file") from None
    except (OSError, ValueError) as error:
        raise InputError(f"{name}: cannot be read: {getattr(error, 'strerror', error)}") from None


def _copy(given: IO[bytes], packed: bool, copy: IO[bytes], name: str) -> None:
    stream = gzip.GzipFile(fileobj=given, mode="rb") if packed else given
    while block := stream.read(1 << 20):
        copy.write(block)
        if copy.tell() > GZIP_ALLOWANCE + GZIP_FACTOR * given.tell():
            raise LimitError(
                f"{name}: the gzip data expands more than {GZIP_FACTOR} times, which is the limit. "
                "If you trust the file, unpack it first."
            )


def _connect(path: str) -> sqlite3.Connection:
    """Read-only, and in one transaction, so that all tables are seen as they were at one moment."""
    real = Path(path).resolve()
    # A database in WAL mode needs files beside it. Where none is and none can be made, no one is writing.
    frozen = not os.access(real.parent, os.W_OK) and _in_wal_mode(real) and not os.path.exists(f"{real}-wal")
    connection = sqlite3.connect(
        f"{real.as_uri()}?mode=ro{'&immutable=1' * frozen}", uri=True, isolation_level=None
    )
    connection.execute("BEGIN")
    return connection


def _in_wal_mode(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(20)[18:] == b"\2\2"


def _folded(name: str) -> bytes:
    """SQLite ignores the case of ASCII letters in names."""
    return name.encode().lower()


def _definitions(sql: str) -> Iterator[list[Token]]:
    """The columns and constraints between the brackets of CREATE TABLE."""
    depth = 0
    part: list[Token] = []
    for token in tokens(sql, brackets=True):
        depth -= token.keyword == ")"
        if part and (depth == 0 or (depth == 1 and token.keyword == ",")):
            yield part
            part = []
        elif depth:
            part.append(token)
        depth += token.keyword == "("


def _checks(sql: str, definition: list[Token]) -> Iterator[str]:
    openings: list[int] = []
    for place, token in enumerate(definition):
        if token.keyword == "(":
            openings.append(place)
        elif (
            token.keyword == ")" and openings and definition[(start := openings.pop()) - 1].keyword == "CHECK"
        ):
            yield sql[definition[start].start + 1 : token.start]


class _Reader:
    def __init__(self, connection: sqlite3.Connection, catalogue: Catalogue) -> None:
        self._connection, self._catalogue = connection, catalogue

    def _all(self, query: str) -> list[tuple[Any, ...]]:
        """An answer about the schema, where a text that is not UTF-8 is a fault."""
        return [
            tuple(cell.decode() if isinstance(cell, bytes) else cell for cell in row)
            for row in self._connection.execute(query)
        ]

    def _pragma(self, pragma: str, name: str) -> list[tuple[Any, ...]]:
        return self._all(f"PRAGMA {pragma}({quoted(name)})")

    def read(self) -> None:
        catalogue = self._catalogue
        entries = self._all("SELECT lower(type), name, sql FROM sqlite_master")
        # Before version 3.37 there is no such list, and no STRICT table.
        kinds = {row[1]: (row[2], row[5]) for row in self._all("PRAGMA main.table_list")}
        for entry, name, sql in entries:
            kind, strict = kinds.get(name, (entry, False))
            if not isinstance(name, str) or name.lower().startswith("sqlite_") or entry == "index":
                continue
            if entry != "table":
                catalogue.leave(f"the {entry} {name}", reasons.VIEW if entry == "view" else reasons.TRIGGER)
            elif re.match(r"(?i)CREATE\s+VIRTUAL\b", sql or ""):
                catalogue.leave(f"the virtual table {name}", _VIRTUAL)
            elif kind == "shadow":
                catalogue.leave(f"the table {name}", "it is the inner storage of a virtual table")
            else:
                catalogue.tables["", name] = self._table(name, sql or "", strict)
        named = {_folded(table.title): table for table in catalogue.tables.values()}
        for table in catalogue.tables.values():
            self._foreign_keys(table, named)

    def _table(self, name: str, sql: str, strict: bool) -> Table:
        catalogue, table = self._catalogue, Table(("", name), quoted(name))
        described = self._pragma("table_xinfo", name)
        for _, column, declared, required, *_ in described:
            declared = declared.upper()
            datatype = next((kind for pattern, kind in _DATATYPES if re.search(pattern, declared)), "")
            width = int(padded[1]) if (padded := _PADDED.fullmatch(declared)) else 0
            enforced = {"integer": "long", "double": ""}.get(datatype, datatype) if strict else ""
            table.columns[column] = Column(column, datatype, bool(required), width, enforced)
        table.primary = tuple(row[1] for row in sorted(described, key=lambda row: row[5]) if row[5])
        defaults = [row[1] for row in described if str(row[4]).upper() not in ("NONE", "NULL") or row[6]]
        catalogue.leave_columns("the defaults or formulas", table, defaults, reasons.DEFAULT)
        columns = list(table.columns.values())
        for place, definition in enumerate(_definitions(sql)):
            table.checks += _checks(sql, definition)
            words = [token.text.upper() for token in definition]
            if place < len(columns) and "COLLATE" in words[1:-1]:
                collation = words[words.index("COLLATE", 1) + 1]
                columns[place].exact = collation == "BINARY"
                if collation not in ("BINARY", "NOCASE", "RTRIM"):  # only its application has it
                    columns[place].collate = " COLLATE BINARY"
        self._keys(table)
        return table

    def _keys(self, table: Table) -> None:
        catalogue, indexed = self._catalogue, False
        for _, index, unique, origin, partial in reversed(self._pragma("index_list", table.title)):
            if not unique:
                continue
            parts = [row for row in self._pragma("index_xinfo", index) if row[5]]
            columns = tuple(row[2] for row in parts)
            if partial or None in columns:
                catalogue.leave(f"the unique index {index} of {table.title}", reasons.PARTIAL)
                continue
            loose = [row[2] for row in parts if row[4].upper() != "BINARY"]
            catalogue.leave_columns("the collation", table, loose, reasons.COLLATION)
            indexed |= origin == "pk"
            table.unique.append(columns)
        for column in (table.columns[name] for name in table.primary):
            if not indexed:  # it is the rowid
                column.enforced = "long"
            if column.required or not indexed or not self._has_null(table, column):
                column.required = True
            else:
                what = f"NOT NULL of the primary key {table.part([column.name])}"
                catalogue.leave(what, _NULL_KEY)

    def _has_null(self, table: Table, column: Column) -> bool:
        return bool(self._all(f"SELECT 1 FROM {table.sql} WHERE {quoted(column.name)} IS NULL LIMIT 1"))

    def _foreign_keys(self, table: Table, named: dict[bytes, Table]) -> None:
        groups: dict[int, list[tuple[Any, ...]]] = {}
        for row in sorted(self._pragma("foreign_key_list", table.title), key=lambda row: (-row[0], row[1])):
            groups.setdefault(row[0], []).append(row)
        for rows in groups.values():
            _, _, name, _, _, on_update, on_delete, _ = rows[0]
            parent = named.get(_folded(name))
            spelt = {_folded(column): column for column in (parent.columns if parent else ())}
            columns = tuple(row[3] for row in rows)
            targets = tuple(spelt.get(_folded(row[4]), row[4]) for row in rows if row[4] is not None)
            table.foreign.append(ForeignKey(columns, parent.name if parent else ("", name), targets))
            if not {on_update, on_delete} <= {"NO ACTION", "RESTRICT"}:
                self._catalogue.leave_columns(
                    "the ON DELETE or ON UPDATE action", table, columns, reasons.ACTION
                )
