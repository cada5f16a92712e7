import json

import pytest

HEAD = "@prefix : <http://e.org/> . @prefix owl: <http://www.w3.org/2002/07/owl#> . "


@pytest.fixture(autouse=True)
def files(tmp_path):
    (tmp_path / "a.ttl").write_text(HEAD + ":A owl:equivalentClass :B ; owl:disjointWith :C . :x a :B .")
    (tmp_path / "clash.ttl").write_text(HEAD + ":x a :C .")
    (tmp_path / "outside.ttl").write_text(HEAD + ":r a owl:TransitiveProperty , owl:FunctionalProperty .")


def test_entails(owlk):
    assert owlk("entails", "a.ttl", "--conclusion", "-", input=HEAD + ":x a :A .").stdout == "entailed\n"
    assert ":x Type :C" in owlk("entails", "a.ttl", "--conclusion", "clash.ttl", status=1).stdout


def test_explain(owlk):
    assert ":x Type :B" in owlk("explain", "a.ttl", ":x", "a", ":A").stdout
    assert "does not follow" in owlk("explain", "a.ttl", ":x a :C", status=1).stdout
    done = owlk("explain", "a.ttl", "clash.ttl", "--format", "json", status=1)
    assert json.loads(done.stdout)["individuals"] == ["http://e.org/x"]


def test_reason_explains_an_inconsistency(owlk):
    assert ":A DisjointWith :C" in owlk("reason", "a.ttl", "clash.ttl", status=1).stdout
    done = owlk("reason", "a.ttl", "clash.ttl", "--format", "json", status=1)
    assert json.loads(done.stdout) == {"consistent": False, "unsatisfiable": [], "inferred": 0}
    assert ":A DisjointWith :C" in done.stderr


@pytest.mark.parametrize("words", [["classify"], ["check", "--reason"], ["query", "--reason", "@statistics"]])
def test_ignoring_what_is_unsupported(owlk, words):
    command = [words[0], "a.ttl", "outside.ttl", *words[1:]]
    assert "--ignore-unsupported" in owlk(*command, status=3).stderr
    assert "may be incomplete" in owlk(*command, "--ignore-unsupported").stderr
