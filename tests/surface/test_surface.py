"""No release takes back what an earlier one made public. `python -m tests.surface` records additions."""

import pytest

from tests.surface.current import signature, surface
from tests.surface.released import breaks, released


def test_all_that_was_released_is_still_there():
    assert {"owlk_store has", "Store.query()", "owlk load", "route /query"} <= set(released())
    assert breaks(released(), surface()) == []


@pytest.mark.parametrize(
    ("later", "broken"),
    [
        (lambda text, base=None, *, union=False, new=1: 0, []),
        (lambda text="", base=None, union=False: 0, []),
        (lambda text, base=None: 0, ["f: lost union=False"]),
        (lambda text, base=None, *, union=True: 0, ["f: lost union=False"]),
        (lambda text, new=1, base=None, *, union=False: 0, ["f: lost base@2"]),
        (lambda text, base=None, *, union=False, new: 0, ["f: needs new"]),
    ],
)
def test_additions_pass_and_all_else_fails(later, broken):
    before = {"f": signature(lambda text, base=None, *, union=False: 0)}
    assert breaks(before, {"f": signature(later), "g": ["!new"]}) == broken
    assert breaks(before, {}) == ["f: is gone"]
