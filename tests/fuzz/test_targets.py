"""The targets run without atheris too, on seeded damage."""

import random
from itertools import islice

import pytest

from tests.fuzz.mutation import mutated
from tests.fuzz.targets import TARGETS


@pytest.mark.parametrize(("seeds", "rounds"), [(1, 1), pytest.param(10, 10, marks=pytest.mark.slow)])
@pytest.mark.parametrize("name", TARGETS)
def test_damaged_seeds_raise_only_our_errors(name, seeds, rounds):
    target, generator = TARGETS[name], random.Random(name)
    texts, keywords = list(islice(target.seeds(), seeds)), target.keywords()
    assert texts and keywords
    for text in texts:
        target.run(text)
        for _ in range(rounds):
            target.run(mutated(text, keywords, generator))
