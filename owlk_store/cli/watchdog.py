"""Ending the process when Ctrl-C or the time limit goes unnoticed.

Python code stops by itself, and tidies up. A call into Oxigraph cannot be stopped, and one query can
keep it for hours. Every write is one transaction, so ending the process never leaves part of one.
"""

import _thread
import os
import signal
import sys
import time

from owlk_store.cli import status, terminal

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
        _end_after(GRACE_SECONDS, "interrupted", status.INTERRUPTED)

    _thread.start_new_thread(wait, ())


def watch_time(seconds: float) -> None:
    message = f"undecided: no answer within the time limit of {seconds:g} s"
    _thread.start_new_thread(_end_after, (seconds + GRACE_SECONDS, message, status.UNDECIDED))


def _end_after(seconds: float, message: str, code: int) -> None:
    time.sleep(seconds)
    try:
        terminal.tell(message)
    finally:
        os._exit(code)
