"""What `sync on-commit` costs on one disk: `python -m benchmarks.sync_cost [FOLDER]`."""

import statistics
import sys
import tempfile
import time

from owlk_store import Store

KEY = """<urn:Thing> a owl:Class . <urn:code> a owl:DatatypeProperty .
<urn:key> a owlk:ICAssertion ; owlk:onClass <urn:Thing> ; owlk:byProperty <urn:code>"""


def times(store):
    for number in range(500):
        start = time.perf_counter()
        store.update(f"INSERT DATA {{ <urn:thing:{number}> a <urn:Thing> ; <urn:code> {number} }}")
        yield time.perf_counter() - start


if __name__ == "__main__":
    for setting in ("on-close", "on-commit"):
        with tempfile.TemporaryDirectory(dir=[*sys.argv, "."][1]) as folder, Store(folder) as store:
            store.settings.sync = setting
            store.update(f"INSERT DATA {{ {KEY} }}")
            print(f"sync {setting}: {statistics.median(times(store)) * 1000:.2f} ms for a guarded insert")
