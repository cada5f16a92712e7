"""Print the inferred hierarchy of the named classes. Nothing is changed.

tsv has a line `sub<TAB>super` for each direct edge, in bare IRIs. Equivalent classes have an edge
each way, and an unsatisfiable class has one edge, to owl:Nothing.
"""

import sys
from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING

from owlk_store.cli import options, sources, status, terminal
from owlk_store.cli.watchdog import Deadline
from owlk_store.monitor import Monitor

if TYPE_CHECKING:
    from owlk_store.inference import Hierarchy
    from owlk_store.owl.names import Names

EXAMPLES = ["owlk classify examples/flights.ttl", "owlk classify flights.db --format tsv > hierarchy.tsv"]


def configure(parser: ArgumentParser) -> None:
    options.add_sources(parser)
    parser.add_argument("--no-keys", action="store_true", help="leave the keys out")
    options.add_format(parser, "tree", "tsv")
    options.add_timeout(parser)


def run(arguments: Namespace) -> int:
    with Deadline(arguments.timeout) as deadline:
        folders, files = sources.split(arguments)
        hierarchy, names = (
            _of_store(arguments, deadline) if folders else _of_files(files, arguments, deadline)
        )
    terminal.clear_progress()
    if arguments.format == "tsv":
        sys.stdout.write("".join([f"{sub}\t{parent}\n" for sub, parent in hierarchy.edges()]))
    else:
        from owlk_store.cli.tree import draw

        terminal.show("\n".join(draw(hierarchy.classes, hierarchy.edges(), names)))
    return status.DONE


def _of_store(arguments: Namespace, deadline: Deadline) -> "tuple[Hierarchy, Names]":
    from owlk_store.owl.names import Names

    with sources.opened(arguments, deadline) as store:
        return store.classify(keys=not arguments.no_keys, **deadline.step()), Names(store.prefixes)


def _of_files(files: list[str], arguments: Namespace, deadline: Deadline) -> "tuple[Hierarchy, Names]":
    """Straight from the parser to the reasoner: a store in between would cost more than both."""
    from owlk_store.formats import read
    from owlk_store.inference import classify
    from owlk_store.owl.names import Names

    monitor = Monitor(**deadline.step())
    document = read(files, **options.reading(arguments), monitor=monitor)
    for warning in document.warnings:
        terminal.warn(warning)
    names = Names(document.prefixes)
    hierarchy = classify(document.quads, keys=not arguments.no_keys, names=names, monitor=monitor)
    for warning in hierarchy.warnings:
        terminal.warn(warning)
    return hierarchy, names
