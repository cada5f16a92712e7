"""Standard output when it is a terminal, which would obey the control codes in the data."""

import io
import re
import sys
from typing import Any, Final

#: In UTF-8: all of C0, DEL and C1 but a tab and the end of a line.
_CONTROL: Final = re.compile(rb"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f]|\r(?!\n)|\xc2[\x80-\x9f]")


class _Screen(io.FileIO):
    """Writes each control code as \\uXXXX, which is also how Turtle, SPARQL and JSON spell it."""

    _held = b""

    def write(self, data: Any) -> int:
        text = self._held + bytes(data)
        # What these two bytes are depends on the next.
        end = len(text) - text.endswith((b"\r", b"\xc2"))
        shown, self._held = _CONTROL.sub(lambda code: b"\\u%04X" % code[0][-1], text[:end]), text[end:]
        while shown:
            shown = shown[super().write(shown) :]
        return len(data)


def shield() -> None:
    """Put the escaping under both `sys.stdout` and its buffer, so that no format can get round it."""
    plain = sys.stdout
    plain.flush()
    buffer = io.BufferedWriter(_Screen(plain.fileno(), "w", closefd=False))
    sys.stdout = io.TextIOWrapper(buffer, plain.encoding, plain.errors, line_buffering=True)
