import pytest

from tests.conformance.suites import lubm_answers


@pytest.mark.slow
def test_every_query_has_its_complete_answer(shared):
    found, complete = lubm_answers()
    assert len(complete) == 14
    assert found == complete
