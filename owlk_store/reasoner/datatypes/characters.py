"""Sets of characters, and the names that XML Schema's regular expressions have for them."""

import re
import unicodedata
from functools import cache
from itertools import groupby
from typing import Final, TypeAlias

from owlk_store.errors import UndecidedError

#: Spans of code points, each from one up to another, in order and apart.
Characters: TypeAlias = list[tuple[int, int]]

#: Every Unicode character. Surrogates are not characters.
ALL: Final[Characters] = [(0, 0xD800), (0xE000, 0x110000)]
OCTETS: Final[Characters] = [(0, 256)]

_BLOCKS: Final = {
    "BasicLatin": (0x0000, 0x0080),
    "Latin-1Supplement": (0x0080, 0x0100),
    "LatinExtended-A": (0x0100, 0x0180),
    "LatinExtended-B": (0x0180, 0x0250),
    "IPAExtensions": (0x0250, 0x02B0),
    "SpacingModifierLetters": (0x02B0, 0x0300),
    "CombiningDiacriticalMarks": (0x0300, 0x0370),
    "Greek": (0x0370, 0x0400),
    "GreekandCoptic": (0x0370, 0x0400),
    "Cyrillic": (0x0400, 0x0500),
    "Armenian": (0x0530, 0x0590),
    "Hebrew": (0x0590, 0x0600),
    "Arabic": (0x0600, 0x0700),
    "Devanagari": (0x0900, 0x0980),
    "Bengali": (0x0980, 0x0A00),
    "Tamil": (0x0B80, 0x0C00),
    "Thai": (0x0E00, 0x0E80),
    "Georgian": (0x10A0, 0x1100),
    "HangulJamo": (0x1100, 0x1200),
    "LatinExtendedAdditional": (0x1E00, 0x1F00),
    "GreekExtended": (0x1F00, 0x2000),
    "GeneralPunctuation": (0x2000, 0x2070),
    "CurrencySymbols": (0x20A0, 0x20D0),
    "Arrows": (0x2190, 0x2200),
    "MathematicalOperators": (0x2200, 0x2300),
    "CJKSymbolsandPunctuation": (0x3000, 0x3040),
    "Hiragana": (0x3040, 0x30A0),
    "Katakana": (0x30A0, 0x3100),
    "CJKUnifiedIdeographs": (0x4E00, 0xA000),
    "HangulSyllables": (0xAC00, 0xD7B0),
}


def merged(spans: Characters) -> Characters:
    result: Characters = []
    for low, high in sorted(spans):
        if result and low <= result[-1][1]:
            result[-1] = (result[-1][0], max(high, result[-1][1]))
        else:
            result.append((low, high))
    return result


def negated(spans: Characters) -> Characters:
    ends = [0, *(end for span in merged([*spans, (0xD800, 0xE000)]) for end in span), 0x110000]
    return [(low, high) for low, high in zip(ends[::2], ends[1::2], strict=True) if low < high]


def listed(text: str) -> Characters:
    return merged([(ord(character), ord(character) + 1) for character in text])


@cache
def _categories() -> dict[str, Characters]:
    found: dict[str, Characters] = {}
    for low, high in ALL:
        for category, run in groupby(map(unicodedata.category, map(chr, range(low, high)))):
            start, low = low, low + len(list(run))
            found.setdefault(category, []).append((start, low))
    return found


def named(name: str) -> Characters:
    """A category such as `Lu` or `L`, or a block such as `IsGreek`. Raises ValueError for neither."""
    if re.fullmatch("Is[A-Za-z0-9-]+", name):
        if name[2:] not in _BLOCKS:
            raise UndecidedError(f"the Unicode block \\p{{{name}}} is not supported; write it as a range")
        return [_BLOCKS[name[2:]]]
    spans = [
        span for category, spans in _categories().items() if name in (category, category[0]) for span in spans
    ]
    if not spans:
        raise ValueError(f"{name!r} is not a Unicode category")
    return merged(spans)
