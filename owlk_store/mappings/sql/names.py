"""The IRIs of the Direct Mapping, and those of the keys."""

import re
from collections.abc import Iterable, Sequence
from typing import Final

from pyoxigraph import NamedNode

from owlk_store.errors import InputError
from owlk_store.mappings.sql.catalogue import Table
from owlk_store.owl.vocabulary import PREFIXES

_PLANES: Final = "".join(f"{chr(plane << 16)}-{chr(plane << 16 | 0xFFFD)}" for plane in range(1, 14))
#: All but `iunreserved` of RFC 3987.
_RESERVED: Final = re.compile(
    f"[^A-Za-z0-9._~\xa0-\ud7ff\uf900-\ufdcf\ufdf0-\uffef{_PLANES}\U000e1000-\U000efffd-]+"
)


def encoded(text: str) -> str:
    return _RESERVED.sub(lambda found: "%" + found[0].encode().hex("%").upper(), text)


def listed(columns: Sequence[str]) -> str:
    return ";".join(map(encoded, columns))


def path(table: Table) -> str:
    schema, name = table.name
    return f"{encoded(schema)}/{encoded(name)}" if schema else encoded(name)


class Iris:
    def __init__(self, base: str) -> None:
        if "#" in base:
            raise InputError(
                f"the base <{base}> has a #, which the Direct Mapping puts between a table and a column. "
                "Give one that ends in /."
            )
        self.base = base if base.endswith(("/", ":")) else base + "/"

    def table(self, table: Table) -> NamedNode:
        return NamedNode(self.base + path(table))

    def column(self, table: Table, column: str) -> NamedNode:
        name = encoded(column)
        if name.startswith(("ref-", "key-")):
            others = [key.columns for key in table.foreign] if name[0] == "r" else table.keys
            if name[4:] in map(listed, others):  # the IRI is taken
                name = name.replace("-", "%2D", 1)
        return self._within(table, name)

    def reference(self, table: Table, columns: Sequence[str]) -> NamedNode:
        return self._within(table, "ref-" + listed(columns))

    def key(self, table: Table, columns: Sequence[str]) -> NamedNode:
        return self._within(table, "key-" + listed(columns))

    def _within(self, table: Table, name: str) -> NamedNode:
        return NamedNode(f"{self.base}{path(table)}#{name}")

    def prefixes(self, tables: Iterable[Table]) -> dict[str, str]:
        """The empty prefix for the tables, and one like each table's name for its columns."""
        found = {"": self.base}
        for table in tables:
            name = re.sub(r"[^A-Za-z0-9_]+", "_", table.title)
            if name[:1].isalpha() and name not in PREFIXES:
                found.setdefault(name, f"{self.base}{path(table)}#")
        return found
