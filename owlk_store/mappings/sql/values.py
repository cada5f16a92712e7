"""SQL values as literals, in the canonical form of their natural datatype."""

import re
from collections.abc import Callable
from datetime import date, time, timedelta
from decimal import Decimal, InvalidOperation
from typing import Any, Final

from pyoxigraph import Literal, NamedNode

from owlk_store.mappings.sql.catalogue import Column
from owlk_store.owl.values import literal_of, value_of
from owlk_store.owl.values.numbers import write_floating
from owlk_store.owl.vocabulary import XSD

_CLOCK: Final = r"(\d\d:\d\d)(:\d\d(?:\.\d+)?)? ?(?:(Z)|([+-]\d\d):?(\d\d)?)?"
_TIME: Final = re.compile(_CLOCK)
_DATE_TIME: Final = re.compile(r"(\d{4,}-\d\d-\d\d)[ T]" + _CLOCK)
_TRUTHS: Final[dict[object, str]] = {0: "false", 1: "true", "0": "false", "1": "true"}
_TRUTHS.update({"false": "false", "f": "false", "true": "true", "t": "true"})
#: Above the 131,072 digits that PostgreSQL holds before the point.
_MOST_DIGITS: Final = 200_000
_BYTES: Final = (bytes, bytearray, memoryview)


def is_writable(number: Decimal) -> bool:
    """Whether it is finite, with an exponent that can be written out as digits."""
    return number.is_finite() and abs(number.adjusted()) <= _MOST_DIGITS


def _integer(value: Any) -> str:
    if type(value) is int or (
        isinstance(value, Decimal) and is_writable(value) and value == value.to_integral_value()
    ):
        return str(int(value))
    raise ValueError


def _decimal(value: Any) -> str:
    if type(value) not in (int, float, Decimal) or not is_writable(number := Decimal(str(value))):
        raise ValueError
    text = f"{number:f}" if number else "0"
    return text.rstrip("0").rstrip(".") if "." in text else text


def _double(value: Any) -> str:
    if type(value) not in (int, float, Decimal):
        raise ValueError
    return write_floating(float(value), single=False, exponent=True)


def _boolean(value: Any) -> str:
    truth = _TRUTHS.get(value.lower() if isinstance(value, str) else value)
    if truth is None:
        raise ValueError
    return truth


def _binary(value: Any) -> str:
    if not isinstance(value, _BYTES):
        raise ValueError
    return value.hex().upper()


def _string(value: Any) -> str:
    if isinstance(value, _BYTES):
        raise ValueError
    if isinstance(value, dict | list):
        import json

        return json.dumps(value, ensure_ascii=False, default=str)
    return str(value)


def _canonical(text: str, datatype: str) -> str:
    return literal_of(value_of(text, XSD + datatype)).lexical


def _parts(pattern: re.Pattern[str], value: Any) -> tuple[Any, ...]:
    found = pattern.fullmatch(str(value)) if isinstance(value, str | date | time) else None
    if found is None:
        raise ValueError
    return found.groups()


def _clock(minutes: str, seconds: str | None, utc: str | None, hours: str | None, rest: str | None) -> str:
    return minutes + (seconds or ":00") + (f"{hours}:{rest or '00'}" if hours else utc or "")


def _date(value: Any) -> str:
    return _canonical(_string(value), "date")


def _time(value: Any) -> str:
    return _canonical(_clock(*_parts(_TIME, value)), "time")


def _date_time(value: Any) -> str:
    day, *clock = _parts(_DATE_TIME, value)
    return _canonical(f"{day}T{_clock(*clock)}", "dateTime")


def _duration(value: Any) -> str:
    if isinstance(value, timedelta):
        size = abs(value)
        value = f"{'-' * (value.days < 0)}P{size.days}DT{size.seconds}.{size.microseconds:06}S"
    text = _string(value)
    if text.count("-") == len(re.findall("[0-9][YMDHS]", text)):  # PostgreSQL signs each field
        text = "-" + text.replace("-", "")
    return _canonical(text, "duration")


_WRITERS: Final[dict[str, Callable[[Any], str]]] = {
    "integer": _integer,
    "decimal": _decimal,
    "double": _double,
    "boolean": _boolean,
    "hexBinary": _binary,
    "string": _string,
    "date": _date,
    "time": _time,
    "dateTime": _date_time,
    "duration": _duration,
}
_FROM_TEXT: Final[dict[str, Callable[[str], object]]] = {
    "integer": int,
    "decimal": Decimal,
    "double": float,
    "hexBinary": lambda text: bytes.fromhex(text.removeprefix("\\x")),
}
_OWN: Final[dict[type, tuple[str, ...]]] = {
    int: ("integer",),
    float: ("double",),
    bool: ("boolean",),
    Decimal: ("decimal",),
    timedelta: ("duration",),
    **dict.fromkeys(_BYTES, ("hexBinary",)),
}
DATATYPES: Final = {name: NamedNode(XSD + name) for name in _WRITERS}


class Converter:
    """Makes the literals of one column. A value that its datatype cannot hold gets that of its own kind."""

    def __init__(self, column: Column, textual: bool) -> None:
        self.column = column
        #: How many such values were counted.
        self.misfits = 0
        self._write = _WRITERS.get(column.datatype)
        self._read = _FROM_TEXT.get(column.datatype) if textual else None
        self._datatype = DATATYPES.get(column.datatype)

    def literal(self, value: Any, counted: bool = True) -> Literal:
        if self._write is not None:
            try:
                text = self._write(value if self._read is None else self._read(value))
            except (ValueError, InvalidOperation):
                self.misfits += counted
            else:
                return Literal(text.ljust(self.column.width), datatype=self._datatype)
        temporal = isinstance(value, date | time) or self.column.datatype in ("date", "dateTime")
        for datatype in _OWN.get(type(value), ("dateTime", "date", "time") if temporal else ()):
            try:
                return Literal(_WRITERS[datatype](value), datatype=DATATYPES[datatype])
            except ValueError:
                continue
        return Literal(_string(value))
