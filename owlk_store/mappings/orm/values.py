"""The data types and values of ORM tools, as those of XML Schema."""

import re
from typing import Final

from owlk_store.mappings.orm.model import Range, Unmappable
from owlk_store.owl import model as m
from owlk_store.owl.values import IllTypedLiteral, value_of
from owlk_store.owl.vocabulary import LITERAL, XSD

#: The first pattern that is found in NORMA's or Visio's name for a data type decides.
_DATATYPES: Final = (
    ("^r-|rawdata", "base64Binary"),
    ("^c-|text|uuid", "string"),
    ("^l-|logical", "boolean"),
    ("date(and|&)time|timestamp", "dateTime"),
    ("^(t-)?date", "date"),
    ("^(t-)?time", "time"),
    ("singleprecision", "float"),
    ("floating", "double"),
    ("decimal|money", "decimal"),
    ("unsignedtiny", "unsignedByte"),
    ("unsignedsmall", "unsignedShort"),
    ("unsigned", "nonNegativeInteger"),
    ("signedsmall", "short"),
    ("integer|counter|rowid|objectid", "integer"),
)
INTEGERS: Final = ("unsignedByte", "unsignedShort", "nonNegativeInteger", "short")
_BOOLEANS: Final = {"yes": "true", "y": "true", "t": "true", "no": "false", "n": "false", "f": "false"}
_CLOCK: Final = r"(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))?\s*([AaPp][Mm])?(Z|[+-]\d\d:\d\d)?"
_MOST_CHARACTERS: Final = 256


def datatype_named(name: str) -> str:
    plain = name.lower().replace(" ", "")
    return next((datatype for pattern, datatype in _DATATYPES if re.search(pattern, plain)), "")


def base_range(datatype: str) -> m.DataRange:
    return m.Datatype(XSD + datatype if datatype else LITERAL)


def literal(text: str, datatype: str) -> m.Literal:
    """With no datatype, what looks like a number is one."""
    datatype = "integer" if datatype in INTEGERS else datatype or _apparent([text])
    lexical = text if datatype == "string" else text.strip()
    if datatype == "boolean":
        lexical = _BOOLEANS.get(lexical.lower(), lexical.lower())
    elif datatype in ("date", "dateTime", "time"):
        lexical = _moment(lexical, datatype)
    try:
        value_of(lexical, XSD + datatype)
    except IllTypedLiteral:
        raise Unmappable(f"{text!r} is not a value of xsd:{datatype}") from None
    return m.Literal(lexical, XSD + datatype)


def data_range(ranges: list[Range], datatype: str) -> m.DataRange:
    datatype = datatype or _apparent([end for each in ranges for end in (each.low, each.high) if end])
    singles: list[m.Literal] = []
    parts: list[m.DataRange] = []
    for each in ranges:
        if each.low == each.high:
            singles.append(literal(each.low, datatype))
        elif datatype == "string":
            singles += [literal(character, datatype) for character in _characters(each)]
        elif datatype in ("boolean", "base64Binary"):
            raise Unmappable(f"values of xsd:{datatype} have no order, and so no ranges")
        else:
            ends = (("min", each.low, each.low_open), ("max", each.high, each.high_open))
            facets = tuple(
                (f"{XSD}{end}{'Exclusive' if is_open else 'Inclusive'}", literal(text, datatype))
                for end, text, is_open in ends
                if text
            )
            parts.append(m.DatatypeRestriction(m.Datatype(XSD + datatype), facets))
    if singles:
        parts.insert(0, m.DataOneOf(tuple(dict.fromkeys(singles))))
    return parts[0] if len(parts) == 1 else m.DataUnionOf(tuple(parts))


def _apparent(texts: list[str]) -> str:
    for pattern, datatype in ((r"-?\d+", "integer"), (r"-?\d+(\.\d+)?", "decimal")):
        if all(re.fullmatch(pattern, text, re.ASCII) for text in texts):
            return datatype
    return "string"


def _characters(each: Range) -> list[str]:
    if len(each.low) == len(each.high) == 1:
        codes = range(ord(each.low) + each.low_open, ord(each.high) + 1 - each.high_open)
        if 0 < len(codes) <= _MOST_CHARACTERS:
            return list(map(chr, codes))
    raise Unmappable(f"OWL has no order on strings, for the range {each.low!r}..{each.high!r}")


def _moment(text: str, datatype: str) -> str:
    """Raises if day and month could be either way round. What fits no form here is returned as it is."""
    found = re.fullmatch(rf"(?:(\d{{1,4}})[-/.](\d\d?)[-/.](\d{{1,4}})[T\s]*)?(?:{_CLOCK})?", text, re.ASCII)
    if found is None or not found[4 if datatype == "time" else 1]:
        return text
    first, second, third, hour, minute, seconds, half, zone = found.groups("")
    hours = int(hour or 0) % 12 + 12 * (half.lower() == "pm") if half else int(hour or 0)
    clock = f"{hours:02}:{minute or '00'}:{seconds or '00'}{zone}"
    if datatype == "time":
        return clock
    if len(first) == 4:
        year, month, day = first, int(second), int(third)
    else:
        year, (month, day) = third, sorted((int(first), int(second)))
        if month != day <= 12:
            raise Unmappable(f"in the date {text!r}, day and month could be either way round")
    return f"{year}-{month:02}-{day:02}" + (f"T{clock}" if datatype == "dateTime" else "")
