"""The whole check of rules."""

import json
import random

import pyoxigraph
import pytest
from pyoxigraph import Literal, NamedNode

from owlk_store import Store
from owlk_store.constraints import Guard
from owlk_store.constraints.rules import joins
from owlk_store.errors import InputError, TimeLimitError, UndecidedError
from tests.oracles.rules import PREFIXES, expected, random_case, reported

KEY = "[] a owlk:ICAssertion ; owlk:onClass :C ; owlk:byProperty :id ."
OWLK = "PREFIX owlk: <http://dieuthu.free.fr/2007/orm2owl/owlk#>\n"


def filled(data, rules):
    store = Store()
    store.settings.guard = "off"
    store.load(data=PREFIXES + OWLK + data, format="trig")
    store.load(data=PREFIXES + rules, format="rules")
    return store


def messages(data, rules, **options):
    return [each.message for each in filled(data, rules).check(**options).violations]


@pytest.mark.parametrize("seeds", [range(30), pytest.param(range(30, 300), marks=pytest.mark.slow)], ids=str)
def test_the_check_agrees_with_the_naive_evaluator(seeds):
    """Data in very many graphs is read by probes, and other data by queries."""
    broken = 0
    for seed in seeds:
        case, rng = random_case(seed), random.Random(seed)
        data = [f"GRAPH :g{rng.randrange(3)} {{ {fact} }}" for fact in case.data * 2]
        data += [f"GRAPH :more{number} {{ :z :z :z }}" for number in range(40 * (seed % 2))]
        wanted = expected(case.rules, case.turtle)
        assert reported(filled("\n".join(case.schema + data), case.rules).check().violations) == wanted, seed
        broken += bool(wanted)
    assert broken > len(seeds) / 3


def test_a_violation_has_the_name_the_individuals_and_the_values():
    store = filled(":a :p :b, :a ; :n 1.0 .", "[an odd: name] :- :p(X, Y), :n(X, N).")
    one = '"1"^^<http://www.w3.org/2001/XMLSchema#integer>'
    assert store.check().to_json()["violations"] == [
        {
            "kind": "rule",
            "severity": "error",
            "constraint": "an odd: name",
            "individuals": [f"http://example.org/{name}" for name in names],
            "values": [one],
            "message": f"rule [an odd: name] is broken by X = :a, Y = :{names[-1]}, N = 1",
        }
        for names in ("a", "ab")
    ]


def test_a_message_shows_its_variables_and_keeps_other_braces():
    rule = '[r, "{X} has {N} {} {0} {{X}}"] :- :n(X, N).'
    assert messages(':a :n "{x}"@EN . <urn:b> :n 2 .', rule) == [
        ':a has "{x}"@en {} {0} {:a}',
        "<urn:b> has 2 {} {0} {<urn:b>}",
    ]


def test_a_rule_with_no_variable_is_broken_once():
    assert messages(":a a :C . :b a :C .", "[r] :- :C(_), not :D(:a).") == ["rule [r] is broken"]


def test_warnings_come_last_and_do_not_fail_the_check():
    rules = '[a, warning, "{X} is odd"] :- :C(X). [b] :- :D(X).'
    assert filled(":x a :C .", rules).check().conforms
    assert filled(":x a :C, :D .", rules).check().to_text().splitlines() == [
        "error: rule [b] is broken by X = :x",
        "warning: [a] :x is odd",
        "does not conform: 1 error, 1 warning",
    ]


@pytest.mark.parametrize(
    "data, kind, severity",
    [
        (":x a :C, :W, :E . :y a :E .", "rule", "error"),
        (":x a :C, :E ; :id 1 . :y a :C ; :id 1 .", "duplicate", "error"),
        (":x a :W . :y a :W .", "rule", "warning"),
    ],
)
def test_first_gives_one_violation_and_an_error_if_there_is_one(data, kind, severity):
    store = filled(KEY + data, "[a, warning] :- :W(X). [b] :- :E(X).")
    (violation,) = store.check(first=True).violations
    assert (violation.kind, violation.severity) == (kind, severity)
    assert violation in store.check().violations


@pytest.mark.parametrize(
    "value, test, holds",
    [
        ("100000000000000000000", "N > 5", True),
        ("9223372036854775807", "N + 1 > N", True),
        ("1" + "0" * 30, "N > 1e29", True),
        ("0.0000000000000000000001", "N > 0", True),
        ("0.333333333333333333", "N * 0.5 > 0.1", True),
        ('"1/3"^^owl:rational', "N * 3 = 1", True),
        ('"1/3"^^owl:rational', "N < 0.4e0", True),
        ("1", "N / 3 = 0.333333333333333333", True),
        ("7", "N / 2 = 3.5", True),
        ("1", "N / 0 > 0", False),
        ("1", "N / 0 != 0", False),
        ("0.1", 'N <= "0.1"^^xsd:float', True),
        ("1e0", "N = 1", False),
        ("1e0", "N >= 1", True),
        ('"5"', "N > 1", False),
        ('"five"^^xsd:integer', "N > 1", False),
        ('"b"^^xsd:token', 'N > "a"', True),
        ('"2020-01-02"^^xsd:date', 'N > "2019-12-31"^^xsd:date', True),
        (":b", "N <= N", False),
        ('"a\\tb\\n<c>"', 'N = "a\\tb\\n<c>"', True),
        ("<<( :a :b :c )>>", "N != :a", True),
    ],
)
def test_comparisons_and_arithmetic(value, test, holds):
    assert len(messages(f":a :n {value} .", f"[r] :- :n(X, N), {test}.")) == holds


def test_blank_nodes_join():
    store = filled("_:x a :C ; :p _:y . _:y a :D . _:z a :C ; :p :d .", "[r] :- :C(X), :p(X, Y), :D(Y).")
    (violation,) = store.check().violations
    assert violation.individuals == tuple(next(store.query(PREFIXES + "SELECT ?x ?y { ?x :p ?y . ?y a :D }")))


@pytest.mark.parametrize("iri", ["no scheme", "urn:a\tb", "urn:a%"])
def test_a_malformed_iri_from_another_program_is_reported(iri):
    raw = pyoxigraph.Store()
    raw.extend(pyoxigraph.parse(f"<{iri}> a <urn:C> .", pyoxigraph.RdfFormat.TURTLE, lenient=True))
    rule = NamedNode("http://dieuthu.free.fr/2007/orm2owl/owlk#rule")
    raw.add(pyoxigraph.Quad(NamedNode("urn:r"), rule, Literal("[r] :- <urn:C>(X).")))
    assert [each.individuals[0].value for each in Guard(raw).check().violations] == [iri]


def test_known_has_the_inferences_only_where_they_are_asked_for():
    rules = "[known] :- :p(:a, :c). [stated] :- asserted :p(:a, :c)."
    store = filled(":p a owl:TransitiveProperty . :a :p :b . :b :p :c .", rules)
    assert store.check().conforms
    assert [each.constraint for each in store.check(reason=True).violations] == ["known"]
    for mode in ("on-query", "on-commit"):
        store.settings.reasoning = mode
        assert [each.constraint for each in store.check().violations] == ["known"]
    store.settings.reasoning = "off"
    assert store.check().conforms


def test_a_long_recursion_needs_no_stack():
    chain = "".join(f":n{number} :next :n{number + 1} ." for number in range(2000))
    assert messages(chain, "at(:n0). at(Y) :- at(X), :next(X, Y). [r] :- at(X), not :next(X, _).") == [
        "rule [r] is broken by X = :n2000"
    ]


@pytest.mark.parametrize(
    "helpers",
    [
        "n(M) :- n(N), M = N + 1.",
        "n(M) :- n(N), N * 2 = L, M = L.",
        "n(M) :- m(M). m(M) :- n(N), M = N - 1.",
    ],
)
def test_a_recursion_that_might_never_end_is_refused(helpers):
    with pytest.raises(InputError, match=r"column \d+: .*no end to its values"):
        filled("", f"n(1). {helpers} [r] :- n(N), N < 0.")


def test_limits_give_no_answer(monkeypatch):
    data = "".join(f":n{number} a :C ." for number in range(200))
    store = filled(data, "[r] :- :C(X), :C(Y), :C(Z), X != Y, Y != Z, X != Z.")
    with pytest.raises(TimeLimitError):
        store.check(timeout=0.05)
    monkeypatch.setattr(joins, "MOST_ROWS", 1000)
    with pytest.raises(UndecidedError, match=r"rule \[r\] needs more than 1,000 rows"):
        store.check()
    squares = ", ".join(f"N{step + 1} = N{step} * N{step}" for step in range(40))
    with pytest.raises(UndecidedError, match="10,000 digits"):
        messages(":a :n 7 .", f"[r] :- :n(X, N0), {squares}.")


def test_the_command(owlk, tmp_path):
    (tmp_path / "d.ttl").write_text(PREFIXES + "".join(f":n{number} a :C ." for number in range(200)))
    (tmp_path / "r.rules").write_text(PREFIXES + "[r] :- :C(X).")
    (tmp_path / "slow.rules").write_text(PREFIXES + "[r] :- :C(X), :C(Y), :C(Z).")
    done = owlk("check", "d.ttl", "r.rules", "--first", "--format", "json", status=1)
    assert [each["individuals"] for each in json.loads(done.stdout)["violations"]] == [
        ["http://example.org/n0"]
    ]
    assert "time limit" in owlk("check", "d.ttl", "slow.rules", "--timeout", "0.3", status=3).stderr
