"""Convert a file, a store or a database to another format.

INPUT is a file in any format that `owlk load` reads (ORM models and SQLite too), a store, a database URL
such as postgresql://user@host/name, or - for standard input. The extension of OUTPUT tells its format:

  RDF      .ttl .trig .nt .nq .rdf (or .owl, .xml) .jsonld
  OWL      .ofn (functional) .owx (owlxml) .omn (manchester) .abs (abstract)
  others   .obo .yaml (sof) .sof.json (sof-json) .shacl.ttl (shacl: the keys as shapes)

With .gz after it the file is gzipped. - is standard output, in TriG unless --format says otherwise.
Whatever cannot be carried over is listed on standard error, with the reason.
"""

import sys
from argparse import ArgumentParser, Namespace

from owlk_store.cli import options, status, terminal
from owlk_store.cli.watchdog import Deadline
from owlk_store.monitor import Monitor

EXAMPLES = [
    "owlk convert examples/flights.ttl flights.ofn",
    "owlk convert examples/flights.ttl - --format manchester",
    "owlk convert examples/shop.sqlite shop.nt.gz --base http://example.org/shop/",
]


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("input", metavar="INPUT", help="a file, a store, a database URL, or -")
    parser.add_argument(
        "output", metavar="OUTPUT", help="a file, which is replaced once all is written, or -"
    )
    parser.add_argument("--format", metavar="F", help="the format of OUTPUT (default: from its extension)")
    parser.add_argument(
        "--from",
        dest="source_format",
        metavar="F",
        help="that of INPUT, if extension and content do not tell",
    )
    parser.add_argument("--merge-imports", action="store_true", help="write the imported axioms too")
    parser.add_argument("--schema-only", action="store_true", help="leave out the rows of a database")
    options.add_timeout(parser)
    options.add_reading(parser)


def run(arguments: Namespace) -> int:
    from owlk_store.store.converting import Options, conversion

    how = Options(
        source_format=arguments.source_format,
        merge_imports=arguments.merge_imports,
        schema_only=arguments.schema_only,
        **options.reading(arguments),
    )
    source = sys.stdin.buffer if arguments.input == "-" else arguments.input
    output = sys.stdout.buffer if arguments.output == "-" else arguments.output
    with Deadline(arguments.timeout, hard=False) as deadline:
        left_out = conversion(source, output, arguments.format, how, Monitor(**deadline.step()))
    if left_out:
        sys.stdout.flush()
        terminal.tell("\n".join(map(str, left_out)))
    return status.DONE
