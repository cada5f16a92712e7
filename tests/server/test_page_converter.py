"""The call behind the page's converter, without a browser."""

import gzip
import sqlite3
from contextlib import closing

import pytest

from owlk_store import Store
from owlk_store.store.exporting import WRITABLE
from tests.server.test_page_api import FLIGHTS, PREFIXES, call, upload

SHOP = """CREATE TABLE item (id INTEGER PRIMARY KEY, name TEXT NOT NULL);
INSERT INTO item VALUES (1, 'teapot');"""


def convert(server, name, content, **parameters):
    content = content.encode() if isinstance(content, str) else content
    return call(server, "convert", content, **{"name": name, "size": len(content), **parameters})


@pytest.fixture
def shop(tmp_path):
    with closing(sqlite3.connect(tmp_path / "shop.db")) as database:
        database.executescript(SHOP)
    return tmp_path / "shop.db"


def test_every_format_is_offered_written_and_read_again(emptied):
    offered = emptied.request("GET", "/api/about").json()["writable"]
    assert list(offered) == [syntax.names[0] for syntax in WRITABLE]
    for syntax in WRITABLE:
        status, answer = convert(emptied, "my.flights.ttl", FLIGHTS.read_bytes(), format=syntax.names[0])
        assert (status, answer["name"]) == (200, f"my.flights.{syntax.extensions[0]}")
        status, again = convert(emptied, answer["name"], answer["text"].encode("utf-16"))
        assert status == 200, again
        assert "FlightKey" in again["text"]
    assert emptied.values("SELECT ?s { ?s ?p ?o }") == []


def test_a_database_is_converted_and_loaded(emptied, shop):
    content = gzip.compress(shop.read_bytes())
    _, answer = convert(emptied, "shop.db.gz", content, format="ntriples")
    assert (answer["from"], answer["name"]) == ("a SQLite database", "shop.nt")
    assert '<file:///shop.db/item/id=1> <file:///shop.db/item#name> "teapot"' in answer["text"]
    _, answer = convert(emptied, "shop", content, schema_only="true", base="http://example.org/")
    assert "ICAssertion" in answer["text"]
    assert "teapot" not in answer["text"]
    assert upload(emptied, {"shop.db": content}, base="http://example.org/")[0] == 200
    twin = '<urn:twin> a <http://example.org/item> ; <http://example.org/item#id> 1 ; <{}> "cup"'
    assert emptied.update(f"INSERT DATA {{ {twin.format('http://example.org/item#name')} }}").status == 409


def test_an_orm_model_is_converted_and_loaded_with_the_rules_that_the_syntax_loses(emptied):
    model = (FLIGHTS.parent / "library.orm").read_bytes()
    _, answer = convert(emptied, "library.xml", model, format="manchester")
    assert (answer["from"], answer["name"]) == ("an ORM model", "library.omn")
    assert "Copy_key" in answer["text"]
    assert any("rule" in each["reason"] for each in answer["left_out"])
    assert upload(emptied, {"library.xml": model})[0] == 200
    assert call(emptied, "keys")[1]["rules"]


def test_a_damaged_database_is_called_by_its_own_name(emptied, shop):
    status, answer = convert(emptied, "cut.db", shop.read_bytes()[:200])
    assert status == 400
    assert "cut.db" in answer["error"]


def test_a_name_or_an_import_opens_nothing(emptied, shop, tmp_path):
    (tmp_path / "part.ttl").write_text(PREFIXES + "x:part a owl:Ontology . x:Private a owl:Class .")
    text = PREFIXES + f"x:o a owl:Ontology ; owl:imports x:part , <{(tmp_path / 'part.ttl').as_uri()}> ."
    for name in (tmp_path / "whole.ttl", tmp_path / "part.ttl", shop, f"sqlite:///{shop}"):
        status, answer = convert(emptied, str(name), text, format="functional", base=tmp_path.as_uri() + "/")
        assert status == 200
        assert "Declaration" not in answer["text"]
        assert len(answer["warnings"]) == 2
        assert "is imported and was not read" in answer["warnings"][0]


def test_a_text_that_only_its_imports_explain_is_refused_and_not_cut_short(emptied):
    text = "Prefix: : <urn:x:>\nOntology: <urn:o>\nImport: <urn:part>\nClass: A SubClassOf: p some B"
    status, answer = convert(emptied, "a.omn", text)
    assert status == 400
    assert "a.omn, line 4" in answer["error"]


@pytest.mark.parametrize(
    ("content", "parameters", "status", "message"),
    [
        ("\n<urn:a> .", {}, 400, "a.ttl, line 2"),
        ("", {"format": "docx"}, 400, "unknown format"),
        ("", {"base": "relative"}, 400, "not an absolute IRI"),
        ("", {"name": ["a", "b"], "size": [0, 0]}, 400, "one file"),
        (f"<urn:{'a' * 9000}> <urn:p> {', '.join(map(str, range(200)))} .", {"format": "nt"}, 422, "at most"),
    ],
    ids=["syntax", "format", "base", "two files", "too large"],
)
def test_bad_requests(emptied, content, parameters, status, message):
    found, answer = call(emptied, "convert", content, **{"name": "a.ttl", "size": len(content), **parameters})
    assert (found, message in answer["error"]) == (status, True), answer


def test_converting_is_a_read_and_loading_a_write(serve, tmp_path):
    with Store(tmp_path / "db") as store:
        store.load(FLIGHTS)
    guarded = serve(env={"OWLK_TOKEN": "open-sesame-open-sesame"})
    for server, refusal in [(serve("--read-only", store=tmp_path / "db"), 403), (guarded, 401)]:
        assert convert(server, "a.ttl", FLIGHTS.read_bytes())[0] == 200
        assert upload(server, {"a.ttl": FLIGHTS.read_bytes()})[0] == refusal
