"""Comparisons and arithmetic on values. Oxigraph works out all but those of small integers."""

import operator
from functools import cache, lru_cache
from typing import Any, Final

from pyoxigraph import Literal, NamedNode, Store

from owlk_store.constraints.terms import Term, canonical
from owlk_store.owl.vocabulary import XSD

_INTEGER: Final = NamedNode(XSD + "integer")
_TRUE: Final = Literal(True)
_ORDERS: Final = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_SUMS: Final = {"+": operator.add, "-": operator.sub, "*": operator.mul}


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
    return _by_sparql(sign, left, right) == _TRUE


def calculate(sign: str, left: Term, right: Term) -> Literal | None:
    """None on a type error."""
    first, second = as_integer(left), as_integer(right)
    if first is not None and second is not None and sign in _SUMS:
        return Literal(_SUMS[sign](first, second))
    return _by_sparql(sign, left, right)


@lru_cache(maxsize=1 << 12)
def _by_sparql(sign: str, left: Term, right: Term) -> Literal | None:
    if type(left) is not Literal or type(right) is not Literal:
        return None
    rows: Any = _empty().query(f"SELECT ({left} {sign} {right} AS ?value) {{}}")
    value = next(rows)[0]
    return canonical(value) if type(value) is Literal else None


@cache
def _empty() -> Store:
    return Store()
