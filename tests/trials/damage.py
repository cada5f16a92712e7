"""Damage each file of a store in turn: python -m tests.trials.damage [PLACES]

Each case must end in a StoreError, or in all the right answers. A refusal to open must leave every file as it
was. A file is removed, and at each of PLACES places (default 8) it is cut off or has a byte changed.
"""

import random
import shutil
import sys
import tempfile
from collections import Counter
from pathlib import Path

from owlk_store import Store, StoreError

SCHEMA = "@prefix : <http://example.org/> . :A <http://www.w3.org/2002/07/owl#hasKey> (:code) ."
QUERIES = [
    "SELECT ?s ?o { ?s :code ?o }",
    "SELECT (COUNT(*) AS ?n) { ?s ?p ?o FILTER(CONTAINS(STR(?o), '7')) }",
    "SELECT ?s { ?s ?p :A FILTER EXISTS { ?s :code ?o } } ORDER BY ?s",
    "SELECT ?g ?o { GRAPH ?g { ?s :note ?o } }",
]


def make(folder, size):
    """A store with tables, and with three commits in its log."""
    with Store(folder) as store:
        rows = (f":a{n} a :A ; :code 'the code numbered {n}' . :g {{ :a{n} :note {n} }}" for n in range(size))
        store.load(data=SCHEMA + "\n".join(rows), format="trig")
    with Store(folder) as store:
        for n in range(3):
            store.update(f"INSERT DATA {{ :b{n} a :A ; :code {n} }}")


def answers(store):
    rows = [sorted(str(tuple(map(str, row))) for row in store.query(query)) for query in QUERIES]
    return rows, set(store.quads()), store.graphs(), store.check().violations, dict(store.settings)


def files(folder):
    """RocksDB starts a new LOG, its diary, even when it gives up."""
    return {file.name: file.read_bytes() for file in folder.iterdir() if not file.name.startswith("LOG")}


def outcome(folder, right):
    before = files(folder)
    try:
        store = Store(folder)
    except StoreError as error:
        assert "is damaged" in str(error), error
        assert files(folder) == before
        return "refused at opening"
    with store:
        try:
            assert answers(store) == right
        except StoreError as error:
            assert f"the store {folder} is damaged" in str(error), error
            return "refused while reading"
    return "answered rightly"


def cases(sound, places, rng):
    for name, content in sorted(files(sound).items()):
        yield name, "removed", None
        for _ in range(places if content else 0):
            at = rng.randrange(len(content))
            yield name, f"cut at {at}", content[:at]
            yield name, f"changed at {at}", content[:at] + bytes([content[at] ^ 0x55]) + content[at + 1 :]


def run(scratch, places, size):
    sound, copy, counts = scratch / "sound", scratch / "copy", Counter()
    make(sound, size)
    with Store(shutil.copytree(sound, copy)) as store:
        right = answers(store)
    for name, how, content in cases(sound, places, random.Random(0)):
        shutil.rmtree(copy)
        shutil.copytree(sound, copy)
        (copy / name).unlink() if content is None else (copy / name).write_bytes(content)
        try:
            counts[outcome(copy, right)] += 1
        except Exception as error:
            print(f"{name} {how}: {error!r}"[:400])
            counts["wrong"] += 1
    return counts


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        found = run(Path(folder).resolve(), int(sys.argv[1]) if sys.argv[1:] else 8, 500)
    print(dict(found))
    sys.exit(bool(found["wrong"]))
