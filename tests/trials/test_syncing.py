"""What is forced to the disk, and when."""

import errno
import os
import re
import shutil
import subprocess
import sys

import pyoxigraph
import pytest

from owlk_store import OwlkWarning, Store
from owlk_store.store import StoreError, syncing

WRITER = """
import os, sys
from owlk_store import Store

with Store(sys.argv[1]) as store:
    store.settings.sync = sys.argv[2]
    for number in range(9):
        store.update(f"INSERT DATA {{ <urn:a> <urn:b> {number} }}")
        os.write(1, b"acknowledged")
        if number % 3 == 1:
            store._database.oxigraph.flush()  # RocksDB goes on to another log, a new or a reused one.
os.write(1, b"acknowledged")
"""


def unsynced_at_each_acknowledgement(folder, setting):
    """From the system calls: the logs with bytes, and the folders with names, that were not yet synced."""
    trace = folder.parent.parent / "trace"
    calls = "trace=/^(write|pwrite64|fsync|fdatasync|openat|mkdir.*|rename.*)$"
    command = ["strace", "-fy", "-o", trace, "-e", calls, sys.executable, "-PBc", WRITER, folder, setting]
    subprocess.run(command, check=True, capture_output=True, timeout=120)
    dirty, found, writes = set(), [], 0
    for line in trace.read_text().splitlines():
        if '"acknowledged"' in line:
            found.append(set(dirty))
        elif match := re.search(r"write(64)?\(\d+<(.*?\.log)>", line):
            dirty.add(match[2])
            writes += 1
        elif match := re.search(r"sync\(\d+<(.*?)>", line):
            dirty.discard(match[1])
        elif match := re.search(r'mkdir.*?"(.*?)".* = 0|"([^"]*\.log)"(?:, \S*O_CREAT|\)| <unf)', line):
            dirty.add(os.path.dirname(match[1] or match[2]))
    assert writes >= 9
    return found


@pytest.mark.skipif(not shutil.which("strace"), reason="needs strace")
@pytest.mark.slow
@pytest.mark.parametrize("setting", ["on-close", "on-commit"])
def test_the_log_and_its_name_are_synced_in_time(tmp_path, setting):
    *commits, closing = unsynced_at_each_acknowledgement(tmp_path / "new" / "db", setting)
    assert [bool(dirty) for dirty in commits] == [setting == "on-close"] * 9
    assert closing == set()


def test_the_setting_is_kept_and_judges_nothing(tmp_path, monkeypatch):
    synced = []
    monkeypatch.setattr(syncing, "sync_path", synced.append)
    with Store(tmp_path) as store:
        store.update("INSERT DATA { <urn:a> owl:sameAs <urn:b> ; owl:differentFrom <urn:b> }")
        assert not synced
        store.settings.sync = "on-commit"
    with Store(tmp_path) as store:
        synced.clear()
        store.update("DROP ALL")
        assert any(path.endswith(".log") for path in synced)
    with Store() as store:
        store.settings.sync = "on-commit"
        assert store.update("INSERT DATA { <urn:a> <urn:b> 1 }").asserted == 1


def test_a_failed_sync_is_never_silent(tmp_path, monkeypatch):
    def fail(*arguments):
        raise OSError(errno.EIO, "Input/output error")

    store = Store(tmp_path)
    store.settings.sync = "on-commit"
    monkeypatch.setattr(syncing, "sync_path", fail)
    store.update("INSERT DATA { <urn:a> <urn:b> 1 }")
    assert list(tmp_path.glob("*.sst"))  # It fell back on a flush.
    monkeypatch.setattr(pyoxigraph.Store, "flush", fail)
    transaction = store.begin()
    transaction.update("INSERT DATA { <urn:a> <urn:b> 2 }")
    with pytest.raises(StoreError, match="has made the change, but could not force it to the disk"):
        transaction.commit()
    assert (transaction.active, len(list(store.quads()))) == (False, 2)
    with pytest.warns(OwlkWarning, match="power cut"):
        store.close()


def test_a_log_or_a_manifest_that_a_power_cut_shortened_gives_whole_commits(tmp_path):
    """Each copy of the folder loses the end of what was not yet synced."""
    folder = tmp_path / "db"
    with Store(folder) as store:
        store.settings.guard = "enforce"
        log = max(folder.glob("*.log"))
        ends = [log.stat().st_size]
        for number in range(3):
            store.update(f"INSERT DATA {{ <urn:a> <urn:b> {number} ; <urn:c> {number} }}")
            ends.append(log.stat().st_size)
    seal = folder / "OWLK"
    seal.write_text(re.sub(r".*\.log .*\n", "", seal.read_text()))  # As if it had not been closed.
    for whole, length in [(0, ends[0] + 3), (1, ends[2] - 1), (2, ends[2])]:
        copy = shutil.copytree(folder, tmp_path / str(whole))
        os.truncate(copy / log.name, length)
        manifest = copy / (copy / "CURRENT").read_text().strip()
        manifest.write_bytes(manifest.read_bytes() + manifest.read_bytes()[: 5 * whole])
        with Store(copy) as recovered:
            values = sorted(int(quad.object.value) for quad in recovered.quads())
        assert values == sorted([*range(whole)] * 2)
