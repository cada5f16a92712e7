"""Add files, and what they import, to a store. The first write makes the store.

The files are judged together. If one has an error, or a key or a rule would be broken, nothing is loaded.
A rule replaces the one that has its name. Files may be gzipped. The formats:

  RDF      turtle, trig, ntriples, nquads, rdfxml, jsonld
  OWL      functional, owlxml, manchester, abstract, obo, sof, sof-json
  others   rules, orm (NORMA or Orthogonal Toolbox), a SQLite file or a database URL
"""

import sys
from argparse import ArgumentParser, Namespace

from owlk_store.cli import options, reports, status
from owlk_store.cli.watchdog import Deadline

EXAMPLES = [
    "owlk load flights.db examples/flights.ttl",
    "owlk load flights.db may.nt.gz --graph http://example.org/may",
]


def configure(parser: ArgumentParser) -> None:
    options.add_store(parser)
    parser.add_argument("files", metavar="FILE", nargs="+", help="a file, or - for standard input")
    parser.add_argument("--graph", metavar="IRI", help="load into this named graph")
    parser.add_argument("--format", metavar="F", help="the syntax, if extension and content do not tell")
    options.add_timeout(parser)
    options.add_reading(parser)


def run(arguments: Namespace) -> int:
    from owlk_store.store import Store

    data = sys.stdin.buffer.read() if "-" in arguments.files else None
    with Deadline(arguments.timeout, hard=False) as deadline, Store(arguments.store) as store:
        outcome = store.load(
            [path for path in arguments.files if path != "-"],
            data=data,
            format=arguments.format,
            graph=arguments.graph,
            **options.reading(arguments),
            **deadline.step(),
        )
    reports.print_outcome(outcome)
    return status.DONE
