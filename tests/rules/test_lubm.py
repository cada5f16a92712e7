"""Fang's benchmark constraints on LUBM(1)."""

import json
from collections import Counter

import pyoxigraph
import pytest

from owlk_store import Store


@pytest.fixture
def lubm(shared):
    with Store() as store:
        store.settings.guard = "off"
        store.load(
            [shared / "lubm" / name for name in ("univ-bench.owl", "lubm1.ttl.gz", "constraints.rules")]
        )
        yield store


@pytest.fixture
def counts(shared):
    return Counter(json.loads((shared / "lubm" / "violations.json").read_text()))


def found(report):
    return Counter(violation.constraint for violation in report.violations)


def test_the_counts(lubm, counts):
    assert found(lubm.check()) == counts


@pytest.mark.slow
def test_the_counts_with_the_reasoner(lubm, counts):
    assert found(lubm.check(reason=True)) == counts
    for mode in ("on-query", "on-commit"):
        lubm.settings.reasoning = mode
        assert found(lubm.check()) == counts


@pytest.mark.slow
def test_the_counts_of_the_printed_queries(lubm, counts):
    bare = pyoxigraph.Store()
    bare.extend(pyoxigraph.Quad(*triple) for triple in lubm.query("CONSTRUCT WHERE { ?s ?p ?o }"))
    assert Counter({rule.name: len(list(bare.query(rule.sparql))) for rule in lubm.rules()}) == counts
