"""List the constraint rules, print the SPARQL that they compile to, or remove some from a store.

`owlk load` adds the rules of a .rules file, and replaces those that have the same names. The list includes
the rules that the closed-world switches make from axioms.
"""

import os
from argparse import ArgumentParser, Namespace

from owlk_store.cli import options, reports, sources, status, terminal
from owlk_store.cli.watchdog import Deadline
from owlk_store.errors import InputError

EXAMPLES = [
    "owlk rules examples/rules/05-min-cardinality.rules --sparql",
    "owlk rules examples/flights.ttl --closed domain,range",
]


def configure(parser: ArgumentParser) -> None:
    options.add_sources(parser)
    action = parser.add_mutually_exclusive_group()
    action.add_argument("--sparql", action="store_true", help="print the queries that find their violations")
    action.add_argument(
        "--remove", metavar="NAME", action="append", help="remove this rule from the store; may be repeated"
    )
    options.add_closed(parser)
    options.add_format(parser, "text", "json")


def run(arguments: Namespace) -> int:
    if arguments.remove:
        return _remove(arguments)
    with Deadline(None) as deadline, sources.opened(arguments, deadline) as store:
        rules = store.rules(closed=arguments.closed)
    if arguments.format == "json":
        reports.print_json([rule.to_json() for rule in rules])
    elif not rules:
        terminal.tell("there are no rules")
    else:
        terminal.show(
            "\n\n".join(rule.sparql if arguments.sparql else _listed(rule.name, rule.text) for rule in rules)
        )
    return status.DONE


def _listed(name: str, text: str) -> str:
    """The heading gives the name even of a rule that was written without one."""
    return f"# {name}\n{text}"


def _remove(arguments: Namespace) -> int:
    from owlk_store.store import Store

    path, *others = arguments.sources
    if others or os.path.isfile(path) or arguments.closed:
        raise InputError("--remove takes one store, and no files or switches")
    with Store(path, create=False) as store:
        outcome = store.remove_rules(arguments.remove)
    if arguments.format == "json":
        reports.print_json(outcome.to_json())
    else:
        reports.print_outcome(outcome)
    return status.DONE
