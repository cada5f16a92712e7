"""The direct graph of the rows, streamed with one query for each table.

The database joins each row to those that it refers to, so nothing has to be remembered from row to row.
"""

import os
from collections.abc import Iterator, Sequence
from hashlib import blake2b
from typing import Any, Final

from pyoxigraph import BlankNode, NamedNode, Quad

from owlk_store.mappings.sql.catalogue import Catalogue, Table
from owlk_store.mappings.sql.names import Iris, encoded
from owlk_store.mappings.sql.values import Converter
from owlk_store.monitor import Monitor
from owlk_store.owl.vocabulary import RDF

_TYPE: Final = NamedNode(RDF + "type")
#: SQLite joins at most 64 tables, and MySQL 61. Further parents are looked up by subqueries.
MOST_JOINS = 50
_STEP: Final = 1000


class _Identity:
    """Gives a row its node, from the same columns whether it is met in its table or through a reference.

    Without a primary key that is a blank node, labelled by the first key that the row has values for.
    """

    def __init__(self, table: Table, converters: dict[str, Converter], iris: Iris) -> None:
        named = bool(table.primary) and all(table.columns[name].required for name in table.primary)
        keys = table.keys[:1] if named else table.keys
        self.columns = list(dict.fromkeys(name for key in keys for name in key))
        self._keys = [[self.columns.index(name) for name in key] for key in keys]
        self._primary = [(encoded(name) + "=", converters[name]) for name in dict.fromkeys(table.primary)]
        self._start = iris.table(table).value + "/"
        self._salt = os.urandom(16)

    def node(self, values: Sequence[Any]) -> NamedNode | BlankNode | None:
        for number, key in enumerate(self._keys):
            own = [values[place] for place in key]
            if None in own:
                continue
            if number == 0 and self._primary:
                parts = [
                    name + encoded(converter.literal(value, counted=False).value)
                    for (name, converter), value in zip(self._primary, own, strict=True)
                ]
                return NamedNode(self._start + ";".join(parts))
            text = repr([number, *(bytes(each) if type(each) is memoryview else each for each in own)])
            return BlankNode("b" + blake2b(text.encode(), digest_size=16, salt=self._salt).hexdigest())
        return None


class Rows:
    def __init__(self, catalogue: Catalogue, iris: Iris, monitor: Monitor) -> None:
        self._catalogue, self._iris, self._monitor = catalogue, iris, monitor
        self.converters = {
            table.name: {name: Converter(column, catalogue.textual) for name, column in table.columns.items()}
            for table in catalogue.tables.values()
        }
        self._identities = {
            name: _Identity(table, self.converters[name], iris) for name, table in catalogue.tables.items()
        }

    def quads(self, table: Table) -> Iterator[Quad]:
        iris, identity = self._iris, self._identities[table.name]
        kind = iris.table(table)
        cells = [
            (iris.column(table, name), each.literal) for name, each in self.converters[table.name].items()
        ]
        own = [list(table.columns).index(name) for name in identity.columns]
        links, end = [], len(cells)
        for key in table.foreign:
            parent = self._identities[key.parent]
            start, end = end, end + len(parent.columns)
            links.append((iris.reference(table, key.columns), parent, slice(start, end)))
        for count, row in enumerate(self._catalogue.rows(self._query(table))):
            if count % _STEP == 0:
                self._monitor.check()
            node = identity.node([row[place] for place in own]) or BlankNode()
            yield Quad(node, _TYPE, kind)
            for (predicate, literal), value in zip(cells, row, strict=False):
                if value is not None:
                    yield Quad(node, predicate, literal(value))
            for predicate, parent, part in links:
                if (target := parent.node(row[part])) is not None:
                    yield Quad(node, predicate, target)

    def _query(self, table: Table) -> str:
        catalogue = self._catalogue
        quote, selected = catalogue.quote, catalogue.selected.format
        columns = [selected(f"t.{quote(name)}") for name in table.columns]
        sources = [f"{table.sql} t"]
        for number, key in enumerate(table.foreign):
            alias, theirs = f"p{number}", catalogue.tables[key.parent].columns
            parent = f"{catalogue.tables[key.parent].sql} {alias}"
            condition = " AND ".join(
                catalogue.matched.format(f"{alias}.{quote(target)}", f"t.{quote(name)}")
                + theirs[target].collate
                for name, target in zip(key.columns, key.targets, strict=True)
            )
            wanted = [selected(f"{alias}.{quote(name)}") for name in self._identities[key.parent].columns]
            if number < MOST_JOINS:
                sources.append(f"{parent} ON {condition}")
                columns += wanted
            else:
                columns += [f"(SELECT {each} FROM {parent} WHERE {condition})" for each in wanted]
        return f"SELECT {', '.join(columns) or 1} FROM {' LEFT JOIN '.join(sources)}"
