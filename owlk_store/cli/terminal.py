"""Standard error: messages, warnings, and a progress bar for long work on a terminal."""

import re
import sys
from time import monotonic
from typing import Any

from owlk_store.monitor import Progress

#: Work that is over sooner than this shows no bar.
BAR_DELAY_SECONDS = 0.5


class _Bar:
    def __init__(self) -> None:
        self._due = monotonic() + BAR_DELAY_SECONDS
        self._stage = ""
        self._shown: Any = None

    def __call__(self, stage: str, done: int, total: int | None) -> None:
        if monotonic() < self._due:
            return
        if self._shown is None or stage != self._stage:
            from tqdm import tqdm

            self.clear()
            self._stage = stage
            large = total is None or total >= 10_000
            self._shown = tqdm(
                desc=printable(stage), total=total, initial=done, unit="", unit_scale=large, leave=False
            )
        self._shown.total = total
        self._shown.update(done - self._shown.n)

    def clear(self) -> None:
        if self._shown is not None:
            self._shown.close()
            self._shown = None


_bar = _Bar()
_warned: set[str] = set()


def progress() -> Progress | None:
    """What to pass as `progress`: a bar if somebody is watching."""
    return _bar if sys.stderr.isatty() else None


def clear_progress() -> None:
    _bar.clear()


def tell(message: str) -> None:
    clear_progress()
    print(printable(message), file=sys.stderr, flush=True)


def warn(message: str) -> None:
    """Print a warning, unless it has been printed already."""
    if message not in _warned:
        _warned.add(message)
        tell(f"warning: {message}")


def show(text: str) -> None:
    """Print a result that is meant for people."""
    clear_progress()
    print(printable(text))


def printable(text: str) -> str:
    """Text from a file must not reach a terminal as control codes."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", lambda found: f"\\u{ord(found[0]):04X}", text)


def count(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def show_log() -> None:
    """From now on, tell what the store logs."""
    import logging

    class Handler(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            tell(record.getMessage())

    logger = logging.getLogger("owlk_store")
    logger.setLevel(logging.INFO)
    logger.addHandler(Handler())
