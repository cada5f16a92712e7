"""Opening the folder of a store: inspected first, and distrusted if another program has had it."""

import errno
import os

import pyoxigraph

from owlk_store.constraints.index import spelling_notes
from owlk_store.store.folder import StoreError, explained, locked
from owlk_store.store.notices import tell
from owlk_store.store.record import read_record
from owlk_store.store.seal import inspect, seal
from owlk_store.store.writing import Write


def open_folder(path: str, *, just_made: bool = False) -> pyoxigraph.Store:
    """Open the Oxigraph store at `path`, making it if need be, and take its lock."""
    try:
        os.makedirs(path, exist_ok=True)
        _require_writable(path)
        ours = just_made or not os.path.exists(os.path.join(path, "CURRENT")) or inspect(path)
        # Within a process RocksDB knows a lock by its path, so a link would let a second writer in.
        oxigraph = pyoxigraph.Store(os.path.realpath(path))
        if not ours:
            _distrust(oxigraph, path)
    except (OSError, RuntimeError) as error:
        raise _refusal(path, error) from None
    seal(path)
    return oxigraph


def _require_writable(path: str) -> None:
    """Found out beforehand, since RocksDB would rename its LOG before it gave up."""
    lock = os.path.join(path, "LOCK")
    if not os.access(path, os.W_OK) or (os.path.exists(lock) and not os.access(lock, os.W_OK)):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))


def _distrust(oxigraph: pyoxigraph.Store, path: str) -> None:
    """Have the next read reason afresh, and the next write judge all the data."""
    old = read_record(oxigraph, path)
    if old.written:
        tell("another program has opened the store: the key index and the inferences will be derived afresh")
        before, after = old.quads(), old._replace(foreign=True, mark=None, watched=None).quads()
        Write([after - before], [before - after, spelling_notes(oxigraph)]).commit(oxigraph)
        oxigraph.flush()  # This must outlast a power cut if the seal does.


def _refusal(path: str, error: OSError | RuntimeError) -> StoreError:
    if "lock hold by current process" in str(error):
        return StoreError(f"the store {path} is locked: this process has it open already. Close that first.")
    if "While lock file" in str(error):
        return locked(path)
    return explained(path, "cannot be opened", error)
