"""Answer a SPARQL query over the asserted default graph and the inferences.

The query may use the prefixes of the files that were loaded, and rdf, rdfs, owl, xsd and owlk.
"""

import os
from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING

from owlk_store import named_queries
from owlk_store.cli import options, sources, status, terminal
from owlk_store.cli.watchdog import Deadline
from owlk_store.errors import InputError

if TYPE_CHECKING:
    from owlk_store.cli.requests import Request

EXAMPLES = [
    "owlk query examples/flights.ttl --reason 'SELECT ?aircraft { ?aircraft a :Aircraft }'",
    "owlk query flights.db @statistics --format json",
]


def configure(parser: ArgumentParser) -> None:
    library = "".join(f"\n  @{name:<14} {named_queries.summary(name)}" for name in named_queries.names())
    parser.description = f"{parser.description}\nnamed queries:{library}"
    options.add_sources(parser)
    parser.add_argument(
        "query", metavar="QUERY", help="the text, a FILE.rq, an @name, or - for standard input"
    )
    parser.add_argument("--reason", action="store_true", help="reason for this query, if reasoning is off")
    options.add_ignore_unsupported(parser)
    options.add_view(parser)
    parser.add_argument(
        "--format",
        choices=["table", "json", "csv", "tsv", "xml", "ttl"],
        type=str.lower,
        help="(default: table, or ttl for CONSTRUCT and DESCRIBE)",
    )
    options.add_timeout(parser)


def run(arguments: Namespace) -> int:
    from owlk_store.cli.results import print_result
    from owlk_store.owl.names import Names

    if arguments.reason and arguments.asserted:
        raise InputError("--reason adds the inferences and --asserted leaves them out: give one of the two")
    request = _request(arguments.query, arguments.encoding)
    if arguments.lenient:
        request = request.mended()
    with Deadline(arguments.timeout) as deadline, sources.opened(arguments, deadline) as store:
        if arguments.reason and store.path is None:
            store.settings.reasoning = "on-query"  # it is ours to change, which spares a copy
        if arguments.ignore_unsupported and store.path is None:
            store.settings.unsupported = "ignore"
        with request.named_in_errors():
            result = store.query(
                request.text,
                base=request.base(arguments.base),
                asserted=arguments.asserted,
                union=arguments.union,
                reason=arguments.reason,
                ignore_unsupported=arguments.ignore_unsupported,
                **deadline.step(),
            )
        terminal.clear_progress()
        try:
            print_result(result, arguments.format, Names(store.prefixes))
        except RuntimeError as error:  # Oxigraph evaluates as the result is read
            raise InputError(f"the query failed: {error}") from None
    return status.DONE


def _request(argument: str, encoding: str | None) -> "Request":
    from owlk_store.cli import requests
    from owlk_store.formats.syntaxes import by_extension

    if argument.startswith("@") and not argument.startswith("@prefix"):
        return requests.Request(named_queries.text(argument[1:].removesuffix(".rq")))
    if os.path.isdir(argument) or (by_extension(argument) and os.path.isfile(argument)):
        raise InputError(f"the query comes last, but {argument} is a source. Add its text, FILE.rq or @name.")
    return requests.from_argument(argument, encoding)
