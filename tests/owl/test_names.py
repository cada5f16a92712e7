import pyoxigraph
import pytest

from owlk_store.owl.names import Names
from owlk_store.owl.vocabulary import XSD

NAMES = Names({"": "http://example.org/", "deep": "http://example.org/deep/", "d": "http://example.org/d"})


@pytest.mark.parametrize(
    ("iri", "short"),
    [
        ("http://example.org/h1", ":h1"),
        ("http://example.org/é.a-b", ":é.a-b"),
        ("http://example.org/deep/x", "deep:x"),
        ("http://example.org/d-1", ":d-1"),
        ("http://example.org/a/b", "<http://example.org/a/b>"),
        ("http://example.org/end.", "<http://example.org/end.>"),
        (XSD + "int", "xsd:int"),
    ],
)
def test_short(iri, short):
    assert NAMES.short(iri) == short


def test_a_given_prefix_replaces_a_standard_one():
    assert Names({"xsd": "http://example.org/"}).short(XSD + "int") == f"<{XSD}int>"


@pytest.mark.parametrize(
    "text",
    [
        ":a",
        "_:b",
        "1",
        "-1.5",
        "true",
        '"x"',
        '"a \\"b\\"\\n\\\\"@en',
        '"1"^^xsd:int',
        '"1"^^xsd:decimal',
        '"x"@ar--rtl',
    ],
)
def test_terms_are_written_as_turtle_reads_them(text):
    turtle = f"@prefix : <http://example.org/> . @prefix xsd: <{XSD}> . :s :p {text} ."
    [triple] = pyoxigraph.parse(turtle, pyoxigraph.RdfFormat.TURTLE)
    assert NAMES.triple(triple) == f":s :p {text}"
