"""Rules as triples: files, export, replacement and removal."""

import codecs
import gzip
import warnings

import pytest

from owlk_store import ConstraintViolation, InputError, OwlkWarning, Store

HEAD = "@prefix : <urn:x:> .\n"
RULES = f"""{HEAD}@closed range .
K big(X) :- :size(X, N), N > 3.  # größer <&>
[groß & small/1, warning, "{{X}} is \\"big\\""] :- big(X), not :Allowed(X).
:- :size(X, 0).
"""
DATA = HEAD + ":a :size 4 . :b :size 0 . :c :size 1 ."


@pytest.fixture
def store():
    with Store() as store:
        store.settings.guard = "off"
        store.load(data=DATA)
        yield store


def found(store):
    return sorted((v.constraint, v.severity, v.message) for v in store.check().violations)


def names(store):
    return [rule.name for rule in store.rules()]


@pytest.mark.parametrize("format", ["turtle", "trig", "ntriples", "nquads", "rdfxml", "jsonld"])
def test_rules_survive_export_and_load(store, format):
    store.load(data=RULES)
    with Store() as other:
        other.settings.guard = "off"
        other.prefixes[""] = "urn:x:"
        other.load(data=store.export(format=format), format=format)
        assert [rule.text for rule in other.rules()] == [rule.text for rule in store.rules()]
        assert other.switches() == ("range",)
        assert found(other) == found(store)
    assert found(store)[0] == ("groß & small/1", "warning", ':a is "big"')
    assert len(found(store)) == 2


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.RULES", RULES.encode()),
        ("a.rules.gz", gzip.compress(RULES.encode())),
        ("a.rules", codecs.BOM_UTF8 + RULES.encode()),
        ("a.rules", RULES.replace("\n", "\r\n").encode("utf-16")),
        ("a.rules", RULES.replace("\n", "\r").encode()),
        ("a.txt", RULES.encode()),
    ],
    ids=["upper", "gzip", "bom", "windows", "cr", "txt"],
)
def test_files_as_people_save_them(store, tmp_path, name, content):
    (tmp_path / name).write_bytes(content)
    assert store.load(tmp_path / name).asserted == 3
    assert store.load(data=RULES).asserted == 0


def test_a_changed_rule_replaces_the_old_one_and_says_so(store):
    store.load(data=HEAD + "[r] :- :size(X, 4). [other] :- :size(X, 9).", graph="urn:g")
    with pytest.warns(OwlkWarning, match=r"replaces the rule \[r\]"):
        outcome = store.load(data=HEAD + "[r] :- :size(X, 0).")
    assert (outcome.asserted, outcome.retracted, names(store)) == (1, 1, ["other", "r"])
    assert found(store) == [("r", "error", "rule [r] is broken by X = :b")]
    with warnings.catch_warnings(action="error"):
        assert store.load(data=HEAD + "[r] :-\n  K :size(X, 0).").retracted == 1


@pytest.mark.filterwarnings("ignore:this load replaces")
def test_a_refused_replacement_leaves_the_old_rule(store):
    store.load(data=HEAD + "[r] :- :size(X, 9).")
    store.settings.guard = "enforce"
    with pytest.raises(ConstraintViolation):
        store.load(data=HEAD + "[r] :- :size(X, 4).")
    assert "9" in store.rules()[0].text


def test_two_files_of_one_load_cannot_give_a_name_two_meanings(store, tmp_path):
    for size in (7, 8):
        (tmp_path / f"{size}.rules").write_text(f"{HEAD}[r] :- :size(X, {size}).")
    with pytest.raises(InputError, match=r"two different rules are named \[r\]"):
        store.load(sorted(tmp_path.iterdir()))
    assert names(store) == []


def test_helper_predicates_belong_to_their_file(store):
    store.load(data=HEAD + "h(X) :- :size(X, 4). [four] :- h(X).")
    store.load(data=HEAD + "h(X) :- :size(X, 0). [zero] :- h(X).")
    assert [message[-2:] for *_, message in found(store)] == [":a", ":b"]
    with pytest.warns(OwlkWarning, match="line 2: no constraint of this file uses the helper predicate h"):
        store.load(data=HEAD + "h(X) :- :size(X, 1). [one] :- :size(X, 1).")


def test_removal_by_name_is_all_or_nothing(store):
    store.load(data=RULES)
    first, unnamed = names(store)
    with pytest.raises(InputError, match=r"Did you mean \[groß & small/1\]"):
        store.remove_rules([unnamed, "groß & small"])
    assert store.remove_rules(unnamed).retracted == 1
    assert names(store) == [first]
    store.remove_rules([f"[{first}]"])
    assert found(store) == []


def test_a_malformed_rule_is_reported_and_can_be_removed(store):
    store.update('INSERT DATA { :mine owlk:rule ":- not <urn:x:A>(X)." }')
    with pytest.raises(InputError, match="<urn:x:mine>, line 1, column 18: the variable X is unsafe"):
        store.check()
    store.remove_rules("urn:x:mine")
    assert store.check().conforms


def test_the_reasoner_passes_over_rules(store):
    store.load(data=RULES)
    with warnings.catch_warnings(action="error"):
        assert store.reason().complete
