"""The store that users open."""

import os
import threading
import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from pyoxigraph import RdfFormat

from owlk_store.errors import InputError
from owlk_store.mappings.sql import is_url
from owlk_store.monitor import Monitor, Progress
from owlk_store.store.access import Access
from owlk_store.store.asking import StrPath
from owlk_store.store.database import Database
from owlk_store.store.door import Door
from owlk_store.store.notices import warn
from owlk_store.store.outcomes import Outcome, Reasoning
from owlk_store.store.pending import Pending
from owlk_store.store.results import letting_go
from owlk_store.store.settings import Prefixes, Settings
from owlk_store.store.sites import Sites
from owlk_store.store.transaction import Transaction, WriterLock


class Store(Door):
    """A triplestore that guards keys and reasons: in the folder `path`, or in memory.

    The folder is made by the first write. With `create=False` a missing store is an error.
    Threads may share a store. One process at a time may have its folder open.
    """

    @letting_go
    def __init__(
        self, path: StrPath | None = None, *, create: bool = True, access: Access | None = None
    ) -> None:
        if path == "":
            raise InputError("the path of a store cannot be empty")
        if isinstance(path, str) and is_url(path):
            raise InputError("a store is a folder, not a database URL. `owlk load STORE URL` fills one.")
        self._database = Database(None if path is None else os.path.abspath(path), create=create)
        self._writer = WriterLock()
        self._bound: dict[int, Transaction] = {}
        self._begun: weakref.WeakSet[Transaction] = weakref.WeakSet()
        self.access = access or Access()

    @property
    def path(self) -> str | None:
        """The folder, or None in memory."""
        return self._database.path

    @property
    def settings(self) -> Settings:
        """`guard`, `missing`, `reasoning`, `unsupported` and `sync`."""
        return Settings(self._database)

    @property
    def prefixes(self) -> Prefixes:
        """The prefixes that loaded files have declared. Messages, exports and SPARQL requests use them."""
        return Prefixes(self._database)

    @property
    def sites(self) -> Sites:
        """The SPARQL endpoints whose data the guard and `check` read together with the store's own."""
        return Sites(self._database)

    @property
    def closed(self) -> bool:
        """Whether `close` has been called."""
        return self._database.closed

    def begin(self, *, wait: float | None = None) -> Transaction:
        """Open a transaction for the caller to commit or roll back. The store's own methods do not see it."""
        transaction = Transaction(self._database, self.access, self._writer, wait)
        self._begun.add(transaction)
        return transaction

    @contextmanager
    def transaction(self, *, wait: float | None = None) -> Iterator[Transaction]:
        """Make all that this thread does to the store within the block one transaction, judged at its end.

        A block within a block is a savepoint: an exception that leaves it undoes only its own writes.
        """
        thread = threading.get_ident()
        if (outer := self._bound.get(thread)) is not None:
            savepoint = outer._pending().savepoint()
            try:
                yield outer
            except BaseException:
                if outer.active:
                    outer._pending().undo(savepoint)
                raise
            return
        with self.begin(wait=wait) as transaction:
            self._bound[thread] = transaction
            try:
                yield transaction
            finally:
                del self._bound[thread]

    @letting_go
    def reason(
        self,
        *,
        keys: bool = True,
        ignore_unsupported: bool = False,
        timeout: float | None = None,
        progress: Progress | None = None,
    ) -> Reasoning:
        """Run the reasoner, keep the inferences, and switch `reasoning` from off to on-query.

        If `ignore_unsupported` leaves an axiom out, `unsupported` is switched to ignore as well.
        With `keys=False`, or within a transaction, it only reports: the store stays as it is.
        """
        if keys and self._pending() is None:
            return self._database.reason(Monitor(timeout, progress), ignore_unsupported)
        return super().reason(
            keys=keys, ignore_unsupported=ignore_unsupported, timeout=timeout, progress=progress
        )

    @letting_go
    def rebuild(self, *, timeout: float | None = None, progress: Progress | None = None) -> Outcome:
        """Derive the key index and the inferences afresh, as is needed after another program has written."""
        return self._database.rebuild(Monitor(timeout, progress))

    @letting_go
    def backup(
        self, target: StrPath, *, timeout: float | None = None, progress: Progress | None = None
    ) -> None:
        """Make the new folder `target` a store that equals this one at its last commit, or make nothing."""
        from owlk_store.store.backing_up import back_up

        back_up(self._database, os.fspath(target), Monitor(timeout, progress))

    def close(self) -> None:
        """Release the folder. An open transaction is rolled back, with a warning if it has changes."""
        with self._database.lock:
            lost = any(transaction.changed for transaction in self._begun)
            self._database.close()
            for transaction in self._begun:
                transaction.rollback()
        if lost:
            warn(["the store was closed with a transaction open, whose changes are lost"])

    def __enter__(self) -> "Store":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return "Store()" if self.path is None else f"Store({self.path!r})"

    def _pending(self) -> Pending | None:
        transaction = self._bound.get(threading.get_ident()) if self._bound else None
        return None if transaction is None else transaction._pending()

    def _fill(
        self,
        paths: list[StrPath],
        format: str | RdfFormat | None,
        base: str | None,
        encoding: str | None,
        monitor: Monitor,
    ) -> Outcome | None:
        if self.path is not None or self._pending() is not None:
            return None
        from owlk_store.formats.pouring import pour, worth_pouring

        if not worth_pouring(paths):
            return None
        from owlk_store.store.filling import fill, may_fill

        poured = pour(paths, format, base, encoding, monitor) if may_fill(self._database) else None
        if poured is None:
            return None
        self._writer.acquire()
        try:
            return fill(self._database, *poured, monitor)
        finally:
            self._writer.release()

    def _write(self, work: Callable[[Pending], object], monitor: Monitor) -> Outcome:
        if self._bound and (transaction := self._bound.get(threading.get_ident())):
            return transaction._write(work, monitor)
        self._writer.acquire()
        try:
            pending = Pending(self._database)
            work(pending)
            return pending.commit(monitor)
        finally:
            self._writer.release()
