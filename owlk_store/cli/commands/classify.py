"""Print or draw the inferred hierarchy of the named classes. Nothing is changed.

tsv has a line `sub<TAB>super` for each direct edge, in bare IRIs. Equivalent classes have an edge
each way, and an unsatisfiable class has one edge, to owl:Nothing. In dot and svg, inferred edges are
dashed. svg needs no Graphviz.
"""

import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from typing import TYPE_CHECKING

from owlk_store.cli import options, sources, status, terminal
from owlk_store.cli.watchdog import Deadline
from owlk_store.monitor import Monitor

if TYPE_CHECKING:
    from owlk_store.inference import Hierarchy

EXAMPLES = [
    "owlk classify examples/flights.ttl",
    "owlk classify flights.db --format tsv > hierarchy.tsv",
    "owlk classify flights.db --format svg --root :Aircraft --depth 2 > aircraft.svg",
]


def configure(parser: ArgumentParser) -> None:
    options.add_sources(parser)
    parser.add_argument("--no-keys", action="store_true", help="leave the keys out")
    options.add_ignore_unsupported(parser)
    options.add_format(parser, "tree", "tsv", "dot", "svg")
    parser.add_argument("--labels", action="store_true", help="in the tree, add each class's rdfs:label")
    parser.add_argument("--root", metavar="CLASS", help="start from this class: an IRI, a name or a label")
    parser.add_argument("--depth", metavar="N", type=_levels, help="stop N levels below the root")
    options.add_timeout(parser)


def run(arguments: Namespace) -> int:
    with Deadline(arguments.timeout) as deadline:
        hierarchy = _classify(arguments, deadline)
    terminal.clear_progress()
    root, depth = arguments.root, arguments.depth
    if arguments.format in ("dot", "svg"):
        sys.stdout.write((hierarchy.to_dot if arguments.format == "dot" else hierarchy.to_svg)(root, depth))
        return status.DONE
    classes, edges, top = hierarchy.classes, hierarchy.edges(), None
    if root is not None or depth is not None:
        from owlk_store.inference.drawing import Diagram

        part = Diagram(hierarchy, root, depth)
        classes, edges, top = part.classes, sorted(set(edges).intersection(part.edges)), part.root
    if arguments.format == "tsv":
        sys.stdout.write("".join([f"{sub}\t{parent}\n" for sub, parent in edges]))
    else:
        from owlk_store.cli.tree import draw
        from owlk_store.owl.vocabulary import THING

        labels = hierarchy.labels if arguments.labels else None
        terminal.show("\n".join(draw(classes, edges, hierarchy.names, top or THING, labels)))
    return status.DONE


def _classify(arguments: Namespace, deadline: Deadline) -> "Hierarchy":
    from owlk_store.inference import classify
    from owlk_store.owl.names import Names

    labels = arguments.labels or arguments.format in ("dot", "svg") or arguments.root is not None
    folders, files = sources.split(arguments)
    if folders:
        with sources.opened(arguments, deadline) as store:
            return store.classify(labels=labels, **options.reasoning(arguments), **deadline.step())
    monitor = Monitor(**deadline.step())
    document = sources.parsed(files, arguments, monitor)
    names = Names(document.prefixes)
    hierarchy = classify(
        document.quads, **options.reasoning(arguments), names=names, labels=labels, monitor=monitor
    )
    for warning in hierarchy.warnings:
        terminal.warn(warning)
    return hierarchy


def _levels(text: str) -> int:
    if not (text.isascii() and text.isdecimal() and len(text) < 10):
        raise ArgumentTypeError(f"{text!r} is not a number of levels, from 0 up")
    return int(text)
