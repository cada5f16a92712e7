"""What goes into a parser, and what comes out."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Final, NamedTuple

from pyoxigraph import Quad

from owlk_store.errors import InputError, LimitError
from owlk_store.monitor import Monitor

_EXAMPLES: Final = 3


class LeftOut(NamedTuple):
    """Something that a reader or a writer could not carry over."""

    what: str
    reason: str

    def __str__(self) -> str:
        return f"left out {self.what}: {self.reason}"


def summary(left_out: Iterable[LeftOut]) -> list[str]:
    """A line for each thing, or one for them all where many share a reason."""
    by_reason: dict[str, list[str]] = {}
    for what, reason in left_out:
        by_reason.setdefault(reason, []).append(what)
    lines: list[str] = []
    for reason, things in by_reason.items():
        if len(things) > _EXAMPLES:
            more = f" and {len(things) - _EXAMPLES:,} more (`owlk convert` lists them all)"
            things = [", ".join(things[:_EXAMPLES]) + more]
        lines += [str(LeftOut(what, reason)) for what in things]
    return lines


class TextFault(Exception):
    """What a parser raises before the line is known. With `limit`, the text is past a stated limit."""

    def __init__(self, message: str, *, limit: bool = False) -> None:
        super().__init__(message)
        self.limit = limit

    def placed(self, name: str, line: int | None, column: int | None = None) -> InputError | LimitError:
        return (limit_at if self.limit else error_at)(name, str(self), line, column)


class Source:
    """One text to parse. `content` is valid UTF-8 with no byte-order mark, however it was saved."""

    def __init__(self, name: str, content: bytes, base: str | None, lenient: bool, monitor: Monitor) -> None:
        self.name = name
        self.content = content
        self.base = base
        self.lenient = lenient
        self.monitor = monitor

    def error(self, message: str, line: int | None, column: int | None = None) -> InputError:
        return error_at(self.name, message, line, column)

    def past_limit(self, message: str, line: int | None, column: int | None = None) -> LimitError:
        return limit_at(self.name, message, line, column)

    def line_at(self, offset: int) -> int:
        return self.content.count(b"\n", 0, offset) + 1

    def line_of(self, text: str) -> int | None:
        """The first line on which a name or a string ends in `text`."""
        found = re.search(re.escape(text.encode()) + rb"""["'>\s]""", self.content)
        return None if found is None else self.line_at(found.start())


class Document:
    """The quads of one or more files, the prefixes that they declare, and what a user should be told."""

    def __init__(self, quads: list[Quad] | None = None, prefixes: dict[str, str] | None = None) -> None:
        self.quads = [] if quads is None else quads
        self.prefixes = {} if prefixes is None else prefixes
        self.warnings: list[str] = []
        #: What a parser could not carry over. Once a file is read, `warnings` has a summary of it.
        self.left_out: list[LeftOut] = []
        #: The warnings that are that summary.
        self.summaries: set[str] = set()

    @property
    def waits(self) -> bool:
        """Whether only its imports can tell what the text means, and `settle` has yet to be given them."""
        return False

    @property
    def certain(self) -> list[Quad]:
        """The quads that need no import. They include the header and the declarations."""
        return self.quads

    def settle(self, imported: Iterable[Quad]) -> None:
        """Complete a document that waits, given the quads of its imports."""

    def summarise(self, name: str) -> None:
        """Warn of what was left out of the file `name`."""
        lines = [f"{name}: {line}" for line in summary(self.left_out)]
        self.warnings += lines
        self.summaries.update(lines)

    def absorb(self, other: "Document") -> None:
        """Add another document. A prefix keeps the meaning that it was given first."""
        self.quads += other.quads
        self.prefixes = other.prefixes | self.prefixes
        self.warnings += other.warnings
        self.left_out += other.left_out
        self.summaries |= other.summaries


class WaitingDocument(Document):
    """It cannot pass for whole: asked for its quads too early, it does without its imports or raises."""

    def __init__(self, opening: Document, complete: Callable[[Iterable[Quad]], Document]) -> None:
        super().__init__(opening.quads, opening.prefixes)
        self.warnings = opening.warnings
        self._complete: Callable[[Iterable[Quad]], Document] | None = complete

    @property
    def waits(self) -> bool:
        return self._complete is not None

    @property
    def certain(self) -> list[Quad]:
        return self._quads

    @property
    def quads(self) -> list[Quad]:
        self.settle(())
        return self._quads

    @quads.setter
    def quads(self, quads: list[Quad]) -> None:
        self._quads = quads

    def settle(self, imported: Iterable[Quad]) -> None:
        if self._complete is not None:
            whole = self._complete(imported)
            self._quads, self._complete = whole.quads, None
            self.warnings += [warning for warning in whole.warnings if warning not in self.warnings]


def error_at(name: str, message: str, line: int | None, column: int | None = None) -> InputError:
    """An error that starts with its place."""
    place = name if line is None else f"{name}, line {line}"
    return InputError(f"{place}: {message}" if column is None else f"{place}, column {column}: {message}")


@contextmanager
def data_named(name: str) -> Iterator[None]:
    """Have errors call the text that was handed over by `name`, in place of `<data>`."""
    try:
        yield
    except (InputError, LimitError) as error:
        kind = LimitError if isinstance(error, LimitError) else InputError
        raise kind(str(error).replace("<data>", name, 1)) from None


def limit_at(name: str, message: str, line: int | None, column: int | None = None) -> LimitError:
    return LimitError(str(error_at(name, message, line, column)))
