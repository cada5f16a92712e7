"""The short form of the crash trial, and the proof that it can fail."""

import random

import pytest

from tests.trials.crashes.examination import Damage
from tests.trials.crashes.killing import DOORS, run_and_kill, trial
from tests.trials.crashes.workload import State, Step, plan

pytestmark = pytest.mark.slow


def test_killed_writers_lose_nothing(tmp_path):
    kills = list(trial(tmp_path, seed=1, kills=10, bulk=False))
    assert {kill.door for kill in kills} == set(DOORS)
    assert any(kill.stage != "between steps" for kill in kills)
    assert any(kill.acknowledged for kill in kills)


@pytest.mark.parametrize(
    ("fault", "damage"),
    [
        ("half", "not those of a whole commit"),
        ("early", "not those of a whole commit"),
        ("index", "the key index and a fresh store disagree"),
        ("inferences", "the inferences and a fresh store disagree"),
    ],
)
def test_a_broken_writer_is_caught(tmp_path, fault, damage):
    rng, empty = random.Random(1), State()
    state = empty._replace(settings=empty.settings | {"reasoning": "on-commit"})
    steps = [Step("setting", state, detail=("reasoning", "on-commit"))]
    steps += plan(rng, state, 8, bulk=False, settings=False)
    with pytest.raises(Damage, match=damage):
        run_and_kill(tmp_path, "python", empty, steps, 1, "between two halves", 0, fault)
