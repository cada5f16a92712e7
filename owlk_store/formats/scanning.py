"""What the readers of textual syntaxes share: tokens, and faults at an offset in the text."""

import re
from collections.abc import Mapping

from owlk_store.errors import InputError, LimitError
from owlk_store.formats.document import TextFault


class Fault(TextFault):
    """Something is wrong at an offset in the text. The parser fills that in where it is not known."""

    def __init__(self, message: str, offset: int = -1, *, limit: bool = False) -> None:
        super().__init__(message, limit=limit)
        self.offset = offset

    def at(self, offset: int) -> "Fault":
        return self if self.offset >= 0 else Fault(str(self), offset, limit=self.limit)

    def placed_in(self, name: str, text: str) -> InputError | LimitError:
        return self.placed(name, *place(text, self.offset))


def place(text: str, offset: int) -> tuple[int, int]:
    """The line and the column."""
    lines = re.split(r"\r\n?|\n", text[:offset])
    return len(lines), len(lines[-1]) + 1


def skip(gap: re.Pattern[str], text: str, offset: int) -> int:
    """The offset after the white space and comments that `gap` matches."""
    found = gap.match(text, offset)
    return found.end() if found else offset


def token_pattern(gap: str, terminals: Mapping[str, str]) -> re.Pattern[str]:
    """Matches the next token, in the group named after its terminal, or one character as `other`."""
    choices = "".join(f"(?P<{name}>{pattern})|" for name, pattern in terminals.items())
    return re.compile(f"{gap}(?:{choices}(?P<other>.))")
