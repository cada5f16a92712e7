"""Backups. Each is made under another name and then renamed, so it is whole or absent.

A backup is built from the quads of one snapshot. RocksDB's checkpoint would be quicker, but it shares its
files with the original, and takes over any damage unread.
"""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Final

import pyoxigraph
from pyoxigraph import Quad

from owlk_store.errors import InputError
from owlk_store.monitor import Monitor
from owlk_store.store.database import Database
from owlk_store.store.folder import ROCKSDB_FILE, StoreError, raise_if_fault
from owlk_store.store.founding import build
from owlk_store.store.opening import open_folder
from owlk_store.store.seal import seal
from owlk_store.store.syncing import sync_path

_REPORT_EVERY: Final = 4096
#: No other thread runs while Oxigraph writes a batch.
_BATCH: Final = 40_000


def back_up(database: Database, target: str, monitor: Monitor) -> None:
    """Copy the last commit, hidden graphs and all. Readers and writers go on meanwhile."""
    with new_folder(target, database.path) as draft:
        with database.attached().lock:
            quads, graphs = iter(database.oxigraph), list(database.oxigraph.named_graphs())
        build(draft, _watched(quads, monitor), graphs, _BATCH)
        seal(draft)
        monitor.check()


def salvage(source: str, target: str, monitor: Monitor) -> None:
    """Let RocksDB recover a copy of a damaged store, which drops the commits from the damage on."""
    if not os.path.isdir(source):
        raise StoreError(f"there is no store at {source}")
    with new_folder(target, source) as draft:
        copy = os.path.join(os.path.dirname(draft), "damaged")
        os.mkdir(copy)
        names = sorted(filter(ROCKSDB_FILE.fullmatch, os.listdir(source)), key=lambda name: (len(name), name))
        manifests = [name for name in names if name.startswith("MANIFEST-")]
        if not manifests:
            raise StoreError(f"{source} has no MANIFEST file, so nothing can be salvaged")
        for name in names:
            shutil.copyfile(os.path.join(source, name), os.path.join(copy, name))
        with open(os.path.join(copy, "CURRENT"), "wb") as current:
            current.write(manifests[-1].encode() + b"\n")
        try:
            recovered = pyoxigraph.Store(copy)
            build(draft, _watched(iter(recovered), monitor), recovered.named_graphs())
            del recovered
        except (OSError, RuntimeError) as error:
            if copy not in str(error) and not isinstance(error, RuntimeError):
                raise
            reason = str(error).replace(copy, source)
            raise StoreError(f"the store {source} cannot be salvaged: {reason}") from None
        open_folder(draft)  # It has no seal, so all that is derived is marked as not to be trusted.


@contextmanager
def new_folder(target: str, original: str | None = None) -> Iterator[str]:
    """An empty folder, in a scratch folder of its own, that becomes `target` if the block ends well."""
    if not target:
        raise InputError("the path of a backup cannot be empty")
    parent = os.path.dirname(os.path.abspath(target))
    _require_absent(target)
    inside = os.path.join(os.path.realpath(parent), "")
    if original is not None and inside.startswith(os.path.join(os.path.realpath(original), "")):
        raise InputError(f"{target} is inside the store. Name a place outside it.")
    scratch = os.path.join(parent, f".owlk-{os.urandom(6).hex()}.part")
    draft = os.path.join(scratch, "store")
    try:
        os.makedirs(draft)
        yield draft
        for name in os.listdir(draft):
            with open(os.path.join(draft, name), "rb+") as file:
                os.fsync(file.fileno())
        sync_path(draft)
        _require_absent(target)
        os.rename(draft, os.path.abspath(target))
        sync_path(parent)
    except OSError as error:
        if isinstance(error, TimeoutError):
            raise
        reason = error.strerror or str(error).rpartition(": ")[2]
        raise StoreError(f"the backup {target} cannot be written: {reason}. No part of it is left.") from None
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def _require_absent(target: str) -> None:
    if os.path.lexists(os.path.abspath(target)):
        raise InputError(f"{target} exists already, and a backup replaces nothing. Name a new folder.")


def _watched(quads: Iterator[Quad], monitor: Monitor) -> Iterator[Quad]:
    try:
        for done, quad in enumerate(quads):
            if not done % _REPORT_EVERY:
                monitor.report("copying", done)
            yield quad
    except (OSError, RuntimeError) as error:
        raise_if_fault(error)
        raise
