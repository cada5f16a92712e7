"""Loading, inserting and checking keyed data, in each tool."""

import os

from ..generators import keyed
from . import rounds_of, timed

WARM_UP = 10
GROUP_BY = f"""{keyed.PREFIXES}
SELECT ?flag ?date {{ ?h a :History ; :flag ?flag ; :date ?date }}
GROUP BY ?flag ?date HAVING (COUNT(*) > 1)"""
SHAPES = f'''{keyed.PREFIXES} PREFIX sh: <http://www.w3.org/ns/shacl#>
:HistoryShape a sh:NodeShape ; sh:targetClass :History ; sh:sparql [ sh:select """
    PREFIX : <http://example.org/>
    SELECT $this {{
        $this :flag ?flag ; :date ?date . ?other :flag ?flag ; :date ?date
        FILTER (STR($this) < STR(?other) && EXISTS {{ ?other a :History }})
    }}""" ] .'''


class Oxigraph:
    """pyoxigraph with no check. The other tools have the same methods."""

    refusal = ()

    def __init__(self, folder, grid):
        import pyoxigraph

        self.grid, self.store = grid, pyoxigraph.Store(folder)

    def prepare_load(self, files):
        return files

    def load(self, files):
        for file in files:
            self.store.load(path=file)

    def request(self, verb, numbers, stem):
        return self.grid.update(verb, numbers, stem)

    def update(self, request):
        self.store.update(request)

    def instances(self):
        [[count]] = self.store.query(keyed.PREFIXES + "SELECT (COUNT(*) AS ?n) { ?h a :History }")
        return int(count.value)

    def allow_duplicates(self):
        """Nothing refuses them."""

    def duplicates(self):
        return sum(1 for _ in self.store.query(GROUP_BY))

    def close(self):
        self.store.flush()


class Ours(Oxigraph):
    def __init__(self, folder, grid):
        from owlk_store import ConstraintViolation, Store

        self.grid, self.store, self.refusal = grid, Store(folder), ConstraintViolation

    def load(self, files):
        for file in files:
            self.store.load(file)

    def allow_duplicates(self):
        self.store.settings.guard = "warn"

    def duplicates(self):
        return len(self.store.check().violations)

    def close(self):
        self.store.close()


class SQLite:
    """One row an instance, and a unique index. Like Oxigraph, it does not wait for the disk at a commit."""

    def __init__(self, folder, grid):
        import sqlite3

        os.makedirs(folder, exist_ok=True)
        self.grid, self.refusal = grid, sqlite3.IntegrityError
        self.base = sqlite3.connect(os.path.join(folder, "keyed.sqlite"))
        self.base.executescript("""PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;
            CREATE TABLE IF NOT EXISTS history (name PRIMARY KEY, flag, date, title, UNIQUE (flag, date))""")

    def prepare_load(self, files):
        return self.request("INSERT", range(self.grid.size), "h")

    def request(self, verb, numbers, stem):
        rows = [self.grid.row(number, stem) for number in numbers]
        if verb == "DELETE":
            return "DELETE FROM history WHERE name = ?", [row[:1] for row in rows]
        return "INSERT INTO history VALUES (?, ?, ?, ?)", rows

    def update(self, request):
        with self.base:
            self.base.executemany(*request)

    load = update

    def instances(self):
        return self.base.execute("SELECT COUNT(*) FROM history").fetchone()[0]

    def close(self):
        self.base.close()


class SHACL(Oxigraph):
    def __init__(self, folder, grid):
        import pyshacl
        import rdflib

        self.grid, self.store, self.validate = grid, rdflib.Graph(), pyshacl.validate
        self.shapes = rdflib.Graph().parse(data=SHAPES, format="turtle")

    def load(self, files):
        for file in files:
            self.store.parse(file)

    def duplicates(self):
        from rdflib import SH

        _, report, _ = self.validate(self.store, shacl_graph=self.shapes)
        return len(set(report.objects(None, SH.focusNode)))


TOOLS = {"owlk": Ours, "pyoxigraph": Oxigraph, "SQLite": SQLite, "pySHACL": SHACL}


def opened(tool, folder, size, seed, files=()):
    store = TOOLS[tool](folder, keyed.Grid(size, seed))
    if files:
        store.load(store.prepare_load(files))
    return store


def refuses_twin(store):
    try:
        store.update(store.request("INSERT", [0], "twin"))
    except store.refusal:
        return True
    store.update(store.request("DELETE", [0], "twin"))
    return False


def finish(store):
    answer = {"instances": store.instances(), "refuses a duplicate": refuses_twin(store)}
    store.close()
    return answer


def load(files, **place):
    store = opened(**place)
    seconds, _ = timed(store.load, store.prepare_load(files))
    return [seconds], finish(store)


def insert(count, **place):
    """Empty some cells of the grid, then fill them one at a time: each new flag and date is a common one."""
    store = opened(**place)
    numbers = range(min(count + WARM_UP, store.grid.size))
    store.update(store.request("DELETE", numbers, "h"))
    samples = [timed(store.update, store.request("INSERT", [number], "new"))[0] for number in numbers]
    return samples[min(WARM_UP, len(samples) - 1) :], finish(store)


def check(twins, rounds, patience, **place):
    store = opened(**place)
    store.allow_duplicates()
    store.update(store.request("INSERT", range(twins), "twin"))
    return rounds_of(store.duplicates, rounds, patience)
