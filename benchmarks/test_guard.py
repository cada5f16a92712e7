"""One INSERT DATA on disk, guarded and unchecked, under a key in which neither property is rare."""

from itertools import count

import pyoxigraph
import pytest

from owlk_store import ConstraintViolation, Store

PREFIXES = "PREFIX : <http://example.org/> PREFIX owlk: <http://dieuthu.free.fr/2007/orm2owl/owlk#>\n"
KEY = ":Key a owlk:ICAssertion ; owlk:onClass :History ; owlk:byProperty :flag , :day .\n"
SIZES = [1_000, 10_000]
FLAGS = 100
ROUNDS = 2_000


def instance(number, name=None):
    return f":{name or f'h{number}'} a :History ; :flag :flag{number % FLAGS} ; :day {number // FLAGS} .\n"


def data(size):
    return PREFIXES + KEY + "".join(map(instance, range(size)))


def insertion(*arguments):
    return f"{PREFIXES}INSERT DATA {{ {instance(*arguments)} }}"


def time_insertions(benchmark, store, size):
    numbers = count(size)
    benchmark.group = f"one insert into {size:,} instances"
    benchmark.pedantic(
        store.update, setup=lambda: ((insertion(next(numbers)),), {}), rounds=ROUNDS, warmup_rounds=20
    )
    [[held]] = store.query(PREFIXES + "SELECT (COUNT(*) AS ?n) { ?h a :History }")
    assert int(held.value) == next(numbers)


@pytest.mark.parametrize("size", SIZES)
def test_guarded(benchmark, tmp_path, size):
    with Store(tmp_path / "store") as store:
        store.load(data=data(size))
        time_insertions(benchmark, store, size)
        with pytest.raises(ConstraintViolation):
            store.update(insertion(size, "twin"))


@pytest.mark.parametrize("size", SIZES)
def test_unchecked_pyoxigraph(benchmark, tmp_path, size):
    store = pyoxigraph.Store(tmp_path / "store")
    store.load(data(size), pyoxigraph.RdfFormat.TURTLE)
    time_insertions(benchmark, store, size)
