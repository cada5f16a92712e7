"""Compare the reasoner with z3 on many seeds: python -m tests.oracles --seeds 0 1000"""

import argparse
import sys
from collections import Counter

from .comparison import compare, report
from .generator import FEATURES, ontology


def main():
    features = "\n".join(f"  {name:14}{meaning}" for name, meaning in FEATURES.items())
    parser = argparse.ArgumentParser(
        prog="python -m tests.oracles",
        description=__doc__,
        epilog=f"features:\n{features}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--seeds", nargs=2, type=int, default=[0, 200], metavar=("FIRST", "STOP"))
    parser.add_argument("--without", nargs="+", default=[], choices=FEATURES, metavar="FEATURE")
    parser.add_argument("--timeout", type=float, default=5, help="seconds for the reasoner on one ontology")
    parser.add_argument("--shrink", type=int, default=10, metavar="N", help="shrink the first N faults")
    parser.add_argument(
        "--also",
        nargs="+",
        default=[],
        choices=["timeout", "undecided", "unconfirmed"],
        help="count as faults",
    )
    options = parser.parse_args()
    verdicts = Counter()
    faults = 0
    for seed in range(*options.seeds):
        axioms = ontology(seed, set(FEATURES) - set(options.without))
        outcome = compare(axioms, options.timeout)
        verdicts[outcome.verdict] += 1
        is_fault = outcome.is_fault or outcome.verdict in options.also
        faults += is_fault
        if is_fault and faults <= options.shrink:
            print(f"seed {seed}: {report(axioms, outcome, options.timeout)}", flush=True)
        elif outcome.verdict != "agree":
            print(f"seed {seed}: {outcome.verdict}", flush=True)
    print(", ".join(f"{count} {verdict}" for verdict, count in verdicts.most_common()))
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
