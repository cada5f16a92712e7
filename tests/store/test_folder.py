"""A store on disk: making it, opening it, locking it and letting it go."""

import random
import subprocess
import sys
import time

import pyoxigraph
import pytest
from pyoxigraph import QuerySolutions, QueryTriples

from owlk_store import ConstraintViolation, InputError, OwlkWarning, Store, StoreError

ONE = "INSERT DATA { <x:a> <x:p> 1, 2 }"


def in_another_process(path):
    code = "import sys; from owlk_store import Store; Store(sys.argv[1], create=False).close()"
    return subprocess.run([sys.executable, "-c", code, path], capture_output=True, text=True)


def test_importing_the_package_is_light():
    code = "import sys, owlk_store; print([m for m in sys.modules if 'oxigraph' in m or 'owlk_store.' in m])"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "[]\n"


def test_only_a_write_that_succeeds_makes_the_folder(tmp_path, nations_text):
    with Store(tmp_path / "deep" / "db") as store:
        assert not store.query("ASK { ?s ?p ?o }")
        assert store.check().conforms
        with pytest.raises(ConstraintViolation):
            store.load(data=nations_text + ":gaul a :Nation ; :code 33 .", format="ttl")
        with pytest.raises(InputError):
            store.update("INSERT DATA {")
        assert list(tmp_path.iterdir()) == []
        store.update(ONE)
    with Store(tmp_path / "deep" / "db", create=False) as store:
        assert len(list(store.quads())) == 2


def test_a_missing_store_is_an_error_if_it_must_exist(tmp_path):
    with pytest.raises(StoreError, match="there is no store at"):
        Store(tmp_path / "db", create=False)
    assert list(tmp_path.iterdir()) == []


def test_what_is_no_store_is_left_alone(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    with pytest.raises(StoreError, match=r"not a store.*notes\.txt"):
        Store(tmp_path)
    with pytest.raises(StoreError, match="a store is a folder"):
        Store(tmp_path / "notes.txt")
    assert [path.name for path in tmp_path.iterdir()] == ["notes.txt"]


def test_a_damaged_store_is_not_taken_for_a_new_one(tmp_path):
    with Store(tmp_path) as store:
        store.update(ONE)
    Store(tmp_path).close()
    (tmp_path / "CURRENT").write_text("rubbish")
    with pytest.raises(StoreError, match="damaged"):
        Store(tmp_path)
    (tmp_path / "CURRENT").unlink()
    with pytest.raises(StoreError, match="damaged"):
        Store(tmp_path)


def test_a_newer_format_is_refused(tmp_path):
    with Store(tmp_path) as store:
        store.update(ONE)
    pyoxigraph.Store(tmp_path).update(
        "WITH <urn:owlk:settings> DELETE { ?s ?p 1 } INSERT { ?s ?p 2 } WHERE { ?s ?p 1 }"
    )
    with pytest.raises(StoreError, match=r"format 2, which is newer.*Upgrade") as kept:
        Store(tmp_path)
    assert len(pyoxigraph.Store(tmp_path)) > 2, kept


def test_an_open_store_is_locked(tmp_path):
    with Store(tmp_path) as store:
        store.update(ONE)
        with pytest.raises(StoreError, match="locked: this process"):
            Store(tmp_path)
        assert "locked: it is in use by another process" in in_another_process(tmp_path).stderr
    assert in_another_process(tmp_path).returncode == 0


def test_close_releases_the_lock_whatever_the_caller_keeps(tmp_path, nations_text):
    store = Store(tmp_path)
    store.load(data=nations_text, format="ttl")
    solutions, triples = store.query("SELECT ?n { ?n :code 33 }"), store.query("DESCRIBE :france")
    assert isinstance(solutions, QuerySolutions)
    assert isinstance(triples, QueryTriples)
    quads, settings = store.quads(), store.settings
    next(quads)
    with pytest.raises(ConstraintViolation) as refusal:
        store.update("INSERT DATA { :gaul a :Nation ; :code 33 }")
    with pytest.raises(InputError) as mistake, store.transaction() as transaction:
        store.update("INSERT DATA { :a :p 1 }; DELETE WHERE { ?s :p ?o }; DROP GRAPH :absent")
    store.close()
    Store(tmp_path).close()
    assert [row["n"].value for row in solutions] == ["http://example.org/france"]
    assert len(list(triples)) == 2
    assert refusal.value.violations and mistake.value and settings and not transaction.active


def test_a_closed_store_says_so(store):
    store.close()
    store.close()
    for use in (lambda: store.query("ASK {}"), lambda: store.update(ONE), store.check, store.begin):
        with pytest.raises(StoreError, match="closed"):
            use()


def test_closing_over_an_open_transaction_warns(tmp_path):
    store = Store(tmp_path)
    store.update(ONE)
    transaction = store.begin()
    transaction.update("INSERT DATA { <x:b> <x:p> 3 }")
    with pytest.warns(OwlkWarning, match="changes are lost"):
        store.close()
    with Store(tmp_path) as store:
        assert len(list(store.quads())) == 2


def test_a_store_made_meanwhile_is_judged_as_it_is(tmp_path, nations_text):
    with Store(tmp_path / "db") as late:
        transaction = late.begin()
        transaction.update("INSERT DATA { <x:a> <x:p> 1 }")
        with Store(tmp_path / "db") as early:
            early.load(data=nations_text, format="ttl")
        with pytest.raises(StoreError, match="try again"), transaction:
            pass
        with pytest.raises(ConstraintViolation):
            late.update("INSERT DATA { :gaul a :Nation ; :code 33 }")


def test_a_setting_may_make_the_folder_under_an_open_transaction(tmp_path):
    with Store(tmp_path / "db") as store:
        with store.transaction():
            store.update(ONE)
            store.settings.missing = "off"
        assert len(list(store.quads())) == 2


def test_settings_and_prefixes_persist(tmp_path, nations_text):
    with Store(tmp_path) as store:
        store.load(data=nations_text, format="ttl")
        store.settings.missing = "error"
        store.prefixes["geo"] = "http://geo.example/#"
        del store.prefixes["owlk"]
        store.update("DROP ALL")
    with Store(tmp_path) as store:
        assert dict(store.settings) == {
            "guard": "enforce",
            "missing": "error",
            "reasoning": "off",
            "unsupported": "error",
            "sync": "on-close",
        }
        assert set(store.prefixes) == {"", "geo", "owl", "rdfs"}
        assert store.prefixes["geo"] == "http://geo.example/#"


def test_a_plain_oxigraph_folder_is_checked_before_it_is_guarded(tmp_path, nations_text):
    pyoxigraph.Store(tmp_path).load(
        nations_text + ":gaul a :Nation ; :code 33 .", pyoxigraph.RdfFormat.TURTLE
    )
    with Store(tmp_path) as store:
        store.prefixes[""] = "http://example.org/"
    with Store(tmp_path) as store:
        with pytest.raises(ConstraintViolation):
            store.update(ONE)
        store.update("DELETE WHERE { :gaul ?p ?o }")
        store.update(ONE)
        with pytest.raises(ConstraintViolation):
            store.update("INSERT DATA { :gallia a :Nation ; :code 33.0 }")


def test_rebuild_takes_in_what_another_program_wrote(tmp_path, nations_text):
    with Store(tmp_path) as store:
        store.load(data=nations_text, format="ttl")
    pyoxigraph.Store(tmp_path).update(
        "PREFIX : <http://example.org/> INSERT DATA { :uk a :Nation ; :code 44 }"
    )
    with Store(tmp_path) as store:
        assert store.rebuild().violations == []
        with pytest.raises(ConstraintViolation):
            store.update("INSERT DATA { :britain a :Nation ; :code 44 }")


WRITER = """
import itertools, sys
from owlk_store import Store
store = Store(sys.argv[1])
for n in itertools.count(len(list(store.quads()))):
    new = f":log :last {n} . :n{n} a :Republic ; :code -{n}"
    store.update("DELETE WHERE { :log :last ?n }; INSERT DATA {" + new + "}")
    store.query("ASK { ?n a :Nation }")
    print(n, flush=True)
"""


@pytest.mark.slow
@pytest.mark.parametrize("reasoning", ["on-query", "on-commit"])
def test_a_killed_writer_leaves_whole_commits_and_no_stale_inference(
    tmp_path, nations_text, column, reasoning
):
    with Store(tmp_path) as store:
        store.load(data=nations_text, format="ttl")
        store.settings.reasoning = reasoning
    rng = random.Random(0)
    for _ in range(5):
        with subprocess.Popen([sys.executable, "-c", WRITER, tmp_path], stdout=subprocess.PIPE) as writer:
            writer.stdout.readline()
            acknowledged = int(writer.stdout.readline())
            time.sleep(rng.random() / 20)
            writer.kill()
        with Store(tmp_path) as store:
            (last,) = column(store, "SELECT ?n { :log :last ?n }")
            assert int(last) >= acknowledged
            assert column(store, "SELECT ?n { ?n a :Nation }") == column(store, "SELECT ?n { ?n :code [] }")
            with pytest.raises(ConstraintViolation):
                store.update(f"INSERT DATA {{ :twin a :Nation ; :code -{last} }}")
