"""Decide whether the ontology is consistent, and work out what follows from it.

A store keeps the inferences in the graph urn:owlk:inferred, and from then on brings them up to date
before they are read. The status is 1 if the ontology is inconsistent, and an explanation follows: on
standard error under --format json.
"""

import sys
from argparse import ArgumentParser, Namespace
from contextlib import ExitStack
from typing import TYPE_CHECKING

from owlk_store.cli import options, reports, sources, status, terminal
from owlk_store.cli.watchdog import Deadline
from owlk_store.errors import UndecidedError

if TYPE_CHECKING:
    from owlk_store.store import Store

EXAMPLES = ["owlk reason flights.db", "owlk reason examples/flights.ttl --timeout 60 --format json"]


def configure(parser: ArgumentParser) -> None:
    options.add_sources(parser)
    parser.add_argument("--no-keys", action="store_true", help="leave the keys out, and keep no inferences")
    options.add_ignore_unsupported(parser)
    options.add_format(parser, "text", "json")
    options.add_timeout(parser)


def run(arguments: Namespace) -> int:
    from owlk_store.owl.names import Names

    # The inferences of a store are written in one go, which is not to be cut off.
    writes = bool(sources.split(arguments)[0])
    with ExitStack() as stack:
        with Deadline(arguments.timeout, hard=not writes) as deadline:
            store = stack.enter_context(sources.opened(arguments, deadline))
            reasoning = store.reason(**options.reasoning(arguments), **deadline.step())
        if arguments.format == "json":
            reports.print_json(reasoning.to_json())
        elif reasoning.consistent:
            names = Names(store.prefixes)
            lines = [f"consistent: {terminal.count(reasoning.inferred, 'triple')} inferred"]
            if unsatisfiable := reasoning.unsatisfiable:
                lines.append(
                    terminal.count(len(unsatisfiable), "unsatisfiable class", "unsatisfiable classes") + ":"
                )
                lines += (f"  {names.short(iri)}" for iri in unsatisfiable)
            terminal.show("\n".join(lines))
        else:
            terminal.show("inconsistent: the ontology has no model")
        if not reasoning.consistent:
            _explain(store, arguments, deadline.spent())
    return status.DONE if reasoning.consistent else status.NO


def _explain(store: "Store", arguments: Namespace, spent: float) -> None:
    """The verdict is out, and stands whatever becomes of this."""
    from owlk_store.store.explaining import UNEXPLAINED, allowance

    sys.stdout.flush()
    seconds = allowance(spent, None if arguments.timeout is None else arguments.timeout - spent)
    try:
        with Deadline(max(seconds, 0), late=(UNEXPLAINED, status.NO)) as deadline:
            explanation = store.explain(**options.reasoning(arguments), **deadline.step())
    except (UndecidedError, MemoryError):
        terminal.tell(UNEXPLAINED)
        return
    text = str(explanation).removeprefix("The source is inconsistent. ")
    (terminal.tell if arguments.format == "json" else terminal.show)(text)
