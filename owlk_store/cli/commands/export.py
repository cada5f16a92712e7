"""Write out the asserted triples of a store, keys included.

The formats are trig (the default, which is Turtle as long as there is no named graph), nquads,
jsonld, and those that have no named graphs: turtle, ntriples, rdfxml, functional, owlxml,
manchester, abstract, obo, sof and sof-json. shacl writes the keys as shapes. A warning tells
what the format cannot hold.
"""

import sys
from argparse import ArgumentParser, Namespace

from owlk_store.cli import options, status
from owlk_store.cli.watchdog import Deadline
from owlk_store.errors import InputError

EXAMPLES = ["owlk export flights.db > flights.trig", "owlk export flights.db --inferred --output all.ttl.gz"]


def configure(parser: ArgumentParser) -> None:
    options.add_store(parser)
    parser.add_argument("--inferred", action="store_true", help="add the inferences")
    parser.add_argument("--union", action="store_true", help="merge all graphs into the default graph")
    parser.add_argument("--format", metavar="F", help="(default: from the extension of --output, else trig)")
    parser.add_argument("-o", "--output", metavar="FILE", help="replace this file, once all is written")
    options.add_ignore_unsupported(parser)
    options.add_timeout(parser)


def run(arguments: Namespace) -> int:
    from owlk_store.store import Store
    from owlk_store.store.exporting import output_syntax

    path = None if arguments.output == "-" else arguments.output
    syntax = output_syntax(arguments.format, path)
    with Deadline(arguments.timeout, hard=False) as deadline, Store(arguments.store, create=False) as store:
        # Found out before anything is printed, so that no half of an export passes for the whole.
        for graph in () if syntax.holds_graphs or arguments.union else store.graphs():
            if any(store.quads(graph=graph)):
                raise InputError(
                    f"{syntax.title} cannot hold the named graph {graph}. "
                    "Use --format trig, nquads or jsonld, or merge the graphs with --union."
                )
        store.export(
            path or sys.stdout.buffer,
            syntax.names[0],
            inferred=arguments.inferred,
            ignore_unsupported=arguments.ignore_unsupported,
            union=arguments.union,
            **deadline.step(),
        )
    return status.DONE
