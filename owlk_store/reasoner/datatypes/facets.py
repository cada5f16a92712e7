"""The value spaces of the built-in datatypes, and the sets that facets cut from them."""

from fractions import Fraction
from functools import cache
from math import inf, isfinite, isnan
from typing import Final

from owlk_store.errors import InputError, UndecidedError
from owlk_store.owl.values import Value, is_opaque, kinds, literal_of, numbers
from owlk_store.owl.values.messages import short_name
from owlk_store.owl.vocabulary import LITERAL, RDF, XSD
from owlk_store.reasoner.datatypes import spaces, timelines
from owlk_store.reasoner.datatypes.regions import WHOLE, Intervals, Region
from owlk_store.reasoner.datatypes.sets import ExactSet, Parts, ValueSet

#: For each facet of order, whether it keeps what is above its bound, and whether it keeps the bound.
_ORDERS: Final = {
    XSD + "minInclusive": (True, True),
    XSD + "minExclusive": (True, False),
    XSD + "maxInclusive": (False, True),
    XSD + "maxExclusive": (False, False),
}
_LENGTH: Final = XSD + "length"
_MIN_LENGTH: Final = XSD + "minLength"
_MAX_LENGTH: Final = XSD + "maxLength"
_PATTERN: Final = XSD + "pattern"
_LANG_RANGE: Final = RDF + "langRange"

#: The kinds that each facet applies to.
_SCOPES: Final[dict[str, tuple[str, ...]]] = {
    **dict.fromkeys(_ORDERS, (*spaces.NUMBERS, *spaces.FLOATING, *spaces.TEMPORAL)),
    **dict.fromkeys([_LENGTH, _MIN_LENGTH, _MAX_LENGTH], (*spaces.TEXTS, *spaces.BINARY)),
    _PATTERN: spaces.TEXTS,
    _LANG_RANGE: (kinds.STRING, kinds.LANG_STRING),
}
_UNIONS: Final = {
    kinds.DECIMAL: (kinds.INTEGER, kinds.DECIMAL),
    kinds.RATIONAL: (kinds.INTEGER, kinds.DECIMAL, kinds.RATIONAL),
    kinds.REAL: tuple(spaces.NUMBERS),
    kinds.PLAIN_LITERAL: (kinds.STRING, kinds.LANG_STRING),
}


@cache
def value_space(datatype: str) -> ValueSet:
    """The values of a built-in datatype."""
    return ValueSet.everything() if datatype == LITERAL else ExactSet(_parts_of(datatype))


def _parts_of(datatype: str) -> Parts:
    if datatype in kinds.INTEGER_BOUNDS and datatype != kinds.INTEGER:
        least, greatest = kinds.INTEGER_BOUNDS[datatype]
        start, stop = -inf if least is None else least, inf if greatest is None else greatest + 1
        return {kinds.INTEGER: Intervals.between(start, stop)}
    if datatype in kinds.STRING_PATTERNS:
        from owlk_store.reasoner.datatypes import strings

        return {kinds.STRING: strings.matching(kinds.STRING, kinds.STRING_PATTERNS[datatype])}
    if datatype == kinds.DATE_TIME_STAMP:
        return {kinds.DATE_TIME: timelines.universe(kinds.DATE_TIME, local=False)}
    if datatype == kinds.YEAR_MONTH_DURATION:
        return {kinds.DURATION: timelines.year_month_durations()}
    if datatype == kinds.DAY_TIME_DURATION:
        return {kinds.DURATION: timelines.day_time_durations()}
    return dict.fromkeys(_UNIONS.get(datatype, (datatype,)))


def restricted(base: ValueSet, datatype: str, facet: str, bound: Value) -> ValueSet:
    """What a facet keeps of the kinds in `base`, which holds the values of `datatype`."""
    if base.is_empty():
        return base
    literal = literal_of(bound)
    place = (
        f'{short_name(datatype)} with {short_name(facet)} "{literal.lexical}"^^{short_name(literal.datatype)}'
    )
    present = [
        kind for kind in _SCOPES.get(facet, ()) if not base.intersect(ExactSet({kind: None})).is_empty()
    ]
    if not present:
        raise UndecidedError(f"cannot decide {place}: OWL 2 has no such facet for this datatype")
    if is_opaque(bound):
        raise UndecidedError(f"cannot decide {place}: the datatype of the facet's value is unknown")
    if facet not in _ORDERS:
        return ExactSet.of_parts(_textual(present, facet, bound, place))
    regions = {kind: _beyond(kind, bound, *_ORDERS[facet]) for kind in present}
    if not any(regions.values()):
        raise UndecidedError(f"cannot decide {place}: the bound is not a value of this datatype")
    return ExactSet.of_parts({kind: region for kind, region in regions.items() if region is not None})


def _textual(present: list[str], facet: str, bound: Value, place: str) -> Parts:
    from owlk_store.reasoner.datatypes import strings

    if facet in (_PATTERN, _LANG_RANGE):
        if not isinstance(bound, str):
            raise InputError(f"{place} is malformed: the facet needs a string")
        if facet == _LANG_RANGE:
            return {kinds.LANG_STRING: strings.in_language(bound)}
        return {kind: strings.matching(kind, bound) for kind in present}
    if not isinstance(bound, int) or bound < 0:
        raise InputError(f"{place} is malformed: the facet needs a whole number that is not negative")
    start, stop = 0 if facet == _MAX_LENGTH else bound, inf if facet == _MIN_LENGTH else bound + 1
    return {kind: strings.with_length(kind, start, stop) for kind in present}


def _beyond(kind: str, bound: Value, above: bool, inclusive: bool) -> Region | None:
    """The part of a kind above or below a bound, or None if the bound does not compare with that kind.

    A number of another type is taken as a bound if this type has exactly the same number.
    """
    if isinstance(bound, str):
        return None
    if isinstance(bound, tuple):
        if kind == bound[0] and kind in spaces.TEMPORAL:
            return timelines.beyond(kind, bound[1], above, inclusive)
        if bound[0] not in spaces.FLOATING:
            return None
        if kind == bound[0]:
            return _floating_beyond(kind, float(bound[1]), above, inclusive)
        if not isfinite(float(bound[1])) or float(bound[1]) != Fraction(literal_of(bound).lexical):
            return None
        bound = numbers.simplest(Fraction(float(bound[1])))
    if kind in spaces.NUMBERS:
        grain = spaces.NUMBERS[kind]
        if grain != WHOLE and spaces.kind_of(bound) != kind:
            inclusive = above  # The bound is no point of this line, so the cut comes before it.
        return timelines.half_line(bound, grain, above, inclusive)
    if kind in spaces.FLOATING and numbers.decimal_places(bound) is not None:
        read = numbers.read_single if kind == kinds.FLOAT else numbers.read_double
        number = read(numbers.write_decimal(bound))
        if number == bound:
            return _floating_beyond(kind, number, above, inclusive)
    return None


def _floating_beyond(kind: str, bound: float, above: bool, inclusive: bool) -> Region:
    """NaN compares with nothing. The two zeros are different values, but neither is above the other."""
    if isnan(bound):
        return Intervals((), WHOLE)
    single = kind == kinds.FLOAT
    after = above != inclusive
    cut = numbers.rank_of(bound or (0.0 if after else -0.0), single=single) + after
    if above:
        return Intervals.between(cut, numbers.rank_of(inf, single=single) + 1)
    return Intervals.between(numbers.rank_of(-inf, single=single), cut)
