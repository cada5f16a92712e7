"""The catalogue of any other database, as far as SQLAlchemy can tell it."""

import warnings
from collections.abc import Callable, Sequence
from typing import Any, Final

from sqlalchemy import Connection, Inspector, inspect, types

from owlk_store.mappings.sql import catalogue as reasons
from owlk_store.mappings.sql.catalogue import Catalogue, Column, ForeignKey, Table

_DATATYPES: Final = (
    (types.Boolean, "boolean"),
    (types.Integer, "integer"),
    (types.Float, "double"),
    (types.Numeric, "decimal"),
    (types.DateTime, "dateTime"),
    (types.Date, "date"),
    (types.Time, "time"),
    (types.String, "string"),
    ((types.LargeBinary, types.BINARY, types.VARBINARY), "hexBinary"),
)
_UNTOLD: Final = "only for SQLite and PostgreSQL are they read"


def reflect(connection: Connection, catalogue: Catalogue) -> None:
    dialect = connection.dialect
    marks = dialect.identifier_preparer

    def quote(name: str) -> str:
        name = dialect.denormalize_name(name) if dialect.requires_name_normalize else name
        return (
            marks.initial_quote + name.replace(marks.final_quote, marks.final_quote * 2) + marks.final_quote
        )

    catalogue.quote = quote
    inspector = inspect(connection)
    with warnings.catch_warnings(record=True) as skipped:
        warnings.simplefilter("always")
        for name in inspector.get_table_names():
            table = catalogue.tables["", name] = Table(("", name), quote(name))
            _columns(inspector, table, catalogue)
            _constraints(inspector, table, catalogue)
    for warning in skipped:
        catalogue.leave("part of the schema", str(warning.message))
    for view in _told(inspector.get_view_names):
        catalogue.leave(f"the view {view}", reasons.VIEW)
    catalogue.leave("any triggers, collations, checks of types and sizes, and other schemas", _UNTOLD)


def _told(ask: Callable[..., Sequence[Any]], *arguments: str) -> Sequence[Any]:
    """A dialect that cannot list unique constraints has them among its indexes."""
    try:
        return ask(*arguments)
    except NotImplementedError:
        return ()


def _columns(inspector: Inspector, table: Table, catalogue: Catalogue) -> None:
    described = inspector.get_columns(table.title)
    for each in described:
        name, kind = each["name"], each["type"]
        datatype = next((datatype for known, datatype in _DATATYPES if isinstance(kind, known)), "")
        width = kind.length or 0 if isinstance(kind, types.CHAR | types.NCHAR) else 0
        # The collation is not known, and is often one that ignores case.
        table.columns[name] = Column(name, datatype, not each["nullable"], width, exact=datatype != "string")
    defaults = [each["name"] for each in described if each.get("default") or each.get("computed")]
    catalogue.leave_columns("the defaults or formulas", table, defaults, reasons.DEFAULT)


def _constraints(inspector: Inspector, table: Table, catalogue: Catalogue) -> None:
    name = table.title
    table.primary = tuple(inspector.get_pk_constraint(name)["constrained_columns"])
    table.unique += [tuple(each["column_names"]) for each in _told(inspector.get_unique_constraints, name)]
    for index in _told(inspector.get_indexes, name):
        if not index["unique"]:
            continue
        options = index.get("dialect_options", {})
        partial = any(key.endswith("_where") and value is not None for key, value in options.items())
        if partial or not set(index["column_names"]) <= set(table.columns):
            catalogue.leave(f"the unique index {index['name']} of {name}", reasons.PARTIAL)
        else:
            table.unique.append(tuple(index["column_names"]))
    for key in inspector.get_foreign_keys(name):
        schema, columns = key["referred_schema"], tuple(key["constrained_columns"])
        parent = (
            "" if schema in (None, inspector.default_schema_name) else str(schema),
            key["referred_table"],
        )
        table.foreign.append(ForeignKey(columns, parent, tuple(key["referred_columns"])))
        actions = {str(key.get("options", {}).get(event)).upper() for event in ("ondelete", "onupdate")}
        if not actions <= {"NONE", "NO ACTION", "RESTRICT"}:
            catalogue.leave_columns("the ON DELETE or ON UPDATE action", table, columns, reasons.ACTION)
    try:
        table.checks += [each["sqltext"] for each in inspector.get_check_constraints(name)]
    except NotImplementedError:
        catalogue.leave(f"any CHECK constraints of {name}", "SQLAlchemy cannot list them for this database")
