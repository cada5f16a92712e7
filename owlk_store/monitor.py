"""The time limit and the progress of one piece of long work."""

from collections.abc import Callable
from time import monotonic

from owlk_store.errors import TimeLimitError

#: Called with the name of a stage, the units done, and the units in all (None if unknown).
Progress = Callable[[str, int, int | None], None]


class Monitor:
    """Long loops call `check` or `report` often.

    This module stays interpreted: compiled loops do not see signals, so the call into it is also
    what lets Ctrl-C through.
    """

    def __init__(self, timeout: float | None = None, progress: Progress | None = None) -> None:
        self._timeout = timeout
        self._deadline = None if timeout is None else monotonic() + timeout
        self._progress = progress

    def check(self) -> None:
        """Raise `TimeLimitError` once the time is up."""
        if self._deadline is not None and monotonic() >= self._deadline:
            raise TimeLimitError(f"no answer within the time limit of {self._timeout:g} s")

    def remaining(self) -> float | None:
        """The seconds that are left, if there is a limit."""
        return None if self._deadline is None else self._deadline - monotonic()

    def limited(self, seconds: float) -> "Monitor":
        """A monitor for one step, with a limit of its own."""
        return Monitor(seconds, self._progress)

    def report(self, stage: str, done: int, total: int | None = None) -> None:
        """Tell how far a stage has come, and check the time."""
        self.check()
        if self._progress is not None:
            self._progress(stage, done, total)
