"""`owlk rules`, `check --closed` and `config closed`."""

import json

from owlk_store import Store


def test_load_list_replace_and_remove(owlk, tmp_path):
    rules = tmp_path / "a.rules"
    rules.write_text("@prefix : <urn:x:> .\n[no-a] :- K :A(X).\n")
    owlk("load", "s.db", rules)
    rules.write_text("@prefix : <urn:x:> .\n[no-a] :- K :B(X).\n")
    assert "replaces the rule [no-a]" in owlk("load", "s.db", rules).stderr
    assert owlk("rules", "s.db").stdout == "# no-a\n" + rules.read_text()
    assert "?X a :B" in owlk("rules", rules, "--sparql").stdout
    assert "takes one store" in owlk("rules", rules, "--remove", "no-a", status=2).stderr
    assert owlk("rules", "s.db", "--remove", "no-a").stdout == "1 triple retracted\n"
    assert json.loads(owlk("rules", "s.db", "--format", "json").stdout) == []


def test_a_bad_rule_is_bad_input(owlk, tmp_path):
    (tmp_path / "a.rules").write_text("@prefix : <urn:x:> .\n:- not :A(X).\n")
    assert "a.rules, line 2, column 11: the variable X is unsafe" in owlk("check", "a.rules", status=2).stderr


def test_switches(owlk, tmp_path):
    with Store(tmp_path / "s.db") as store:
        store.update("INSERT DATA { <urn:p> rdfs:range <urn:A> . <urn:a> <urn:p> <urn:b> }")
    assert "its range A" in owlk("check", "s.db", "--closed", "domain,range", status=1).stdout
    assert "its range A" in owlk("config", "s.db", "closed", "range", status=1).stderr
    owlk("config", "s.db", "closed", "domain,cardinality")
    assert owlk("config", "s.db").stdout.endswith("\nclosed domain,cardinality\n")
    owlk("config", "s.db", "closed", "off")
    assert owlk("config", "s.db", "closed").stdout == "off\n"
