"""Ending the process when Ctrl-C or the time limit goes unnoticed.

Python code stops by itself, and tidies up. A call into Oxigraph cannot be stopped, and one query can
keep it for hours. Every write is one transaction, so ending the process never leaves part of one.
"""

import _thread
import os
import signal
import sys
import time
from typing import Any

from owlk_store.cli import status, terminal
from owlk_store.errors import TimeLimitError

#: How long the main thread has to stop by itself.
GRACE_SECONDS = 1.0


def watch_interrupts() -> None:
    if sys.platform == "win32":  # which can be woken only through a socket
        return
    reading, writing = os.pipe()
    os.set_blocking(writing, False)
    signal.set_wakeup_fd(writing, warn_on_full_buffer=False)

    def wait() -> None:
        while os.read(reading, 1)[0] != signal.SIGINT:
            pass
        time.sleep(GRACE_SECONDS)
        _end("interrupted", status.INTERRUPTED)

    _thread.start_new_thread(wait, ())


class Deadline:
    """One time limit for all the steps of a command, as a context manager.

    Past a `hard` one the process is ended, whatever it is doing. A command that writes what the user
    gave it has a soft one, so that its status always tells whether the write was made. `late` is the message
    and the status to end with, for work that comes after the answer.
    """

    def __init__(
        self, seconds: float | None, *, hard: bool = True, late: tuple[str, int] | None = None
    ) -> None:
        self._late = late
        self._seconds = seconds
        self._hard = hard
        self._start = time.monotonic()
        self._running = _thread.allocate_lock()

    def __enter__(self) -> "Deadline":
        self._running.acquire()
        if self._seconds is not None and self._hard:
            _thread.start_new_thread(self._watch, (self._seconds + GRACE_SECONDS,))
        return self

    def __exit__(self, _: object, error: BaseException | None, __: object) -> None:
        self._running.release()
        if isinstance(error, TimeLimitError) and self._seconds is not None:
            raise self._error() from None  # a step knows only the time that was left for it

    def spent(self) -> float:
        """The seconds since the start."""
        return time.monotonic() - self._start

    def step(self) -> dict[str, Any]:
        """The `timeout` and `progress` keywords for the next step."""
        left = None if self._seconds is None else self._seconds - self.spent()
        if left is not None and left <= 0:
            raise self._error()
        return {"timeout": left, "progress": terminal.progress()}

    def _error(self) -> TimeLimitError:
        return TimeLimitError(f"no answer within the time limit of {self._seconds:g} s")

    def _watch(self, seconds: float) -> None:
        if not self._running.acquire(timeout=seconds):
            _end(*self._late or (f"undecided: {self._error()}", status.UNDECIDED))


def _end(message: str, code: int) -> None:
    try:
        terminal.tell(message)
    finally:
        os._exit(code)
