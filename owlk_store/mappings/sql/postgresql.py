"""The catalogue of PostgreSQL 12 or later, from its own tables, which tell more than SQLAlchemy does."""

import math
from collections.abc import Sequence
from typing import Any, Final

from sqlalchemy import Connection

from owlk_store.mappings.sql import catalogue as reasons
from owlk_store.mappings.sql.catalogue import Catalogue, Column, ForeignKey, Table, TableName, quoted, title
from owlk_store.monitor import Monitor

#: Values are read as text, since Python has no date for `infinity`. These fix its form.
_SETTINGS: Final = (
    "DateStyle = ISO",
    "IntervalStyle = iso_8601",
    "TimeZone = 'UTC'",
    "bytea_output = hex",
    "extra_float_digits = 1",
    "standard_conforming_strings = on",
    "cursor_tuple_fraction = 1",
)
_DATATYPES: Final = {
    **dict.fromkeys(["int2", "int4", "int8"], "integer"),
    **dict.fromkeys(["float4", "float8"], "double"),
    **dict.fromkeys(["time", "timetz"], "time"),
    **dict.fromkeys(["timestamp", "timestamptz"], "dateTime"),
    **dict.fromkeys(["text", "varchar", "bpchar", "name"], "string"),
    "numeric": "decimal",
    "bool": "boolean",
    "bytea": "hexBinary",
    "date": "date",
    "interval": "duration",
}
#: A column of doubles takes any number, so it has no one datatype to enforce.
_ENFORCED: Final = {"int2": "short", "int4": "int", "int8": "long", "float4": "", "float8": ""}
_UNREAD: Final = {
    "v": ("view", reasons.VIEW),
    "m": ("materialised view", reasons.VIEW),
    "f": ("foreign table", "its rows are in another database"),
}
_AS_TEXT: Final = "XML Schema has no such type, so the values are strings and their form is not checked"

_TABLES: Final = """
    SELECT c.oid, n.nspname, c.relname, c.relkind::text, c.relispartition, n.nspname = current_schema(),
           has_schema_privilege(n.oid, 'USAGE') AND has_table_privilege(c.oid, 'SELECT'),
           row_security_active(c.oid), EXISTS (SELECT FROM pg_inherits WHERE inhrelid = c.oid)
    FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
    WHERE c.relkind IN ('r', 'p', 'v', 'm', 'f') AND n.nspname !~ '^pg_|^information_schema$'
    ORDER BY 2, 3"""
_TYPES: Final = """
    SELECT t.oid, t.typname, t.typbasetype, t.typtypmod, t.typnotnull,
           ARRAY(SELECT enumlabel::text FROM pg_enum WHERE enumtypid = t.oid ORDER BY enumsortorder),
           EXISTS (SELECT FROM pg_constraint WHERE contypid = t.oid AND contype = 'c')
    FROM pg_type t"""
_COLUMNS: Final = """
    SELECT attrelid, attnum, attname, atttypid, atttypmod, attnotnull, atthasdef OR attidentity <> '',
           coalesce(collisdeterministic, true)
    FROM pg_attribute LEFT JOIN pg_collation c ON c.oid = attcollation
    WHERE attnum > 0 AND NOT attisdropped ORDER BY 1, 2"""
_INDEXES: Final = """
    SELECT indrelid, c.relname, indkey::text, indnkeyatts, indisprimary,
           indpred IS NOT NULL OR indexprs IS NOT NULL, indisvalid,
           coalesce((to_jsonb(i) ->> 'indnullsnotdistinct')::boolean, false)
    FROM pg_index i JOIN pg_class c ON c.oid = indexrelid
    WHERE indisunique AND NOT indisexclusion AND NOT c.relispartition ORDER BY 1, c.oid"""
_CONSTRAINTS: Final = """
    SELECT conrelid, conname, contype::text, conkey, confrelid, confkey,
           confupdtype::text || confdeltype::text, confmatchtype::text, pg_get_expr(conbin, conrelid)
    FROM pg_constraint k JOIN pg_class c ON c.oid = conrelid
    WHERE (contype IN ('f', 'c', 'x') OR (contype IN ('p', 'u') AND conexclop IS NOT NULL))
          AND conparentid = 0 AND (conislocal OR NOT c.relispartition)
    ORDER BY 1, 2"""
_TRIGGERS: Final = "SELECT tgrelid, tgname FROM pg_trigger WHERE NOT tgisinternal ORDER BY 1, 2"


def read_catalogue(connection: Connection, catalogue: Catalogue, schema_only: bool, monitor: Monitor) -> None:
    settings = list(_SETTINGS)
    if (seconds := monitor.remaining()) is not None:
        settings.append(f"statement_timeout = {max(1, math.ceil(min(seconds, 2e6) * 1000))}")
    for setting in settings:
        connection.exec_driver_sql(f"SET LOCAL {setting}")
    catalogue.selected, catalogue.textual = "{}::text", True
    reader = _Reader(connection, catalogue)
    reader.tables(schema_only)
    reader.columns()
    reader.indexes()
    reader.constraints()


class _Reader:
    def __init__(self, connection: Connection, catalogue: Catalogue) -> None:
        self._connection, self._catalogue = connection, catalogue
        self._names: dict[int, TableName] = {}
        self._tables: dict[int, Table] = {}
        self._partitions: set[int] = set()
        self._columns: dict[tuple[int, int], str] = {}

    def _all(self, query: str) -> Sequence[Any]:
        return self._connection.exec_driver_sql(query).all()

    def tables(self, schema_only: bool) -> None:
        catalogue = self._catalogue
        for oid, schema, own, kind, partition, usual, readable, filtered, heir in self._all(_TABLES):
            name = self._names[oid] = ("" if usual else schema, own)
            if partition:  # whose rows are those of the partitioned table
                self._partitions.add(oid)
            elif kind in _UNREAD:
                catalogue.leave(f"the {_UNREAD[kind][0]} {title(name)}", _UNREAD[kind][1])
            elif not readable and not schema_only:
                catalogue.leave(f"the table {title(name)}", "this user may not read it")
            else:
                sql = f"{'ONLY ' * (kind == 'r')}{quoted(schema)}.{quoted(own)}"
                self._tables[oid] = catalogue.tables[name] = Table(name, sql)
                if filtered and not schema_only:
                    catalogue.leave(f"any hidden rows of {title(name)}", "row security applies to this user")
                if heir:
                    catalogue.leave(f"INHERITS of {title(name)}", "a row is only in the table that stores it")
        for oid, trigger in self._all(_TRIGGERS):
            if oid in self._names:
                catalogue.leave(f"the trigger {trigger} of {title(self._names[oid])}", reasons.TRIGGER)

    def columns(self) -> None:
        types = {row[0]: row[1:] for row in self._all(_TYPES)}
        lost: dict[tuple[int, str, str], list[str]] = {}
        for oid, number, name, type_id, size, required, default, exact in self._all(_COLUMNS):
            self._columns[oid, number] = name
            if oid not in self._tables:
                continue
            kind, below, own_size, not_null, choices, checked = types[type_id]
            while below:  # a domain
                size, required = max(size, own_size), required or not_null
                kind, below, own_size, not_null, choices, also = types[below]
                checked |= also
            datatype = _DATATYPES.get(kind, "string")
            width = max(size - 4, 0) if kind == "bpchar" else 0
            exact = exact and (kind in _DATATYPES or kind == "uuid" or bool(choices))
            self._tables[oid].columns[name] = Column(
                name, datatype, required, width, _ENFORCED.get(kind, datatype), exact, tuple(choices)
            )
            for applies, what, reason in (
                (default, "the defaults or formulas", reasons.DEFAULT),
                (size >= 0 and kind in ("varchar", "bpchar", "numeric"), "the size limits", reasons.SIZE),
                (kind not in _DATATYPES and not choices, "the SQL types", _AS_TEXT),
                (checked, "the CHECK in the domain", "only the CHECK constraints of tables are read"),
            ):
                if applies:
                    lost.setdefault((oid, what, reason), []).append(name)
        for (oid, what, reason), names in lost.items():
            self._catalogue.leave_columns(what, self._tables[oid], names, reason)

    def _table(self, oid: int, constraint: str) -> Table | None:
        if oid in self._partitions:
            what = f"the constraint {constraint} of {title(self._names[oid])}"
            self._catalogue.leave(what, "it holds for only one partition of a table")
        return self._tables.get(oid)

    def _named(self, oid: int, numbers: Sequence[int | str]) -> tuple[str, ...]:
        return tuple(self._columns[oid, int(number)] for number in numbers)

    def indexes(self) -> None:
        catalogue = self._catalogue
        for oid, name, numbers, count, primary, partial, valid, equal_nulls in self._all(_INDEXES):
            if (table := self._table(oid, name)) is None:
                continue
            if partial or not valid:
                reason = reasons.PARTIAL if partial else "it is marked as invalid"
                catalogue.leave(f"the unique index {name} of {table.title}", reason)
                continue
            columns = self._named(oid, numbers.split()[:count])
            table.unique.append(columns)
            table.primary = columns if primary else table.primary
            loose = [column for column in columns if not table.columns[column].exact]
            catalogue.leave_columns("the way to compare values", table, loose, reasons.COLLATION)
            if equal_nulls:
                catalogue.leave_columns(
                    "NULLS NOT DISTINCT", table, columns, "a key binds no row with a NULL"
                )

    def constraints(self) -> None:
        catalogue = self._catalogue
        for oid, name, kind, own, parent, targets, actions, match, condition in self._all(_CONSTRAINTS):
            if (table := self._table(oid, name)) is None:
                continue
            if kind == "c":
                table.checks.append(condition)
            elif kind != "f":
                what = f"the exclusion constraint {name} of {table.title}"
                catalogue.leave(what, "rules do not have the operators of PostgreSQL")
            else:
                columns = self._named(oid, own)
                table.foreign.append(ForeignKey(columns, self._names[parent], self._named(parent, targets)))
                if set(actions) - set("ar"):
                    catalogue.leave_columns(
                        "the ON DELETE or ON UPDATE action", table, columns, reasons.ACTION
                    )
                if match == "f" and len(columns) > 1:  # MATCH FULL
                    cases = (
                        " AND ".join(f"{quoted(column)} IS {test}" for column in columns)
                        for test in ("NULL", "NOT NULL")
                    )
                    table.checks.append(" OR ".join(cases))
