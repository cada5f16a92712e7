"""Forcing commits to the disk, so that they outlive a power cut.

Oxigraph hands each commit to RocksDB, which appends it to a log file and never waits for the disk. It has no
option for that, but `fsync` acts on a file, whoever wrote it. All else that RocksDB writes, it syncs itself,
and a log is deleted or reused only once its content is in synced tables.
"""

import errno
import os
import sys
from contextlib import suppress

import pyoxigraph

from owlk_store.store.folder import StoreError


class UnsyncedError(StoreError):
    """What was committed can be read, but the disk has not confirmed that it has it."""


class Syncer:
    """Syncs the logs of one open folder. No commit may be under way."""

    def __init__(self, path: str) -> None:
        self._path = path
        #: The highest number of a log at the last sync. Those below it are on the disk, and never grow.
        self._newest = -1
        self._failed = False

    def sync(self, oxigraph: pyoxigraph.Store) -> None:
        """Return once every commit so far is on the disk."""
        # After a failure the kernel may have dropped the pages, and would report success the next time. A
        # flush does not rest on them: it writes tables from RocksDB's memory. Windows cannot sync a folder.
        if sys.platform != "win32" and not self._failed:
            try:
                self._sync_logs()
                return
            except OSError:
                self._failed = True
        try:
            oxigraph.flush()
        except OSError as error:
            raise UnsyncedError(
                f"the store {self._path} has made the change, but could not force it to the disk, so it may "
                f"not outlive a power cut: {error}"
            ) from None

    def _sync_logs(self) -> None:
        names = os.listdir(self._path)
        logs = {int(name[:-4]): name for name in names if name.endswith(".log") and name[:-4].isdecimal()}
        for number in sorted(logs):
            if number >= self._newest:
                with suppress(FileNotFoundError):  # Its content has just gone into tables.
                    sync_path(os.path.join(self._path, logs[number]))
        newest = max(logs, default=0)
        if newest != self._newest:
            sync_path(self._path)
        if self._newest < 0:
            _sync_ancestors(self._path)
        self._newest = newest


def sync_path(path: str) -> None:
    """Force a file, or the names in a folder, to the disk. On Windows it does nothing."""
    if sys.platform == "win32":
        return
    descriptor = os.open(path, os.O_RDONLY)
    try:
        if sys.platform == "darwin":
            import fcntl

            with suppress(OSError):  # There, `fsync` leaves the data in the cache of the drive.
                fcntl.fcntl(descriptor, fcntl.F_FULLFSYNC)
                return
        os.fsync(descriptor)
    except OSError as error:
        if error.errno != errno.EINVAL or not os.path.isdir(path):  # Not every file system syncs folders.
            raise
    finally:
        os.close(descriptor)


def _sync_ancestors(path: str) -> None:
    """The folder may be new, and so may those above it, as far as we can write."""
    path = os.path.realpath(path)
    while not os.path.ismount(path) and os.access(path := os.path.dirname(path), os.R_OK | os.W_OK):
        sync_path(path)
