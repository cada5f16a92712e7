"""Backups, and folders that another program has written to."""

import threading

import pyoxigraph
import pytest
from pyoxigraph import BlankNode

from owlk_store import ConstraintViolation, InputError, Store, TimeLimitError

EX = "PREFIX : <http://example.org/> "


def everything(path):
    raw = pyoxigraph.Store.read_only(str(path))
    return set(raw), set(raw.named_graphs())


@pytest.fixture
def folder(tmp_path, nations_text):
    with Store(tmp_path / "db") as store:
        store.load(data=nations_text + "[] a :Republic ; :code 7 .", format="ttl")
        store.add_graph(BlankNode("empty"))
        store.settings.reasoning = "on-commit"
    return tmp_path / "db"


def test_a_backup_is_equal_and_independent(folder, tmp_path):
    copy = tmp_path / "new" / "copy"
    with Store(folder) as store, store.transaction():
        store.update("INSERT DATA { :not :committed :yet }")
        store.backup(copy)
        store.update("DELETE DATA { :not :committed :yet }")
    assert {file.stat().st_nlink for file in copy.iterdir()} == {1}
    Store(copy).close()
    assert everything(copy) == everything(folder)
    with Store(copy) as store, pytest.raises(ConstraintViolation):
        store.update("INSERT DATA { :gaul a :Nation ; :code 33 }")


def test_a_backup_replaces_nothing_and_leaves_no_half(folder, tmp_path):
    (tmp_path / "empty").mkdir()
    (tmp_path / "link").symlink_to("nowhere")
    with Store(folder) as store:
        for name in ("empty", "link", "db"):
            with pytest.raises(InputError, match="exists already"):
                store.backup(tmp_path / name)
        with pytest.raises(InputError, match="inside the store"):
            store.backup(folder / "copy")
        with pytest.raises(TimeLimitError):
            store.backup(tmp_path / "late", timeout=0)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["db", "empty", "link"]


def test_a_backup_from_memory_holds_one_commit_while_others_are_made(store, tmp_path):
    def write(*_):
        thread = threading.Thread(target=store.update, args=["DELETE WHERE { ?s <x:p> ?o }"])
        thread.start()
        thread.join()

    store.update("INSERT DATA { <x:a> <x:p> 1, 2, 3 }")
    before = set(store.quads())
    store.backup(tmp_path / "copy", progress=write)
    with Store(tmp_path / "copy") as copy:
        assert set(copy.quads()) == before != set(store.quads())


@pytest.mark.parametrize("bulk", [False, True])
def test_what_another_program_writes_is_noticed(folder, column, bulk):
    raw = pyoxigraph.Store(folder)
    (raw.bulk_load if bulk else raw.load)(EX + ":uk a :Republic ; :code 44 .", pyoxigraph.RdfFormat.TURTLE)
    del raw
    Store(folder).close()
    with Store(folder) as store:
        assert store.query("ASK { :uk a :Nation }")
        with pytest.raises(ConstraintViolation):
            store.update("INSERT DATA { :britain a :Nation ; :code 44 }")


@pytest.mark.slow
def test_check_and_rebuild_after_another_program_has_broken_a_key(folder, owlk):
    pyoxigraph.Store(folder).update(EX + "INSERT DATA { :gaul a :Republic ; :code 33 }")
    assert ":gaul" in owlk("check", folder, status=1).stdout
    assert "owlk rebuild" in owlk("update", folder, "INSERT DATA { :a :p 1 }", status=1).stderr
    assert ":gaul" in owlk("rebuild", folder).stderr
    owlk("update", folder, "INSERT DATA { :a :p 1 }")
    owlk("backup", folder, "copy")
    assert ":gaul" in owlk("check", "copy", status=1).stdout
    assert "no store" in owlk("rebuild", "absent", status=2).stderr
