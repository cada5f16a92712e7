"""The data domain, cut into kinds that do not overlap. Within its kind, a value has a key.

A kind is named by the smallest primitive datatype that holds it: xsd:decimal names the decimals that are not
whole, owl:rational the rationals that are not decimals, and owl:real the irrationals.
"""

import binascii
from fractions import Fraction
from functools import cache
from math import inf, nan
from typing import Any, Final

from owlk_store.owl.values import Value, kinds, numbers, times
from owlk_store.owl.vocabulary import LITERAL
from owlk_store.reasoner.datatypes import timelines
from owlk_store.reasoner.datatypes.regions import TENTHS, THIRDS, WHOLE, Intervals, Region

#: The kind of the values that belong to no built-in datatype.
OTHER: Final = LITERAL
NUMBERS: Final = {kinds.INTEGER: WHOLE, kinds.DECIMAL: TENTHS, kinds.RATIONAL: THIRDS, kinds.REAL: THIRDS}
FLOATING: Final = (kinds.FLOAT, kinds.DOUBLE)
TEXTS: Final = (kinds.STRING, kinds.LANG_STRING, kinds.ANY_URI)
BINARY: Final = (kinds.HEX_BINARY, kinds.BASE64_BINARY)
TEMPORAL: Final = (*times.LAYOUTS, kinds.DURATION)
KINDS: Final = (*NUMBERS, *FLOATING, *TEXTS, *BINARY, *TEMPORAL, kinds.BOOLEAN, kinds.XML_LITERAL, OTHER)
FINITE: Final = frozenset([*FLOATING, kinds.BOOLEAN, kinds.G_MONTH, kinds.G_MONTH_DAY, kinds.G_DAY])
#: No literal denotes a value of these.
NAMELESS: Final = (kinds.REAL, OTHER)


def kind_of(value: Value) -> str:
    if isinstance(value, str):
        return kinds.STRING
    if isinstance(value, int):
        return kinds.INTEGER
    if isinstance(value, tuple):
        return value[0]
    return kinds.RATIONAL if numbers.decimal_places(value) is None else kinds.DECIMAL


def key_of(value: Value) -> Any:
    if not isinstance(value, tuple):
        return value
    kind, text = value
    if kind in FLOATING:
        return numbers.rank_of(float(text), single=kind == kinds.FLOAT)
    if kind in TEMPORAL:
        return timelines.key_of(kind, text)
    if kind in BINARY:
        return (bytes.fromhex(text) if kind == kinds.HEX_BINARY else binascii.a2b_base64(text)).decode(
            "latin-1"
        )
    if kind == kinds.LANG_STRING:
        return tuple(text.split("@", 1))
    return int(text == "true") if kind == kinds.BOOLEAN else text


def value_at(kind: str, key: Any) -> Value:
    if kind == kinds.STRING:
        return str(key)
    if kind in NUMBERS:
        return int(key) if kind == kinds.INTEGER else Fraction(key)
    if kind in FLOATING:
        return (kind, repr(numbers.at_rank(key, single=kind == kinds.FLOAT)))
    if kind in TEMPORAL:
        return (kind, timelines.text_at(kind, key))
    if kind == kinds.HEX_BINARY:
        return (kind, key.encode("latin-1").hex().upper())
    if kind == kinds.BASE64_BINARY:
        return (kind, binascii.b2a_base64(key.encode("latin-1"), newline=False).decode())
    if kind == kinds.LANG_STRING:
        return (kind, "@".join(key))
    if kind == kinds.BOOLEAN:
        return (kind, "true" if key else "false")
    return (kind, str(key))


@cache
def universe(kind: str) -> Region:
    """All keys of a kind. No facet divides XML literals or OTHER, so any infinite region serves for those."""
    if kind in TEXTS or kind in BINARY:
        from owlk_store.reasoner.datatypes import strings

        return strings.with_length(kind)
    if kind in TEMPORAL:
        return timelines.universe(kind)
    if kind in FLOATING:
        single = kind == kinds.FLOAT
        return Intervals.between(
            numbers.rank_of(-inf, single=single), numbers.rank_of(nan, single=single) + 1
        )
    if kind == kinds.BOOLEAN:
        return Intervals.between(0, 2)
    return Intervals.between(grain=NUMBERS.get(kind, WHOLE))
