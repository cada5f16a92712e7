"""Transactions, and the lock that lets one of them write at a time."""

import threading
from collections.abc import Callable

from owlk_store.errors import OwlkError
from owlk_store.monitor import Monitor, Progress
from owlk_store.store.access import Access
from owlk_store.store.database import Database
from owlk_store.store.door import Door
from owlk_store.store.folder import StoreError
from owlk_store.store.outcomes import Outcome
from owlk_store.store.pending import Pending
from owlk_store.store.results import letting_go
from owlk_store.store.syncing import UnsyncedError


class WriterLock:
    """Unlike a plain lock, it tells a thread that would wait for itself. Any thread may release it."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._owner: threading.Thread | None = None

    def acquire(self, wait: float | None = None) -> None:
        """Wait for the turn to write, for ever or for `wait` seconds."""
        thread = threading.current_thread()
        if self._owner is thread:
            raise StoreError("this thread has a transaction open: write through it, or end it first")
        if not self._lock.acquire(timeout=-1 if wait is None else wait):
            raise StoreError(f"the store is busy: another transaction was still open after {wait:g} s")
        self._owner = thread

    def release(self) -> None:
        """Let the next writer go on."""
        self._owner = None
        self._lock.release()


class Transaction(Door):
    """Writes that are judged together, and reach the disk together or not at all.

    It reads its own writes, and nobody else sees them before `commit`. Other writers wait until it ends.
    One thread at a time may use it. As a context manager it commits, or rolls back on an exception.
    """

    def __init__(self, database: Database, access: Access, writer: WriterLock, wait: float | None) -> None:
        self._open: Pending | None = None
        self._database = database
        self._writer = writer
        self.access = access
        #: What `commit` returned.
        self.outcome: Outcome | None = None
        writer.acquire(wait)
        try:
            self._open = Pending(database)
        except BaseException:
            writer.release()
            raise

    @property
    def active(self) -> bool:
        """Whether it has been neither committed nor rolled back."""
        return self._open is not None

    @property
    def changed(self) -> bool:
        """Whether committing would change any quad or graph."""
        return self._open is not None and bool(self._open.draft)

    @letting_go
    def commit(self, *, timeout: float | None = None, progress: Progress | None = None) -> Outcome:
        """Judge the net change and write it. If it is refused, the transaction stays open, to be mended."""
        try:
            self.outcome = self._pending().commit(Monitor(timeout, progress))
        except BaseException as error:
            if isinstance(error, UnsyncedError) or not isinstance(error, OwlkError):
                self.rollback()  # It may have been written, so it must not be committed again.
            raise
        self.rollback()
        return self.outcome

    def rollback(self) -> None:
        """Forget all that is uncommitted, and end the transaction."""
        if self._open is not None:
            self._open = None
            self._writer.release()

    def __enter__(self) -> "Transaction":
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        try:
            if kind is None and (self.active or self._database.closed):
                self.commit()
        finally:
            self.rollback()

    def __del__(self) -> None:
        self.rollback()

    def _pending(self) -> Pending:
        if self._open is None:
            raise StoreError("the store is closed" if self._database.closed else "the transaction has ended")
        return self._open

    def _write(self, work: Callable[[Pending], object], monitor: Monitor) -> Outcome:
        pending = self._pending()
        savepoint = pending.savepoint()
        try:
            work(pending)
        except BaseException:
            pending.undo(savepoint)
            raise
        return pending.since(savepoint)
