"""Inferences as the store keeps and serves them."""

import pyoxigraph
import pytest

from owlk_store import ConstraintViolation, InconsistentError, Store, TimeLimitError, inference

NATIONS = "SELECT ?n { ?n a :Nation }"
ITALY = "INSERT DATA { :italy a :Republic ; :code 39 }"
CLASH = "INSERT DATA { :france a :Kingdom }"


@pytest.fixture(params=["on-query", "on-commit"])
def reasoning(request, nations):
    nations.settings.reasoning = request.param
    return nations


@pytest.fixture
def runs(monkeypatch):
    """Grows by one with each run of the reasoner."""
    runs, infer = [], inference.infer
    monkeypatch.setattr(
        inference, "infer", lambda *given, **options: runs.append(1) or infer(*given, **options)
    )
    return runs


def test_reason_switches_reasoning_on_and_off_forgets(nations, column):
    assert column(nations, NATIONS) == []
    result = nations.reason()
    assert result.to_json() == {"consistent": True, "unsatisfiable": [], "inferred": 1}
    assert (nations.settings.reasoning, column(nations, NATIONS)) == ("on-query", ["france"])
    nations.settings.reasoning = "off"
    assert column(nations, NATIONS) == []
    assert not nations.query("ASK { GRAPH ?g { ?s ?p ?o } }")


def test_reasoning_for_one_read_changes_nothing(nations, column):
    assert column(nations, NATIONS, reason=True) == ["france"]
    assert nations.export(format="nq", inferred=True).count(b"<urn:owlk:inferred>") == 1
    assert nations.export(format="nt", inferred=True).count(b"\n") == len(list(nations.quads())) + 1
    assert nations.reason(keys=False).inferred == 1
    assert ("http://example.org/Republic", "http://example.org/Nation") in nations.classify().edges()
    assert (nations.settings.reasoning, column(nations, NATIONS)) == ("off", [])


def test_the_inferred_graph_is_readable(reasoning, column):
    for query in (
        "SELECT ?n { GRAPH <urn:owlk:inferred> { ?n a :Nation } }",
        "SELECT ?n FROM <urn:owlk:inferred> { ?n a :Nation }",
        "SELECT ?n { GRAPH ?g { ?n a :Nation } }",
        NATIONS,
    ):
        assert column(reasoning, query) == ["france"]
        assert column(reasoning, query, asserted=True) == []
    assert b"urn:owlk:" not in reasoning.export(format="nq")
    assert reasoning.update("COPY <urn:owlk:inferred> TO :kept").asserted == 1


def test_inferences_follow_every_change_and_never_double(reasoning, column):
    for update, expected in [
        (ITALY, ["france", "italy"]),
        ("INSERT DATA { :italy a :Nation }", ["france", "italy"]),
        ("MOVE DEFAULT TO :g", ["france", "italy"]),
        ("DELETE DATA { GRAPH :g { :italy a :Nation } }", ["france", "italy"]),
        ("DELETE WHERE { GRAPH ?g { :france a ?c } }", ["italy"]),
        ("DROP ALL", []),
    ]:
        reasoning.update(update)
        assert column(reasoning, NATIONS, union=True) == expected


def test_an_inferred_literal_is_not_an_asserted_one_respelt(reasoning, column):
    reasoning.update(
        "INSERT DATA { :code rdfs:subPropertyOf :n . :n a owl:DatatypeProperty . :france :n 33 }"
    )
    assert column(reasoning, "SELECT ?v { :france :n ?v }") == ["33"]


def test_where_sees_the_inferences_of_the_state_so_far(reasoning, column):
    reasoning.update(ITALY + "; INSERT { :un :member ?n } WHERE { ?n a :Nation }")
    assert column(reasoning, "SELECT ?n { :un :member ?n }") == ["france", "italy"]
    with reasoning.transaction():
        reasoning.update("DELETE DATA { :france a :Republic }")
        assert column(reasoning, NATIONS) == ["italy"]
        assert len(list(reasoning.quads(graph="urn:owlk:inferred"))) == 1


def test_reasoning_is_done_only_when_needed_even_after_reopening(tmp_path, nations_text, runs, column):
    with Store(tmp_path) as store:
        store.load(data=nations_text, format="ttl")
        store.reason()
    with Store(tmp_path) as store:
        assert column(store, NATIONS) == ["france"]
        store.update(ITALY)
        store.update("DELETE WHERE { :france a ?c }")
        store.query(NATIONS, asserted=True)
        assert len(runs) == 1
    with Store(tmp_path) as store:
        assert column(store, NATIONS) == column(store, NATIONS) == ["italy"]
        assert len(runs) == 1


def test_an_inconsistent_store_says_so_and_can_be_mended(nations, column):
    nations.update(CLASH)
    assert nations.check().conforms
    assert [violation.kind for violation in nations.check(reason=True).violations] == ["inconsistent"]
    with pytest.raises(ConstraintViolation):
        nations.settings.reasoning = "on-commit"
    assert not nations.reason().consistent
    with pytest.raises(InconsistentError):
        nations.query(NATIONS)
    assert column(nations, "SELECT ?n { ?n a :Kingdom }", asserted=True) == ["france"]
    nations.update("DELETE WHERE { ?n a :Kingdom }")
    assert column(nations, NATIONS) == ["france"]


def test_on_commit_writes_inferences_with_the_data(tmp_path, nations_text):
    with Store(tmp_path) as store:
        store.settings.reasoning = "on-commit"
        store.load(data=nations_text, format="ttl")
        outcome = store.update(ITALY + "; DELETE DATA { :france a :Republic }")
        assert (outcome.asserted, outcome.retracted, outcome.inferred, outcome.withdrawn) == (2, 1, 1, 1)
        with pytest.raises(ConstraintViolation) as refusal:
            store.update("INSERT DATA { :italy a :Kingdom }")
        assert [violation.kind for violation in refusal.value.violations] == ["inconsistent"]
    assert pyoxigraph.Store(tmp_path).query(
        "ASK { GRAPH <urn:owlk:inferred> { <http://example.org/italy> a ?c } }"
    )


def test_on_commit_the_guard_sees_inferences_but_no_key_excuses_itself(nations):
    nations.update(
        "INSERT DATA { :ally a owl:ObjectProperty . :gaul :code 33 . :Republic rdfs:subClassOf "
        "[ a owl:Restriction ; owl:onProperty :ally ; owl:allValuesFrom :Nation ] }"
    )
    nations.settings.reasoning = "on-commit"
    with pytest.raises(ConstraintViolation) as refusal:
        nations.update("INSERT DATA { :france :ally :gaul }")
    assert [violation.kind for violation in refusal.value.violations] == ["duplicate"]


def test_a_time_out_or_ctrl_c_leaves_the_store_as_it_was(nations, monkeypatch):
    def interrupted(*_, **__):
        raise KeyboardInterrupt

    with pytest.raises(TimeLimitError):
        nations.reason(timeout=0)
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(inference, "infer", interrupted)
        nations.reason()
    assert nations.settings.reasoning == "off"
    nations.settings.reasoning = "on-commit"
    with pytest.raises(TimeLimitError):
        nations.update(ITALY, timeout=0)
    assert not nations.query("ASK { :italy ?p ?o }")
