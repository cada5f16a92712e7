"""query, check, keys, reason and classify."""

import json

import pyoxigraph
import pytest

from owlk_store.formats import read

F = "http://example.org/flights#"
FLIGHTS = "examples/flights.ttl"
PREFIXES = f"@prefix : <{F}> . @prefix owl: <http://www.w3.org/2002/07/owl#> .\n"
TWIN = PREFIXES + ':twin a :Jet ; :registration "ZZ-PUF" .'
NUMBERS = "SELECT ?flight ?number { ?flight :number ?number } ORDER BY ?flight"


@pytest.fixture(autouse=True)
def twin(examples, tmp_path):
    (tmp_path / "twin.ttl").write_text(TWIN)


def test_the_formats_of_solutions(owlk):
    def answer(format):
        return owlk("query", FLIGHTS, "--format", format, NUMBERS).stdout

    assert answer("table") == "flight  number\n------  ------\n:f1     101\n:f2     101\n"
    assert answer("csv") == f"flight,number\n{F}f1,101\n{F}f2,101\n"
    assert answer("tsv") == f"?flight\t?number\n<{F}f1>\t101\n<{F}f2>\t101\n"
    for format in ("json", "xml"):
        rows = pyoxigraph.parse_query_results(
            answer(format), pyoxigraph.QueryResultsFormat.from_extension(format)
        )
        assert [row["flight"].value for row in rows] == [F + "f1", F + "f2"]
    assert "CONSTRUCT" in owlk("query", FLIGHTS, NUMBERS, "--format", "ttl", status=2).stderr


def test_the_formats_of_triples(owlk):
    query = "CONSTRUCT WHERE { :f1 :number ?number }"
    for options in ([], ["--format", "json"], ["--format", "xml"]):
        [quad] = read(data=owlk("query", FLIGHTS, query, *options).stdout).quads
        assert (quad.subject.value, quad.object.value) == (F + "f1", "101")
    assert owlk("query", FLIGHTS, query, "--format", "csv").stdout.endswith(f"\n{F}f1,{F}number,101\n")


def test_a_table_shows_control_codes_as_text(owlk):
    assert "\x1b" not in owlk("query", FLIGHTS, r'SELECT ("\u001B[2J" AS ?x) {}').stdout


def test_a_query_from_a_file(owlk, tmp_path):
    (tmp_path / "q é.rq").write_bytes('ASK {\r\nFILTER (STRLEN("é") = 1) }'.encode("utf-16"))
    assert owlk("query", FLIGHTS, "q é.rq").stdout == "true\n"
    (tmp_path / "bad.rq").write_text("ASK {\n?a ?b }")
    assert "bad.rq: syntax error at line 2" in owlk("query", FLIGHTS, "bad.rq", status=2).stderr
    assert "gone.rq: no such file" in owlk("query", FLIGHTS, "gone.rq", status=2).stderr
    assert "@keys" in owlk("query", FLIGHTS, "@kes", status=2).stderr
    assert "the query comes last" in owlk("query", FLIGHTS, "twin.ttl", status=2).stderr


def test_union(owlk, tmp_path):
    (tmp_path / "g.trig").write_text("<a:g> { <a:s> <a:p> 1 }")
    assert owlk("query", "g.trig", "ASK { ?s ?p 1 }").stdout == "false\n"
    assert owlk("query", "g.trig", "--union", "ASK { ?s ?p 1 }").stdout == "true\n"


def test_reasoning_for_one_query_leaves_the_store_alone(owlk, flights, contents):
    before, ask = contents(flights), "ASK { :puffin a :Aircraft }"
    assert owlk("query", flights, ask, "--reason").stdout == "true\n"
    assert owlk("query", flights, ask).stdout == "false\n"
    assert contents(flights) == before


def test_inferences_follow_a_change(owlk, flights):
    ask = "ASK { :albatross a :Jet }"
    result = json.loads(owlk("reason", flights, "--format", "json").stdout)
    assert result == {"consistent": True, "unsatisfiable": [], "inferred": result["inferred"]}
    counting = "SELECT (COUNT(*) AS ?n) { GRAPH <urn:owlk:inferred> { ?s ?p ?o } }"
    assert owlk("query", flights, counting, "--format", "csv").stdout == f"n\n{result['inferred']}\n"
    assert owlk("query", flights, ask).stdout == "false\n"
    owlk("update", flights, "--file", "examples/new-flight.ru")
    assert owlk("query", flights, ask).stdout == "true\n"
    assert owlk("query", flights, ask, "--asserted").stdout == "false\n"


def test_check_a_store_beside_a_file(owlk, flights, contents):
    before = contents(flights)
    assert owlk("check", flights).stdout == "conforms: no violations\n"
    assert ":puffin and :twin" in owlk("check", flights, "twin.ttl", status=1).stdout
    report = json.loads(owlk("check", FLIGHTS, "twin.ttl", "--first", "--format", "json", status=1).stdout)
    assert [violation["constraint"] for violation in report["violations"]] == [F + "AircraftKey"]
    shacl = read(data=owlk("check", FLIGHTS, "twin.ttl", "--format", "shacl", status=1).stdout).quads
    assert {q.object.value for q in shacl if q.predicate.value.endswith("#focusNode")} == {
        F + "puffin",
        F + "twin",
    }
    assert contents(flights) == before


def test_check_reason_sees_what_only_the_reasoner_can(owlk, tmp_path):
    (tmp_path / "only.ttl").write_text(
        PREFIXES + ":owns a owl:ObjectProperty .\n"
        ":fleet a [ a owl:Restriction ; owl:onProperty :owns ; owl:allValuesFrom :Aircraft ] ; :owns :x .\n"
        ':x :registration "ZZ-ALB" .'
    )
    assert "needs the reasoner" in owlk("keys", FLIGHTS, "only.ttl").stdout
    owlk("check", FLIGHTS, "only.ttl")
    assert ":albatross and :x" in owlk("check", FLIGHTS, "only.ttl", "--reason", status=1).stdout


def test_the_printed_queries_find_the_violation_in_a_plain_store(owlk, tmp_path):
    plain = pyoxigraph.Store()
    plain.extend(read([tmp_path / FLIGHTS, tmp_path / "twin.ttl"]).quads)
    queries = owlk("keys", FLIGHTS, "--sparql").stdout.split("\n\n")
    found = [str(list(row)) for query in queries for row in plain.query(query)]
    assert found
    assert all("ZZ-PUF" in row for row in found)


def test_a_key_makes_an_ontology_inconsistent(owlk):
    """The key merges :twin, a jet, with :puffin, a turboprop."""
    assert owlk("reason", FLIGHTS, "twin.ttl", status=1).stdout.startswith("inconsistent")
    result = owlk("reason", FLIGHTS, "twin.ttl", "--format", "json", status=1)
    assert json.loads(result.stdout)["consistent"] is False
    assert owlk("reason", FLIGHTS, "twin.ttl", "--no-keys").stdout.startswith("consistent")
    assert "inconsistent" in owlk("classify", FLIGHTS, "twin.ttl", status=1).stderr
    assert "inconsistent" in owlk("query", FLIGHTS, "twin.ttl", "--reason", "@merged", status=1).stderr


def test_classify_files_and_stores_alike(owlk, flights, tmp_path):
    (tmp_path / "odd.ttl").write_text(
        PREFIXES + ":Plane a owl:Class ; owl:equivalentClass :Aircraft .\n"
        ":Hybrid a owl:Class ; owl:equivalentClass [ a owl:Class ; owl:intersectionOf ( :Jet :Turboprop ) ] ."
    )
    tsv = owlk("classify", FLIGHTS, "odd.ttl", "--format", "tsv").stdout
    assert tsv == owlk("classify", flights, "odd.ttl", "--format", "tsv").stdout
    edges = {tuple(line.replace(F, "").split("\t")) for line in tsv.splitlines()}
    assert {("Plane", "Aircraft"), ("Aircraft", "Plane"), ("LongHaulFlight", "Flight")} < edges
    assert [parent for sub, parent in edges if sub == "Hybrid"] == ["http://www.w3.org/2002/07/owl#Nothing"]
    assert owlk("classify", flights, "odd.ttl").stdout.splitlines() == [
        "owl:Thing",
        "  :Aircraft = :Plane",
        "    :Jet",
        "    :Turboprop",
        "  :Flight",
        "    :CargoFlight",
        "    :LongHaulFlight",
        "owl:Nothing",
        "  :Hybrid",
    ]
    assert owlk("reason", FLIGHTS, "odd.ttl").stdout.endswith("1 unsatisfiable class:\n  :Hybrid\n")


def test_an_axiom_that_cannot_be_decided_is_named(owlk, tmp_path):
    (tmp_path / "hard.ttl").write_text(
        PREFIXES + ":within a owl:ObjectProperty , owl:TransitiveProperty .\n"
        ":Leg owl:equivalentClass [ a owl:Restriction ; owl:onProperty :within ; owl:maxCardinality 2 ] ."
    )
    for command in ("reason", "classify"):
        done = owlk(command, "hard.ttl", status=3)
        assert (done.stdout, "within" in done.stderr) == ("", True)
