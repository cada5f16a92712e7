"""The lexical forms of numbers. A reader raises ValueError on a form that is not of its datatype."""

import math
import re
import struct
from decimal import Decimal
from fractions import Fraction
from typing import Final

from owlk_store.errors import LimitError
from owlk_store.owl.sizes import MAX_NUMBER

_INTEGER: Final = re.compile(r"[+-]?[0-9]+")
_DECIMAL: Final = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)")
_FLOATING: Final = re.compile(_DECIMAL.pattern + r"(?:[eE][+-]?[0-9]+)?|[+-]?INF|NaN")
_SINGLE_OVERFLOW: Final = 2.0**128


def simplest(number: Fraction) -> int | Fraction:
    return number.numerator if number.denominator == 1 else number


def _exact(text: str) -> Decimal:
    if len(text) > MAX_NUMBER:
        raise LimitError(f"the number {text[:20]}... has more than {MAX_NUMBER:,} digits, which is the limit")
    return Decimal(text)


def read_integer(text: str) -> int:
    if not _INTEGER.fullmatch(text):
        raise ValueError("expected a whole number")
    # Python limits the digits that int() reads, but not those that Decimal does.
    return int(text) if len(text) < 600 else int(_exact(text))


def read_decimal(text: str) -> int | Fraction:
    if not _DECIMAL.fullmatch(text):
        raise ValueError("expected a number such as 1.5, with no exponent")
    top, bottom = _exact(text).as_integer_ratio()
    return top if bottom == 1 else Fraction(top, bottom)


def read_rational(text: str) -> int | Fraction:
    top, _, bottom = text.partition("/")
    if not bottom.isdigit() or not bottom.strip("0"):
        raise ValueError("expected a fraction such as 1/3")
    return simplest(Fraction(read_integer(top), read_integer(bottom)))


def read_double(text: str) -> float:
    if not _FLOATING.fullmatch(text):
        raise ValueError("expected a number such as 1.5E3, INF or NaN")
    return float(text)


def read_single(text: str) -> float:
    """The nearest 32-bit number, rounded once."""
    double = read_double(text)
    if not math.isfinite(double):
        return double
    exponent = max(math.frexp(double)[1], -125) - 24
    steps = math.ldexp(abs(double), -exponent)
    nearest = round(steps)
    if steps % 1 == 0.5:
        # Rounding to 64 bits may have made this tie.
        exact, rounded = Decimal(text).copy_abs(), Decimal(abs(double))
        if exact != rounded:
            nearest = math.ceil(steps) if exact > rounded else math.floor(steps)
    size = math.ldexp(nearest, min(exponent, 200))
    return math.copysign(size if size < _SINGLE_OVERFLOW else math.inf, double)


def decimal_places(number: int | Fraction) -> int | None:
    """How many digits follow the point, or None if they never end."""
    bottom = number.denominator
    twos = (bottom & -bottom).bit_length() - 1
    bottom >>= twos
    fives = round(math.log(bottom, 5))
    return max(twos, fives) if 5**fives == bottom else None


def write_integer(number: int) -> str:
    return str(number) if number.bit_length() < 2000 else str(Decimal(number))


def write_decimal(number: int | Fraction) -> str:
    """The digits of a number whose digits end."""
    places = decimal_places(number)
    if not places:
        return write_integer(number.numerator)
    digits = write_integer(abs(number.numerator) * 10**places // number.denominator).zfill(places + 1)
    return f"{'-' if number < 0 else ''}{digits[:-places]}.{digits[-places:]}"


def write_floating(number: float, *, single: bool, exponent: bool) -> str:
    """The fewest digits that read back as the number: `1.5E3` with an exponent, else `1500`."""
    if not math.isfinite(number):
        return "NaN" if math.isnan(number) else "INF" if number > 0 else "-INF"
    text = repr(number)
    if single:
        candidates = (f"{number:.{places}e}" for places in range(9))
        text = next(candidate for candidate in candidates if read_single(candidate) == number)
    if not exponent:
        plain = format(Decimal(text), "f")
        return plain.rstrip("0").rstrip(".") if "." in plain else plain
    negative, digits, _ = Decimal(text).as_tuple()
    rest = "".join(map(str, digits[1:])).rstrip("0") or "0"
    return f"{'-' if negative else ''}{digits[0]}.{rest}E{Decimal(text).adjusted() if number else 0}"


def rank_of(number: float, *, single: bool) -> int:
    """The place of a floating-point number among its kind: +0 is 0, -0 is -1, and NaN follows INF."""
    if math.isnan(number):
        return rank_of(math.inf, single=single) + 1
    bits = int.from_bytes(struct.pack(">f" if single else ">d", abs(number)), "big")
    return bits if math.copysign(1.0, number) > 0 else -1 - bits


def at_rank(rank: int, *, single: bool) -> float:
    bits = (rank if rank >= 0 else -1 - rank).to_bytes(4 if single else 8, "big")
    size: float = struct.unpack(">f" if single else ">d", bits)[0]
    return size if rank >= 0 else -size
