"""Decide whether every axiom of the conclusion, keys included, follows from the source.

The status is 0 if so, 1 if not, and 3 if there is no answer. A blank node of the conclusion means
"some individual". An inconsistent source entails everything. Nothing is changed.
"""

from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING

from owlk_store.cli import options, reports, sources, status, terminal
from owlk_store.cli.watchdog import Deadline
from owlk_store.monitor import Monitor

if TYPE_CHECKING:
    from owlk_store.inference import Entailment

EXAMPLES = ["owlk entails flights.db --conclusion examples/flights.ttl"]


def configure(parser: ArgumentParser) -> None:
    options.add_sources(parser)
    parser.add_argument("--conclusion", metavar="FILE", required=True, help="a file, or - for standard input")
    parser.add_argument("--no-keys", action="store_true", help="leave the keys of the source out")
    options.add_ignore_unsupported(parser)
    options.add_format(parser, "text", "json")
    options.add_timeout(parser)


def run(arguments: Namespace) -> int:
    with Deadline(arguments.timeout) as deadline:
        entailment = _decide(arguments, deadline)
    if arguments.format == "json":
        reports.print_json(entailment.to_json())
    elif not entailment.consistent:
        terminal.show("entailed: the source is inconsistent, so everything follows. `owlk explain` says why.")
    elif entailment:
        terminal.show("entailed")
    else:
        count = terminal.count(len(entailment.missing), "axiom does", "axioms do")
        terminal.show("\n  ".join([f"not entailed: {count} not follow", *entailment.missing]))
    return status.DONE if entailment else status.NO


def _decide(arguments: Namespace, deadline: Deadline) -> "Entailment":
    import sys

    from owlk_store.formats import read
    from owlk_store.inference import entails
    from owlk_store.owl.names import Names

    folders, files = sources.split(arguments)
    piped = arguments.conclusion == "-"
    paths, data = ([], sys.stdin.buffer.read()) if piped else ([arguments.conclusion], None)
    reading, reasoning = options.reading(arguments), options.reasoning(arguments)
    if folders:
        with sources.opened(arguments, deadline) as store:
            return store.entails(paths, data=data, **reading, **reasoning, **deadline.step())
    monitor = Monitor(**deadline.step())
    conclusion = read(paths, data=data, **reading, monitor=monitor)
    premise = sources.parsed(files, arguments, monitor)
    for warning in conclusion.warnings:
        terminal.warn(warning)
    names = Names(conclusion.prefixes | premise.prefixes)
    entailment = entails(premise.quads, conclusion.quads, **reasoning, names=names, monitor=monitor)
    for warning in entailment.warnings:
        terminal.warn(warning)
    return entailment
