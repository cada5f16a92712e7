import json

import pytest

from owlk_store import Store

KEYED, LUBM = "benchmarks.generators.keyed", "benchmarks.generators.lubm"


@pytest.mark.parametrize("size, side, duplicates", [(1, 1, 0), (95, 10, 2), (100, 10, 0)])
def test_keyed_data_breaks_its_key_only_when_asked(python, size, side, duplicates):
    with Store() as store:
        store.settings.guard = "off"
        store.load(data=python("-m", KEYED, size, "--duplicates", duplicates))
        assert [violation.kind for violation in store.check().violations] == ["duplicate"] * duplicates
        [counts] = store.query(
            "SELECT (COUNT(*) AS ?n) (COUNT(DISTINCT ?f) AS ?flags) (COUNT(DISTINCT ?d) AS ?dates)"
            "{ ?h :flag ?f ; :date ?d }"
        )
        assert [int(count.value) for count in counts] == [size + duplicates, side, side]


@pytest.mark.parametrize("generator, size", [(KEYED, 50), (LUBM, 1)])
def test_the_seed_decides_the_data(python, generator, size):
    first, again, other = (python("-m", generator, size, "--seed", seed) for seed in (1, 1, 2))
    assert first == again
    assert first != other


@pytest.mark.parametrize("departments", [2, pytest.param(17, marks=pytest.mark.slow)])
def test_the_counted_answers_are_the_reasoner_s(python, shared, tmp_path, departments):
    answers = tmp_path / "answers.json"
    with Store() as store:
        store.load(shared / "lubm" / "univ-bench.owl")
        store.load(data=python("-m", LUBM, departments, "--seed", 5, "--answers", answers))
        store.reason()
        queries = (shared / "lubm" / "queries").glob("*.rq")
        found = {query.stem: len(list(store.query(query.read_text()))) for query in queries}
    assert found == json.loads(answers.read_text())
