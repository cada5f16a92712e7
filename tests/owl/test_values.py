import pickle
import random
import struct
from fractions import Fraction

import pyoxigraph
import pytest

from owlk_store.errors import InputError
from owlk_store.owl.model import Literal
from owlk_store.owl.values import (
    IllTypedLiteral,
    is_known_datatype,
    is_opaque,
    is_usual_spelling,
    literal_of,
    spellings,
    times,
    value_of,
)
from owlk_store.owl.vocabulary import PREFIXES, RDF, XSD


def parts(text):
    """`1^int`, `a^rdf:XMLLiteral` or `chat^@fr` as the arguments of value_of."""
    lexical, _, name = text.rpartition("^")
    if name.startswith("@"):
        return lexical, RDF + "langString", name[1:]
    prefix, _, local = name.rpartition(":")
    return lexical, PREFIXES[prefix or "xsd"] + local, ""


def value(text):
    return value_of(*parts(text))


def stored(lexical, datatype, language=""):
    node = pyoxigraph.NamedNode("urn:x")
    options = {"language": language} if language else {"datatype": pyoxigraph.NamedNode(datatype)}
    store = pyoxigraph.Store()
    store.add(pyoxigraph.Quad(node, node, pyoxigraph.Literal(lexical, **options)))
    term = next(iter(store)).object
    return Literal(term.value, term.datatype.value, term.language or "")


#: Each row is one value, with its canonical literal first.
VALUES = [
    ["1^integer", "1.0^decimal", "01^int", "+1^unsignedByte", "1.^decimal"],
    ["0^integer", "-0^integer", "-0.0^decimal", "-0^nonNegativeInteger"],
    ["-0.05^decimal", "-.050^decimal"],
    ["1/3^owl:rational", "2/6^owl:rational"],
    ["9" * 5000 + "^integer", "0" + "9" * 5000 + ".0^decimal"],
    ["1.0E0^double", "1^double", "10e-1^double"],
    ["1.0E0^float", "1.00000001^float"],
    ["1.0E-1^float", "0.100000001^float"],
    ["1.0000001E0^float", "1.00000005960464477539062500000001^float"],
    ["0.0E0^double", "1e-999^double"],
    ["-0.0E0^double", "-0^double"],
    ["-0.0E0^float", "-1e-60^float"],
    ["NaN^double"],
    ["NaN^float"],
    ["INF^float", "+INF^float", "1e39^float", "1.7976931348623157e308^float"],
    ["-INF^double", "-1e999^double"],
    ["true^boolean", "1^boolean"],
    ["false^boolean", "0^boolean"],
    ["1^string", "1^token", "1^NMTOKEN", "1@^rdf:PlainLiteral"],
    ["en^string", "en^language", "en^NCName", "en^Name", "en^normalizedString"],
    ["en^anyURI"],
    ["a@b^@en-gb", "a@b^@EN-GB", "a@b@en-gb^rdf:PlainLiteral"],
    ["a@b^@en"],
    ["0A^hexBinary", "0a^hexBinary"],
    ["Cg==^base64Binary", "C g\n==^base64Binary"],
    ['<a b="1" c="2"></a>^rdf:XMLLiteral', "<a c='2' b='1'/>^rdf:XMLLiteral"],
    ["2000-01-01T00:00:00Z^dateTime", "1999-12-31T24:00:00-00:00^dateTimeStamp"],
    ["2000-01-01T01:00:00+01:00^dateTime", "2000-01-01T01:00:00.000+01:00^dateTime"],
    ["2000-01-01T00:00:00^dateTime"],
    ["2000-01-01T00:00:01.5-00:30^dateTime", "2000-01-01T00:00:01.50-00:30^dateTime"],
    ["2000-01-01^date"],
    ["2000-01-01Z^date", "2000-01-01+00:00^date"],
    ["0000-02-29^date", "-0000-02-29^date"],
    ["-12345-03^gYearMonth"],
    ["00:00:00^time", "24:00:00^time"],
    ["2000^gYear"],
    ["--02-29^gMonthDay"],
    ["---31+14:00^gDay"],
    ["--12^gMonth"],
    ["P1Y^duration", "P12M^yearMonthDuration"],
    ["-P1DT0.5S^duration", "-PT24H0.50S^dayTimeDuration"],
    ["PT0S^duration", "P0Y^yearMonthDuration", "-P0D^dayTimeDuration"],
    ["1^unknown"],
    ["01^unknown"],
]
ROWS = pytest.mark.parametrize("row", VALUES, ids=lambda row: row[0][-40:])


@ROWS
def test_the_literals_of_a_row_are_one_value(row):
    assert len({value(text) for text in row}) == 1
    assert literal_of(value(row[-1])) == Literal(*parts(row[0]))


def test_the_rows_are_different_values():
    assert len({value(row[0]) for row in VALUES}) == len(VALUES)


@ROWS
def test_spellings_cover_what_oxigraph_holds(row):
    usual = spellings(value(row[0]))
    for text in row:
        held = stored(*parts(text))
        assert value_of(held.lexical, held.datatype, held.language) == value(text)
        assert usual is None or held in usual
    for literal in usual or ():
        assert stored(literal.lexical, literal.datatype, literal.language) == literal
        assert value_of(literal.lexical, literal.datatype, literal.language) == value(row[0])


@pytest.mark.parametrize("text", [" 1\n^int", "2/2^owl:rational"])
def test_rare_spellings_have_the_value_and_are_told_apart(text):
    assert value(text) == 1
    assert not is_usual_spelling(*parts(text))
    assert is_usual_spelling("1", XSD + "decimal")


@pytest.mark.parametrize(("name", "code"), [("float", ">f"), ("double", ">d")])
def test_floating_point_numbers_round_trip_and_agree_with_oxigraph(name, code):
    rng = random.Random(1)
    for _ in range(2000):
        (number,) = struct.unpack(code, rng.randbytes(struct.calcsize(code)))
        if number != number:
            continue
        for lexical in (repr(number), f"{number:.5e}"):
            found = value_of(lexical, XSD + name)
            assert value_of(literal_of(found).lexical, XSD + name) == found
            (usual,) = spellings(found)
            held = stored(lexical, XSD + name)
            assert stored(usual.lexical, usual.datatype) == held
            assert is_usual_spelling(held.lexical, held.datatype)


@pytest.mark.parametrize(
    "text",
    [
        *[
            "^integer",
            "1.0^integer",
            "1_0^integer",
            "١^integer",
            "²^integer",
            "128^byte",
            "0^positiveInteger",
        ],
        *["1e0^decimal", ".^decimal", "1/0^owl:rational", "1/-2^owl:rational", "1^owl:real", "inf^double"],
        *["TRUE^boolean", " a^token", "a  b^token", "a\n^normalizedString", "a:b^NCName", "1a^Name"],
        *["a^rdf:PlainLiteral", "a^rdf:langString", "a^@e n", "A^hexBinary", "Ch==^base64Binary"],
        *["é^base64Binary", "<a>^rdf:XMLLiteral", "&x;^rdf:XMLLiteral", "</x><x>^rdf:XMLLiteral"],
        *[
            "1900-02-29^date",
            "2020-W01-1^date",
            "2020-01-00^date",
            "2020-01-01+14:01^date",
            "--02-30^gMonthDay",
        ],
        *["2020-02-30T00:00:00^dateTime", "2020-01-01T00:00:00^dateTimeStamp", "24:00:01^time", "20^gYear"],
        *["P^duration", "P1YT^duration", "P1D^yearMonthDuration", "P1M^dayTimeDuration"],
    ],
)
def test_ill_typed_literals_are_refused(text):
    with pytest.raises(IllTypedLiteral):
        value(text)


def test_the_refusal_names_the_literal_and_the_cause():
    with pytest.raises(InputError) as caught:
        value("300^byte")
    assert (
        str(pickle.loads(pickle.dumps(caught.value))) == '"300" is not a valid xsd:byte: the greatest is 127'
    )


def test_the_fast_paths_for_dates_agree_with_the_plain_reader():
    rng = random.Random(2)
    for _ in range(3000):
        text = f"{rng.choice([0, 1, 1900, 2000, 9999]):04}-{rng.randrange(14):02}-{rng.randrange(33):02}"
        datatype = rng.choice([XSD + "date", XSD + "dateTime"])
        if datatype.endswith("Time"):
            text += f"T{rng.randrange(25):02}:00:00{rng.choice(['', '.0', '.25', '.1234567891'])}"
        text += rng.choice(["", "", "Z", "+00:00", "-00:30", "+05:45", "-14:00", "+14:30"])
        try:
            expected = times.write_moment(times.read_moment(text, datatype), datatype)
        except ValueError:
            with pytest.raises(IllTypedLiteral):
                value_of(text, datatype)
        else:
            assert value_of(text, datatype) == (datatype, expected)


def test_only_unknown_datatypes_are_opaque():
    assert [row[0] for row in VALUES if is_opaque(value(row[0]))] == ["1^unknown", "01^unknown"]
    assert is_known_datatype(PREFIXES["rdfs"] + "Literal")
    assert not is_known_datatype(XSD + "unknown")
    assert value("1/2^owl:rational") == value("0.5^decimal") == Fraction(1, 2)
