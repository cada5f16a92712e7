"""List the keys, and say which of them need the reasoner to be checked in full."""

import sys
from argparse import ArgumentParser, Namespace

from owlk_store.cli import options, reports, sources, status, terminal
from owlk_store.cli.watchdog import Deadline
from owlk_store.errors import InputError

EXAMPLES = [
    "owlk keys flights.db",
    "owlk keys examples/flights.ttl --sparql",
    "owlk keys flights.db --shacl > flights.shacl.ttl",
]


def configure(parser: ArgumentParser) -> None:
    options.add_sources(parser)
    parser.add_argument("--sparql", action="store_true", help="print the queries that find their violations")
    parser.add_argument(
        "--shacl",
        dest="format",
        action="store_const",
        const="shacl",
        default="text",
        help="print them as SHACL shapes",
    )
    options.add_format(parser, "text", "json", "shacl")


def run(arguments: Namespace) -> int:
    if arguments.sparql and arguments.format == "shacl":
        raise InputError("--sparql and --shacl cannot go together")
    with Deadline(None) as deadline, sources.opened(arguments, deadline) as store:
        if arguments.format == "shacl":
            store.export(sys.stdout.buffer, "shacl")
            return status.DONE
        keys = store.keys()
    if arguments.format == "json":
        reports.print_json([key.to_json() for key in keys])
    elif not keys:
        terminal.tell("there are no keys")
    elif arguments.sparql:
        terminal.show("\n\n".join(key.sparql for key in keys))
    else:
        terminal.show("\n".join(map(str, keys)))
    return status.DONE
