"""A SPARQL query or update, as the command line gives it."""

import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from owlk_store.errors import InputError
from owlk_store.formats import decode_text, read_text
from owlk_store.formats.files import file_uri


class Request(NamedTuple):
    text: str
    path: str | None = None

    def base(self, given: str | None) -> str | None:
        """The base of relative IRIs: the one given, else the URI of the file."""
        return given or (file_uri(self.path) if self.path else None)

    @contextmanager
    def named_in_errors(self) -> Iterator[None]:
        """Put the name of the file before an error that gives a place in the request."""
        try:
            yield
        except InputError as error:
            if self.path and isinstance(error, SyntaxError):
                raise InputError(f"{self.path}: {error}") from None
            raise


def from_file(path: str, encoding: str | None) -> Request:
    if path == "-":
        return Request(decode_text(sys.stdin.buffer.read(), "standard input", encoding=encoding))
    return Request(read_text(path, encoding=encoding), path)


def from_argument(argument: str, encoding: str | None) -> Request:
    """The text itself, a file, or `-` for standard input."""
    if argument == "-" or os.path.isfile(argument) or re.fullmatch(r"(?i)[^{<\n]*\.(rq|ru|sparql)", argument):
        return from_file(argument, encoding)
    try:
        argument.encode()
    except UnicodeEncodeError:  # Python could not decode the argument, and has kept its bytes
        return Request(decode_text(os.fsencode(argument), "the argument", encoding=encoding))
    return Request(argument)
