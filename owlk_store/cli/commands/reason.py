"""Decide whether the ontology is consistent, and work out what follows from it.

A store keeps the inferences in the graph urn:owlk:inferred, and from then on brings them up to date
before they are read. The status is 1 if the ontology is inconsistent, and an explanation follows: on
standard error under --format json.
"""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from typing import TYPE_CHECKING, Any

from owlk_store.cli import options, reports, sources, status, terminal
from owlk_store.cli.watchdog import Deadline
from owlk_store.errors import UndecidedError
from owlk_store.monitor import Monitor

if TYPE_CHECKING:
    from owlk_store.owl.names import Names
    from owlk_store.store import Reasoning

EXAMPLES = ["owlk reason flights.db", "owlk reason examples/flights.ttl --timeout 60 --format json"]


def configure(parser: ArgumentParser) -> None:
    options.add_sources(parser)
    parser.add_argument("--no-keys", action="store_true", help="leave the keys out, and keep no inferences")
    options.add_ignore_unsupported(parser)
    options.add_format(parser, "text", "json")
    options.add_timeout(parser)


def run(arguments: Namespace) -> int:
    from owlk_store.owl.names import Names

    folders, files = sources.split(arguments)
    chosen = options.reasoning(arguments)
    with ExitStack() as stack:
        # The inferences of a store are written in one go, which is not to be cut off.
        with Deadline(arguments.timeout, hard=not folders) as deadline:
            if folders:
                store = stack.enter_context(sources.opened(arguments, deadline))
                reasoning, names = store.reason(**chosen, **deadline.step()), Names(store.prefixes)
                explain: Callable[..., object] = partial(store.explain, **chosen)
            else:
                monitor = Monitor(**deadline.step())
                document = sources.parsed(files, arguments, monitor)
                names = Names(document.prefixes)
                reasoning = _reason(document.quads, names=names, monitor=monitor, **chosen)
                explain = partial(_explanation, document.quads, names, chosen)
        if arguments.format == "json":
            reports.print_json(reasoning.to_json())
        elif reasoning.consistent:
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
            _explain(explain, arguments, deadline.spent())
    return status.DONE if reasoning.consistent else status.NO


def _reason(quads: list[Any], **keywords: Any) -> "Reasoning":
    from owlk_store.inference import infer
    from owlk_store.store.outcomes import Reasoning

    found = infer(quads, **keywords)
    for warning in found.warnings:
        terminal.warn(warning)
    return Reasoning(found.consistent, found.unsatisfiable, found.triples, found.complete)


def _explanation(quads: list[Any], names: "Names", chosen: dict[str, Any], **step: Any) -> object:
    from owlk_store.inference import explain

    return explain(quads, None, names=names, monitor=Monitor(**step), **chosen)


def _explain(explain: Callable[..., object], arguments: Namespace, spent: float) -> None:
    """The verdict is out, and stands whatever becomes of this."""
    from owlk_store.store.explaining import UNEXPLAINED, allowance

    sys.stdout.flush()
    seconds = allowance(spent, None if arguments.timeout is None else arguments.timeout - spent)
    try:
        with Deadline(max(seconds, 0), late=(UNEXPLAINED, status.NO)) as deadline:
            explanation = explain(**deadline.step())
    except (UndecidedError, MemoryError):
        terminal.tell(UNEXPLAINED)
        return
    text = str(explanation).removeprefix("The source is inconsistent. ")
    (terminal.tell if arguments.format == "json" else terminal.show)(text)
