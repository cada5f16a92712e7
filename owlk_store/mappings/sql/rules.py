"""The constraint rules that refuse what the database would have refused, beyond its keys."""

from collections.abc import Iterator, Sequence
from hashlib import blake2b
from typing import Final

from pyoxigraph import Literal, NamedNode, Quad

from owlk_store.mappings.sql.catalogue import Catalogue, Column, ForeignKey, Table
from owlk_store.mappings.sql.checks import Cases, Test, failures
from owlk_store.mappings.sql.names import Iris, listed, path
from owlk_store.owl.rules import Atom, Comparison, Condition, Program, Rule, Variable, program_triples
from owlk_store.owl.vocabulary import XSD

_ROW, _TARGET, _COLUMN, _VALUE, _OTHER = map(Variable, ("Row", "Target", "Column", "Value", "Other"))
_UNSAYABLE: Final = (
    "rules can say only comparisons of columns and constants, IN, BETWEEN and IS NULL, with AND, OR and NOT"
)


def _plain(text: str) -> str:
    """Braces in a message would stand for a variable."""
    return text.replace("{", "(").replace("}", ")")


def _comparable(one: Column, other: Column) -> bool:
    """Whether values that the database takes for equal have equal literals."""
    kinds = {one.datatype, other.datatype}
    return one.width == other.width and other.exact and (len(kinds) == 1 or kinds == {"integer", "decimal"})


class TableRules:
    def __init__(self, table: Table, catalogue: Catalogue, iris: Iris) -> None:
        self._table, self._catalogue, self._iris = table, catalogue, iris
        #: A rule replaces its namesake in a store, so the names of two databases must differ.
        self._mark = blake2b(iris.base.encode(), digest_size=3).hexdigest()

    def structure(self) -> Iterator[Quad]:
        table = self._table
        yield from self._single()
        for column in table.columns.values():
            if column.required:
                yield from self._required(column.name)
            if column.choices:
                cases = [tuple(Test(column.name, "!=", Literal(choice)) for choice in column.choices)]
                what = f"the enumeration of {table.part([column.name])}"
                yield from self._refusing("enum", listed([column.name]), what, cases)
        links: dict[tuple[str, ...], list[ForeignKey]] = {}
        for key in table.foreign:
            links.setdefault(key.columns, []).append(key)
        for keys in links.values():
            for number, key in enumerate(keys, 1):
                yield from self._foreign(key, f"/{number}" * (number > 1))
            yield from self._link(keys)
        for number, condition in enumerate(table.checks, 1):
            what = f"CHECK ({' '.join(condition.split())}) of {table.title}"
            if (failing := failures(condition, table, not self._catalogue.textual)) is None:
                self._catalogue.leave(what, _UNSAYABLE)
            else:
                yield from self._refusing("check", str(number), what, failing)

    def types(self, columns: Sequence[Column]) -> Iterator[Quad]:
        head = (_ROW, _VALUE)
        helpers = [
            Rule(
                Atom("mistyped", (*head, Literal(column.name))),
                (self._cell(column.name, _VALUE), Atom(NamedNode(XSD + column.enforced), (_VALUE,), True)),
            )
            for column in columns
        ]
        if helpers:
            title = _plain(self._table.title)
            message = f"{{Row}} has {{Value}}, which the column {{Column}} of {title} cannot hold"
            yield from self._rule("type", "", message, [Atom("mistyped", (*head, _COLUMN))], helpers)

    def _cell(self, column: str, value: Variable, negated: bool = False) -> Atom:
        return Atom(self._iris.column(self._table, column), (_ROW, value), negated)

    def _rule(
        self,
        kind: str,
        detail: str,
        message: str,
        body: Sequence[Condition],
        helpers: Sequence[Rule] = (),
        severity: str = "error",
    ) -> Iterator[Quad]:
        name = f"{kind}:{path(self._table)}{'/' * bool(detail)}{detail}:{self._mark}"
        name = "".join(f"%{ord(each):X}" if each.isspace() else each for each in name)
        constraint = Rule(None, tuple(body), name=name, severity=severity, message=message)
        return (Quad(*triple) for triple in program_triples(Program([*helpers, constraint])))

    def _single(self) -> Iterator[Quad]:
        """A second row with the same primary key has the same IRI, so it shows as second values."""
        table = self._table
        helpers = [
            Rule(
                Atom("twice", (_ROW, Literal(name))),
                (self._cell(name, _VALUE), self._cell(name, _OTHER), Comparison("!=", _VALUE, _OTHER)),
            )
            for name in table.columns
            if name not in table.primary  # which the key looks after
        ]
        if helpers:
            message = f"{{Row}} has two values in the column {{Column}} of {_plain(table.title)}"
            message += ", as if its primary key were repeated" * bool(table.primary)
            yield from self._rule("one-value", "", message, [Atom("twice", (_ROW, _COLUMN))], helpers)

    def _required(self, column: str) -> Iterator[Quad]:
        message = f"{{Row}} has no value for {_plain(self._table.part([column]))}, which is NOT NULL"
        body = [Atom(self._iris.table(self._table), (_ROW,)), self._cell(column, Variable("_1"), True)]
        return self._rule("not-null", listed([column]), message, body)

    def _targets(self, key: ForeignKey, values: Sequence[Variable]) -> list[Atom]:
        parent = self._catalogue.tables[key.parent]
        return [
            Atom(self._iris.column(parent, name), (_TARGET, value))
            for name, value in zip(key.targets, values, strict=True)
        ]

    def _by_value(self, key: ForeignKey) -> bool:
        own, theirs = self._table.columns, self._catalogue.tables[key.parent].columns
        return all(_comparable(own[a], theirs[b]) for a, b in zip(key.columns, key.targets, strict=True))

    def _foreign(self, key: ForeignKey, suffix: str) -> Iterator[Quad]:
        """A row with a value in each column needs a parent with those values."""
        values = tuple(Variable(f"Value{place + 1}") for place in range(len(key.columns)))
        cells = list(map(self._cell, key.columns, values))
        helpers = [Rule(Atom("parent", values), tuple(self._targets(key, values)))]
        body = [*cells, Atom("parent", values, True)]
        if not self._by_value(key):  # then the link stands for the database's own comparison
            link = self._iris.reference(self._table, key.columns)
            body.append(Atom(link, (_ROW, Variable("_1")), True))
        parent = self._catalogue.tables[key.parent]
        message = (
            f"{{Row}} breaks the foreign key {_plain(self._table.part(key.columns))}: "
            f"{_plain(parent.part(key.targets))} has no {', '.join(f'{{{each.name}}}' for each in values)}"
        )
        return self._rule("foreign-key", listed(key.columns) + suffix, message, body, helpers)

    def _link(self, keys: list[ForeignKey]) -> Iterator[Quad]:
        """A link must lead to a row, and should lead to the one that the values name."""
        columns = keys[0].columns
        link = Atom(self._iris.reference(self._table, columns), (_ROW, _TARGET))
        start = f"{{Row}} refers by {_plain(self._table.part(columns))} to {{Target}}, which is"
        anything = [Variable(f"_{place + 1}") for place in range(len(columns))]
        rows = [Rule(Atom("row", (_TARGET,)), tuple(self._targets(key, anything))) for key in keys]
        parents = _plain(" or ".join(self._catalogue.tables[key.parent].title for key in keys))
        body = [link, Atom("row", (_TARGET,), True)]
        yield from self._rule("reference", listed(columns), f"{start} no row of {parents}", body, rows)
        if len(keys) == 1 and self._by_value(keys[0]):
            head, differ = Atom("astray", (_ROW, _TARGET)), Comparison("!=", _VALUE, _OTHER)
            targets = self._targets(keys[0], [_OTHER] * len(columns))
            helpers = [
                Rule(head, (link, self._cell(name, _VALUE), target, differ))
                for name, target in zip(columns, targets, strict=True)
            ]
            message = f"{start} not the row that its values name"
            yield from self._rule("stale-reference", listed(columns), message, [head], helpers, "warning")

    def _refusing(self, kind: str, detail: str, what: str, cases: Cases) -> Iterator[Quad]:
        head = Atom("fails", (_ROW,))
        helpers = [Rule(head, self._conditions(tests)) for tests in cases]
        return self._rule(kind, detail, f"{{Row}} breaks {_plain(what)}", [head], helpers)

    def _conditions(self, tests: Sequence[Test]) -> tuple[Condition, ...]:
        values: dict[str, Variable] = {}

        def value(column: str) -> Variable:
            return values.setdefault(column, Variable(f"Value{len(values) + 1}"))

        others: list[Condition] = []
        for place, (column, operator, other) in enumerate(tests, 1):
            if other is None:
                others.append(self._cell(column, Variable(f"_{place}"), operator == "null"))
            else:
                others.append(
                    Comparison(operator, value(column), value(other) if isinstance(other, str) else other)
                )
        cells = [self._cell(column, variable) for column, variable in values.items()]
        return (*(cells or [Atom(self._iris.table(self._table), (_ROW,))]), *others)
