"""Derive the key index and the inferences of a store afresh from its asserted triples.

It takes in what another program has written, and refuses nothing: violations are listed as warnings, and
stay until they are mended. From then on each write is judged by what it changes.
"""

from argparse import ArgumentParser, Namespace

from owlk_store.cli import options, reports, status, terminal
from owlk_store.cli.watchdog import Deadline

EXAMPLES = ["owlk rebuild flights.db"]


def configure(parser: ArgumentParser) -> None:
    options.add_store(parser)
    options.add_timeout(parser)


def run(arguments: Namespace) -> int:
    from owlk_store.store import Store

    with Deadline(arguments.timeout, hard=False) as deadline, Store(arguments.store, create=False) as store:
        outcome = store.rebuild(**deadline.step())
    reports.print_violations(outcome)
    terminal.show(f"rebuilt {arguments.store}")
    return status.DONE
