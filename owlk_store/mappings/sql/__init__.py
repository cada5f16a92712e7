"""SQL databases as OWL-K: rows by the W3C Direct Mapping, keys as keys, other constraints as rules."""

from contextlib import AbstractContextManager
from typing import TYPE_CHECKING

from owlk_store.mappings.sql.sources import is_database, is_sqlite, is_url
from owlk_store.monitor import Monitor

if TYPE_CHECKING:
    from owlk_store.mappings.sql.reading import Database

__all__ = ["database_quads", "is_database", "is_sqlite", "is_url"]


def database_quads(
    source: str | bytes, *, base: str | None = None, schema_only: bool = False, monitor: Monitor | None = None
) -> "AbstractContextManager[Database]":
    """Open a URL, a SQLite file or the content of one, read-only. Raises `InputError`."""
    from owlk_store.mappings.sql.reading import opened

    return opened(source, base, schema_only, monitor or Monitor())
