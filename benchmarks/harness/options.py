"""The options of a run."""

import argparse
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
# Each is a name, its type, its default, its default under --quick, and its meaning.
NUMBERS = [
    ("instances", int, 250_000, 2_500, "keyed instances; the small store has a 25th of them"),
    ("shacl-instances", int, 500, 100, "keyed instances where pySHACL takes part"),
    ("departments", int, 15, 1, "LUBM-shaped departments; ten times as many are measured too"),
    ("peer-timeout", float, 60, 20, "seconds after which another reasoner, or pySHACL, is stopped"),
    ("own-timeout", float, 900, 60, "seconds after which any other process is stopped"),
    ("rounds", int, 5, 1, "the most rounds of a measurement; very short ones get a multiple"),
    ("patience", float, 3, 1, "seconds within which further rounds must fit"),
]


def existing(text):
    if not Path(text).exists():
        raise argparse.ArgumentTypeError(f"{text} does not exist")
    return Path(text).resolve()


def positive(kind):
    def number(text):
        if not kind(text) > 0:
            raise argparse.ArgumentTypeError(f"{text} is not above 0")
        return kind(text)

    return number


def declare(parser):
    add = parser.getgroup("owlk", "OWL-K Store benchmarks").addoption
    add("--quick", action="store_true", help="small sizes and one round: about a minute")
    for name, kind, usual, quick, meaning in NUMBERS:
        add(f"--{name}", type=positive(kind), metavar="N", help=f"{meaning} ({usual}; quick: {quick})")
    add("--tenfold-keys", action="store_true", help="measure ten times the keyed instances too")
    add("--seed", type=int, default=0, help="of the generated data")
    for name, meaning in [
        ("ontology", "classify this in place of the reference ontologies"),
        ("data", "materialise this together with the ontologies given"),
        ("query", "a SPARQL query, or a folder of .rq files, to run on your ontologies and data"),
    ]:
        add(f"--{name}", type=existing, action="append", default=[], help=f"{meaning}; may be repeated")
    add("--reference", type=existing, help="the folder that holds ontologies/ and lubm/ (../shared)")
    add("--report", type=Path, help="the report's folder (.benchmarks/full, quick or own)")
    add("--merge", action="store_true", help="keep the report's rows that this run does not measure")


def settle(options):
    """Fill in the defaults that depend on other options."""
    for name, _, usual, quick, _ in NUMBERS:
        if getattr(options, name.replace("-", "_")) is None:
            setattr(options, name.replace("-", "_"), quick if options.quick else usual)
    options.own = bool(options.ontology or options.data)
    options.reference = options.reference or ROOT.parent / "shared"
    kind = "own" if options.own else "quick" if options.quick else "full"
    options.report = options.report or ROOT / ".benchmarks" / kind
