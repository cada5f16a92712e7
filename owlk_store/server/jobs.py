"""Blocking work, each piece on a thread of its own that nothing has to wait for."""

import asyncio
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from time import monotonic
from typing import Generic, TypeVar

Value = TypeVar("Value")

_local = threading.local()


class Job(Generic[Value]):
    """Starts `work` at once. A pool would not do: a thread that is deep in Oxigraph may never come back."""

    def __init__(self, work: Callable[[], Value]) -> None:
        self._loop = asyncio.get_running_loop()
        self.done: asyncio.Future[Value] = self._loop.create_future()
        # Nobody reads the error of an abandoned job, which asyncio would report.
        self.done.add_done_callback(lambda done: done.cancelled() or done.exception())
        self.abandoned_at: float | None = None
        threading.Thread(target=self._run, args=(work,), name="owlk-job", daemon=True).start()

    def abandon(self) -> None:
        """Note that nobody waits for it any more."""
        self.abandoned_at = monotonic()

    def _run(self, work: Callable[[], Value]) -> None:
        _local.notices = []
        try:
            value = work()
        except BaseException as error:
            _let_go(error)
            failure = error if isinstance(error, Exception) else RuntimeError(str(error))  # a Rust panic
            for notice in notices():
                failure.add_note(f"warning: {notice}")
            with suppress(RuntimeError):  # The loop has ended.
                self._loop.call_soon_threadsafe(self.done.set_exception, failure)
        else:
            with suppress(RuntimeError):
                self._loop.call_soon_threadsafe(self.done.set_result, value)


def with_notices(error: Exception) -> str:
    """The message of a job's error, after the warnings that came before it. They may hold its cause."""
    return "\n".join([*getattr(error, "__notes__", ()), str(error)])


def notices() -> list[str]:
    """The warnings that this thread's job has met so far."""
    found: list[str] = getattr(_local, "notices", [])
    return found


def _let_go(error: BaseException | None) -> None:
    """Oxigraph's results must be dropped by the thread that made them, so no traceback may carry one off."""
    while error is not None:
        traceback.clear_frames(error.__traceback__)
        error = error.__context__
