"""The reference updates that keys must accept or refuse."""

import json
from pathlib import Path

import pytest

from owlk_store import ConstraintViolation

FILE = Path(__file__).resolve().parents[3] / "shared" / "keys" / "updates.json"
CASES = json.loads(FILE.read_text()) if FILE.is_file() else []

pytestmark = pytest.mark.skipif(not CASES, reason="needs the reference data in ../shared")


def test_all_cases_are_found():
    assert len(CASES) == 40


@pytest.mark.filterwarnings("ignore::owlk_store.OwlkWarning")
@pytest.mark.parametrize("case", CASES, ids=[case["name"] for case in CASES])
def test_case(store, case):
    store.load(data=case["state"], format="trig")
    before = set(store.quads())
    if case["refused"] is None:
        store.update(case["update"])
    else:
        with pytest.raises(ConstraintViolation) as refusal:
            store.update(case["update"])
        assert case["refused"] in {violation.kind for violation in refusal.value.violations}
        assert set(store.quads()) == before
    assert store.check().conforms
