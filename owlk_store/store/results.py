"""Results and exceptions that do not keep the folder locked once the store is closed.

Oxigraph has no `close`. It keeps a folder locked for as long as its store or any result is alive, even one
that has been read to its end. So a store on disk hands out stand-ins, and empties them when it closes.
"""

import threading
import weakref
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property, wraps
from itertools import islice
from typing import Any, Final, ParamSpec, TypeAlias, TypeVar, cast

from pyoxigraph import Quad, QueryBoolean, QuerySolutions, QueryTriples, Variable

from owlk_store.errors import OwlkError
from owlk_store.store.folder import StoreError, raise_if_fault

Result: TypeAlias = QuerySolutions | QueryTriples | QueryBoolean
Lendable = TypeVar("Lendable", bound=Result | Iterator[Quad])
_Arguments = ParamSpec("_Arguments")
_Value = TypeVar("_Value")

#: How many of its unread rows a result still gives once the store is closed.
KEPT_ROWS: Final = 10_000


def letting_go(method: Callable[_Arguments, _Value]) -> Callable[_Arguments, _Value]:
    """Drop the local variables from the traceback of an expected error, which a caller may well keep.

    A fault that RocksDB meets becomes a `StoreError`.
    """

    @wraps(method)
    def wrapper(*arguments: _Arguments.args, **options: _Arguments.kwargs) -> _Value:
        try:
            try:
                return method(*arguments, **options)
            except (OSError, RuntimeError) as fault:
                raise_if_fault(fault)
                raise
        except (OwlkError, KeyboardInterrupt) as raised:
            error: BaseException | None = raised
            while error is not None:
                traceback = error.__traceback__
                while traceback is not None:
                    if traceback.tb_frame.f_globals.get("__name__", "").startswith("owlk_store."):
                        with suppress(RuntimeError):  # This frame is still running.
                            traceback.tb_frame.clear()
                    traceback = traceback.tb_next
                error = error.__context__
            raise

    return wrapper


class _Lent:
    """Stands in for a `QuerySolutions`, a `QueryTriples` or an iterator, and passes `isinstance` as that."""

    def __init__(self, result: object) -> None:
        self._kind = type(result)
        self._rows: Any = result
        self._thread = threading.get_ident()

    @cached_property
    def variables(self) -> list[Variable]:
        variables: list[Variable] = self._rows.variables
        return variables

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        return self._kind

    def __iter__(self) -> Iterator[Any]:
        return _watched(self._rows)

    def __next__(self) -> Any:
        try:
            return next(self._rows)
        except (OSError, RuntimeError) as error:
            raise_if_fault(error)
            raise

    def __repr__(self) -> str:
        return f"<{self._kind.__module__}.{self._kind.__name__} object at {id(self):#x}>"

    @letting_go
    def serialize(self, *arguments: Any, **options: Any) -> Any:
        if not hasattr(self._rows, "serialize"):
            raise StoreError("the store is closed: serialise a result before closing its store")
        return self._rows.serialize(*arguments, **options)

    def detach(self) -> None:
        # Oxigraph lets only the thread that made a result touch it.
        if self._thread == threading.get_ident():
            if self._kind is QuerySolutions:
                self.variables = self._rows.variables
            try:
                self._rows = _kept(list(islice(self._rows, KEPT_ROWS + 1)))
            except (OSError, RuntimeError):
                self._rows = _kept(None)


def _watched(rows: Any) -> Iterator[Any]:
    try:
        for row in rows:  # noqa: UP028 - `yield from` would close the rows when a loop breaks off
            yield row
    except (OSError, RuntimeError) as error:
        del rows  # A traceback that is kept would keep the folder locked.
        raise_if_fault(error)
        raise


def _kept(rows: list[Any] | None) -> Iterator[Any]:
    yield from rows or ()
    if rows is None or len(rows) > KEPT_ROWS:
        raise StoreError("the store is closed: read a long result before closing its store")


class Loans:
    """The results of one store that are still alive."""

    def __init__(self) -> None:
        # Not a WeakSet, whose upkeep in Python would show in the time of a small query.
        self._lent: set[weakref.ref[_Lent]] = set()

    def lend(self, result: Lendable) -> Lendable:
        """A result that `recall` can cut loose."""
        if isinstance(result, QueryBoolean):
            return result
        lent = _Lent(result)
        self._lent.add(weakref.ref(lent, self._lent.discard))
        return cast(Lendable, lent)

    def recall(self) -> None:
        """Cut every result loose from the folder."""
        while self._lent:
            with suppress(KeyError):  # Another thread has just dropped the last one.
                if (lent := self._lent.pop()()) is not None:
                    lent.detach()
