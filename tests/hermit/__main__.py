"""Compare the reasoner with HermiT on many seeds: python -m tests.hermit --seeds 0 10000"""

import argparse
import sys
from collections import Counter
from contextlib import closing

from tests.oracles.comparison import functional, shrink

from .comparison import compare, is_fault, ontology
from .process import Hermit, missing


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.hermit", description=__doc__)
    parser.add_argument("--seeds", nargs=2, type=int, default=[0, 200], metavar=("FIRST", "STOP"))
    parser.add_argument("--timeout", type=float, default=1, help="seconds for each reasoner on one ontology")
    parser.add_argument(
        "--shrink", action="store_true", help="print a minimal ontology for each disagreement"
    )
    options = parser.parse_args()
    if reason := missing():
        sys.exit(reason)
    verdicts = Counter()
    with closing(Hermit(options.timeout)) as hermit:

        def judge(axioms):
            return compare(hermit, axioms, options.timeout)

        for seed in range(*options.seeds):
            verdict, detail = judge(ontology(seed))
            verdicts[verdict] += 1
            print(f"seed {seed}: {verdict}: {detail}", flush=True)
            if options.shrink and is_fault(verdict):
                smallest = shrink(ontology(seed), lambda axioms, v=verdict: judge(axioms)[0] == v)
                print(judge(smallest)[1], *map(functional, smallest), sep="\n    ", flush=True)
    print(", ".join(f"{count} {verdict}" for verdict, count in verdicts.most_common()))
    return int(any(is_fault(verdict) for verdict in verdicts))


if __name__ == "__main__":
    sys.exit(main())
