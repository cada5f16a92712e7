"""Check all the data against every key and rule, whatever the guard is set to.

The status is 1 if a violation is an error. A missing key value is a warning, unless the store's
`missing` setting says otherwise. The status is 3 if an endpoint, or a site of the store, gives no
whole answer.
"""

import sys
from argparse import ArgumentParser, Namespace

from owlk_store.cli import options, reports, sources, status, terminal
from owlk_store.cli.watchdog import Deadline

EXAMPLES = ["owlk check examples/flights.ttl", "owlk check flights.db --reason --format json"]


def configure(parser: ArgumentParser) -> None:
    options.add_sources(parser)
    parser.add_argument(
        "--reason", action="store_true", help="apply the keys and rules to what the reasoner infers too"
    )
    parser.add_argument("--first", action="store_true", help="stop at the first error")
    parser.add_argument(
        "--endpoint",
        metavar="URL",
        action="append",
        default=[],
        help="a SPARQL endpoint whose data is checked too; may be repeated",
    )
    options.add_closed(parser)
    options.add_ignore_unsupported(parser)
    options.add_format(parser, "text", "json", "shacl")
    options.add_timeout(parser)


def run(arguments: Namespace) -> int:
    with Deadline(arguments.timeout) as deadline, sources.opened(arguments, deadline) as store:
        report = store.check(
            reason=arguments.reason,
            first=arguments.first,
            closed=arguments.closed,
            endpoints=arguments.endpoint,
            ignore_unsupported=arguments.ignore_unsupported,
            **deadline.step(),
        )
        prefixes = dict(store.prefixes)
    for notice in report.notices:
        terminal.warn(notice)
    if arguments.format == "json":
        reports.print_json(report.to_json())
    elif arguments.format == "shacl":
        from owlk_store.constraints.report import SH
        from owlk_store.formats import write

        terminal.clear_progress()
        write(report.to_shacl(), sys.stdout.buffer, "turtle", prefixes | {"sh": SH})
    else:
        terminal.show(report.to_text())
    return status.DONE if report.conforms else status.NO
