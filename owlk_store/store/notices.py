"""Warnings for the user, attributed to the user's own call."""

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
