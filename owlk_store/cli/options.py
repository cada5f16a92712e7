"""The arguments that several commands share."""

import os
import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace, _ActionsContainer
from typing import Any

from owlk_store.errors import InputError

_ENCODING = "the encoding of files that are not UTF-8, such as cp1252"


def add_store(parser: ArgumentParser) -> None:
    parser.add_argument("store", metavar="STORE", help="the folder of the store")


def add_sources(parser: ArgumentParser) -> None:
    parser.add_argument(
        "sources",
        metavar="SOURCE",
        nargs="+",
        help="a store, or files to read into memory with the guard off",
    )
    add_reading(parser)


def add_reading(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("reading files")
    group.add_argument("--base", metavar="IRI", help="the base of relative IRIs (default: each file's URI)")
    group.add_argument(
        "--import",
        dest="imports",
        metavar="IRI=FILE",
        type=_import,
        action="append",
        default=[],
        help="the file for an owl:imports that is not beside the importing one; may be repeated",
    )
    add_mending(group)


def add_mending(parser: _ActionsContainer) -> None:
    parser.add_argument("--encoding", metavar="NAME", help=_ENCODING)
    parser.add_argument("--lenient", action="store_true", help="mend invalid IRIs, such as those with spaces")


def add_view(parser: ArgumentParser) -> None:
    parser.add_argument("--asserted", action="store_true", help="leave the inferences out")
    parser.add_argument("--union", action="store_true", help="add the named graphs to the default graph")


def reading(arguments: Namespace) -> dict[str, Any]:
    """What `add_reading` took, as keywords for `Store.load` and `formats.read`."""
    return {
        "base": arguments.base,
        "imports": dict(arguments.imports),
        "encoding": arguments.encoding,
        "lenient": arguments.lenient,
    }


def add_ignore_unsupported(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--ignore-unsupported",
        action="store_true",
        help="reason without the axioms that are outside OWL 2 DL; the result may be incomplete",
    )


def reasoning(arguments: Namespace) -> dict[str, Any]:
    """`--no-keys` and `--ignore-unsupported`, as keywords."""
    return {"keys": not arguments.no_keys, "ignore_unsupported": arguments.ignore_unsupported}


def add_closed(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--closed",
        metavar="SWITCHES",
        action="append",
        default=[],
        help="read axioms as closed-world constraints: some of domain, range, cardinality, subclass, "
        "specific-type and redundant-type, with commas between",
    )


def add_format(parser: ArgumentParser, *formats: str) -> None:
    """The first format is the default."""
    parser.add_argument(
        "--format", choices=formats, default=formats[0], type=str.lower, help=f"(default: {formats[0]})"
    )


def add_timeout(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--timeout", metavar="S", type=_seconds, help="give up after S seconds, with status 3"
    )


def token(file: str | None, given: str | None = None) -> str | None:
    """The server's token: that in the file, else the one given, else that of the environment."""
    if file is not None:
        from owlk_store.formats import read_text

        given = read_text(file).strip()
    found = os.environ.get("OWLK_TOKEN") if given is None else given
    if found is not None and not re.fullmatch(r"[!-~]+", found):
        raise InputError("the token must be one word of printable ASCII, and not empty")
    return found


def _import(text: str) -> tuple[str, str]:
    iri, _, path = text.rpartition("=")
    if not iri or not path:
        raise ArgumentTypeError(f"{text!r} is not of the form IRI=FILE")
    return iri.removeprefix("<").removesuffix(">"), path


def _seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = 0
    if not 0 < seconds < 1e9:
        raise ArgumentTypeError(f"{text!r} is not a positive number of seconds")
    return seconds
