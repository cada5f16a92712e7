"""Runs the W3C OWL 2 tests, the reference ontologies and LUBM, for the tests and for the table."""

import json
import warnings
from pathlib import Path

from owlk_store import Store, formats
from owlk_store.inference import entails, infer
from owlk_store.monitor import Monitor

SHARED = Path(__file__).resolve().parents[3] / "shared"
W3C = SHARED / "w3c-owl2"
LUBM = SHARED / "lubm"
KINDS = ["consistent", "inconsistent", "entails", "not-entails"]
W3C_LIMIT = 10


def manifest(folder):
    path = folder / "manifest.json"
    return json.loads(path.read_text("utf-8")) if path.is_file() else []


def passes(case, kind, timeout=W3C_LIMIT):
    """Is the verdict of this kind on a W3C test right?"""
    folder, monitor = W3C / case["dir"], Monitor(timeout)
    imports = {iri: folder / name for iri, name in case["imports"].items()}

    def read(part):
        return formats.read([folder / case[part]], imports=imports).quads

    if kind in ("consistent", "inconsistent"):
        return infer(read("premise"), monitor=monitor).consistent == (kind == "consistent")
    asked = read("conclusion" if kind == "entails" else "nonconclusion")
    return entails(read("premise"), asked, monitor=monitor).entailed == (kind == "entails")


def lubm_answers(timeout=60):
    """The numbers of distinct rows and of rows, for each query, and the complete ones."""
    complete = json.loads((LUBM / "answers.json").read_text("utf-8"))
    with Store() as store, warnings.catch_warnings():
        warnings.simplefilter("error")
        store.load(LUBM / "univ-bench.owl")
        store.load(LUBM / "lubm1.ttl.gz")
        store.reason(timeout=timeout)
        found = {}
        for name in complete:
            rows = [tuple(row) for row in store.query((LUBM / "queries" / f"{name}.rq").read_text("utf-8"))]
            found[name] = len(set(rows)), len(rows)
    return found, {name: (count, count) for name, count in complete.items()}
