"""List the keys, and say which of them need the reasoner to be checked in full."""

from argparse import ArgumentParser, Namespace

from owlk_store.cli import options, reports, sources, status, terminal
from owlk_store.cli.watchdog import Deadline

EXAMPLES = ["owlk keys flights.db", "owlk keys examples/flights.ttl --sparql"]


def configure(parser: ArgumentParser) -> None:
    options.add_sources(parser)
    parser.add_argument("--sparql", action="store_true", help="print the queries that find their violations")
    options.add_format(parser, "text", "json")


def run(arguments: Namespace) -> int:
    with Deadline(None) as deadline, sources.opened(arguments, deadline) as store:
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
