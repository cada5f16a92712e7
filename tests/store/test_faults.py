"""A damaged store, a full disk, a read-only folder: a clear message, and no harm."""

import os
import random
import shutil
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

import pyoxigraph
import pytest
import rdflib

from owlk_store import Store, StoreError
from owlk_store.store import rocks, seal
from tests.trials import damage

POSIX = pytest.mark.skipif(sys.platform == "win32", reason="needs resource limits and user ids")


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    folder = tmp_path_factory.mktemp("faults") / "sound"
    damage.make(folder, 300)
    return folder


@pytest.fixture
def folder(sound, tmp_path):
    return shutil.copytree(sound, tmp_path / "db")


def largest(folder, pattern):
    return max(folder.glob(pattern), key=lambda file: file.stat().st_size)


def spoil(file, how):
    content, half = file.read_bytes(), file.stat().st_size // 2
    if how == "removed":
        file.unlink()
    else:
        file.write_bytes(content[:half] + (b"" if how == "cut" else b"????" + content[half + 4 :]))


def test_the_checksum_equals_its_plain_twin():
    rng = random.Random(0)
    for size in (0, 9, 273, 274, 275, 548, 1100, 9000):
        data, state = rng.randbytes(size), 0xFFFFFFFF
        for byte in data:
            state ^= byte
            for _ in range(8):
                state = state >> 1 ^ (0x82F63B78 if state & 1 else 0)
        assert rocks.crc32c(data) == state ^ 0xFFFFFFFF


@pytest.mark.parametrize("how", ["removed", "cut", "changed"])
@pytest.mark.parametrize("pattern", ["CURRENT", "MANIFEST-*", "*.sst", "*.log"])
def test_damage_is_refused_and_no_file_is_touched(folder, pattern, how):
    spoil(largest(folder, pattern), how)
    assert damage.outcome(folder, None) == "refused at opening"


def test_without_our_seal_a_hole_in_the_log_is_damage_and_a_torn_end_is_not(folder, tmp_path):
    (folder / "OWLK").unlink()
    torn = shutil.copytree(folder, tmp_path / "torn")
    spoil(largest(folder, "*.log"), "changed")
    assert damage.outcome(folder, None) == "refused at opening"
    spoil(largest(torn, "*.log"), "cut")
    with Store(torn) as store:
        assert store.query("ASK { :b0 a :A FILTER NOT EXISTS { :b2 ?p ?o } }")


def test_a_log_of_many_blocks_that_overwrites_an_older_one_is_sound(tmp_path):
    raw, rng = pyoxigraph.Store(tmp_path), random.Random(0)
    for size in (400, 300, 100):
        raw.flush()
        for n in range(size):
            raw.update(f"INSERT DATA {{ <x:{size}> <x:{n}> '{'x' * rng.randrange(2000)}' }}")
    del raw
    with Store(tmp_path) as store:
        assert len(list(store.quads())) == 800


def test_damage_that_shows_only_while_reading_is_named(folder, tmp_path):
    everything = "SELECT * { ?s ?p ?o }"
    with Store(folder) as store:
        for table in folder.glob("*.sst"):
            with suppress(FileNotFoundError), table.open("rb+") as file:
                file.write(b"?" * (os.fstat(file.fileno()).st_size // 2))
        for use in (
            lambda: list(store.quads()),
            lambda: list(store.query(everything)),
            lambda: store.query(everything).serialize(format=pyoxigraph.QueryResultsFormat.CSV),
            lambda: store.update("DELETE WHERE { ?s ?p ?o }"),
            lambda: store.export(tmp_path / "all.trig"),
            lambda: store.backup(tmp_path / "copy"),
            store.reason,
        ):
            with pytest.raises(StoreError, match=f"the store {folder} is damaged"):
                use()
    assert list(tmp_path.iterdir()) == [folder]


def test_in_a_large_store_a_table_is_read_again_if_its_time_has_changed(folder, monkeypatch):
    monkeypatch.setattr(seal, "_SMALL", 0)
    spoil(largest(folder, "*.sst"), "changed")
    assert damage.outcome(folder, None) == "refused at opening"


def test_a_link_does_not_let_a_second_writer_in(folder, tmp_path):
    (tmp_path / "link").symlink_to(folder)
    with Store(folder), pytest.raises(StoreError, match="locked"):
        Store(tmp_path / "link")


def test_rdflib_neither_makes_anew_nor_destroys_a_damaged_store(folder):
    (folder / "CURRENT").unlink()
    before, graph = damage.files(folder), rdflib.Graph(store="OWLK")
    for use in (lambda: graph.open(str(folder), create=True), lambda: graph.destroy(str(folder))):
        with pytest.raises(StoreError, match="damaged"):
            use()
    assert damage.files(folder) == before


@pytest.mark.slow
def test_the_commands_refuse_a_damaged_store_and_salvage_a_copy(folder, owlk):
    spoil(largest(folder, "*.log"), "changed")
    before = damage.files(folder)
    for command, *rest in (
        ["query", "ASK {}"],
        ["update", "DROP ALL"],
        ["serve", "--port=0"],
        ["backup", "b"],
    ):
        assert "is damaged" in owlk(command, folder, *rest, status=2).stderr
    assert "may lack commits" in owlk("backup", "--salvage", folder, "saved").stderr
    assert damage.files(folder) == before
    assert owlk("query", "saved", "ASK { :b0 a :A FILTER NOT EXISTS { :b2 ?p ?o } }").stdout == "true\n"


FULL = """
import resource, sys
from owlk_store import Store, StoreError, InputError
folder, good = sys.argv[1:]
with Store(folder) as store:
    resource.setrlimit(resource.RLIMIT_FSIZE, (10_000, resource.RLIM_INFINITY))
    many = ", ".join(map(str, range(500)))
    for use in (
        lambda: store.export(good),
        lambda: store.backup(folder + ".copy"),
        lambda: store.update("INSERT DATA { :lost :p " + many + " }"),
    ):
        try:
            use()
        except InputError as error:
            print(error)
    print(bool(store.query("ASK { :lost ?p ?o }")))
    resource.setrlimit(resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY, resource.RLIM_INFINITY))
"""


@POSIX
def test_a_full_disk_harms_nothing(folder, tmp_path):
    good = tmp_path / "good.trig"
    good.write_text("good")
    with Store(folder) as store:
        before = set(store.quads())
    lines = subprocess.check_output([sys.executable, "-c", FULL, folder, good], text=True).splitlines()
    assert "good.trig: cannot be written" in lines[0]
    assert "db.copy cannot be written" in lines[1]
    assert "the disk is full" in lines[2]
    assert lines[3] == "False"
    assert good.read_text() == "good" and sorted(tmp_path.iterdir()) == [folder, good]
    with Store(folder) as store:
        assert set(store.quads()) == before


@pytest.mark.slow
@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_output_to_a_full_disk_is_an_error(folder, owlk_command):
    for words in (["--help"], ["export", folder], ["convert", folder, "-"], ["query", folder, "ASK {}"]):
        with open("/dev/full", "w") as full:
            done = subprocess.run([*owlk_command, *words], stdout=full, stderr=subprocess.PIPE, text=True)
        assert done.returncode == 2
        assert done.stderr == "error: the output cannot be written: No space left on device\n"


READ_ONLY = """
import fcntl, os, sys
from owlk_store import Store, StoreError
Store().update("INSERT DATA { <x:a> <x:p> 1 }")  # imports, while the code can still be read
if os.getuid() == 0:
    os.setuid(65534)
for path in sys.argv[1:]:
    try:
        Store(path).update("INSERT DATA { <x:a> <x:p> 1 }")
    except StoreError as error:
        print(error)
"""


@POSIX
def test_a_read_only_folder_is_named_as_that(sound):
    with tempfile.TemporaryDirectory() as scratch:  # An unprivileged user cannot enter pytest's.
        folder = shutil.copytree(sound, Path(scratch) / "db")
        before = damage.files(folder)
        for each in (folder, folder.parent):
            each.chmod(0o555)
        said = subprocess.check_output([sys.executable, "-c", READ_ONLY, folder, f"{scratch}/new"], text=True)
        assert said.count("its folder is read-only") == 2
        assert damage.files(folder) == before


@pytest.mark.slow
def test_a_byte_changed_or_a_cut_in_any_file(tmp_path):
    counts = damage.run(tmp_path, 1, 100)
    assert counts["refused at opening"] > 20 and not counts["wrong"]
