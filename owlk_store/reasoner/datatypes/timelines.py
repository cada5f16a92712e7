"""The regions of dates, times and durations, ordered as XML Schema orders them."""

from fractions import Fraction
from math import ceil, floor, inf
from typing import Final, TypeAlias

from owlk_store.errors import LimitError
from owlk_store.owl.values import kinds, times
from owlk_store.owl.values.times import DAY, MAX_OFFSET, Moment, date_at, day_number
from owlk_store.reasoner.datatypes.regions import (
    TENTHS,
    WHOLE,
    Intervals,
    Position,
    Region,
    Step,
    Steps,
    both,
)

#: A time zone and a place on that zone's line, or the months and the seconds of a duration.
Key: TypeAlias = tuple[int, int | Fraction]

#: The zone of the values that have none. The others are offsets in minutes.
LOCAL: Final = MAX_OFFSET + 1
_MAX_MONTHS: Final = 24_000
_NEW_YEAR: Final = day_number(1972, 1, 1)
# Durations are ordered by where they lead from the first day of each of these months.
_REFERENCE_MONTHS: Final = ((1696, 9), (1697, 2), (1903, 3), (1903, 7))

#: The ends of each kind's line, and the seconds in one unit of it. To order months and years, any unit
#: serves that is longer than the gap between two zones.
_LINES: Final[dict[str, tuple[Position, Position, int]]] = {
    kinds.DATE_TIME: (-inf, inf, 1),
    kinds.TIME: (0, DAY, 1),
    kinds.DATE: (-inf, inf, DAY),
    kinds.G_MONTH_DAY: (_NEW_YEAR, _NEW_YEAR + 366, DAY),
    kinds.G_DAY: (_NEW_YEAR, _NEW_YEAR + 31, DAY),
    kinds.G_YEAR: (-inf, inf, 28 * DAY),
    kinds.G_YEAR_MONTH: (-inf, inf, 28 * DAY),
    kinds.G_MONTH: (1972 * 12, 1973 * 12, 28 * DAY),
}


def half_line(bound: Position, grain: int, above: bool, inclusive: bool) -> Intervals:
    """The points above or below a bound. On a dense line, the bound must be one of its points."""
    after = above != inclusive
    if grain == WHOLE:
        bound, after = floor(bound) + 1 if after else ceil(bound), False
    return Intervals(((bound, after), (inf, False)) if above else ((-inf, False), (bound, after)), grain)


def _shift(zone: int) -> int:
    return 0 if zone == LOCAL else zone * 60


def key_of(kind: str, text: str) -> Key:
    """A dateTime lies at its instant, so that all zones share their bounds; the rest, on the local clock."""
    if kind == kinds.DURATION:
        return times.read_duration(text)
    year, month, day, second, offset = times.read_moment(text, kind)
    zone = LOCAL if offset is None else offset
    if kind == kinds.DATE_TIME:
        return zone, day_number(year, month, day) * DAY + second - _shift(zone)
    if kind == kinds.TIME:
        return zone, second
    if _LINES[kind][2] == DAY:
        return zone, day_number(year, month, day)
    return zone, year if kind == kinds.G_YEAR else year * 12 + month - 1


def text_at(kind: str, key: Key) -> str:
    if kind == kinds.DURATION:
        return times.write_duration(*key)
    zone, place = key
    if kind == kinds.DATE_TIME:
        days, second = divmod(place + _shift(zone), DAY)
        moment = Moment(*date_at(days), second)
    elif kind == kinds.TIME:
        moment = Moment(second=place)
    elif _LINES[kind][2] == DAY:
        moment = Moment(*date_at(int(place)))
    elif kind == kinds.G_YEAR:
        moment = Moment(int(place))
    else:
        moment = Moment(int(place) // 12, int(place) % 12 + 1)
    return times.write_moment(moment._replace(offset=None if zone == LOCAL else zone), kind)


def universe(kind: str, *, local: bool = True) -> Steps:
    if kind == kinds.DURATION:
        # Months and seconds have the same sign.
        negative, positive = half_line(0, TENTHS, False, True), half_line(0, TENTHS, True, True)
        return Steps([(-inf, 0, negative), (0, 1, Intervals.between(grain=TENTHS)), (1, inf, positive)])
    start, stop, unit = _LINES[kind]
    return Steps(
        [(-MAX_OFFSET, LOCAL + local, Intervals.between(start, stop, TENTHS if unit == 1 else WHOLE))]
    )


def year_month_durations() -> Region:
    return Steps([(-inf, inf, Intervals(((0, False), (0, True)), TENTHS))])


def day_time_durations() -> Region:
    return Steps([(0, 1, Intervals.between(grain=TENTHS))])


def beyond(kind: str, text: str, above: bool, inclusive: bool) -> Region:
    """The values above or below a bound. One with a zone and one without compare only over 14 hours apart."""
    if kind == kinds.DURATION:
        return _durations_beyond(text, above, inclusive)
    own_zone, place = key_of(kind, text)
    unit = _LINES[kind][2]
    on_local_clock = kind != kinds.DATE_TIME
    instant = place * unit - _shift(own_zone) * on_local_clock

    def line(zone: int) -> Intervals:
        comparable = (zone == LOCAL) == (own_zone == LOCAL)
        margin = 0 if comparable else MAX_OFFSET * (60 if above else -60)
        bound = Fraction(instant + margin + _shift(zone) * on_local_clock, unit)
        return half_line(bound, TENTHS if unit == 1 else WHOLE, above, inclusive and comparable)

    starts = range(-MAX_OFFSET, LOCAL) if on_local_clock else [-MAX_OFFSET]
    steps = [(zone, zone + 1 if on_local_clock else LOCAL, line(zone)) for zone in starts]
    return Steps([*steps, (LOCAL, LOCAL + 1, line(LOCAL))]).combine(universe(kind), both)


def _days_spanned(months: int) -> list[int]:
    ends = [divmod(year * 12 + month - 1 + months, 12) for year, month in _REFERENCE_MONTHS]
    return [day_number(year, month + 1, 1) for year, month in ends]


def _durations_beyond(text: str, above: bool, inclusive: bool) -> Region:
    """Seconds matter only for the months between zero and a little past the bound."""
    own_months, seconds = times.read_duration(text)
    reach = own_months + int(Fraction(seconds) / (28 * DAY))
    if abs(reach) > _MAX_MONTHS:
        raise LimitError(f"the bound {text} is beyond the limit of {_MAX_MONTHS:,} months for durations")
    first, last = min(reach, 0) - 2, max(reach, 0) + 2
    own_days = _days_spanned(own_months)
    everything = Intervals.between(grain=TENTHS)
    steps: list[Step] = [] if above else [(-inf, first, everything)]
    for months in range(first, last):
        gaps = [own - other for own, other in zip(own_days, _days_spanned(months), strict=True)]
        bound = seconds + DAY * (max(gaps) if above else min(gaps))
        steps.append(
            (months, months + 1, half_line(bound, TENTHS, above, inclusive and months == own_months))
        )
    if above:
        steps.append((last, inf, everything))
    return Steps(steps).combine(universe(kinds.DURATION), both)
