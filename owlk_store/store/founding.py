"""Making the folder of a store, and filling it in bulk if its first write is a large one.

Oxigraph's bulk loader is faster than a transaction, needs less memory and leaves no log to replay, but it is
not atomic. So it builds a store in a subfolder, whose files are then moved up. RocksDB knows a store by its
file CURRENT, which moves last: until then the folder holds no store, and the next maker clears what is left.
"""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import chain, islice

import pyoxigraph
from pyoxigraph import Quad

from owlk_store.store.folder import ROCKSDB_FILE, STAGING, explained, holds_store, locked
from owlk_store.store.graphs import GraphName
from owlk_store.store.opening import open_folder
from owlk_store.store.syncing import sync_path

#: The bulk loader holds this many quads in memory at a time.
_BATCH = 200_000


def reopen(path: str) -> pyoxigraph.Store:
    """Open a store, unless its maker has yet to: that one could not then tell that its write was made."""
    with _folder_lock(path, shared=True):
        return open_folder(path)


def found(path: str) -> pyoxigraph.Store:
    """Open the store at `path`, making an empty one unless someone else has made one."""
    with _folder_lock(path):
        if not holds_store(path):
            _clear(path)
        return open_folder(path)


def found_with(path: str, quads: Iterable[Quad], graphs: Iterable[GraphName]) -> pyoxigraph.Store | None:
    """Make a store with all of this, or make none. None if there is a store, or this way is not safe here."""
    with _folder_lock(path) as alone:
        if not alone or holds_store(path):
            return None
        staging = os.path.join(path, STAGING)
        try:
            _clear(path)
            build(staging, quads, graphs)
            for name in os.listdir(staging):
                if name not in ("CURRENT", "LOCK"):
                    os.replace(os.path.join(staging, name), os.path.join(path, name))
            sync_path(path)
            os.replace(os.path.join(staging, "CURRENT"), os.path.join(path, "CURRENT"))
            sync_path(path)
        except OSError as error:
            raise explained(path, "could not be written", error) from None
        finally:
            with suppress(OSError):
                _clear(path)
        return open_folder(path, just_made=True)


def build(staging: str, quads: Iterable[Quad], graphs: Iterable[GraphName], batch: int | None = None) -> None:
    """Fill a new store in bulk, and close it. Nobody may take the folder for a store before that."""
    store = pyoxigraph.Store(staging)
    try:
        rest = iter(quads)
        for first in rest:
            store.bulk_extend(chain([first], islice(rest, (batch or _BATCH) - 1)))
        for graph in graphs:
            store.add_graph(graph)
        store.flush()
        store.optimize()  # Otherwise each short-lived process would start this, and give it up.
    finally:
        del store  # This closes it, even if a traceback keeps the frame.


def _clear(path: str) -> None:
    """Remove the subfolder, and whatever an unfinished move has brought up from it."""
    staging = os.path.join(path, STAGING)
    if os.path.isdir(staging):
        import shutil

        names = os.listdir(path)
        if "CURRENT" not in names:
            for name in filter(ROCKSDB_FILE.fullmatch, names):
                os.remove(os.path.join(path, name))
        shutil.rmtree(staging)


@contextmanager
def _folder_lock(path: str, *, shared: bool = False) -> Iterator[bool]:
    """Keep makers out, and unless `shared` everyone. Gives False where a folder cannot be locked."""
    if sys.platform == "win32":
        yield False
        return
    import fcntl

    try:
        os.makedirs(path, exist_ok=True)
        folder = os.open(path, os.O_RDONLY)
    except OSError as error:
        raise explained(path, "cannot be opened", error) from None
    try:
        alone = True
        try:
            fcntl.flock(folder, (fcntl.LOCK_SH if shared else fcntl.LOCK_EX) | fcntl.LOCK_NB)
        except BlockingIOError:
            raise locked(path) from None
        except OSError:
            alone = False
        yield alone
    finally:
        os.close(folder)
