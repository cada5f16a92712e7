"""The big cases through the Python door: past Python's recursion limit, and small enough for every run."""

import pytest

from owlk_store import ConstraintViolation, Store
from tests.trials.big import Trial
from tests.trials.big_cases import EX, HEAD, cases, class_chain

CASES = cases(depth=150, length=1_100)
QUICK = ("union", "qualified-count", "qualified-data-count")

pytestmark = pytest.mark.filterwarnings("ignore::owlk_store.errors.OwlkWarning")


def loaded(text):
    store = Store()
    store.load(data=text, format="turtle")
    return store


@pytest.mark.parametrize(
    "name", [name if name in QUICK else pytest.param(name, marks=pytest.mark.slow) for name in CASES]
)
def test_the_guard_and_the_reasoner(name):
    case = CASES[name]
    store = loaded(case.text)
    with pytest.raises(ConstraintViolation, match=":a and :b share"):
        store.update(f"{HEAD} INSERT DATA {{ {case.duplicate} }}")
    assert list(store.reason().unsatisfiable) == [EX + each for each in case.unsatisfiable]
    assert store.query(f"{HEAD} ASK {{ {case.follows} }}")
    if case.clash:
        store = Store()
        store.settings.guard = "off"
        store.load(data=f"{case.text} {case.clash} .", format="turtle")
        assert not store.reason().consistent


@pytest.mark.slow
def test_a_chain_2_000_deep_is_explained_link_by_link():
    explanation = loaded(class_chain(2_000).text).explain(":a a :Top")
    assert explanation.minimal
    assert len(explanation.axioms) == 2_002


@pytest.mark.slow
def test_the_trial_itself(tmp_path):
    trial = Trial(CASES["data-count"], tmp_path)
    for step in ("load", "serve", "check", "sparql", "entails"):
        getattr(trial, step)()
