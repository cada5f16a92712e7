"""The approved W3C tests for OWL 2 DL under the Direct Semantics."""

import pytest

from tests.conformance.suites import W3C, manifest, passes

CASES = manifest(W3C)


def test_the_suite_is_whole(shared):
    assert len(CASES) == 203


@pytest.mark.parametrize(
    ("case", "kind"),
    [pytest.param(case, kind, id=f"{case['dir']}-{kind}") for case in CASES for kind in case["kinds"]],
)
def test_verdict(case, kind):
    assert passes(case, kind)
