"""Show a minimal set of axioms from which a triple follows, or with no triple, that has no model.

TRIPLE comes after the sources, as one argument or as three. It is Turtle with the prefixes of the
source; the brackets of an IRI and the last dot may be left out. For an unsatisfiable class, ask about
'C rdfs:subClassOf owl:Nothing'. With a triple the status is 0 if it follows, and 1 if not. With none
it is that of `owlk reason`: 1 if the source is inconsistent. Nothing is changed.
"""

import os
import re
from argparse import ArgumentParser, Namespace

from owlk_store.cli import options, reports, sources, status, terminal
from owlk_store.cli.watchdog import Deadline

EXAMPLES = [
    "owlk explain examples/flights.ttl ':puffin a :Aircraft'",
    "owlk explain flights.db --labels --format json",
]


def configure(parser: ArgumentParser) -> None:
    parser.usage = "%(prog)s [options] SOURCE [SOURCE ...] [TRIPLE]"
    options.add_sources(parser)
    parser.add_argument("--labels", action="store_true", help="write things by their rdfs:label")
    parser.add_argument("--no-keys", action="store_true", help="leave the keys out")
    options.add_ignore_unsupported(parser)
    options.add_format(parser, "text", "json")
    options.add_timeout(parser)


def run(arguments: Namespace) -> int:
    arguments.sources, triple = _split(arguments.sources)
    with Deadline(arguments.timeout) as deadline, sources.opened(arguments, deadline) as store:
        explanation = store.explain(
            triple,
            base=arguments.base,
            labels=arguments.labels,
            **options.reasoning(arguments),
            **deadline.step(),
        )
    if arguments.format == "json":
        reports.print_json(explanation.to_json())
    else:
        terminal.show(str(explanation))
    yes = not explanation.inconsistent if triple is None else explanation.holds
    return status.DONE if yes else status.NO


def _split(words: list[str]) -> tuple[list[str], str | None]:
    """The sources and the triple. A word that is neither stays a source, to be reported as missing."""
    first = next((place for place in range(1, len(words)) if not os.path.exists(words[place])), len(words))
    rest = words[first:]
    is_triple = rest and (re.search(r"[:<]", rest[0]) or len(rest[0].split()) > 2)
    return (words[:first], " ".join(rest)) if is_triple else (words, None)
