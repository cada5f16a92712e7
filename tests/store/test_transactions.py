"""Transactions: judged once, reading their own writes, and seen by nobody else until they commit."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from pyoxigraph import BlankNode, Literal, NamedNode, Quad, Triple, Variable

from owlk_store import ConstraintViolation, InputError, StoreError
from owlk_store.store import pending, writing

CODE, FRANCE = NamedNode("http://example.org/code"), NamedNode("http://example.org/france")
GAUL = "INSERT DATA { :gaul a :Nation ; :code 33 }"


def test_a_key_may_be_broken_on_the_way(nations, column):
    with nations.transaction() as transaction:
        nations.update(GAUL)
        assert column(nations, "SELECT ?n { ?n :code 33 }") == ["france", "gaul"]
        assert [violation.kind for violation in nations.check().violations] == ["duplicate"]
        nations.update("DELETE { :france :code ?c } INSERT { :france :code 34 } WHERE { :gaul :code ?c }")
    assert (transaction.outcome.asserted, transaction.outcome.retracted) == (3, 1)
    assert column(nations, "SELECT ?n { ?n :code 33 }") == ["gaul"]


def test_nothing_remains_of_a_refused_or_abandoned_transaction(nations):
    before = set(nations.quads())
    with pytest.raises(ConstraintViolation), nations.transaction():
        nations.load(data="@prefix new: <x:> . new:a new:p 1 .", format="ttl", graph="x:g")
        assert nations.query("ASK { GRAPH new:g { new:a ?p 1 } }")
        nations.update(GAUL)
    with pytest.raises(ZeroDivisionError), nations.transaction():
        nations.update("DROP ALL")
        raise ZeroDivisionError
    assert (set(nations.quads()), nations.graphs(), "new" in nations.prefixes) == (before, [], False)


def test_a_failed_step_or_inner_block_undoes_only_itself(store, column):
    with store.transaction():
        store.update("INSERT DATA { :a :p 1 }")
        with pytest.raises(InputError, match="does not exist"):
            store.update("DELETE DATA { :a :p 1 }; INSERT DATA { :a :p 2 }; DROP GRAPH :absent")
        with pytest.raises(KeyError), store.transaction():
            store.update("INSERT DATA { :a :p 3 }")
            assert column(store, "SELECT ?o { :a :p ?o }", union=True) == ["1", "3"]
            raise KeyError
        assert column(store, "SELECT ?o { :a :p ?o }", union=True) == ["1"]
    assert column(store, "SELECT ?o { :a :p ?o }") == ["1"]


def test_an_explicit_transaction_is_isolated_and_can_be_mended(nations):
    transaction = nations.begin()
    transaction.add(Triple(FRANCE, CODE, Literal(34)))
    assert len(list(transaction.quads(FRANCE, CODE))) == 2
    assert len(list(nations.quads(FRANCE, CODE))) == 1
    with pytest.raises(StoreError, match="has a transaction open"):
        nations.update(GAUL)
    with pytest.raises(ConstraintViolation):
        transaction.commit()
    assert transaction.remove(Quad(FRANCE, CODE, Literal(33))).retracted == 1
    assert transaction.commit().asserted == 1
    with pytest.raises(StoreError, match="has ended"):
        transaction.update(GAUL)
    nations.update(GAUL)


def test_a_forgotten_transaction_frees_the_lock(store):
    store.begin().update("INSERT DATA { :a :p 1 }")
    assert store.update("INSERT DATA { :a :p 1 }").asserted == 1


def test_other_threads_read_on_and_wait_to_write(store):
    with ThreadPoolExecutor(1) as other, store.transaction():
        store.update("INSERT DATA { :a :p 1 }")
        assert not other.submit(lambda: bool(store.query("ASK { :a :p 1 }"))).result()
        with pytest.raises(StoreError, match="busy"):
            other.submit(store.begin, wait=0.01).result()


def test_one_of_eight_racing_writers_wins(nations):
    def claim(number):
        try:
            return nations.update(f"INSERT DATA {{ :n{number} a :Nation ; :code 7 }}").asserted
        except ConstraintViolation:
            return 0

    with ThreadPoolExecutor(8) as pool:
        assert sorted(pool.map(claim, range(8))) == [0] * 7 + [2]


def test_a_reader_never_sees_half_a_commit(store):
    store.update("INSERT DATA { :a :p 0 GRAPH :g0 { :a :q 0 } }")
    done = threading.Event()

    def read():
        seen = set()
        while not done.is_set():
            seen.add(len(list(store.query("SELECT * { :a :p ?n GRAPH ?g { :a :q ?n } }"))))
            seen.add(len(list(store.query("SELECT * { :a :p ?n ; :q ?n }", union=True))))
        return seen

    with ThreadPoolExecutor(1) as other:
        seen = other.submit(read)
        try:
            for n in range(1, 200):
                store.update(f"DROP ALL; INSERT DATA {{ :a :p {n} GRAPH :g{n} {{ :a :q {n} }} }}")
        finally:
            done.set()
        assert seen.result() == {1}


def test_a_request_is_one_write_and_a_refusal_is_none(nations, monkeypatch):
    writes = []
    commit = writing.Write.commit
    monkeypatch.setattr(writing.Write, "commit", lambda *given: (writes.append(1), commit(*given)))
    request = (
        "INSERT DATA { :x a :Nation ; :code 1 }; DELETE { ?n :code 1 } INSERT { ?n :code %d } WHERE {%s}"
    )
    with pytest.raises(ConstraintViolation):
        nations.update(request % (33, "?n :code 1"))
    assert writes == []
    nations.update(request % (2, "?n :code 1"))
    assert writes == [1]


def test_a_short_transaction_does_not_copy_the_store(store, monkeypatch, column):
    monkeypatch.delattr(pending, "copy_of")
    store.update("INSERT DATA { [] :p 1 . :b :p 2 GRAPH :g { :c :p 3 } }")
    with store.transaction():
        store.update("DELETE { ?s :p 1 } INSERT { ?s :p 4 } WHERE { ?s :p 1 }")
        rows = store.query("SELECT ?s ?o ?none { ?s :p ?o } ORDER BY DESC(?o) VALUES ?o { 1 2 4 }")
        assert [(type(s), o.value, none) for s, o, none in rows] == [
            (BlankNode, "4", None),
            (NamedNode, "2", None),
        ]
        assert column(store, "SELECT ?g { GRAPH ?g { ?s ?p ?o } }") == ["g"]
        assert len(list(store.query("SELECT * { :b :p 2 }"))) == 1
        assert [row[0] for row in store.query("SELECT ?none { :b :p 2 }")] == [None]


def test_a_long_transaction_stops_replaying(store, monkeypatch):
    replays = []
    replay = pending.replay
    monkeypatch.setattr(pending, "replay", lambda *given: (replays.append(1), replay(*given))[1])
    with store.transaction():
        for n in range(300):
            store.update(f"INSERT {{ :a :p {n} }} WHERE {{ FILTER NOT EXISTS {{ :a :p {n} }} }}")
    assert len(list(store.quads())) == 300
    assert 0 < len(replays) < 100


def test_substitutions_reach_a_stored_blank_node(store, column):
    node = BlankNode()
    store.add([Triple(node, CODE, Literal(1)), Triple(FRANCE, CODE, Literal(2))])
    bound = {Variable("s"): node}
    with store.transaction():
        store.update(
            "DELETE { ?s :code ?o } INSERT { ?s :code 3 } WHERE { ?s :code ?o }", substitutions=bound
        )
        assert column(store, "SELECT ?o ?s { ?s :code ?o }", substitutions=bound) == ["3"]
    assert column(store, "SELECT ?o { ?s :code ?o }") == ["2", "3"]


def test_ctrl_c_just_after_the_write_leaves_the_guard_right(nations, monkeypatch):
    commit = writing.Write.commit

    def interrupted(*given):
        commit(*given)
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(writing.Write, "commit", interrupted)
        nations.update("INSERT DATA { :K a owlk:ICAssertion ; owlk:onClass :Nation ; owlk:byProperty :flag }")
    with pytest.raises(ConstraintViolation):
        nations.update("INSERT DATA { :a a :Nation ; :flag :f . :b a :Nation ; :flag :f }")
