"""Classifying pizza, within a process and as a whole command. A wrong answer fails the benchmark."""

import gzip
import subprocess
import sys
from collections import defaultdict

import pytest

from owlk_store.formats import read
from owlk_store.inference import classify

pytestmark = pytest.mark.benchmark(group="classify pizza")


def closure(edges):
    parents = defaultdict(set)
    for sub, parent in edges:
        parents[sub].add(parent)
    pairs = set()
    for start in list(parents):
        pending = [start]
        while pending:
            new = [parent for parent in parents[pending.pop()] if (start, parent) not in pairs]
            pairs.update((start, parent) for parent in new)
            pending += new
    return {(sub, parent) for sub, parent in pairs if sub != parent}


def table(text):
    return {tuple(line.split("\t")) for line in text.splitlines()}


@pytest.fixture
def expected(ontologies):
    return table(gzip.decompress((ontologies / "pizza.subsumptions.tsv.gz").read_bytes()).decode())


def test_from_triples(benchmark, ontologies, expected):
    quads = read(ontologies / "pizza.owl").quads
    assert closure(benchmark(lambda: classify(quads).edges())) == expected


def test_whole_command(benchmark, ontologies, expected):
    command = [
        sys.executable,
        "-P",
        "-m",
        "owlk_store",
        "classify",
        ontologies / "pizza.owl",
        "--format",
        "tsv",
    ]
    assert closure(table(benchmark(subprocess.check_output, command, encoding="utf-8"))) == expected
