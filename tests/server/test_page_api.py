"""The calls that the page makes, without a browser."""

import csv
import gzip
import io
from pathlib import Path
from urllib.parse import urlencode

import pytest

from owlk_store import Store

FLIGHTS = Path(__file__).parents[2] / "examples" / "flights.ttl"
PREFIXES = """@prefix x: <urn:x:> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . """


def call(server, name, body="", /, **parameters):
    answer = server.request("POST", f"/api/{name}", body, {"Accept": "application/json"}, **parameters)
    return answer.status, answer.json()


def upload(server, files, **parameters):
    contents = [each.encode() if isinstance(each, str) else each for each in files.values()]
    query = urlencode({"name": list(files), "size": list(map(len, contents)), **parameters}, doseq=True)
    return call(server, f"upload?{query}", b"".join(contents))


def outline(tree):
    nodes = tree["nodes"]
    return {n["text"]: [nodes[child]["text"] for child in n["children"]] for n in nodes if n["children"]}


def test_only_the_files_of_the_page_are_served_and_under_a_strict_policy(emptied):
    policy = emptied.request("GET", "/").headers["Content-Security-Policy"]
    assert "default-src 'none'" in policy
    assert "unsafe" not in policy
    assert emptied.request("GET", "/page/main.js").headers.get_content_type() == "text/javascript"
    assert {emptied.request("GET", path).status for path in ("/page/no.js", "/page/..%2Fapp.py")} == {404}


@pytest.mark.parametrize(
    ("options", "env", "headers", "status"),
    [
        (["--read-only"], {}, {}, 403),
        ([], {"OWLK_TOKEN": "open-sesame-open-sesame"}, {}, 401),
        ([], {}, {"Origin": "http://other.example"}, 403),
    ],
)
def test_every_write_is_authorised(serve, tmp_path, options, env, headers, status):
    with Store(tmp_path / "db") as store:
        store.load(FLIGHTS)
    server = serve(*options, store=tmp_path / "db", env=env)
    triple = "<urn:a> <urn:b> <urn:c> ."
    for name, body in {"update": f"INSERT DATA {{ {triple} }}", "upload": triple, "reason": ""}.items():
        assert server.request("POST", f"/api/{name}", body, headers, name="a.nt", size=25).status == status
    assert server.values("SELECT ?o { <urn:a> ?p ?o }") == []


def test_csv_has_no_formula_and_keeps_numbers(emptied):
    query = r'SELECT ?v { VALUES ?v { "=1" "+a" "-2" "@a" " =1" "\t1" "a;=1" -2 "-1+A1"^^xsd:integer } }'
    text = emptied.request("POST", "/api/download", query, format="csv").text.removeprefix("\ufeff")
    cells = [cell for (cell,) in csv.reader(io.StringIO(text))]
    assert cells == ["v", "'=1", "'+a", "'-2", "'@a", "' =1", "'\t1", "a;=1", "-2", "'-1+A1"]


@pytest.mark.parametrize(
    ("form", "format", "expected"),
    [
        ("SELECT *", "srj", '"value":"é"'),
        ("SELECT *", "srx", "<literal>é</literal>"),
        ("CONSTRUCT", "csv", '"urn:a","urn:b","é"'),
        ("CONSTRUCT", "ttl", '<urn:a> <urn:b> "é" .'),
        ("CONSTRUCT", "nt", '<urn:a> <urn:b> "é" .'),
    ],
)
def test_downloads(emptied, form, format, expected):
    emptied.update('INSERT DATA { <urn:a> <urn:b> "é" }')
    assert (
        expected in emptied.request("POST", "/api/download", form + " WHERE { ?s ?p ?o }", format=format).text
    )


@pytest.mark.parametrize(
    ("form", "format"), [("SELECT *", "csv"), ("SELECT *", "srj"), ("CONSTRUCT { [] <urn:p> ?a }", "ttl")]
)
def test_a_download_past_the_limit_is_refused(emptied, form, format):
    values = " ".join(f"VALUES ?{name} {{ {' '.join(map(str, range(100)))} }}" for name in "abcd")
    status, answer = call(emptied, "download", f"{form} WHERE {{ {values} }}", format=format)
    assert (status, "at most 1,048,576 bytes" in answer["error"]) == (422, True)


def test_an_upload_is_all_or_nothing_and_names_the_bad_file(emptied):
    good = {"flights.owl.gz": gzip.compress(FLIGHTS.read_bytes())}
    status, answer = upload(emptied, good | {"bad.ttl": "<urn:a> <urn:b> ."})
    assert (status, answer["error"][:15]) == (400, "bad.ttl, line 1")
    assert call(emptied, "upload", "abc", size=2)[0] == 400
    assert upload(emptied, dict.fromkeys("ab", gzip.compress(b" " * 600_000)))[0] == 413
    assert upload(emptied, good, graph="urn:g")[0] == 200
    assert emptied.values("SELECT ?s { ?s ?p ?o }") == []
    assert emptied.values("SELECT DISTINCT ?g { GRAPH ?g { ?s ?p ?o } }") == ["urn:g"]


def test_an_upload_reads_no_file_of_the_server_and_says_which_import_is_missing(emptied, tmp_path):
    local = tmp_path / "local.ttl"
    local.write_text("<urn:local> <urn:p> 1 .")
    files = {
        str(tmp_path / "a.ttl"): f"{PREFIXES} x:a a owl:Ontology ; owl:imports <{local.as_uri()}>, x:b .",
        "b.ttl": f"{PREFIXES} x:b a owl:Ontology .",
    }
    missing = f"the import <{local.as_uri()}> is not in the store, so its axioms are missing."
    missing += " Upload that file too."
    for asserted in (4, 0):
        _, answer = upload(emptied, files)
        assert (answer["counts"]["asserted"], answer["warnings"]) == (asserted, [missing])


def test_the_tree_joins_equivalent_classes_and_loses_no_cycle(emptied):
    axioms = """x:A rdfs:subClassOf x:B . x:B rdfs:subClassOf x:C . x:C rdfs:subClassOf x:A .
        x:D owl:equivalentClass x:E ; owl:disjointWith x:A . x:F rdfs:subClassOf x:A, x:D ."""
    upload(emptied, {"a.ttl": PREFIXES + axioms})
    expected = {"owl:Thing": ["x:A = x:B = x:C", "x:D = x:E"], "owl:Nothing": ["x:F"]}
    assert outline(call(emptied, "classes")[1]) == expected
    assert outline(call(emptied, "classes", asserted="true")[1])["owl:Thing"] == ["x:A", "x:D = x:E"]


def test_an_inconsistent_store_can_still_be_looked_at(server):
    upload(server, {"a.ttl": PREFIXES + "x:A owl:disjointWith x:B . x:x a x:A, x:B ."})
    assert call(server, "reason")[1]["consistent"] is False
    assert call(server, "query", "DESCRIBE x:x")[0] == 409
    assert len(call(server, "query", "DESCRIBE x:x", asserted="true")[1]["rows"]) == 2
    _, thing = call(server, "thing", id="urn:x:x")
    assert (len(thing["subject"]["rows"]), "inconsistent" in thing["warnings"][0]) == (2, True)
    assert call(server, "thing", id="no iri")[0] == 400


def test_rules_come_by_upload_or_by_the_graph_store_and_are_listed_beside_the_keys(emptied):
    rule = "@prefix x: <urn:x:> .\n[no-{0}] :- K x:{0}(X).".format
    assert upload(emptied, {"A.RULES.gz": gzip.compress(rule("A").encode("utf-16"))})[0] == 200
    sent = emptied.send("POST", rule("B"), {"Content-Type": "text/x-owlk-rules"}, default="")
    assert sent.status in (200, 201, 204), sent.text
    listed = call(emptied, "keys")[1]["rules"]
    assert [(each["name"], each["text"]) for each in listed] == [("no-A", rule("A")), ("no-B", rule("B"))]
    status, answer = upload(emptied, {"bad.rules": ":- X > 1."})
    assert (status, answer["error"][:27]) == (400, "bad.rules, line 1, column 4")
