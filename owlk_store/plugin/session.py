"""A store with the transaction that rdflib's calls belong to."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from pyoxigraph import Quad

from owlk_store.store import Outcome, Store, StoreError, Transaction
from owlk_store.store.door import Door
from owlk_store.store.graphs import require_writable
from owlk_store.store.notices import warn


class Session:
    """The first write begins a transaction. Added quads wait in a list until something needs them.

    Threads share that transaction, as they would a database connection, except within `block`.
    """

    def __init__(self, store: Store) -> None:
        self.store = store
        self._transaction: Transaction | None = None
        self._added: list[Quad] = []
        #: Held for each use of the transaction, and throughout a block.
        self._turn = threading.RLock()
        self._in_block: threading.Thread | None = None
        #: The threads that have written in the transaction, and those whose writes another has rolled back.
        self._writers: set[threading.Thread] = set()
        self._undone: set[threading.Thread] = set()

    @property
    def changed(self) -> bool:
        """Whether there is anything to commit."""
        with self._turn:
            return self._transaction is not None and self._flushed().changed

    @contextmanager
    def reading(self) -> Iterator[Door]:
        """Where to read, so as to see what has been written, unless that is in another thread's block."""
        if self._transaction is not None and self._in_block in (None, threading.current_thread()):
            with self._turn:
                if self._transaction is not None:
                    yield self._flushed()
                    return
        yield self.store

    @contextmanager
    def block(self) -> Iterator[None]:
        """Commit at the end, or roll back. Meanwhile autocommit is off, and other threads' writes wait."""
        with self._turn:
            outer, self._in_block = self._in_block, threading.current_thread()
            try:
                yield
                self.commit()
            finally:
                self.rollback()
                self._in_block = outer

    def add(self, quads: list[Quad], autocommit: bool) -> None:
        with self._turn:
            if autocommit and self._in_block is None:
                self.write(lambda door: door.add(quads), autocommit)
                return
            for quad in quads:
                require_writable(quad.graph_name)
            self._begin()
            self._added += quads

    def write(self, work: Callable[[Door], object], autocommit: bool) -> None:
        with self._turn:
            if autocommit and self._in_block is None:
                self.commit()  # What was written before autocommit was switched on is not to be lost.
                with self.store.begin() as transaction:
                    work(transaction)
            else:
                self._begin()
                work(self._flushed())

    def _begin(self) -> None:
        if self._transaction is None:
            self._transaction = self.store.begin()
        self._writers.add(threading.current_thread())

    def _flushed(self) -> Transaction:
        assert self._transaction is not None
        if self._added:
            added, self._added = self._added, []
            self._transaction.add(added)
        return self._transaction

    def commit(self) -> Outcome:
        """A refused transaction stays open."""
        with self._turn:
            if threading.current_thread() in self._undone:
                raise StoreError(
                    "another thread has rolled back this thread's changes. Call rollback(), and write again "
                    "within `with graph.store.transaction():`, which keeps threads apart."
                )
            outcome = Outcome() if self._transaction is None else self._flushed().commit()
            self._transaction = None
            self._writers.clear()
            return outcome

    def rollback(self) -> None:
        with self._turn:
            transaction, self._transaction, self._added = self._transaction, None, []
            if transaction is not None:
                transaction.rollback()
            others = (self._undone | self._writers) - {threading.current_thread()}
            self._undone, self._writers = {thread for thread in others if thread.is_alive()}, set()

    def close(self) -> None:
        """Release the store, and say so if that loses work."""
        lost = not self.store.closed and self.changed
        self.rollback()
        self.store.close()
        if lost:
            warn(
                [
                    "the graph was closed with uncommitted changes, which are lost. "
                    "Call commit() first, or close(commit_pending_transaction=True)."
                ]
            )
