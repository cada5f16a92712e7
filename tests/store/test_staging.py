"""Inferences that are written in pieces equal those of one transaction, and no piece is ever seen."""

from itertools import count

import pytest

from owlk_store import Store
from owlk_store.store import database
from owlk_store.store.writing import Write
from tests.store.test_following import fresh, inferences, run

pytestmark = pytest.mark.filterwarnings("ignore::owlk_store.OwlkWarning")

CHAIN = " ".join(f"<a:C{n}> rdfs:subClassOf <a:C{n + 1}> ." for n in range(5))
STEPS = {
    "reason": ("off", lambda store: store.reason()),
    "grow": ("on-commit", lambda store: store.update("INSERT DATA { <a:y> a <a:C0> }")),
    "cut": ("on-commit", lambda store: store.update("DELETE DATA { <a:C2> rdfs:subClassOf <a:C3> }")),
    "switch off": ("on-commit", lambda store: store.settings.set("reasoning", "off")),
}


@pytest.fixture(autouse=True)
def small_pieces(monkeypatch):
    monkeypatch.setattr(database, "PIECE", 2)


@pytest.mark.parametrize("seeds", [range(2), pytest.param(range(2, 20), marks=pytest.mark.slow)], ids=str)
def test_random_changes(seeds):
    for seed in seeds:
        run(seed, "everything", steps=20)


@pytest.mark.parametrize("step", STEPS)
def test_a_commit_that_stops_after_any_piece_leaves_no_trace(step, monkeypatch):
    reasoning, act = STEPS[step]
    commit = Write.commit
    for allowed in count(1):
        store, writes = Store(), count()
        store.settings.reasoning = reasoning
        store.update(f"INSERT DATA {{ {CHAIN} <a:x> a <a:C0> }}")
        before = set(store.quads()), inferences(store)

        def stopping(write, oxigraph, writes=writes, allowed=allowed):
            if next(writes) == allowed:
                raise KeyboardInterrupt
            commit(write, oxigraph)

        with monkeypatch.context() as patch:
            patch.setattr(Write, "commit", stopping)
            try:
                act(store)
                break
            except KeyboardInterrupt:
                pass
        assert (set(store.quads()), inferences(store)) == before
        assert store.settings.reasoning == reasoning
        store.settings.reasoning = "on-commit"
        store.update("INSERT DATA { <a:z> a <a:C1> }")
        assert inferences(store) == fresh(store.quads(), False)[0]
    assert allowed > 3
    assert inferences(store) == (set() if step == "switch off" else fresh(store.quads(), False)[0])
