"""Copy a store to a new folder, with its settings, its key index and its inferences.

The copy is a store of its own, and appears only once it is whole. To restore it, use it or copy it back.
While `owlk serve` has the store open, give the server's address in place of STORE.
"""

import re
from argparse import ArgumentParser, Namespace

from owlk_store.cli import options, status, terminal
from owlk_store.cli.watchdog import Deadline
from owlk_store.errors import InputError
from owlk_store.monitor import Monitor

EXAMPLES = ["owlk backup flights.db flights-monday.db"]


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("store", metavar="STORE", help="a folder, or an address such as http://127.0.0.1:7878/")
    add("target", metavar="TARGET", help="a folder that does not exist yet")
    add("--token-file", metavar="F", help="the server's token is in this file (default: $OWLK_TOKEN)")
    add("--salvage", action="store_true", help="copy a damaged store, less the commits from the damage on")
    options.add_timeout(parser)


def run(arguments: Namespace) -> int:
    source, target = arguments.store, arguments.target
    served = re.match(r"(?i)https?://", source) is not None
    if served and arguments.salvage:
        raise InputError("--salvage needs the folder of a store, not an address")
    with Deadline(arguments.timeout, hard=False) as deadline:
        if served:
            from owlk_store.store.archive import download

            download(source, target, options.token(arguments.token_file), Monitor(**deadline.step()))
        elif arguments.salvage:
            _salvage(source, target, deadline)
        else:
            _copy(source, target, deadline)
    terminal.show(f"backed up to {target}")
    return status.DONE


def _copy(source: str, target: str, deadline: Deadline) -> None:
    from owlk_store.store import Store
    from owlk_store.store.folder import LockedError

    try:
        with Store(source, create=False) as store:
            store.backup(target, **deadline.step())
    except LockedError as error:
        raise InputError(f"{error}\nFor example: owlk backup http://127.0.0.1:7878/ {target}") from None


def _salvage(source: str, target: str, deadline: Deadline) -> None:
    from owlk_store.store.backing_up import salvage

    salvage(source, target, Monitor(**deadline.step()))
    terminal.warn(f"the copy may lack commits. Look at its data, and run `owlk rebuild {target}`.")
