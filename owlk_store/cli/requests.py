"""A SPARQL query or update, as the command line gives it."""

import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from owlk_store.cli import terminal
from owlk_store.errors import InputError, LimitError
from owlk_store.formats import decode_text, read_text
from owlk_store.formats.decoding import unify_line_ends
from owlk_store.formats.document import Source
from owlk_store.formats.files import file_uri
from owlk_store.formats.iris import lenient_advice, mend_text, mending_warnings
from owlk_store.formats.syntaxes import refuse_impostor
from owlk_store.monitor import Monitor


class Request(NamedTuple):
    text: str
    path: str | None = None

    def base(self, given: str | None) -> str | None:
        """The base of relative IRIs: the one given, else the URI of the file."""
        return given or (file_uri(self.path) if self.path else None)

    def mended(self) -> "Request":
        """The request with its invalid IRIs percent-encoded, of which it warns."""
        text, mended = mend_text(self.text)
        for warning in mending_warnings(self._as_source(), mended):
            terminal.warn(warning)
        return Request(text, self.path)

    def _as_source(self) -> Source:
        return Source(self.path or "the request", self.text.encode(), None, False, Monitor())

    @contextmanager
    def named_in_errors(self) -> Iterator[None]:
        """Put the name of the file before an error that gives a place in the request."""
        try:
            yield
        except LimitError as error:
            raise LimitError(re.sub("^the request", lambda _: self._as_source().name, str(error))) from None
        except InputError as error:
            if not isinstance(error, SyntaxError):
                raise
            refuse_impostor(self._as_source())
            place = f"{self.path}: " if self.path else ""
            raise InputError(f"{place}{error}{lenient_advice(self.text)}") from None


def from_file(path: str, encoding: str | None) -> Request:
    if path == "-":
        return Request(decode_text(sys.stdin.buffer.read(), "standard input", encoding=encoding))
    return Request(read_text(path, encoding=encoding), path)


def from_argument(argument: str, encoding: str | None) -> Request:
    """The text itself, a file, or `-` for standard input."""
    is_file = os.path.exists(argument) and not os.path.isdir(argument)  # or a pipe
    if argument == "-" or is_file or re.fullmatch(r"(?i)[^{<\n]*\.(rq|ru|sparql)", argument):
        return from_file(argument, encoding)
    try:
        argument.encode()
    except UnicodeEncodeError:  # Python could not decode the argument, and has kept its bytes
        return Request(decode_text(os.fsencode(argument), "the argument", encoding=encoding))
    return Request(unify_line_ends(argument.removeprefix("\ufeff").encode()).decode())
