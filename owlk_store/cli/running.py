"""Running one command: its arguments, its warnings, and each way in which it can end."""

import errno
import gc
import io
import os
import sys
import warnings
from argparse import ArgumentParser, RawDescriptionHelpFormatter
from functools import partial
from importlib import import_module
from typing import NoReturn

from owlk_store.cli import screen, status, terminal, watchdog
from owlk_store.errors import (
    InconsistentError,
    InputError,
    LimitError,
    OwlkError,
    OwlkWarning,
    UndecidedError,
    UnsupportedError,
)

#: The commands that reason only as the store's settings say.
_BY_SETTING = ("load", "update", "config")


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}\n`{self.prog} --help` shows the arguments, with an example.")


def run_command(name: str, words: list[str]) -> int:
    _prepare_process(name)
    try:
        try:
            return _parse_and_run(name, words)
        finally:
            terminal.clear_progress()
            sys.stdout.flush()
            gc.freeze()  # spares the collection at exit
    except BrokenPipeError:
        return reader_left()
    except KeyboardInterrupt:
        terminal.tell("interrupted")
        return status.INTERRUPTED
    except Exception as error:
        if os.environ.get("OWLK_DEBUG"):
            raise
        code, message = _explain(error)
        if isinstance(error, UnsupportedError):
            way = "`owlk config STORE unsupported ignore`" if name in _BY_SETTING else "--ignore-unsupported"
            message += f"\nWith {way} the rest is used, and the result may be incomplete."
        terminal.tell(message)
        _drop_output()
        return code


def reader_left() -> int:
    """End quietly, as other tools do under `| head`."""
    _drop_output()
    return status.BROKEN_PIPE


def output_failed(error: OSError) -> int:
    """End when standard output cannot be written."""
    code, message = _explain(error)
    terminal.tell(message)
    _drop_output()
    return code


def _drop_output() -> None:
    """Python would try once more, at exit, to write what could not be written."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _prepare_process(command: str) -> None:
    for stream, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, stream) is None:  # the caller closed it
            setattr(sys, stream, open(os.devnull, mode))  # noqa: SIM115
    # Reading and reasoning make millions of objects that live on; the default would scan them over and over.
    gc.set_threshold(1_000_000 if command == "serve" else 5_000_000, 20, 20)
    if isinstance(sys.stdout, io.TextIOWrapper):
        encoding = sys.stdout.encoding if sys.stdout.isatty() else "utf-8"
        sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace", write_through=False)
        if sys.stdout.isatty():
            screen.shield()
    warnings.simplefilter("always", OwlkWarning)
    warnings.showwarning = lambda message, *_, **__: terminal.warn(str(message))
    watchdog.watch_interrupts()


def parser_of(name: str) -> ArgumentParser:
    command = import_module(f"owlk_store.cli.commands.{name}")
    parser = _Parser(
        prog=f"owlk {name}",
        description=command.__doc__,
        epilog="examples:\n" + "\n".join(f"  {example}" for example in command.EXAMPLES),
        formatter_class=partial(RawDescriptionHelpFormatter, width=_width()),
        allow_abbrev=False,
    )
    command.configure(parser)
    parser.add_argument(
        "--verbose", action="store_true", help="say how the inferences are brought up to date"
    )
    parser.set_defaults(run=command.run)
    return parser


def _parse_and_run(name: str, words: list[str]) -> int:
    arguments = parser_of(name).parse_intermixed_args(words)
    if arguments.verbose:
        terminal.show_log()
    code: int = arguments.run(arguments)
    return code


def _width() -> int:
    """Of the help. Left to itself, argparse imports `shutil` for this, and with it every compressor."""
    columns = os.get_terminal_size(1).columns if os.isatty(1) else 0
    return (columns or 80) - 2


def _explain(error: Exception) -> tuple[int, str]:
    """The exit status and the message for an error."""
    if isinstance(error, LimitError):
        return status.UNDECIDED, f"refused: {error}"
    if isinstance(error, UndecidedError):
        return status.UNDECIDED, f"undecided: {error}"
    if isinstance(error, InconsistentError):
        return status.NO, f"error: {error}"
    if isinstance(error, MemoryError):
        return status.UNDECIDED, "undecided: out of memory"
    if isinstance(error, OSError):
        place = f"{error.filename}: " if error.filename else ""
        if not place and error.errno in (errno.ENOSPC, errno.EFBIG):
            place = "the output cannot be written: "
        return status.BAD_INPUT, f"error: {place}{error.strerror or error}"
    if isinstance(error, OwlkError):
        from owlk_store.constraints import ConstraintViolation

        if isinstance(error, ConstraintViolation):
            return status.NO, str(error)
        return status.BAD_INPUT, f"error: {error}"
    # A fault of ours is no answer, and must not pass for a "no".
    return status.UNDECIDED, (
        f"internal error: {type(error).__name__}: {error}\n"
        "This is a fault in OWL-K Store. Run again with OWLK_DEBUG=1 for the details to report."
    )
