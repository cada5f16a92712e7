"""The printed query of a rule, run on engines that know nothing of OWL-K."""

from collections import Counter

import pyoxigraph
import pytest
from rdflib.plugins.sparql import prepareQuery

from owlk_store import Store
from owlk_store.constraints.rules.sparql.queries import CUT_SHORT
from owlk_store.constraints.sparql.patterns import RECURSIVE
from tests.oracles.rules import PREFIXES, bindings, expected, random_case, reported, value


def filled(turtle, rules):
    store = Store()
    store.settings.guard = "off"
    store.load(data=turtle, format="ttl")
    store.load(data=rules, format="rules")
    return store


def rows(query, turtle):
    bare = pyoxigraph.Store()
    bare.load(turtle, pyoxigraph.RdfFormat.TURTLE)
    found = bare.query(query)
    names = [each.value for each in found.variables if each.value != "broken"]
    return Counter(frozenset((name, value(row[name])) for name in names) for row in found)


@pytest.mark.parametrize("seeds", [range(30), pytest.param(range(30, 300), marks=pytest.mark.slow)], ids=str)
def test_a_query_agrees_with_the_check_and_the_naive_evaluator_or_says_that_it_may_not(seeds):
    compared = 0
    for seed in seeds:
        case = random_case(seed)
        store, wanted = filled(case.turtle, case.rules), bindings(case.rules, case.turtle)
        assert reported(store.check().violations) == expected(case.rules, case.turtle), seed
        for rule in store.rules():
            if {CUT_SHORT, RECURSIVE}.isdisjoint(rule.caveats):
                assert rows(rule.sparql, case.turtle) == Counter(wanted[rule.name]), (seed, rule.name)
                compared += bool(wanted[rule.name])
            else:
                assert "a few steps" in rule.sparql.replace("\n#", "")
    assert compared > len(seeds) / 3


@pytest.mark.slow
def test_a_parser_of_sparql_1_1_alone_reads_the_queries():
    for case in (random_case(seed, recursion=False) for seed in range(12)):
        for rule in filled(case.turtle, case.rules).rules():
            assert prepareQuery(rule.sparql).algebra.name == "SelectQuery"


def test_a_query_reads_like_its_rule():
    (rule,) = filled(
        PREFIXES + ":teaches a owl:ObjectProperty .",
        PREFIXES
        + """courses(X, <C>) :- :teaches(X, C).
        [few] :- :Professor(X), courses(X, S), cardinality(S, N), N < 3, not :Dean(X).""",
    ).rules()
    assert rule.caveats == ()
    assert rule.sparql[rule.sparql.index("PREFIX") :].splitlines() == [
        "PREFIX : <http://example.org/>",
        "SELECT DISTINCT ?X ?N",
        "WHERE {",
        "  ?X a :Professor .",
        "  # courses",
        "  { SELECT ?X (COUNT(DISTINCT ?member) AS ?N) WHERE {",
        "    ?X :teaches ?member .",
        "  } GROUP BY ?X HAVING (COUNT(DISTINCT ?member) > 0) }",
        "  FILTER(?N < 3)",
        "  MINUS { ?X a :Dean . }",
        "}",
    ]


CHAIN = ":p a owl:ObjectProperty . :n0 a :A ." + "".join(f":n{i} :p :n{i + 1} ." for i in range(9))


@pytest.mark.parametrize("same", ["", ":n9 owl:sameAs :m . :m :p :n3 ."])
@pytest.mark.parametrize(
    "rules",
    [
        "h(X, Y) :- :p(X, Y). h(X, Z) :- h(X, Y), :p(Y, Z). [r] :- h(X, Y).",
        "h(X, Y) :- :p(Y, X). h(X, Z) :- h(X, Y), h(Y, Z). [r] :- :A(Y), h(X, Y).",
        "h(X) :- :A(X). h(Z) :- h(X), :p(X, Y), :p(Y, Z). [r] :- :p(X, _), not h(X).",
        "h(:n7). h(X) :- h(Y), :p(X, Y). [r] :- h(X).",
    ],
)
def test_recursion_along_properties_is_followed_to_its_end(rules, same):
    turtle, rules = PREFIXES + CHAIN + same, PREFIXES + rules
    (rule,) = filled(turtle, rules).rules()
    assert rule.caveats == ()
    assert rows(rule.sparql, turtle) == Counter(bindings(rules, turtle)["r"]) != Counter()


@pytest.mark.parametrize(
    "schema, rules, words",
    [
        ("", "h(X) :- :A(X). h(Y) :- h(X), :p(X, Y), not :B(Y). [r] :- h(X).", "a few steps"),
        ("", "[r] :- :n(X, N), :n(Y, N).", "value equality"),
        ("", "[r] :- :n(X, N), not xsd:integer(N).", "data range"),
        ("", "h(X, Y) :- :q(Y, X). h(X, Z) :- h(X, Y), h(Y, Z). [r] :- h(X, X).", "as they are spelt"),
        (":p a owl:TransitiveProperty .", "h(X) :- :p(X, X). [r] :- h(X).", "finds (:p is transitive)"),
    ],
)
def test_a_query_says_where_it_falls_short(schema, rules, words):
    (rule,) = filled(PREFIXES + CHAIN + schema, PREFIXES + rules).rules()
    assert any(words in caveat for caveat in rule.caveats)
    assert words in rule.sparql.replace("\n#", "")


@pytest.mark.parametrize(
    "rules",
    [
        "[r] :- :p(X, Y), :p(Z, Y), X <= Z.",
        "[r] :- :p(X, Y), X >= X.",
        '[r] :- :n(X, N), N >= "a"^^xsd:token.',
        '[r] :- :A(X), not :n(X, "a b"), not :n(X, "?X").',
        "[r] :- :A(X), not :p(_, _).",
        "[r] :- rdf:type(X, C), not asserted rdf:type(X, C).",
        "[r] :- :A(X), N = 2, M = N / 4.",
        "on :- :A(_). [r] :- on, not :B(_).",
    ],
)
def test_odd_rules(rules):
    turtle, rules = PREFIXES + CHAIN + ':A rdfs:subClassOf :C . :x a :A ; :n "a b" .', PREFIXES + rules
    (rule,) = filled(turtle, rules).rules()
    assert rows(rule.sparql, turtle) == Counter(bindings(rules, turtle)["r"])
