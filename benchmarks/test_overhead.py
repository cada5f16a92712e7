"""What we add to pyoxigraph when starting up and when reading a file."""

import sys

import pytest

from .generators import keyed
from .harness.process import OWLK, command, expect, job, repeat

COMMANDS = {
    "owlk": ([*OWLK, "--help"], "classify"),
    "pyoxigraph": ([sys.executable, "-P", "-c", "import pyoxigraph"], ""),
}


@pytest.mark.parametrize("tool", COMMANDS)
def test_start_up(measure, options, tool):
    words, mention = COMMANDS[tool]

    def once():
        timing = command(words, options.own_timeout)
        expect(mention in timing.answer, True, f"prints {mention}")
        return timing

    case = "owlk --help, import pyoxigraph"
    measure("Start-up", case, tool, lambda: repeat(once, 10 * options.rounds, options.patience), "help")


@pytest.mark.parametrize("tool", ["owlk", "pyoxigraph"])
def test_read(measure, options, tmp_path, tool):
    grid, path = keyed.Grid(options.instances // 10, options.seed), tmp_path / "keyed.ttl"
    triples = keyed.KEY_TRIPLES + keyed.TRIPLES_EACH * grid.size
    with path.open("w") as stream:
        grid.write(stream)

    def run():
        how = {"path": path, "rounds": options.rounds, "patience": options.patience}
        timing = job(f"reading.{tool}", options.own_timeout, **how)
        expect(timing.answer, triples, "triples")
        return timing

    measure("Reading", f"Turtle, {triples:,} triples", tool, run, "turtle")
