"""A store with the transaction that rdflib's calls belong to."""

from collections.abc import Callable

from pyoxigraph import Quad

from owlk_store.store import Outcome, Store, Transaction
from owlk_store.store.door import Door
from owlk_store.store.graphs import require_writable
from owlk_store.store.notices import warn


class Session:
    """The first write begins a transaction. Added quads wait in a list until something needs them."""

    def __init__(self, store: Store) -> None:
        self.store = store
        self._transaction: Transaction | None = None
        self._added: list[Quad] = []

    @property
    def changed(self) -> bool:
        """Whether there is anything to commit."""
        door = self.reader()
        return isinstance(door, Transaction) and door.changed

    def reader(self) -> Door:
        """Where to read, so as to see what has been written."""
        if self._transaction is None:
            return self.store
        if self._added:
            added, self._added = self._added, []
            self._transaction.add(added)
        return self._transaction

    def add(self, quads: list[Quad], autocommit: bool) -> None:
        if autocommit:
            self.write(lambda door: door.add(quads), autocommit)
            return
        for quad in quads:
            require_writable(quad.graph_name)
        self._begin()
        self._added += quads

    def write(self, work: Callable[[Door], object], autocommit: bool) -> None:
        if autocommit:
            self.commit()  # What was written before autocommit was switched on is not to be lost.
            with self.store.begin() as transaction:
                work(transaction)
        else:
            self._begin()
            work(self.reader())

    def _begin(self) -> None:
        if self._transaction is None:
            self._transaction = self.store.begin()

    def commit(self) -> Outcome:
        """A refused transaction stays open."""
        door = self.reader()
        outcome = door.commit() if isinstance(door, Transaction) else Outcome()
        self._transaction = None
        return outcome

    def rollback(self) -> None:
        transaction, self._transaction, self._added = self._transaction, None, []
        if transaction is not None:
            transaction.rollback()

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
