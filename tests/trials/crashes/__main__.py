"""python -m tests.trials.crashes [--kills N] [--seed S]. On damage it stops, and keeps the store."""

import shutil
import sys
import tempfile
from argparse import ArgumentParser
from collections import Counter
from pathlib import Path

from tests.trials.crashes.killing import trial

parser = ArgumentParser(description=__doc__)
parser.add_argument("--kills", type=int, default=200)
parser.add_argument("--seed", type=int, default=1)
arguments = parser.parse_args()

scratch = Path(tempfile.mkdtemp(prefix="owlk-crashes-"))
print(f"working in {scratch}", file=sys.stderr)
kills = []
for kill in trial(scratch, arguments.seed, arguments.kills):
    kills.append(kill)
    print(len(kills), *kill, sep=" | ", file=sys.stderr)
shutil.rmtree(scratch)

print(f"{len(kills)} kills, {sum(kill.acknowledged for kill in kills)} acknowledged steps, no damage")
for field in ("door", "step", "stage", "reasoning", "unacknowledged"):
    counts = Counter(getattr(kill, field) for kill in kills)
    print(f"{field}: " + ", ".join(f"{name} {count}" for name, count in counts.most_common()))
