"""Warnings for the user, attributed to the user's own call, and notes for the log."""

import sys
import warnings
from collections.abc import Iterable
from types import FrameType

from owlk_store.errors import OwlkWarning


def warn(messages: Iterable[str]) -> None:
    """Issue each message as an `OwlkWarning`."""
    for message in messages:
        level = 1
        frame: FrameType | None = sys._getframe()
        while frame is not None and frame.f_globals.get("__name__", "").startswith("owlk_store."):
            frame, level = frame.f_back, level + 1
        warnings.warn(message, OwlkWarning, stacklevel=level)


def tell(message: str) -> None:
    """Log how some work was done. Nobody can be listening until `logging`, which loads slowly, is loaded."""
    if logging := sys.modules.get("logging"):
        logging.getLogger("owlk_store").info("%s", message)
