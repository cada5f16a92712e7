"""Run a SPARQL update on a store. The first write makes the store.

The request is judged once, at its end. If it would break a key, nothing is changed and the status
is 1. It may use the prefixes of the files that were loaded.
"""

from argparse import ArgumentParser, Namespace

from owlk_store.cli import options, reports, status
from owlk_store.cli.watchdog import Deadline
from owlk_store.errors import InputError

EXAMPLES = [
    "owlk update flights.db 'INSERT DATA { :tern a :Jet ; :registration \"ZZ-TRN\" }'",
    "owlk update flights.db --file examples/new-flight.ru --format json",
]


def configure(parser: ArgumentParser) -> None:
    options.add_store(parser)
    parser.add_argument("text", metavar="TEXT", nargs="?", help="the update, or - for standard input")
    parser.add_argument("--file", metavar="F", help="read the update from this file")
    options.add_view(parser)
    options.add_format(parser, "text", "json")
    options.add_timeout(parser)
    parser.add_argument("--base", metavar="IRI", help="the base of relative IRIs (default: the file's URI)")
    options.add_mending(parser)


def run(arguments: Namespace) -> int:
    from owlk_store.cli import requests
    from owlk_store.constraints import ConstraintViolation
    from owlk_store.store import Store

    if (arguments.text is None) == (arguments.file is None):
        raise InputError("give the update in one way: as TEXT, with --file F, or as - for standard input")
    if arguments.file is None:
        request = requests.from_argument(arguments.text, arguments.encoding)
    else:
        request = requests.from_file(arguments.file, arguments.encoding)
    if arguments.lenient:
        request = request.mended()
    try:
        with (
            Deadline(arguments.timeout, hard=False) as deadline,
            Store(arguments.store) as store,
            request.named_in_errors(),
        ):
            outcome = store.update(
                request.text,
                base=request.base(arguments.base),
                asserted=arguments.asserted,
                union=arguments.union,
                **deadline.step(),
            )
    except ConstraintViolation as refusal:
        if arguments.format == "text":
            raise
        reports.print_json(refusal.report.to_json())
        return status.NO
    if arguments.format == "json":
        reports.print_json(outcome.to_json())
    else:
        reports.print_outcome(outcome)
    return status.DONE
