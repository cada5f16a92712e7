"""A large first write fills the folder in bulk, and is still all or nothing."""

import subprocess
import sys

import pyoxigraph
import pytest

from owlk_store import ConstraintViolation, Store, StoreError
from owlk_store.store import founding, writing
from owlk_store.store.folder import STAGING

DATA = """PREFIX : <x:> PREFIX owl: <http://www.w3.org/2002/07/owl#>
    PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>
    :A owl:hasKey :l . :l rdf:first :p ; rdf:rest () . :a a :A ; :p 1 . GRAPH :g { :b a :A ; :p 2 }"""
KILLED = """
import os, sys
from owlk_store import Store
from owlk_store.store import writing
writing.LARGE = 1
replace, fatal, moved = os.replace, sys.argv[2], []
def dying(source, target):
    if fatal in (str(len(moved)), os.path.basename(target)):
        os.kill(os.getpid(), 9)
    moved.append(replace(source, target))
    if fatal == "after" and target.endswith("CURRENT"):
        os.kill(os.getpid(), 9)
os.replace = dying
Store(sys.argv[1]).load(data=sys.argv[3], format="trig")
"""

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs a lock on a folder")


def fill(path):
    with Store(path) as store, store.transaction():
        store.load(data=DATA, format="trig")
        store.add_graph("x:empty")
    plain = pyoxigraph.Store(path)
    return set(plain), set(plain.named_graphs())


def test_a_folder_filled_in_bulk_holds_what_a_transaction_writes(tmp_path, monkeypatch):
    expected = fill(tmp_path / "plain")
    monkeypatch.setattr(writing, "LARGE", 1)
    monkeypatch.setattr(founding, "_BATCH", 3)
    monkeypatch.setattr(writing.Write, "commit", None)
    assert fill(tmp_path / "bulk") == expected
    assert not (tmp_path / "bulk" / STAGING).exists()


def test_a_store_in_memory_is_filled_in_bulk_and_stays_guarded(monkeypatch):
    plain, bulk = Store(), Store()
    plain.load(data=DATA, format="trig")
    with monkeypatch.context() as patch:
        patch.setattr(writing, "LARGE", 1)
        patch.setattr(writing.Write, "commit", None)
        bulk.load(data=DATA, format="trig")
    assert set(bulk._database.oxigraph) == set(plain._database.oxigraph)
    with pytest.raises(ConstraintViolation):
        bulk.update("INSERT DATA { <x:d> a <x:A> ; <x:p> 2 }")


@pytest.mark.parametrize("fatal", ["0", "5", "CURRENT", "after"])
def test_a_killed_maker_leaves_all_or_nothing(tmp_path, fatal):
    (tmp_path / ".gitkeep").touch()
    assert subprocess.run([sys.executable, "-c", KILLED, tmp_path, fatal, DATA]).returncode == -9
    with Store(tmp_path) as store:
        assert len(list(store.quads())) == (7 if fatal == "after" else 0)
        store.update("INSERT DATA { <x:c> a <x:A> ; <x:p> 3 }")
        assert len(list(store.quads())) == (9 if fatal == "after" else 2)
        if fatal == "after":
            with pytest.raises(ConstraintViolation):
                store.update("INSERT DATA { <x:d> a <x:A> ; <x:p> 2 }")
        else:
            assert not (tmp_path / STAGING).exists()
    assert (tmp_path / ".gitkeep").exists()


def test_an_interrupted_maker_leaves_an_empty_folder(tmp_path):
    def quads():
        yield from pyoxigraph.parse(DATA, pyoxigraph.RdfFormat.TRIG)
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        founding.found_with(str(tmp_path), quads(), ())
    assert list(tmp_path.iterdir()) == []


def test_a_second_maker_is_kept_out(tmp_path):
    with founding._folder_lock(str(tmp_path)), pytest.raises(StoreError, match="locked"):
        Store(tmp_path).update("INSERT DATA { <x:a> <x:p> 1 }")


def test_a_repeated_query_follows_each_commit_and_the_closing(tmp_path):
    query = "SELECT ?x { ?x a <x:A> }"
    with Store(tmp_path) as store:
        for count, update in enumerate(
            ["<x:a> a <x:A>", "<x:b> a <x:B> . <x:B> rdfs:subClassOf <x:A>", "<x:c> a <x:B>"], 1
        ):
            store.update(f"INSERT DATA {{ {update} }}")
            store.settings.reasoning = "on-query"
            assert [len(list(store.query(query))) for _ in range(3)] == [count] * 3
        assert not store.query("ASK { GRAPH ?g { ?s <urn:owlk:format> ?o } }")
        assert store.query("ASK { GRAPH ?g { <x:c> a <x:A> } }")
        assert store.query("ASK { <x:c> a <x:A> }")
        with pytest.raises(SyntaxError):
            store.query("ASK {")
        assert len(list(store.query(query, asserted=True))) == 1
        with store.transaction():
            store.update("INSERT DATA { <x:d> a <x:B> }")
            assert len(list(store.query(query))) == 4
        store.query(query), store.query(query)
    with pytest.raises(StoreError, match="closed"):
        store.query(query)


def test_a_subject_that_only_a_named_graph_knows_is_not_taken_for_new():
    store = Store()
    store.load(data=DATA, format="trig")
    assert store.update("INSERT DATA { <x:c> a <x:A> ; <x:p> 3 ; <x:q> 1 }").asserted == 3
    assert store.update("INSERT DATA { <x:c> a <x:A> ; <x:p> 3 ; <x:q> 2 }").asserted == 1
    with pytest.raises(ConstraintViolation):
        store.update("INSERT DATA { <x:b> <x:p> 3 ; <x:q> 1, 2 }")


def test_closing_after_many_commits_moves_them_from_the_log_to_the_tables(tmp_path):
    with Store(tmp_path) as store:
        for number in range(600):
            store.update(f"INSERT DATA {{ <x:a> <x:p> {number} }}")
    assert sum(table.stat().st_size for table in tmp_path.glob("*.sst")) > 600 * 32
    with Store(tmp_path) as store:
        assert len(list(store.quads())) == 600
