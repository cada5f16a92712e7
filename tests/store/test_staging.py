"""Inferences that are written in pieces equal those of one transaction, and no piece is ever seen."""

from itertools import count

import pytest

from owlk_store import Store
from owlk_store.store import database, staging
from tests.store.test_following import INFERRED, fresh, inferences, run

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
    write_piece = staging._write_piece
    for allowed in count():
        store, writes = Store(), count()
        store.settings.reasoning = reasoning
        store.update(f"INSERT DATA {{ {CHAIN} <a:x> a <a:C0> }}")
        before = set(store.quads()), inferences(store)

        def stopping(oxigraph, piece, writes=writes, allowed=allowed):
            write_piece(oxigraph, piece)
            if next(writes) == allowed:
                raise KeyboardInterrupt

        with monkeypatch.context() as patch:
            patch.setattr(staging, "_write_piece", stopping)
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
    assert allowed > 1
    assert inferences(store) == (set() if step == "switch off" else fresh(store.quads(), False)[0])


def test_a_folder_reopens_with_its_pieces(tmp_path):
    with Store(tmp_path / "db") as store:
        store.update(f"INSERT DATA {{ {CHAIN} <a:x> a <a:C0> }}")
        store.reason()
    (tmp_path / "db" / "bulk-1.sst").write_bytes(b"what a killed bulk loader leaves")
    with Store(tmp_path / "db") as store:
        assert inferences(store) == fresh(store.quads(), False)[0]
        store.settings.reasoning = "off"
    with Store(tmp_path / "db") as store:
        assert not any(store._database.oxigraph.quads_for_pattern(None, None, None, INFERRED))
