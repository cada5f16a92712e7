"""Decide whether the ontology is consistent, and work out what follows from it.

A store keeps the inferences in the graph urn:owlk:inferred, and from then on brings them up to date
before they are read. The status is 1 if the ontology is inconsistent.
"""

from argparse import ArgumentParser, Namespace

from owlk_store.cli import options, reports, sources, status, terminal
from owlk_store.cli.watchdog import Deadline

EXAMPLES = ["owlk reason flights.db", "owlk reason examples/flights.ttl --timeout 60 --format json"]


def configure(parser: ArgumentParser) -> None:
    options.add_sources(parser)
    parser.add_argument("--no-keys", action="store_true", help="leave the keys out, and keep no inferences")
    options.add_format(parser, "text", "json")
    options.add_timeout(parser)


def run(arguments: Namespace) -> int:
    from owlk_store.owl.names import Names

    # The inferences of a store are written in one go, which is not to be cut off.
    writes = bool(sources.split(arguments)[0])
    with (
        Deadline(arguments.timeout, hard=not writes) as deadline,
        sources.opened(arguments, deadline) as store,
    ):
        reasoning = store.reason(keys=not arguments.no_keys, **deadline.step())
        names = Names(store.prefixes)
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
    return status.DONE if reasoning.consistent else status.NO
