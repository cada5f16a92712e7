"""load, update, config and export."""

import json

import pytest

from owlk_store.formats import read

F = "http://example.org/flights#"


def test_a_refusal_says_why_and_changes_nothing(owlk, flights, contents):
    before = contents(flights)
    refusal = owlk("update", flights, "--file", "examples/duplicate-flight.ru", status=1)
    assert refusal.stdout == ""
    for words in ("refused", ":FlightKey", ":f1", ":f3", "101", ":CargoFlight rdfs:subClassOf :Flight"):
        assert words in refusal.stderr
    as_json = owlk("update", flights, "--file", "examples/duplicate-flight.ru", "--format", "json", status=1)
    report = json.loads(as_json.stdout)
    [violation] = report["violations"]
    assert report["conforms"] is False
    assert set(violation) == {"kind", "severity", "constraint", "individuals", "values", "message"}
    assert (violation["kind"], violation["constraint"]) == ("duplicate", F + "FlightKey")
    assert sorted(violation["individuals"]) == [F + "f1", F + "f3"]
    assert contents(flights) == before


def test_update_from_text_and_from_standard_input(owlk, flights):
    done = owlk("update", flights, "INSERT DATA { :tern a :Jet }")
    assert done.stdout == "1 triple asserted\n"
    assert done.stderr.startswith("warning: ")
    assert ":registration" in done.stderr
    done = owlk("update", "--format", "json", flights, "-", input="\ufeffDELETE DATA { :tern a :Jet }")
    counts = {"asserted": 0, "retracted": 1, "inferred": 0, "withdrawn": 0}
    assert json.loads(done.stdout) == {"conforms": True, "violations": [], **counts}
    assert owlk("query", flights, "ASK { :tern ?p ?o }").stdout == "false\n"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("bad.ttl", "<a:a> <a:b> 1 .\n\n<a:a> <a:b> .\n"),
        ("bad.rdf", '<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#">\n<r:Bag>\n</r:RDF>'),
        ("bad.jsonld", '{\n"a:p": 1,\n"@id": 2}'),
    ],
)
def test_a_syntax_error_gives_file_and_line_and_changes_nothing(
    owlk, flights, contents, tmp_path, name, text
):
    (tmp_path / "good.ttl").write_text("<a:a> <a:b> <a:c> .")
    (tmp_path / name).write_text(text)
    before = contents(flights)
    assert f"{name}, line 3" in owlk("load", flights, "good.ttl", name, status=2).stderr
    assert contents(flights) == before


def test_a_syntax_error_in_an_update_file(owlk, flights, contents, tmp_path):
    (tmp_path / "bad.ru").write_text("INSERT DATA { :a :b 1 } ;\nINSERT DATA { :a :b }\n")
    before = contents(flights)
    assert "bad.ru: syntax error at line 2" in owlk("update", flights, "--file", "bad.ru", status=2).stderr
    assert contents(flights) == before


def test_a_failed_first_write_makes_no_store(owlk, examples, tmp_path):
    (tmp_path / "twin.ttl").write_text(f'<{F}twin> a <{F}Jet> ; <{F}registration> "ZZ-PUF" .')
    assert ":AircraftKey" in owlk("load", "new.db", "examples/flights.ttl", "twin.ttl", status=1).stderr
    assert "gone.ttl: no such file" in owlk("load", "new.db", "gone.ttl", status=2).stderr
    assert not (tmp_path / "new.db").exists()


def test_the_options_of_load(owlk, tmp_path):
    imports = "<http://www.w3.org/2002/07/owl#imports>"
    (tmp_path / "a.ttl").write_bytes(f'<x y> {imports} <a:b?c=d>, <a:gone> ; <p> "é" .'.encode("cp1252"))
    (tmp_path / "other.nt").write_text("<a:s> <a:p> <a:o> .\n")
    options = ["--base", "http://e/", "--graph", "a:g", "--import", "a:b?c=d=other.nt", "--lenient"]
    assert "--encoding" in owlk("load", "s.db", "a.ttl", *options, status=2).stderr
    done = owlk("load", "s.db", "a.ttl", "-", *options, "--encoding", "cp1252", input="<in> <p> 1 .")
    assert done.stdout == "5 triples asserted\n"
    assert "warning: a.ttl imports <a:gone>" in done.stderr
    exported = owlk("export", "s.db", "--format", "nq").stdout.splitlines()
    assert {'<http://e/x%20y> <http://e/p> "é" <a:g> .', "<a:s> <a:p> <a:o> <a:g> ."} < set(exported)
    refused = owlk("export", "s.db", "--format", "ttl", status=2)
    assert (refused.stdout, "--union" in refused.stderr) == ("", True)
    assert "<a:s> <a:p> <a:o> .\n" in owlk("export", "s.db", "--format", "nt", "--union").stdout


def test_config(owlk, flights):
    defaults = "guard enforce\nmissing warn\nreasoning off\nunsupported error\nsync on-close\n"
    assert owlk("config", flights).stdout == defaults
    assert "enforce, warn, off" in owlk("config", flights, "guard", "maybe", status=2).stderr
    assert "guard, missing, reasoning" in owlk("config", flights, "colour", status=2).stderr
    owlk("config", flights, "guard", "warn")
    assert ":FlightKey" in owlk("update", flights, "examples/duplicate-flight.ru").stderr
    assert ":FlightKey" in owlk("config", flights, "guard", "enforce", status=1).stderr
    assert owlk("config", flights, "guard").stdout == "warn\n"


def test_an_export_loads_again_with_its_keys(owlk, flights, contents, tmp_path):
    owlk("export", flights, "-o", "copy.rdf.gz")
    owlk("load", "copy.db", "copy.rdf.gz")
    assert len(contents(tmp_path / "copy.db")[0]) == len(contents(flights)[0])
    owlk("update", "copy.db", "--file", "examples/duplicate-flight.ru", status=1)


def test_export_inferred(owlk, flights):
    def inferred(*options):
        quads = read(data=owlk("export", flights, *options).stdout).quads
        return {
            (q.subject.value, q.object.value) for q in quads if str(q.graph_name) == "<urn:owlk:inferred>"
        }

    assert (F + "puffin", F + "Aircraft") in inferred("--inferred")
    assert inferred() == set()
