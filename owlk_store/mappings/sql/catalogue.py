"""What a database says about itself, in the same form for every kind of database."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, Final, NamedTuple

from owlk_store.formats.document import LeftOut

#: The schema, which is "" for the default one, and the table.
TableName = tuple[str, str]

VIEW: Final = "the Direct Mapping is of base tables, and a view only repeats them"
TRIGGER: Final = "the store runs no SQL code"
DEFAULT: Final = "the store fills in no values, so an update has to give them"
ACTION: Final = "the store changes no other rows: it refuses an update that leaves a reference dangling"
PARTIAL: Final = "it is on an expression or on only some rows, and a key is on columns of all rows"
COLLATION: Final = "the store compares values exactly, so it accepts some that the database takes for equal"
SIZE: Final = "rules cannot measure a string or count digits"


@dataclass
class Column:
    name: str
    #: The local name of its XML Schema datatype, or "" if each value has its own.
    datatype: str
    required: bool = False
    #: The length to which CHAR(n) is padded.
    width: int = 0
    #: The local name of the datatype outside which the database refuses a value, if it does.
    enforced: str = ""
    #: Whether strings are equal only if they are the same.
    exact: bool = True
    #: The values of an enumeration.
    choices: tuple[str, ...] = ()
    #: The clause that a comparison with it needs.
    collate: str = ""


class ForeignKey(NamedTuple):
    columns: tuple[str, ...]
    parent: TableName
    #: Empty for the primary key, until the catalogue is settled.
    targets: tuple[str, ...]


@dataclass
class Table:
    name: TableName
    #: What follows FROM.
    sql: str
    columns: dict[str, Column] = field(default_factory=dict)
    primary: tuple[str, ...] = ()
    unique: list[tuple[str, ...]] = field(default_factory=list)
    foreign: list[ForeignKey] = field(default_factory=list)
    #: The conditions of its CHECK constraints, in SQL.
    checks: list[str] = field(default_factory=list)

    @property
    def title(self) -> str:
        return title(self.name)

    @property
    def keys(self) -> list[tuple[str, ...]]:
        """The primary key first. Constraints on the same set of columns are one."""
        found: dict[frozenset[str], tuple[str, ...]] = {}
        for key in filter(None, [self.primary, *self.unique]):
            found.setdefault(frozenset(key), tuple(dict.fromkeys(key)))
        return list(found.values())

    def part(self, columns: Sequence[str]) -> str:
        """As in "Album(Title, Year)"."""
        return f"{self.title}({', '.join(columns)})"


def title(name: TableName) -> str:
    return ".".join(name) if name[0] else name[1]


def quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


@dataclass
class Catalogue:
    """An open database: its tables, and the way to ask for their rows."""

    #: The IRI that names start with, unless the user gives one.
    base: str
    #: Streams the answer to a query.
    rows: Callable[[str], Iterator[Sequence[Any]]]
    quote: Callable[[str], str] = quoted
    #: How to select a column, and how to compare a parent's column with a child's.
    selected: str = "{}"
    matched: str = "{} = {}"
    #: Whether every value is selected as text.
    textual: bool = False
    tables: dict[TableName, Table] = field(default_factory=dict)
    left_out: list[LeftOut] = field(default_factory=list)

    def leave(self, what: str, reason: str) -> None:
        self.left_out.append(LeftOut(what, reason))

    def leave_columns(self, what: str, table: Table, columns: Sequence[str], reason: str) -> None:
        if columns:
            self.leave(f"{what} of {table.part(columns)}", reason)

    def settle(self) -> None:
        """Keep only the foreign keys that lead to one row, and name their targets."""
        for table in self.tables.values():
            sound = []
            for key in table.foreign:
                parent = self.tables.get(key.parent)
                targets = key.targets or (parent.primary if parent else ())
                what = f"the foreign key {table.part(key.columns)} to {title(key.parent)}"
                if parent is None:
                    self.leave(what, "that table is not among those that were read")
                elif len(targets) != len(key.columns) or set(targets) not in map(set, parent.keys):
                    self.leave(what, "the columns that it refers to are not a key of that table")
                else:
                    sound.append(key._replace(targets=targets))
            table.foreign = list(dict.fromkeys(sound))
