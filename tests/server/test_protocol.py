"""The SPARQL 1.1 Protocol, and the forms of its errors."""

import gzip
from urllib.parse import urlencode

import pytest
from pyoxigraph import Literal, NamedNode, QueryResultsFormat, RdfFormat, parse, parse_query_results

FORM = {"Content-Type": "application/x-www-form-urlencoded"}
DIRECT = {"Content-Type": "application/sparql-query"}
JSON = {"Accept": "application/json"}
OBJECTS = "SELECT ?o { ?s ?p ?o }"
NAMED = "SELECT ?o { GRAPH ?g { ?s ?p ?o } }"
KEY = """INSERT DATA { <urn:k> a owlk:ICAssertion ; owlk:onClass <urn:C> ; owlk:byProperty <urn:id> .
    <urn:a> a <urn:C> ; <urn:id> 1 }"""
DUPLICATE = "INSERT DATA { <urn:b> a <urn:C> ; <urn:id> 1 }"


@pytest.fixture
def filled(emptied):
    text = """INSERT DATA { <urn:s> <urn:p> "é+" .
        GRAPH <urn:1> { <urn:s> <urn:p> 1, 3 } GRAPH <urn:2> { <urn:s> <urn:p> 2, 3 } }"""
    assert emptied.update(text).text == "5 triples asserted\n"
    return emptied


def test_three_ways_to_ask(filled):
    ask = 'ASK { ?s ?p "é+" }'
    answers = [
        filled.query(ask),
        filled.request("POST", "/query", urlencode({"query": ask}), FORM),
        filled.request("POST", "/query", ask, DIRECT),
        filled.request("POST", "/query", gzip.compress(ask.encode()), DIRECT | {"Content-Encoding": "gzip"}),
    ]
    assert [answer.json()["boolean"] for answer in answers] == [True] * 4


@pytest.mark.parametrize(
    ("accept", "chosen"),
    [
        ("*/*", "application/sparql-results+json"),
        ("application/sparql-results+xml", "application/sparql-results+xml"),
        ("text/csv;q=0.4, text/tab-separated-values; q=0.5", "text/tab-separated-values"),
        ("text/*, text/csv;q=0", "text/tab-separated-values"),
        ("*/*, Application/SPARQL-Results+XML", "application/sparql-results+xml"),
        ("text/html, *; q=.2", "application/sparql-results+json"),
    ],
)
def test_solutions_are_negotiated(filled, accept, chosen):
    answer = filled.query(OBJECTS, {"Accept": accept})
    assert answer.headers.get_content_type() == chosen
    rows = parse_query_results(answer.text, QueryResultsFormat.from_media_type(chosen))
    assert [row["o"] for row in rows] == [Literal("é+")]


@pytest.mark.parametrize("syntax", ["TURTLE", "N_TRIPLES", "RDF_XML", "JSON_LD", "TRIG", "N_QUADS"])
def test_triples_are_negotiated(filled, syntax):
    syntax = getattr(RdfFormat, syntax)
    answer = filled.query("CONSTRUCT { ?s rdfs:label ?o } { ?s ?p ?o }", {"Accept": syntax.media_type})
    assert answer.headers.get_content_type() == syntax.media_type.partition(";")[0]
    assert [quad.object for quad in parse(answer.text, syntax)] == [Literal("é+")]


def test_dataset_of_a_query(filled):
    assert filled.values(OBJECTS, default_graph_uri=["urn:1", "urn:2"]) == ["1", "2", "3"]
    assert filled.values("SELECT ?o FROM <urn:1> { ?s ?p ?o }", default_graph_uri="urn:2") == ["2", "3"]
    assert filled.values(NAMED, named_graph_uri="urn:1") == ["1", "3"]
    assert filled.values(OBJECTS, named_graph_uri="urn:1") == []
    assert filled.values(NAMED, default_graph_uri="urn:1") == []
    assert filled.values(OBJECTS, default_graph_uri="") == ["é+"]
    assert filled.values(OBJECTS, default_graph_uri="urn:owlk:settings") == []
    assert filled.values(OBJECTS, union="true") == ["1", "2", "3", "é+"]


def test_dataset_of_an_update(filled):
    copy = "INSERT { GRAPH <urn:3> { ?s ?p ?o } } %s WHERE { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }"
    assert filled.update(copy % "USING <urn:1>", using_graph_uri="urn:2").status == 400
    assert filled.update(copy % "", using_graph_uri="urn:1").status == 200
    assert filled.values(OBJECTS, default_graph_uri="urn:3") == ["1", "3"]
    form = urlencode({"update": copy % "", "using-named-graph-uri": "urn:2"})
    assert filled.request("POST", "/update", form, FORM | JSON).json()["asserted"] == 1
    assert filled.values(OBJECTS, default_graph_uri="urn:3") == ["1", "2", "3"]


@pytest.mark.parametrize(
    ("method", "path", "body", "headers", "status"),
    [
        ("PUT", "/query?query=ASK{}", "", {}, 405),
        ("GET", "/update?update=CLEAR+ALL", None, {}, 405),
        ("PATCH", "/store?default", "", {}, 405),
        ("GET", "/nowhere", None, {}, 404),
        ("GET", "/query?query=ASK{}", None, {"Accept": "text/turtle"}, 406),
        ("GET", "/query?query=ASK{}&query=ASK{}", None, {}, 400),
        ("GET", "/query?query=ASK{}%23%FF", None, {}, 400),
        ("GET", "/query?query=", None, {}, 400),
        ("GET", "/query?query=CLEAR+ALL", None, {}, 400),
        ("GET", "/query?update=CLEAR+ALL", None, {}, 400),
        ("GET", "/query?query=ASK{}&default-graph-uri=no+iri", None, {}, 400),
        ("GET", "/query?query=ASK{}&timeout=nan", None, {}, 400),
        ("POST", "/query", "ASK{}", {}, 415),
        ("POST", "/query", "ASK{}", {"Content-Type": "application/sparql-query; charset=none"}, 415),
        ("POST", "/query", b"ASK{}#\xff", DIRECT, 400),
        ("POST", "/query", "other=1", FORM, 400),
        ("POST", "/query", "ASK" + "{" * 9000 + "}" * 9000, DIRECT, 422),
        ("POST", "/update", "CLEAR ALL", {"Content-Type": "text/plain"}, 415),
        ("POST", "/update", "update=ASK{}", FORM, 400),
    ],
    ids=lambda value: str(value)[:30],
)
def test_bad_requests(filled, method, path, body, headers, status):
    answer = filled.request(method, path, body, headers)
    assert answer.status == status, answer.text
    assert ("Allow" in answer.headers) == (status == 405)
    assert filled.values(OBJECTS) == ["é+"]


def test_bad_syntax_has_its_place(emptied):
    for answer in (
        emptied.query("SELECT *\n{ ?s ?p }", JSON),
        emptied.update("INSERT DATA\n{ ?s ?p }", JSON),
    ):
        assert (answer.status, answer.json()["line"]) == (400, 2)
        assert f"line 2, column {answer.json()['column']}" in answer.json()["error"]


def test_a_refusal_in_three_forms(emptied):
    assert emptied.update(KEY).status == 200
    text, json, shacl = (
        emptied.update(DUPLICATE, {"Accept": accept}) for accept in ("*/*", "application/json", "text/turtle")
    )
    assert (text.status, json.status, shacl.status) == (409, 409, 409)
    assert "Nothing was changed" in text.text
    assert json.json()["conforms"] is False
    assert [(v["kind"], sorted(v["individuals"])) for v in json.json()["violations"]] == [
        ("duplicate", ["urn:a", "urn:b"])
    ]
    focus = NamedNode("http://www.w3.org/ns/shacl#focusNode")
    assert {q.object.value for q in parse(shacl.text, RdfFormat.TURTLE) if q.predicate == focus} == {
        "urn:a",
        "urn:b",
    }


def test_a_body_past_the_limit(emptied):
    large = b"INSERT DATA { <urn:s> <urn:p> 1 }" + b" " * (1 << 20)
    assert emptied.update(large[: 1 << 20]).status == 200
    for body in (large, iter([large[:500_000], large[500_000:]]), gzip.compress(large), large * 12):
        answer = emptied.update(body)
        assert answer.status == 413
        assert "1,048,576 bytes" in answer.text


@pytest.mark.parametrize("path", ["/", "/query"])
def test_service_description(emptied, path):
    answer = emptied.request("GET", path, None, {"Accept": "application/rdf+xml"})
    quads = parse(answer.text, RdfFormat.RDF_XML)
    endpoints = {q.object.value for q in quads if q.predicate.value.endswith("#endpoint")}
    assert endpoints == {emptied.url + "/query", emptied.url + "/update"}


def test_csv_quotes_an_iri_with_a_comma(server):
    answer = server.query("SELECT ?a ?b ?c { BIND(<urn:x,y> AS ?a) BIND(1 AS ?c) }", {"Accept": "text/csv"})
    assert answer.text == 'a,b,c\r\n"urn:x,y",,1\r\n'
