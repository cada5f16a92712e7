"""What the guard costs: a load, one insert, the update command, and a whole check."""

import shutil
from functools import cache
from itertools import count

import pytest

from .generators import keyed
from .harness.process import OWLK, command, expect, job, repeat

DISK = ["owlk on disk", "pyoxigraph on disk"]
MEMORY = ["owlk in memory", "pyoxigraph in memory"]
INSERTS_A_ROUND = 200
TWINS = 3


class Stores:
    """The keyed files and stores of each size. A store on disk is loaded once, and copied for each use."""

    def __init__(self, options, folder):
        self.options, self.folder = options, folder
        self.sizes = {
            "empty": 0,
            "shacl": options.shacl_instances,
            "small": max(options.instances // 25, 1),
            "usual": options.instances,
            "tenfold": 10 * options.instances,
        }
        self.files, self.loaded = cache(self.write), cache(self.load)

    def case(self, scale):
        return f"{self.sizes[scale]:,} instances"

    def write(self, scale):
        """A load is one transaction in memory, so ten times the data comes as ten files."""
        grid = keyed.Grid(self.sizes[scale], self.options.seed)
        parts = 10 if scale == "tenfold" else 1
        paths = [self.folder / f"{scale}{part}.ttl" for part in range(parts)]
        for part, path in enumerate(paths):
            with path.open("w") as stream:
                grid.write(stream, range(part * grid.size // parts, (part + 1) * grid.size // parts))
        return paths

    def job(self, name, tool, scale, **arguments):
        timeout = self.options.peer_timeout if tool == "pySHACL" else self.options.own_timeout
        place = {"tool": tool.split()[0], "size": self.sizes[scale], "seed": self.options.seed}
        return job(f"keys.{name}", timeout, **place, **arguments)

    def checked(self, timing, tool, scale):
        expect(timing.answer["instances"], self.sizes[scale], "instances")
        expect(timing.answer["refuses a duplicate"], "pyoxigraph" not in tool, "refuses a duplicate")
        return timing

    def load(self, tool, scale):
        folder = self.folder / f"{tool} {scale}" if "disk" in tool else None
        timing = self.job("load", tool, scale, folder=folder, files=self.files(scale))
        return folder, self.checked(timing, tool, scale)

    def filled(self, tool, scale, scratch):
        """The arguments with which a job finds the data in place."""
        if "disk" not in tool:
            return {"folder": None, "files": self.files(scale)}
        return {"folder": shutil.copytree(self.loaded(tool, scale)[0], scratch)}


@pytest.fixture(scope="module")
def stores(options, tmp_path_factory):
    folder = tmp_path_factory.mktemp("keyed")
    yield Stores(options, folder)
    shutil.rmtree(folder)


@pytest.fixture
def scratch(tmp_path):
    yield tmp_path / "store"
    shutil.rmtree(tmp_path)


def cases(metafunc, tools, scales):
    pairs = [(scale, tool) for scale in scales for tool in tools]
    if metafunc.config.option.tenfold_keys:
        pairs += [("tenfold", tool) for tool in tools if "disk" in tool]
    return pairs


def pytest_generate_tests(metafunc):
    writers = [*DISK, *MEMORY, "SQLite on disk"]
    pairs = {
        test_load: cases(metafunc, writers, ["small", "usual"]),
        test_insert: cases(metafunc, writers, ["small", "usual"]),
        test_update_command: cases(metafunc, DISK[:1], ["empty", "usual"]),
        test_check: [("shacl", "pySHACL"), *cases(metafunc, DISK + MEMORY, ["shacl", "usual"])],
    }[metafunc.function]
    metafunc.parametrize("scale, tool", pairs, ids=lambda word: word.replace(" ", "_"))


def test_load(measure, stores, scale, tool):
    measure("Load", stores.case(scale), tool, lambda: stores.loaded(tool, scale)[1], scale)


def test_insert(measure, options, stores, scratch, scale, tool):
    def run():
        place = stores.filled(tool, scale, scratch)
        timing = stores.job("insert", tool, scale, count=INSERTS_A_ROUND * options.rounds, **place)
        return stores.checked(timing, tool, scale)

    measure("One insert", stores.case(scale), tool, run, scale)


def test_update_command(measure, options, stores, scratch, scale, tool):
    rounds = 3 * options.rounds
    grid = keyed.Grid(max(stores.sizes[scale], rounds), options.seed)
    numbers = count()

    def owlk(verb, argument, status=0):
        return command([*OWLK, verb, scratch, argument], options.own_timeout, status)

    def once():
        timing = owlk("update", grid.update("INSERT", [next(numbers)], "new"))
        expect(timing.answer.split()[:2], [str(keyed.TRIPLES_EACH), "triples"], "reported")
        return timing

    def run():
        if scale == "empty":
            owlk("load", stores.files(scale)[0])
        else:
            stores.filled(tool, scale, scratch)
        owlk("update", grid.update("DELETE", range(rounds)))
        timing = repeat(once, rounds, options.patience)
        owlk("update", grid.update("INSERT", [0], "twin"), status=1)
        return timing

    measure("The update command", stores.case(scale), tool, run, scale)


def test_check(measure, options, stores, scratch, scale, tool):
    twins = min(TWINS, stores.sizes[scale])

    def run():
        how = {"twins": twins, "rounds": options.rounds, "patience": options.patience}
        timing = stores.job("check", tool, scale, **how, **stores.filled(tool, scale, scratch))
        expect(timing.answer, twins, "duplicates found")
        return timing

    measure("Whole key check", stores.case(scale), tool, run, scale)
