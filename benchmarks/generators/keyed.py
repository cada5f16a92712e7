"""Instances under a key of two properties, neither of which is rare: a grid of flags by dates.

python -m benchmarks.generators.keyed 250000 > keyed.ttl
"""

import argparse
import datetime
import math
import random
import sys

PREFIXES = """PREFIX : <http://example.org/>
PREFIX owlk: <http://dieuthu.free.fr/2007/orm2owl/owlk#>
PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
"""
KEY = ":HistoryKey a owlk:ICAssertion ; owlk:onClass :History ; owlk:byProperty :flag , :date .\n"
KEY_TRIPLES = 4
TRIPLES_EACH = 4
FIRST_DAY = datetime.date(1800, 1, 1)


class Grid:
    """`size` instances in distinct cells of the smallest square that holds them, in a seeded order."""

    def __init__(self, size, seed=0):
        self.size = size
        self.side = math.isqrt(max(size - 1, 0)) + 1
        self.cells = self.side**2
        chance = random.Random(seed)
        self.offset = chance.randrange(self.cells)
        self.stride = chance.randrange(self.cells // 3, self.cells) or 1
        while math.gcd(self.stride, self.cells) != 1:
            self.stride += 1

    def row(self, number, stem="h"):
        """Name, flag, date and title. Another `stem` gives another individual with the same key."""
        day, flag = divmod((self.offset + number * self.stride) % self.cells, self.side)
        return f"{stem}{number}", f"flag{flag}", str(FIRST_DAY + datetime.timedelta(day)), f"Period {number}"

    def turtle(self, number, stem="h"):
        name, flag, date, title = self.row(number, stem)
        return f':{name} a :History ; :flag :{flag} ; :date "{date}"^^xsd:date ; :title "{title}" .\n'

    def update(self, verb, numbers, stem="h"):
        return f"{PREFIXES}{verb} DATA {{ {''.join(self.turtle(number, stem) for number in numbers)} }}"

    def write(self, stream, numbers=None):
        """The key and the instances, or only those in the range `numbers`."""
        numbers = range(self.size) if numbers is None else numbers
        stream.write(PREFIXES + (KEY if numbers.start == 0 else ""))
        stream.writelines(map(self.turtle, numbers))


def main():
    parser = argparse.ArgumentParser(description="Write keyed data as Turtle, four triples an instance.")
    parser.add_argument("instances", type=int, help="250000 makes 500 flags by 500 dates")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--duplicates", type=int, default=0, help="add so many instances that break the key")
    options = parser.parse_args()
    if not 0 <= options.duplicates <= options.instances:
        parser.error("the counts cannot be negative, nor the duplicates more than the instances")
    grid = Grid(options.instances, options.seed)
    grid.write(sys.stdout)
    sys.stdout.writelines(grid.turtle(number, "twin") for number in range(options.duplicates))


if __name__ == "__main__":
    main()
