"""From a literal to its value."""

import binascii
import re
from collections.abc import Callable
from datetime import date, datetime
from functools import lru_cache
from typing import Final

from owlk_store.owl.values import kinds, numbers, times
from owlk_store.owl.values.kinds import DATE, INTEGER, STRING, Value
from owlk_store.owl.values.messages import IllTypedLiteral
from owlk_store.owl.vocabulary import LITERAL

_SPACE: Final = " \t\n\r"
_CANONICAL_DATE_TIME: Final = re.compile(
    r"[0-9]{4}-[0-9]{2}-[0-9]{2}T(?:[01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](?:\.[0-9]*[1-9])?"
    r"(?:Z|[+-](?:0[1-9]|1[0-3]):[0-5][0-9])?"
)


def value_of(lexical: str, datatype: str, language: str = "") -> Value:
    """The value of a literal. That of an unknown datatype is opaque, and equals only itself.

    Raises `IllTypedLiteral`. Space around anything but a string or XML is ignored, as XML Schema ignores it.
    """
    if datatype == STRING and not language:
        return lexical
    if datatype == INTEGER and lexical.isdigit() and lexical.isascii() and len(lexical) < 600:
        return int(lexical)
    if datatype == DATE and len(lexical) == 10 and lexical[4] == "-" and lexical[7] == "-":
        try:
            date.fromisoformat(lexical)
            return (DATE, lexical)
        except ValueError:
            pass  # The year 0000 is valid, and the long way words the error for the rest.
    try:
        if language:
            kind = kinds.DIR_LANG_STRING if datatype == kinds.DIR_LANG_STRING else kinds.LANG_STRING
            return (kind, _tag(language) + lexical)
        reader = _READERS.get(datatype)
        if reader is None:
            return (datatype, lexical)
        return reader(lexical if datatype in _KEEP_SPACE else lexical.strip(_SPACE), datatype)
    except ValueError as error:
        raise IllTypedLiteral(lexical, datatype, str(error)) from None


def is_known_datatype(iri: str) -> bool:
    """Whether the datatype is built in, rdfs:Literal included."""
    return iri in _READERS or iri == LITERAL


def is_opaque(value: Value) -> bool:
    """Whether the value stands for a literal of an unknown datatype, which may really be any value."""
    return isinstance(value, tuple) and value[0] not in _READERS


@lru_cache(maxsize=1024)
def _tag(language: str) -> str:
    if not language.isascii() or not re.fullmatch(kinds.LANGUAGE_TAG, language.lower()):
        raise ValueError(f"@{language} is not a language tag")
    return language.lower() + "@"


def _integer(text: str, datatype: str) -> Value:
    number = numbers.read_integer(text)
    least, greatest = kinds.INTEGER_BOUNDS[datatype]
    if least is not None and number < least:
        raise ValueError(f"the least is {least}")
    if greatest is not None and number > greatest:
        raise ValueError(f"the greatest is {greatest}")
    return number


def _boolean(text: str, datatype: str) -> Value:
    if text not in ("true", "false", "1", "0"):
        raise ValueError("expected true, false, 1 or 0")
    return (datatype, "true" if text in ("true", "1") else "false")


def _string_subtype(text: str, datatype: str) -> Value:
    if not re.fullmatch(kinds.STRING_PATTERNS[datatype], text):
        raise ValueError("it has a character or a space that the datatype does not allow there")
    return text


def _plain_literal(text: str, _: str) -> Value:
    string, at, language = text.rpartition("@")
    if not at:
        raise ValueError("expected an @ after the string, then a language tag or nothing")
    return (kinds.LANG_STRING, _tag(language) + string) if language else string


def _no_literal(_: str, datatype: str) -> Value:
    if datatype == kinds.REAL:
        raise ValueError("the datatype has no literals; use xsd:decimal or owl:rational")
    raise ValueError("it needs a language tag")


def _hex_binary(text: str, datatype: str) -> Value:
    if len(text) % 2 or not re.fullmatch("[0-9a-fA-F]*", text):
        raise ValueError("expected pairs of hexadecimal digits")
    return (datatype, text.upper())


def _base64_binary(text: str, datatype: str) -> Value:
    packed = re.sub(f"[{_SPACE}]", "", text)
    try:
        valid = binascii.b2a_base64(binascii.a2b_base64(packed), newline=False).decode() == packed
    except ValueError:
        valid = False
    if not valid:
        raise ValueError("expected padded Base64")
    return (datatype, packed)


def _xml_literal(text: str, datatype: str) -> Value:
    from xml.etree.ElementTree import ParseError, canonicalize

    try:
        # Inside an element there can be no DTD, so there are no entities to expand.
        whole = canonicalize(f"<x>{text}</x>", with_comments=True)
    except ParseError as error:
        raise ValueError(f"it is not well-formed XML ({str(error).partition(':')[0]})") from None
    return (datatype, whole[len("<x>") : -len("</x>")])


def _moment(text: str, datatype: str) -> Value:
    return (datatype, times.write_moment(times.read_moment(text, datatype), datatype))


def _date_time(text: str, _: str) -> Value:
    if _CANONICAL_DATE_TIME.fullmatch(text):
        try:
            datetime.fromisoformat(text)
            return (kinds.DATE_TIME, text)
        except ValueError:
            pass
    return _moment(text, kinds.DATE_TIME)


def _date_time_stamp(text: str, datatype: str) -> Value:
    value = _date_time(text, datatype)
    if text[-1] != "Z" and text[-6] not in "+-":
        raise ValueError("it needs a time zone")
    return value


def _duration(text: str, datatype: str) -> Value:
    return (kinds.DURATION, times.write_duration(*times.read_duration(text, datatype)))


_KEEP_SPACE: Final = frozenset(
    [*kinds.STRING_PATTERNS, kinds.PLAIN_LITERAL, kinds.XML_LITERAL, kinds.ANY_URI]
)
_READERS: Final[dict[str, Callable[[str, str], Value]]] = {
    **dict.fromkeys(kinds.INTEGER_BOUNDS, _integer),
    kinds.DECIMAL: lambda text, _: numbers.read_decimal(text),
    kinds.RATIONAL: lambda text, _: numbers.read_rational(text),
    kinds.REAL: _no_literal,
    kinds.DOUBLE: lambda text, datatype: (datatype, repr(numbers.read_double(text))),
    kinds.FLOAT: lambda text, datatype: (datatype, repr(numbers.read_single(text))),
    kinds.BOOLEAN: _boolean,
    kinds.STRING: lambda text, _: text,
    **dict.fromkeys(kinds.STRING_PATTERNS, _string_subtype),
    kinds.PLAIN_LITERAL: _plain_literal,
    kinds.LANG_STRING: _no_literal,
    kinds.ANY_URI: lambda text, datatype: (datatype, text),
    kinds.HEX_BINARY: _hex_binary,
    kinds.BASE64_BINARY: _base64_binary,
    kinds.XML_LITERAL: _xml_literal,
    **dict.fromkeys(times.LAYOUTS, _moment),
    kinds.DATE_TIME: _date_time,
    kinds.DATE_TIME_STAMP: _date_time_stamp,
    **dict.fromkeys([kinds.DURATION, kinds.YEAR_MONTH_DURATION, kinds.DAY_TIME_DURATION], _duration),
}
