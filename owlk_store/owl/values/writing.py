"""From a value to its literals: the canonical one, and those that Oxigraph may hold."""

import re
from fractions import Fraction
from typing import Final

from owlk_store.owl.model import Literal
from owlk_store.owl.values import kinds, numbers, times
from owlk_store.owl.values.kinds import Value
from owlk_store.owl.values.reading import value_of

# Oxigraph keeps a number as it was written unless it fits 64 bits, or 128 bits with 18 decimal places.
_INTEGER_LIMIT: Final = 2**63
_DECIMAL_PLACES: Final = 18
# It likewise keeps a date or duration with many digits, and this is safely short of those.
_LONG_FIELD: Final = re.compile("[0-9]{10}")


def literal_of(value: Value) -> Literal:
    """The canonical literal of a value."""
    if isinstance(value, str):
        return Literal(value, kinds.STRING)
    if isinstance(value, int):
        return Literal(numbers.write_integer(value), kinds.INTEGER)
    if isinstance(value, Fraction):
        if numbers.decimal_places(value) is not None:
            return Literal(numbers.write_decimal(value), kinds.DECIMAL)
        top, bottom = numbers.write_integer(value.numerator), numbers.write_integer(value.denominator)
        return Literal(f"{top}/{bottom}", kinds.RATIONAL)
    datatype, text = value
    if datatype in (kinds.LANG_STRING, kinds.DIR_LANG_STRING):
        language, _, string = text.partition("@")
        return Literal(string, datatype, language)
    if datatype in (kinds.FLOAT, kinds.DOUBLE):
        text = numbers.write_floating(float(text), single=datatype == kinds.FLOAT, exponent=True)
    return Literal(text, datatype)


def spellings(value: Value) -> list[Literal] | None:
    """The literals that Oxigraph holds for the usual ways to write a value, or None if they are too many.

    Oxigraph rewrites most literals to one form for each datatype. It keeps a few rare ones as they are, such
    as `" 1"^^xsd:int` and `"2/2"^^owl:rational`. They have no end, and `is_usual_spelling` tells them.
    """
    if isinstance(value, str):
        subtypes = [name for name, pattern in kinds.STRING_PATTERNS.items() if re.fullmatch(pattern, value)]
        typed = [Literal(value, datatype) for datatype in (kinds.STRING, *subtypes)]
        return [*typed, Literal(value + "@", kinds.PLAIN_LITERAL)]
    if not isinstance(value, tuple):
        places = numbers.decimal_places(value)
        if places is None or places > _DECIMAL_PLACES or not -_INTEGER_LIMIT <= value < _INTEGER_LIMIT:
            return None
        digits = numbers.write_decimal(value)
        datatypes = (kinds.DECIMAL,) if places else (kinds.INTEGER, kinds.DECIMAL)
        return [Literal(digits, datatype) for datatype in datatypes]
    datatype, text = value
    if datatype in (kinds.FLOAT, kinds.DOUBLE):
        digits = numbers.write_floating(float(text), single=datatype == kinds.FLOAT, exponent=False)
        return [Literal(digits, datatype)]
    if datatype in (kinds.HEX_BINARY, kinds.BASE64_BINARY, kinds.XML_LITERAL):
        return None
    if (datatype in times.LAYOUTS or datatype == kinds.DURATION) and _LONG_FIELD.search(text):
        return None
    literal = literal_of(value)
    found = [literal]
    if datatype == kinds.LANG_STRING:
        found.append(Literal(f"{literal.lexical}@{literal.language}", kinds.PLAIN_LITERAL))
    elif datatype == kinds.DURATION:
        months, seconds = times.read_duration(text)
        if not months:
            found.append(Literal(text, kinds.DAY_TIME_DURATION))
        if not seconds:
            found.append(Literal(text if months else "P0M", kinds.YEAR_MONTH_DURATION))
    return found


def is_usual_spelling(lexical: str, datatype: str, language: str = "") -> bool:
    """Whether a probe with the `spellings` of its value finds this stored literal, or there are none."""
    if datatype == kinds.STRING or language:
        return True
    usual = spellings(value_of(lexical, datatype))
    if datatype in (kinds.FLOAT, kinds.DOUBLE):
        # A probe finds these by their bits, so a tie in the last printed digit does not matter.
        return lexical == lexical.strip()
    return usual is None or Literal(lexical, datatype) in usual
