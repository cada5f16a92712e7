"""The lexical forms of dates, times and durations, as XML Schema 1.1 has them."""

import re
from datetime import date
from fractions import Fraction
from functools import cache
from typing import Final, NamedTuple

from owlk_store.owl.values import kinds
from owlk_store.owl.values.numbers import read_decimal, read_integer, write_decimal, write_integer

DAY: Final = 86_400
#: The greatest time zone offset, in minutes.
MAX_OFFSET: Final = 14 * 60
_DAYS_IN_400_YEARS: Final = 146_097

LAYOUTS: Final[dict[str, str]] = {
    kinds.DATE_TIME: "{year}-{month}-{day}T{time}",
    kinds.DATE: "{year}-{month}-{day}",
    kinds.TIME: "{time}",
    kinds.G_YEAR_MONTH: "{year}-{month}",
    kinds.G_YEAR: "{year}",
    kinds.G_MONTH_DAY: "--{month}-{day}",
    kinds.G_MONTH: "--{month}",
    kinds.G_DAY: "---{day}",
}
_FIELDS: Final = {
    "year": r"(?P<year>-?(?:[1-9][0-9]{4,}|[0-9]{4}))",
    "month": r"(?P<month>0[1-9]|1[0-2])",
    "day": r"(?P<day>[0-3][0-9])",
    "time": r"(?P<time>(?:[01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](?:\.[0-9]+)?|24:00:00(?:\.0+)?)",
}
_ZONE: Final = r"(?P<zone>Z|[+-](?:(?:0[0-9]|1[0-3]):[0-5][0-9]|14:00))?"
_DURATION: Final = (
    r"(-?)P(?=.)(?:([0-9]+)Y)?(?:([0-9]+)M)?(?:([0-9]+)D)?"
    r"(?:T(?=.)(?:([0-9]+)H)?(?:([0-9]+)M)?(?:([0-9]+(?:\.[0-9]*)?|\.[0-9]+)S)?)?"
)


class Moment(NamedTuple):
    """A date and time of day on the local clock. Fields that a datatype lacks are those of 1972-01-01."""

    year: int = 1972
    month: int = 1
    day: int = 1
    second: int | Fraction = 0
    offset: int | None = None


def day_number(year: int, month: int, day: int) -> int:
    """The count of days to a date of any year. Raises ValueError if the month has no such day."""
    cycles, rest = divmod(year - 1, 400)
    return cycles * _DAYS_IN_400_YEARS + date(rest + 1, month, day).toordinal() - 1


def date_at(number: int) -> tuple[int, int, int]:
    cycles, rest = divmod(number, _DAYS_IN_400_YEARS)
    found = date.fromordinal(rest + 1)
    return cycles * 400 + found.year, found.month, found.day


@cache
def _pattern(datatype: str) -> re.Pattern[str]:
    return re.compile(LAYOUTS[datatype].format(**_FIELDS) + _ZONE)


def read_moment(text: str, datatype: str) -> Moment:
    match = _pattern(datatype).fullmatch(text)
    if match is None:
        raise ValueError(f"expected a form such as {write_moment(Moment(1999, 12, 31, DAY - 1), datatype)}")
    fields = match.groupdict()
    year = read_integer(fields.get("year", "1972"))
    month, day = int(fields.get("month", 1)), int(fields.get("day", 1))
    try:
        number = day_number(year, month, day)
    except ValueError:
        raise ValueError("the month has no such day") from None
    second: int | Fraction = 0
    if time := fields.get("time"):
        second = int(time[:2]) * 3600 + int(time[3:5]) * 60 + read_decimal(time[6:])
    if second == DAY:
        second = 0
        if datatype == kinds.DATE_TIME:
            year, month, day = date_at(number + 1)
    offset = None
    if zone := fields["zone"]:
        offset = 0 if zone == "Z" else int(zone[:3]) * 60 + int(zone[0] + zone[4:])
    return Moment(year, month, day, second, offset)


def write_moment(moment: Moment, datatype: str) -> str:
    minutes, second = divmod(moment.second, 60)
    text = LAYOUTS[datatype].format(
        year=("-" if moment.year < 0 else "") + write_integer(abs(moment.year)).zfill(4),
        month=f"{moment.month:02}",
        day=f"{moment.day:02}",
        time=f"{minutes // 60:02}:{minutes % 60:02}:{'0' if second < 10 else ''}{write_decimal(second)}",
    )
    offset = moment.offset
    if not offset:
        return text if offset is None else text + "Z"
    return f"{text}{'-' if offset < 0 else '+'}{abs(offset) // 60:02}:{abs(offset) % 60:02}"


def read_duration(text: str, datatype: str = kinds.DURATION) -> tuple[int, int | Fraction]:
    """The months and the seconds of a duration."""
    match = re.fullmatch(_DURATION, text)
    if match is None:
        raise ValueError("expected a form such as P1Y2M or P3DT4H5M6S")
    sign, *fields = match.groups()
    if datatype == kinds.YEAR_MONTH_DURATION and any(fields[2:]):
        raise ValueError("it may have only years and months")
    if datatype == kinds.DAY_TIME_DURATION and any(fields[:2]):
        raise ValueError("it may not have years or months")
    years, months, days, hours, minutes = (read_integer(field or "0") for field in fields[:5])
    months += 12 * years
    seconds = days * DAY + hours * 3600 + minutes * 60 + read_decimal(fields[5] or "0")
    return (-months, -seconds) if sign else (months, seconds)


def write_duration(months: int, seconds: int | Fraction) -> str:
    def spell(*fields: tuple[int | Fraction, str]) -> str:
        return "".join(write_decimal(amount) + unit for amount, unit in fields if amount)

    minutes, second = divmod(-seconds if seconds < 0 else seconds, 60)
    days = spell((abs(months) // 12, "Y"), (abs(months) % 12, "M"), (minutes // 1440, "D"))
    time = spell((minutes // 60 % 24, "H"), (minutes % 60, "M"), (second, "S"))
    if not days and not time:
        return "PT0S"
    return f"{'-' if months < 0 or seconds < 0 else ''}P{days}{'T' if time else ''}{time}"
