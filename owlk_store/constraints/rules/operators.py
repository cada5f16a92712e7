"""Comparisons and arithmetic on values. Oxigraph works out all but those of exact numbers.

It takes a number beyond 64 bits or 18 places for a type error, which would hide a violation.
"""

import operator
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any, Final

from pyoxigraph import Literal, NamedNode, Store

from owlk_store.constraints.terms import Term, canonical
from owlk_store.errors import LimitError
from owlk_store.owl.values import IllTypedLiteral, literal_of, value_of
from owlk_store.owl.values.numbers import decimal_places, simplest
from owlk_store.owl.vocabulary import XSD

_INTEGER: Final = NamedNode(XSD + "integer")
_TRUE: Final = Literal(True)
_ORDERS: Final = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_SUMS: Final = {"+": operator.add, "-": operator.sub, "*": operator.mul}
#: A quotient whose digits do not end is cut off after this many places.
_PLACES: Final = 18
_MOST_DIGITS: Final = 10_000


def as_integer(term: object) -> int | None:
    """The value of an integer that is too small for a product to overflow."""
    if type(term) is Literal and term.datatype == _INTEGER:
        text = term.value
        if len(text) <= 9 and text.isascii() and text.removeprefix("-").isdecimal():
            return int(text)
    return None


def compare(sign: str, left: Term, right: Term) -> bool:
    """False on a type error. Both terms stand for their individuals or values."""
    if sign in ("=", "!="):
        return (left == right) == (sign == "=")
    first, second = as_integer(left), as_integer(right)
    if first is not None and second is not None:
        return bool(_ORDERS[sign](first, second))
    return _operate(sign, left, right) == _TRUE


def calculate(sign: str, left: Term, right: Term) -> Literal | None:
    """None on a type error."""
    first, second = as_integer(left), as_integer(right)
    if first is not None and second is not None and sign in _SUMS:
        return Literal(_SUMS[sign](first, second))
    return _operate(sign, left, right)


@lru_cache(maxsize=1 << 12)
def _operate(sign: str, left: Term, right: Term) -> Literal | None:
    if type(left) is not Literal or type(right) is not Literal:
        return None
    first, second = _exact(left), _exact(right)
    if first is not None and second is not None:
        return Literal(_ORDERS[sign](first, second)) if sign in _ORDERS else _result(sign, first, second)
    left, right = _as_operand(left, first, right), _as_operand(right, second, left)
    rows: Any = _empty().query(f"SELECT ({left} {sign} {right} AS ?value) {{}}")
    value = next(rows)[0]
    return canonical(value) if type(value) is Literal else None


def _exact(literal: Literal) -> Fraction | None:
    try:
        value = None if literal.language else value_of(literal.value, literal.datatype.value)
    except IllTypedLiteral:
        return None
    return Fraction(value) if isinstance(value, int | Fraction) else None


def _result(sign: str, first: Fraction, second: Fraction) -> Literal | None:
    if sign == "/" and not second:
        return None
    number: Fraction = first / second if sign == "/" else _SUMS[sign](first, second)
    if max(number.numerator.bit_length(), number.denominator.bit_length()) > _MOST_DIGITS * 10 // 3:
        raise LimitError(f"a rule computes a number with more than {_MOST_DIGITS:,} digits")
    if sign == "/" and decimal_places(number) is None:
        number = Fraction(int(number * 10**_PLACES), 10**_PLACES)
    written = literal_of(simplest(number))
    return Literal(written.lexical, datatype=NamedNode(written.datatype))


def _as_operand(literal: Literal, number: Fraction | None, other: Literal) -> Literal:
    """Beside a float or a double, an exact number is one too."""
    if number is None or other.datatype.value not in (XSD + "float", XSD + "double"):
        return literal
    text = (
        literal.value
        if decimal_places(number) is not None
        else str(Decimal(number.numerator) / number.denominator)
    )
    return Literal(text, datatype=other.datatype)


@cache
def _empty() -> Store:
    return Store()
