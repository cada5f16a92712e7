"""The guard's policies, its index, and its cost."""

from types import SimpleNamespace

import pytest
from pyoxigraph import NamedNode, Quad

from owlk_store.constraints import REASONED_GRAPH, Change, Guard
from owlk_store.constraints.terms import TYPE
from owlk_store.errors import TimeLimitError
from owlk_store.monitor import Monitor

KEY = ":K a owlk:ICAssertion ; owlk:onClass :C ; owlk:byProperty :flag, :date .\n"
A = ":a a :C ; :flag :f ; :date 1 .\n"
B = ":b a :C ; :flag :f ; :date 1 .\n"


def kinds(verdict):
    return [(violation.kind, violation.severity) for violation in verdict.violations]


@pytest.mark.parametrize(
    ("missing", "expected"),
    [("warn", [("missing", "warning")]), ("error", [("missing", "error")]), ("off", [])],
)
def test_the_severity_of_a_missing_value(guarded, missing, expected):
    db = guarded(KEY + A)
    assert kinds(db.commit(remove=":a :date 1 .", missing=missing)) == expected
    assert kinds(db.check(missing=missing)) == expected


def test_an_incomplete_key_binds_nothing_until_it_is_completed(guarded):
    db = guarded(KEY + A + ":b a :C ; :date 1, 2 .")
    assert kinds(db.judge(":b :flag :f .")) == [("duplicate", "error"), ("multiple", "error")]


def test_old_violations_block_only_changes_that_make_them_worse(guarded):
    db = guarded(KEY + A)
    assert db.commit(B + ":c a :C ; :flag :f ; :date 1 . :m a :C ; :flag :f ; :date 7, 8, 9 .").errors
    assert not db.judge(":D rdfs:subClassOf :C . :x :y :z .").violations
    assert not db.judge(remove=":c a :C . :m :date 9 .").violations
    assert kinds(db.judge(":d a :C ; :flag :f ; :date 1 .")) == [("duplicate", "error")]
    assert kinds(db.judge(":m :date 6 .")) == [("multiple", "error")]


def test_the_index_is_rebuilt_after_unguarded_writes(guarded):
    db = guarded(KEY + ":old a :C ; :flag :f ; :date 5 .")
    db.commit_unguarded(A, remove=":old :date 5 .")
    db.guard = Guard(db.store)
    assert db.judge(B).errors
    assert not db.judge(":new a :C ; :flag :f ; :date 5 .").errors


def test_a_plain_oxigraph_store_is_guarded_and_its_old_faults_are_told(guarded):
    db = guarded()
    db.store.extend(db.quads(KEY + A + B))
    verdict = db.commit(":x :y :z .")
    assert not verdict.violations
    assert "was broken already, with 1 violation" in verdict.notices[0]
    assert db.judge(":c a :C ; :flag :f ; :date 1 .").errors


def test_a_verdict_that_is_not_committed_leaves_no_trace(guarded):
    db = guarded(KEY + A)
    before = set(db.store)
    db.judge(":D rdfs:subClassOf :C . :z a :C ; :flag :f ; :date 2 .")
    assert set(db.store) == before
    assert not db.judge(":b a :D ; :flag :f ; :date 1 . :y a :C ; :flag :f ; :date 2 .").errors


def test_dropping_a_key_drops_its_index(guarded):
    db = guarded(KEY + A)
    db.commit(remove=KEY)
    assert set(db.store) == db.quads(A)


def test_the_check_does_not_trust_the_index(guarded):
    db = guarded(KEY + A)
    db.store.extend(db.quads(B))
    assert not db.check().conforms


def test_very_many_tuples_of_one_individual_are_not_listed(guarded):
    numbers = ", ".join(map(str, range(300)))
    db = guarded(f":C owl:hasKey (:p :q :r) . :a a :C ; :p {numbers} ; :q {numbers} ; :r {numbers} .")
    assert len(db.store) < 1000
    assert db.judge(":b a :C ; :p 1 ; :q 2 ; :r 3 .").errors
    assert not db.judge(":b a :C ; :p 1 ; :q 2 ; :r 300 .").errors


class Counting:
    """A store that counts the probes and the quads that they give."""

    def __init__(self, store):
        self.store, self.cost = store, 0

    def quads_for_pattern(self, *pattern):
        self.cost += 1
        for quad in self.store.quads_for_pattern(*pattern):
            self.cost += 1
            yield quad


@pytest.mark.parametrize(
    ("add", "remove"),
    [
        (":new a :C ; :flag :f0 ; :date -1 .", ""),
        (":new a :C ; :flag :f0 ; :date 0 .", ""),
        (":x0_0 :date -1 .", ":x0_0 :date 0 ."),
        (":x0_0 owl:sameAs :x1_1 .", ""),
        (":Other rdfs:subClassOf :Unrelated . :list rdf:first 1 .", ""),
    ],
)
def test_the_cost_of_a_change_does_not_grow_with_the_store(guarded, add, remove):
    costs = []
    for side in (4, 24):
        grid = "".join(
            f":x{i}_{j} a :C ; :flag :f{i} ; :date {j} ." for i in range(side) for j in range(side)
        )
        db = guarded(KEY + grid)
        counting = Counting(db.store)
        guard = Guard(counting)
        assert counting.cost == 0
        guard.judge(db.change(add, remove))
        costs.append(counting.cost)
    assert costs[0] == costs[1]


def inferred(guarded, text="", members=None):
    return SimpleNamespace(triples=[quad.triple for quad in guarded.quads(text)], members=members or {})


def reasoned(triples):
    return Change({Quad(*triple, REASONED_GRAPH) for triple in triples})


def test_inferences_make_and_excuse_violations(guarded):
    db = guarded(KEY + A + ":b :flag :f ; :date 1 .")
    typed = inferred(guarded, ":b a :C .")
    (error,) = db.judge(":b a :D .", reasoned=reasoned(typed.triples)).errors
    assert error.message.endswith("\n  the reasoner finds that :b is a :C")
    assert not db.check(inferences=typed).conforms
    same = inferred(guarded, ":a owl:sameAs :b .")
    kept = reasoned(same.triples)
    assert not db.commit(":b a :C .", reasoned=kept).errors
    db.write(kept)
    assert db.check(inferences=same).conforms
    assert not db.check().conforms
    assert not db.judge(":x :y :z .", reasoned=Change()).errors
    assert db.judge(":x :y :z .", reasoned=Change(removed=kept.added)).errors


def test_the_reasoner_supplies_the_members_of_a_class_expression(guarded):
    db = guarded(":a :id 1 . :b :id 1 .")
    change = db.change("[ owl:complementOf :D ] owl:hasKey (:id) .")
    (expression,), properties = db.guard.reasoned_terms(change)
    assert properties == {"http://example.org/id"}
    members = [(NamedNode("http://example.org/" + name), TYPE, expression) for name in "ab"]
    assert not db.guard.judge(change).errors
    assert db.guard.judge(change, reasoned=reasoned(members)).errors


def test_first_gives_one_error_even_after_warnings(guarded):
    db = guarded(":J a owlk:ICAssertion ; owlk:onClass :C ; owlk:byProperty :id ." + KEY + A)
    db.commit(B + ":c a :C ; :flag :f ; :date 3, 4 .")
    assert kinds(db.check(first=True)) == [("duplicate", "error")]


def test_a_time_limit_stops_the_work(guarded):
    db = guarded(KEY + A)
    with pytest.raises(TimeLimitError):
        db.check(monitor=Monitor(timeout=0))
    with pytest.raises(TimeLimitError):
        db.guard.judge(
            Change(db.quads("".join(f":x{i} a :C ." for i in range(2000)))), monitor=Monitor(timeout=0)
        )
