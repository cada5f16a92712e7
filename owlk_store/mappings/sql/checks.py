"""Reading the condition of a CHECK constraint as the cases in which it is false.

SQL has three truth values, and a row is refused only if the condition is false. So each part is read as the
cases in which it is true and those in which it is false; with a NULL a comparison is neither.
"""

from decimal import Decimal, InvalidOperation
from typing import Final, NamedTuple

from pyoxigraph import Literal

from owlk_store.mappings.sql.catalogue import Column, Table
from owlk_store.mappings.sql.tokens import Token, tokens
from owlk_store.mappings.sql.values import Converter, is_writable

_OPPOSITE: Final = {"=": "!=", "!=": "=", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}
_MIRRORED: Final = {"<": ">", ">": "<", "<=": ">=", ">=": "<="}
_SPELLINGS: Final = {"==": "=", "<>": "!="} | {operator: operator for operator in _OPPOSITE}
_NUMBERS: Final = ("integer", "decimal", "double")
_CASTS: Final = {
    **dict.fromkeys(["TEXT", "BPCHAR", "CHARACTER VARYING"], "string"),
    **dict.fromkeys(["SMALLINT", "INTEGER", "BIGINT"], "integer"),
    "NUMERIC": "decimal",
    "DOUBLE PRECISION": "double",
    "DATE": "date",
    "TIMESTAMP WITHOUT TIME ZONE": "dateTime",
    "TIMESTAMP WITH TIME ZONE": "dateTime",
    "TIME WITHOUT TIME ZONE": "time",
}
_TYPE_WORDS: Final = ("VARYING", "PRECISION", "WITH", "WITHOUT", "TIME", "ZONE")
_MOST_CASES: Final = 300
_DEEPEST: Final = 60


class Test(NamedTuple):
    """`operator` is a comparison, or `null` or `set`. `other` is a literal, or the name of a column."""

    column: str
    operator: str
    other: Literal | str | None = None


#: Alternatives, each of tests that all hold.
Cases = list[tuple[Test, ...]]


class _Truth(NamedTuple):
    """None stands for too many cases, which does no harm on the side that is never asked for."""

    true: Cases | None
    false: Cases | None

    def negated(self) -> "_Truth":
        return _Truth(self.false, self.true)

    def both(self, other: "_Truth") -> "_Truth":
        true = None
        if (
            self.true is not None
            and other.true is not None
            and len(self.true) * len(other.true) <= _MOST_CASES
        ):
            true = [one + two for one in self.true for two in other.true]
        return _Truth(true, None if self.false is None or other.false is None else self.false + other.false)

    def either(self, other: "_Truth") -> "_Truth":
        return self.negated().both(other.negated()).negated()


_Value = Column | Decimal | str
_Part = _Truth | _Value | list[_Value]


class _Beyond(Exception):
    """The condition says something that rules cannot."""


def failures(condition: str, table: Table, brackets: bool) -> Cases | None:
    """The cases in which the database refuses a row, or None if rules cannot say them."""
    reader = _Reader(list(tokens(condition, brackets)), table)
    try:
        truth = _truth(reader.disjunction())
    except (_Beyond, InvalidOperation):
        return None
    return None if reader.rest else truth.false


class _Reader:
    def __init__(self, found: list[Token], table: Table) -> None:
        self.rest = found[::-1]
        self._columns = {name.lower(): column for name, column in table.columns.items()} | table.columns
        self._depth = 0

    def _take(self, *keywords: str) -> str:
        return self.rest.pop().keyword if self.rest and self.rest[-1].keyword in keywords else ""

    def _need(self, keyword: str) -> None:
        if not self._take(keyword):
            raise _Beyond

    def _next(self) -> Token:
        if not self.rest:
            raise _Beyond
        return self.rest.pop()

    def disjunction(self) -> _Part:
        self._depth += 1
        if self._depth > _DEEPEST:
            raise _Beyond
        part = self._conjunction()
        while self._take("OR"):
            part = _truth(part).either(_truth(self._conjunction()))
        self._depth -= 1
        return part

    def _conjunction(self) -> _Part:
        part = self._negation()
        while self._take("AND"):
            part = _truth(part).both(_truth(self._negation()))
        return part

    def _negation(self) -> _Part:
        return _truth(self._predicate()).negated() if self._take("NOT") else self._predicate()

    def _predicate(self) -> _Part:
        left = self._operand()
        if operator := _SPELLINGS.get(self._take(*_SPELLINGS)):
            if quantifier := self._take("ANY", "ALL"):
                return _quantified(left, operator, self._operand(), quantifier == "ALL")
            return _compared(left, operator, self._operand())
        is_test, negated = self._take("IS"), self._take("NOT")
        if is_test and isinstance(left, Column) and self._take("NULL"):
            truth = _Truth([(Test(left.name, "null"),)], [(Test(left.name, "set"),)])
        elif not is_test and self._take("IN"):
            self._need("(")
            truth = _quantified(left, "=", self._list(")"), False)
        elif not is_test and self._take("BETWEEN"):
            truth = _compared(left, ">=", self._operand())
            self._need("AND")
            truth = truth.both(_compared(left, "<=", self._operand()))
        elif is_test or negated:
            raise _Beyond
        else:
            return left
        return truth.negated() if negated else truth

    def _list(self, end: str) -> list[_Value]:
        values = [_value(self.disjunction())]
        while self._take(","):
            values.append(_value(self.disjunction()))
        self._need(end)
        return values

    def _operand(self) -> _Part:
        sign, token = self._take("-", "+"), self._next()
        part: _Part
        if token.kind == "number":
            part = Decimal(sign + token.text)
        elif sign or token.keyword == "NULL":
            raise _Beyond
        elif token.kind == "string":
            part = token.text
        elif token.keyword == "(":
            part = self.disjunction()
            self._need(")")
        elif token.keyword == "ARRAY" and self._take("["):
            part = self._list("]")
        elif column := self._columns.get(token.text) or self._columns.get(token.text.lower()):
            part = column
        elif token.keyword in ("TRUE", "FALSE"):
            part = Decimal(token.keyword == "TRUE")
        else:
            raise _Beyond
        while self._take("::"):
            words = [self._next().keyword]
            while word := self._take(*_TYPE_WORDS):
                words.append(word)
            if self._take("["):
                self._need("]")
            datatype = _CASTS.get(" ".join(words), "")
            part = (
                [_cast(each, datatype) for each in part] if isinstance(part, list) else _cast(part, datatype)
            )
        return part


def _value(part: _Part) -> _Value:
    if isinstance(part, _Truth | list):
        raise _Beyond
    return part


def _truth(part: _Part) -> _Truth:
    if isinstance(part, _Truth):
        return part
    if isinstance(part, Column) and part.datatype == "boolean":
        return _compared(part, "=", Decimal(1))
    raise _Beyond


def _cast(part: _Part, datatype: str) -> _Value:
    """Only the casts that change no value."""
    value = _value(part)
    if isinstance(value, Column):
        if datatype and (
            value.datatype == datatype or (value.datatype in _NUMBERS and datatype in _NUMBERS[1:])
        ):
            return value
    elif datatype in _NUMBERS:
        number = Decimal(value)
        if is_writable(number) and (datatype != "integer" or number == number.to_integral_value()):
            return number
    elif datatype and isinstance(value, str):
        return value
    raise _Beyond


def _quantified(left: _Part, operator: str, values: _Part, every: bool) -> _Truth:
    if not isinstance(values, list):
        raise _Beyond
    truth, *others = [_compared(left, operator, value) for value in values]
    for other in others:
        truth = truth.both(other) if every else truth.either(other)
    return truth


def _compared(left: _Part, operator: str, right: _Part) -> _Truth:
    if not isinstance(left, Column):
        left, operator, right = right, _MIRRORED.get(operator, operator), left
    if not isinstance(left, Column):
        raise _Beyond
    column, other = left, _other(left, _value(right), operator in ("=", "!="))
    # A double is never the same value as an integer, so there equality goes by order.
    by_order = "double" in (column.datatype, right.datatype if isinstance(right, Column) else "")

    def cases(operator: str) -> Cases:
        if by_order and operator == "=":
            return [(Test(column.name, "<=", other), Test(column.name, ">=", other))]
        return [
            (Test(column.name, each, other),)
            for each in ("<>" if by_order and operator == "!=" else [operator])
        ]

    return _Truth(cases(operator), cases(_OPPOSITE[operator]))


def _other(column: Column, value: _Value, equality: bool) -> Literal | str:
    """What a column is compared with, if the store would compare the two as the database does."""
    datatype = column.datatype
    comparable = (equality and column.exact and datatype in ("string", "boolean")) or (
        datatype in ("date", "dateTime", "time") and bool(column.enforced)
    )
    if isinstance(value, Column):
        alike = (value.datatype, value.width, value.exact) == (datatype, column.width, True)
        if (datatype in _NUMBERS and value.datatype in _NUMBERS) or (comparable and alike):
            return value.name
    elif isinstance(value, Decimal) and datatype in _NUMBERS:
        kind = "integer" if value == value.to_integral_value() else "decimal"
        return Converter(Column("", "double" if datatype == "double" else kind), False).literal(value)
    elif comparable and isinstance(value, Decimal) == (datatype == "boolean"):
        converter = Converter(column, False)
        literal = converter.literal(value)
        if not converter.misfits:
            return literal
    raise _Beyond
