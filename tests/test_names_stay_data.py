"""Quotes, braces, backslashes, line breaks and control codes stay data in all that we write."""

import csv
import io
import json
import os
import pty
import random
import re
import shutil
import sqlite3
import subprocess
from contextlib import closing, suppress
from xml.etree import ElementTree

import pyoxigraph
import pytest
import rdflib
from pyoxigraph import Literal, NamedNode, Quad, RdfFormat

from owlk_store import ConstraintViolation, Store
from owlk_store.constraints.sites import lookups
from tests.trials.big_cases import EX, HEAD, KEYED

PIECES = [
    *"\"'{}<>\\\n\r\t#;,.?$%&|[]()@`é ",
    *('"""', "{}", "{0}", "%s", "\\u0022", "\\n", "\\N", "\r\n", "\n# ", "--", "]]>", "&lt;", "\u2028", "x"),
    *("\x1b[2J", "\x07", "\x7f", "\x85", "\x9b"),
]
#: What an IRI may hold, and a prefixed name or a comment may not.
IRI_PIECES = [*"'()&;,.?$*+=@!~-/:é", "%22", "%7D", "--", "x"]
CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f]")
ID = NamedNode(EX + "id")


def texts(count):
    rng = random.Random(9)
    return list(dict.fromkeys(["".join(PIECES), *("".join(rng.choices(PIECES, k=5)) for _ in range(count))]))


def odd_iri(seed):
    return NamedNode(f"{EX}{seed}{''.join(random.Random(seed).choices(IRI_PIECES, k=5))}")


def unguarded(turtle):
    store = Store()
    store.settings.guard = "off"
    store.load(data=HEAD + turtle, format="turtle")
    return store


def keyed(text, kind):
    """:a has the text by its class, :b has it outright, and :c has another."""
    return f"""{KEYED} {kind} rdfs:subClassOf :Top , [ owl:onProperty :id ; owl:hasValue {Literal(text)} ] .
        :a a {kind} . :b a :Top ; :id {Literal(text)} . :c a :Top ; :id {Literal(text + "}")} ."""


def test_keys_as_sparql():
    for seed, text in enumerate(texts(20)):
        store = unguarded(keyed(text, odd_iri(seed)))
        report = store.check()
        assert [(each.kind, each.values) for each in report.violations] == [("duplicate", [Literal(text)])]
        (key,) = store.keys()
        (row,) = store.query(key.queries["duplicate"])
        assert Literal(text) in list(row)


def test_keys_as_shacl():
    for seed, text in enumerate(texts(20)):
        store = unguarded(
            f"""{odd_iri(seed)} a owlk:ICAssertion ; owlk:byProperty :id ;
                owlk:onClass [ owl:onProperty :kind ; owl:hasValue {Literal(text)} ] .
            :a :id 1 ; :kind {Literal(text)} . :b :id 1 ; :kind {Literal(text)} . :c :id 1 ; :kind "" ."""
        )
        shapes = io.BytesIO()
        store.export(shapes, "shacl")
        graph = list(pyoxigraph.parse(shapes.getvalue(), RdfFormat.TURTLE))
        assert odd_iri(seed) in {each.subject for each in graph}
        selects = [each.object.value for each in graph if each.predicate.value.endswith("#select")]
        assert {row["this"].value for select in selects for row in store.query(select)} == {
            EX + "a",
            EX + "b",
        }


def test_rules_as_sparql():
    for seed, text in enumerate(texts(20)):
        store = unguarded(f":a {odd_iri(seed)} {Literal(text)} . :b {odd_iri(seed)} {Literal(text + '}')} .")
        body = (
            f"{odd_iri(seed)}(X, {Literal(text)})"
            if seed % 2
            else f"{odd_iri(seed)}(X, V), V = {Literal(text)}"
        )
        store.load(data=f"has(X) :- {body}.\n[odd] :- has(X).", format="rules")
        assert [each.individuals for each in store.check().violations] == [(NamedNode(EX + "a"),)]
        (rule,) = store.rules()
        assert [row[0].value for row in store.query(rule.sparql)] == [EX + "a"]


def test_the_guard():
    store = Store()
    store.load(data=HEAD + KEYED, format="turtle")
    for seed, text in enumerate(texts(40)):
        store.update(f"{HEAD} INSERT DATA {{ {odd_iri(seed)} a :Top ; :id {Literal(text)} }}")
        with pytest.raises(ConstraintViolation) as refusal:
            store.update(f"{HEAD} INSERT {{ :twin a :Top ; :id ?v }} WHERE {{ {odd_iri(seed)} :id ?v }}")
        assert [each.values for each in refusal.value.violations] == [[Literal(text)]]
    assert {quad.object.value for quad in store.quads(None, ID)} == set(texts(40))


def test_the_plugin():
    graph, name = rdflib.Graph(store="OWLK"), rdflib.URIRef(EX + "id")
    for seed, text in enumerate(texts(40)):
        bindings = {"s": rdflib.URIRef(odd_iri(seed).value), "v": rdflib.Literal(text)}
        graph.update(f"INSERT {{ ?s {ID} ?v }} WHERE {{}}", initBindings=bindings)
        rows = graph.query(f"SELECT ?s {{ ?s {ID} ?v }}", initBindings={"v": bindings["v"]})
        assert [row.s for row in rows] == [bindings["s"]]
    assert set(map(str, graph.objects(None, name))) == set(texts(40))


def test_look_ups_at_other_sites():
    site = pyoxigraph.Store()
    site.extend(Quad(odd_iri(seed), ID, Literal(text)) for seed, text in enumerate(texts(60)))
    for seed, text in enumerate(texts(60)):
        patterns = [*lookups.by_values([Literal(text)], ID), *lookups.by_names("s", [odd_iri(seed)], ID)]
        for pattern in patterns:
            assert Literal(text) in [row["o"] for row in site.query(f"SELECT ?o {{ {pattern} }}")]


@pytest.mark.filterwarnings("ignore::owlk_store.errors.OwlkWarning")
def test_sql(tmp_path):
    for seed, text in enumerate(texts(3)):
        parent, child, column = ('"' + (stem + text).replace('"', '""') + '"' for stem in "pck")
        constant = "'" + text.replace("'", "''") + "'"
        with closing(sqlite3.connect(path := tmp_path / f"{seed}.sqlite")) as database:
            database.executescript(
                f"""PRAGMA synchronous = OFF;
                CREATE TABLE {parent} ({column} TEXT PRIMARY KEY CHECK ({column} IN ({constant})));
                CREATE TABLE {child} ({column} TEXT NOT NULL UNIQUE REFERENCES {parent});
                INSERT INTO {parent} VALUES ({constant}); INSERT INTO {child} VALUES ({constant});"""
            )
        store = Store()
        store.load(path, base=EX)
        assert [quad.object.value for quad in store.quads(None, None, Literal(text))].count(text) == 2
        assert store.check().violations == []
        assert not any(any(store.query(rule.sparql)) for rule in store.rules() if rule.sparql)


@pytest.fixture(scope="module")
def labelled():
    """A hierarchy, and what is to be seen of each label."""
    labels = {odd_iri(seed): f"L{text}"[:50] for seed, text in enumerate(texts(40))}
    store = unguarded(
        "".join(f"{iri} a owl:Class ; rdfs:label {Literal(text)} ." for iri, text in labels.items())
    )
    seen = {iri.value: CONTROL.sub("\ufffd", " ".join(text.split())) for iri, text in labels.items()}
    return store.classify(labels=True), seen


@pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz")
def test_dot(labelled):
    hierarchy, seen = labelled
    done = subprocess.run(
        ["dot", "-Tjson"], input=hierarchy.to_dot().encode(), capture_output=True, check=True
    )
    graph = json.loads(done.stdout, strict=False)
    drawn = {
        node["name"]: [op["text"] for op in node["_ldraw_"] if "text" in op] for node in graph["objects"]
    }
    assert {iri: drawn[iri][0] for iri in seen} == seen
    assert len(drawn) - 1 == len(graph["edges"]) == len(seen)


def test_svg(labelled):
    hierarchy, seen = labelled
    boxes = ElementTree.fromstring(hierarchy.to_svg()).findall(".//*[@class='class']")
    drawn = {box.findtext("{*}title"): box.findtext("{*}text") for box in boxes}
    assert {iri: drawn[iri] for iri in seen} == seen


@pytest.fixture
def values(tmp_path):
    lines = (f"{odd_iri(seed)} {ID} {Literal(text)} .\n" for seed, text in enumerate(texts(40)))
    (tmp_path / "values.nt").write_text("".join(lines), encoding="utf-8")
    return tmp_path / "values.nt"


@pytest.mark.slow
@pytest.mark.parametrize("query", ["SELECT ?s ?p ?o { ?s ?p ?o }", "CONSTRUCT WHERE { ?s ?p ?o }"])
def test_csv_and_tsv(owlk_command, values, query):
    def output(format):
        command = [*owlk_command, "query", values, query, "--format", format]
        return subprocess.run(command, capture_output=True, check=True).stdout

    _, *rows = csv.reader(io.StringIO(output("csv").decode(), newline=""))
    assert {row[2] for row in rows} == set(texts(40))
    solutions = pyoxigraph.parse_query_results(output("tsv"), pyoxigraph.QueryResultsFormat.TSV)
    assert {row[2].value for row in solutions} == set(texts(40))


@pytest.mark.parametrize(
    "words",
    [
        ["query", "FILE", "SELECT ?o { ?s ?p ?o }", "--format", "csv"],
        pytest.param(["check", "FILE", "--format", "json"], marks=pytest.mark.slow),
        pytest.param(["convert", "FILE", "-", "--format", "functional"], marks=pytest.mark.slow),
        pytest.param(["explain", "FILE", ":a owl:sameAs :b"], marks=pytest.mark.slow),
    ],
    ids=lambda words: words[0],
)
def test_no_control_code_reaches_a_terminal(owlk_command, tmp_path, words):
    (tmp_path / "FILE").write_text(HEAD + keyed("\x1b[2J\x9b\x7f\rend", ":C"), encoding="utf-8")
    screen, side = pty.openpty()
    shown = b""
    with subprocess.Popen([*owlk_command, *words], cwd=tmp_path, stdout=side):
        os.close(side)
        with suppress(OSError):  # how Linux says that the other side has closed
            while chunk := os.read(screen, 4096):
                shown += chunk
    os.close(screen)
    assert "\\u009B" in shown.decode()
    assert not CONTROL.search(re.sub("\r+\n", "\n", shown.decode()))
