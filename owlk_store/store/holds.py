"""Readers that keep commits off for a while. A hold runs out, so that no query can stop all writes."""

import threading
from time import monotonic


class Holds:
    """`take` and `wait` are called under the database's lock, and `release` without it."""

    def __init__(self) -> None:
        self._ends: dict[threading.Event, float] = {}

    def take(self, seconds: float) -> threading.Event:
        """Keep commits off for `seconds` at most."""
        hold = threading.Event()
        self._ends[hold] = monotonic() + seconds
        return hold

    def release(self, hold: threading.Event) -> None:
        """Let commits go on."""
        hold.set()
        self._ends.pop(hold, None)

    def wait(self) -> None:
        """Return once every hold is released or has run out."""
        for hold, end in self._ends.copy().items():
            hold.wait(end - monotonic())
