import calendar
import itertools
import math
import operator
import random
import re
import subprocess
import sys
from datetime import datetime, timedelta
from fractions import Fraction

import pytest

from owlk_store.errors import InputError, UndecidedError
from owlk_store.owl import model
from owlk_store.owl.values import literal_of, value_of
from owlk_store.owl.vocabulary import OWL, RDF, RDFS, XSD
from owlk_store.reasoner.datatypes import DataRanges, ValueSet
from owlk_store.reasoner.datatypes.sets import HUGE

ORDERS = {
    "minInclusive": operator.ge,
    "minExclusive": operator.gt,
    "maxInclusive": operator.le,
    "maxExclusive": operator.lt,
}
NAMESPACES = {"real": OWL, "rational": OWL, "Literal": RDFS}
NAMESPACES |= dict.fromkeys(["PlainLiteral", "langString", "XMLLiteral", "langRange"], RDF)


def iri(name):
    return NAMESPACES.get(name, XSD) + name


def value(lexical, name):
    return value_of(lexical, iri(name))


def restriction(name, **facets):
    """A facet's value is an int, the text of a pattern or language range, or a literal of the datatype."""

    def literal(facet, bound):
        if isinstance(bound, str) and facet in ORDERS:
            return model.Literal(bound, iri(name))
        return literal_of(bound)

    pairs = tuple((iri(facet), literal(facet, bound)) for facet, bound in facets.items())
    return model.DatatypeRestriction(model.Datatype(iri(name)), pairs)


def values(name, **facets):
    return DataRanges({}).values(restriction(name, **facets))


def minus(left, right):
    return left.intersect(right.complement())


THIRD = Fraction(1, 3)
NOON = "2000-01-01T12:00:00"


@pytest.mark.parametrize(
    ("name", "facets", "size"),
    [
        ("boolean", {}, 2),
        ("byte", {}, 256),
        ("unsignedLong", {}, 2**64),
        ("integer", {"minExclusive": THIRD, "maxExclusive": 4}, 3),
        ("decimal", {"minInclusive": THIRD, "maxInclusive": THIRD}, 0),
        ("real", {"minInclusive": THIRD, "maxInclusive": THIRD}, 1),
        ("decimal", {"minExclusive": 0, "maxExclusive": "0.000001"}, None),
        ("float", {}, 2**32 - 2**24 + 3),
        ("double", {}, 2**64 - 2**53 + 3),
        ("float", {"minInclusive": "0", "maxInclusive": "-0"}, 2),
        ("float", {"minExclusive": "-0", "maxExclusive": "1.401298464324817e-45"}, 0),
        ("float", {"minInclusive": 1, "maxExclusive": 2}, 2**23),
        ("double", {"minInclusive": "NaN"}, 0),
        ("double", {"minInclusive": "INF"}, 1),
        ("string", {"length": 0}, 1),
        ("string", {"length": 1}, 0x110000 - 2048),
        ("string", {"maxLength": 2**31}, HUGE),
        ("string", {"pattern": "[a-c]{2}|[b-d]b"}, 10),
        ("string", {"pattern": "(aa)*", "minLength": 3, "maxLength": 10**12}, 10**12 // 2 - 1),
        ("string", {"pattern": "(aaa)*", "length": 10**12}, 0),
        ("token", {"pattern": "[a ]{3}"}, 2),
        ("language", {"length": 2}, 52 * 52),
        ("NCName", {"pattern": "[a:1]{1,2}"}, 3),
        ("PlainLiteral", {"length": 0}, None),
        ("anyURI", {"pattern": "a:[xy]"}, 2),
        ("hexBinary", {"maxLength": 1}, 257),
        ("base64Binary", {"length": 2}, 65536),
        ("XMLLiteral", {}, None),
        ("dateTime", {"minInclusive": NOON + "Z", "maxInclusive": NOON + "Z"}, 1681),
        ("dateTime", {"minInclusive": NOON, "maxInclusive": NOON}, 1),
        ("dateTimeStamp", {"minExclusive": NOON + "Z", "maxInclusive": NOON + "Z"}, 0),
        ("date", {"minInclusive": "2000-01-01", "maxInclusive": "2000-01-02"}, 2),
        ("date", {"minInclusive": "2000-01-01Z", "maxInclusive": "2000-01-01Z"}, 1),
        ("gYear", {"minInclusive": "2000", "maxInclusive": "2001"}, 2),
        ("gYear", {"minInclusive": "2000", "maxInclusive": "2002"}, 3 + 1681),
        ("gMonthDay", {}, 366 * 1682),
        ("yearMonthDuration", {"minInclusive": "-P1M", "maxExclusive": "P1Y"}, 13),
        ("dayTimeDuration", {"minInclusive": "P1D", "maxInclusive": "PT24H"}, 1),
        ("duration", {"minInclusive": "P1M", "maxInclusive": "P31D"}, 0),
    ],
)
def test_sizes_are_exact(name, facets, size):
    found = values(name, **facets)
    assert found.size() == size
    assert found.is_empty() == (size == 0)
    if size != 10**12 // 2 - 1:
        sample = found.sample(300)
        assert len(set(sample)) == (300 if size is None else min(size, 300))
        for member in sample:
            literal = literal_of(member)
            assert value_of(literal.lexical, literal.datatype, literal.language) == member
            assert found.contains(member)
            assert not found.complement().contains(member)


@pytest.mark.parametrize(
    "chain",
    [
        "unsignedByte short int long integer decimal rational real Literal",
        "language NCName Name NMTOKEN token normalizedString string PlainLiteral Literal",
        "langString PlainLiteral",
        "dateTimeStamp dateTime",
        "yearMonthDuration duration",
        "dayTimeDuration duration",
    ],
)
def test_each_datatype_is_strictly_inside_the_next(chain):
    for smaller, larger in itertools.pairwise(map(values, chain.split())):
        assert minus(smaller, larger).is_empty()
        assert not minus(larger, smaller).is_empty()


def test_primitive_datatypes_are_disjoint():
    names = "real float double PlainLiteral anyURI hexBinary base64Binary boolean dateTime date XMLLiteral"
    for left, right in itertools.combinations(map(values, names.split()), 2):
        assert left.intersect(right).is_empty()
    assert ValueSet.everything().complement().is_empty()


@pytest.mark.parametrize(
    ("language_range", "matched"),
    [
        ("de", "de de-ch de-latn-ch de-x-ch"),
        ("DE-*-CH", "de-ch de-latn-ch"),
        ("*-ch", "de-ch de-latn-ch fr-ch"),
    ],
)
def test_language_ranges_filter_tags(language_range, matched):
    found = values("PlainLiteral", langRange=language_range)
    tags = ["de", "den", "de-ch", "de-latn-ch", "de-x-ch", "fr-ch", ""]
    assert [tag for tag in tags if found.contains(value(f"a@{tag}", "PlainLiteral"))] == matched.split()


# Random expressions against predicates that are written without regions.


def number_atom(rng):
    def is_decimal(number):
        return (number * 10**40).denominator == 1

    name, test = rng.choice(
        [("integer", lambda v: v.denominator == 1), ("decimal", is_decimal), ("rational", lambda v: True)]
    )
    bounds = {facet: rng.choice(NUMBERS) for facet in rng.sample(list(ORDERS), rng.randrange(3))}
    return values(
        name, **bounds
    ), lambda v: isinstance(v, int | Fraction) and test(v) and all(ORDERS[f](v, b) for f, b in bounds.items())


def double_atom(rng):
    bounds = {facet: rng.choice(DOUBLES) for facet in rng.sample(list(ORDERS), rng.randrange(3))}
    return (
        values("double", **bounds),
        lambda v: (
            literal_of(v).datatype == iri("double")
            and all(ORDERS[f](float(literal_of(v).lexical), float(b)) for f, b in bounds.items())
        ),
    )


def text_atom(rng):
    name = rng.choice(["string", "PlainLiteral"])
    pattern = rng.choice(["a*", "(ab)*", "[ab]{1,2}", "a[ab]*|b", "[^b]*", "[ab]*b"])
    least, most = rng.randrange(3), rng.choice([1, 2, 3, 3])
    facets = {"pattern": pattern, "minLength": least, "maxLength": most}
    facets |= {"langRange": rng.choice(["en", "en-gb"])} if name != "string" else {}
    facets = {facet: bound for facet, bound in facets.items() if rng.random() < 0.6}

    def test(v):
        literal = literal_of(v)
        text = literal.lexical
        return (
            (isinstance(v, str) or (name != "string" and bool(literal.language)))
            and ("pattern" not in facets or bool(re.fullmatch(pattern, text)))
            and facets.get("minLength", 0) <= len(text) <= facets.get("maxLength", math.inf)
            and ("langRange" not in facets or (literal.language + "-").startswith(facets["langRange"] + "-"))
        )

    return values(name, **facets), test


NUMBERS = [-1, 0, THIRD, Fraction(1, 2), 1, Fraction(3, 2), 2, 3]
DOUBLES = ["-INF", "-5e-324", "-0", "0", "5e-324", "1e-323", "1", "INF", "NaN"]
WORDS = ["".join(letters) for length in range(4) for letters in itertools.product("ab", repeat=length)]
FAMILIES = {
    number_atom: [*NUMBERS, Fraction(1, 7), Fraction(1, 10), 9],
    double_atom: [value(text, "double") for text in DOUBLES],
    text_atom: [
        value(f"{word}@{tag}", "PlainLiteral") for word in WORDS for tag in ("", "en", "en-gb", "fr")
    ],
}


def expression(rng, atoms, pool, depth):
    choice = rng.randrange(2) if depth == 0 else rng.randrange(7)
    if choice == 0:
        return rng.choice(atoms)(rng)
    if choice == 1:
        members = rng.sample(pool, rng.randrange(4))
        return ValueSet.of(members), members.__contains__
    left, in_left = expression(rng, atoms, pool, depth - 1)
    if choice == 2:
        return left.complement(), lambda v: not in_left(v)
    right, in_right = expression(rng, atoms, pool, depth - 1)
    if choice == 3:
        return left.union(right), lambda v: in_left(v) or in_right(v)
    if choice == 4:
        return minus(left, right), lambda v: in_left(v) and not in_right(v)
    return left.intersect(right), lambda v: in_left(v) and in_right(v)


@pytest.mark.parametrize("atoms", [[number_atom], [double_atom], [text_atom], list(FAMILIES)])
def test_random_sets_agree_with_their_predicates(atoms):
    rng = random.Random(1)
    pool = [member for atom in atoms for member in FAMILIES[atom]]
    for _ in range(500):
        found, test = expression(rng, atoms, pool, 3)
        members = [member for member in pool if test(member)]
        assert [member for member in pool if found.contains(member)] == members
        size, sample = found.size(), found.sample(20)
        assert all(map(test, sample))
        assert len(set(sample)) == (20 if size is None else min(size, 20))
        assert found.is_empty() == (size == 0)
        assert len(sample) == 20 or set(members) <= set(sample)


ZONES = {"": None, "Z": 0, "+14:00": 840, "-14:00": -840, "+10:00": 600, "-00:01": -1}
CLOCKS = {
    "dateTime": ("%Y-%m-%dT%H:%M:%S", timedelta(hours=2)),
    "time": ("%H:%M:%S", timedelta(hours=2)),
    "date": ("%Y-%m-%d", timedelta(days=1)),
    "gMonthDay": ("--%m-%d", timedelta(days=1)),
    "gDay": ("---%d", timedelta(days=1)),
    "gYearMonth": ("%Y-%m", timedelta(days=31)),
    "gMonth": ("--%m", timedelta(days=31)),
    "gYear": ("%Y", timedelta(days=366)),
}


@pytest.mark.parametrize("name", CLOCKS)
def test_moments_are_ordered_by_instant_with_a_margin_for_those_without_a_zone(name):
    layout, step = CLOCKS[name]
    starts = [datetime(2000, 1, 1) + step * count for count in range(12)]
    moments = [(start, zone) for start in starts for zone in ZONES]
    rng = random.Random(name)
    for facet, holds in list(ORDERS.items()) * 2:
        bound, own_zone = rng.choice(moments)
        found = values(name, **{facet: bound.strftime(layout) + own_zone})
        for start, zone in moments:
            gap = (start - bound).total_seconds() / 60 - (ZONES[zone] or 0) + (ZONES[own_zone] or 0)
            comparable = bool(zone) == bool(own_zone) or abs(gap) > 840
            assert found.contains(value(start.strftime(layout) + zone, name)) == (
                comparable and holds(gap, 0)
            )


def test_durations_are_ordered_by_where_they_lead_from_four_dates():
    def ends(months, days):
        for year, month in [(1696, 9), (1697, 2), (1903, 3), (1903, 7)]:
            years, rest = divmod(month - 1 + months, 12)
            yield calendar.timegm((year + years, rest + 1, 1, 0, 0, 0)) + days * 86400

    durations = {
        f"{'-' * (sign < 0)}P{months}M{days}D": (sign * months, sign * days)
        for sign in (1, -1)
        for months in (0, 1, 2, 12)
        for days in (0, 1, 27, 28, 30, 31, 32, 62, 365, 367)
    }
    for bound, (facet, holds) in itertools.product(list(durations)[::3], ORDERS.items()):
        found = values("duration", **{facet: bound})
        for text, duration in durations.items():
            pairs = zip(ends(*duration), ends(*durations[bound]), strict=True)
            expected = all(mine != theirs and holds(mine, theirs) for mine, theirs in pairs)
            expected |= duration == durations[bound] and holds(0, 0)
            assert found.contains(value(text, "duration")) == expected, (text, facet, bound)


def test_opaque_values_never_make_a_set_look_smaller_than_it_may_be():
    rng = random.Random(3)
    opaque = [value("x", "unknown"), value("y", "unknown")]
    for seed in range(1500):
        found, _ = expression(random.Random(seed), [number_atom], [*opaque, 0, 1], 3)
        meant = [rng.choice([0, 1, 2, "a"]) for _ in opaque]
        real, _ = expression(random.Random(seed), [number_atom], [*meant, 0, 1], 3)
        for name, member in zip([*opaque, 0, 1], [*meant, 0, 1], strict=True):
            assert found.contains(name) or not real.contains(member)
        assert real.is_empty() or not found.is_empty()
        assert found.size() is None or real.size() <= found.size()


def test_an_opaque_value_is_still_one_value():
    one = ValueSet.of([value("x", "unknown")])
    assert one.intersect(values("integer")).sample(2) == [value("x", "unknown")]
    assert minus(one, one).is_empty()
    assert one.intersect(values("integer")).intersect(values("string")).is_empty()


def test_definitions_are_followed_however_deep():
    names = [model.Datatype(f"urn:d{number}") for number in range(3000)]
    definitions = {name.iri: model.DataUnionOf((inner, inner)) for name, inner in itertools.pairwise(names)}
    definitions[names[-1].iri] = restriction("integer", minInclusive=1)
    ranges = DataRanges(definitions)
    assert (
        ranges.values(model.DatatypeRestriction(names[0], ((iri("maxInclusive"), literal_of(3)),))).size()
        == 3
    )
    assert ranges.is_known("urn:d0")
    assert not ranges.is_known("urn:other")


@pytest.mark.parametrize(
    ("range", "error", "reason"),
    [
        (model.Datatype("urn:loop"), UndecidedError, "defined by itself"),
        (model.Datatype("urn:other"), UndecidedError, "neither built in nor defined"),
        (restriction("integer", pattern="1+"), UndecidedError, "no such facet"),
        (restriction("decimal", totalDigits=3), UndecidedError, "no such facet"),
        (restriction("double", minInclusive=Fraction(1, 10)), UndecidedError, "not a value of this datatype"),
        (restriction("date", minInclusive=1), UndecidedError, "not a value of this datatype"),
        (restriction("string", length=-1), InputError, "whole number"),
        (restriction("PlainLiteral", langRange="e n"), InputError, "not a language range"),
        (restriction("byte", maxInclusive="300"), InputError, "not a valid xsd:byte"),
    ],
)
def test_what_cannot_be_decided_is_refused_with_the_reason(range, error, reason):
    with pytest.raises(error, match=reason):
        DataRanges({"urn:loop": model.DataComplementOf(model.Datatype("urn:loop"))}).values(range)


def test_plain_strings_and_numbers_do_not_load_the_automata():
    script = f"""
import sys
from owlk_store.owl.model import Datatype
from owlk_store.reasoner.datatypes import DataRanges, ValueSet
strings = DataRanges({{}}).values(Datatype("{XSD}string"))
rest = strings.intersect(ValueSet.of(["a", 1]).complement())
assert rest.size() is None and not rest.is_empty() and rest.complement().contains("a")
assert "owlk_store.reasoner.datatypes.automata" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", script], check=True)
