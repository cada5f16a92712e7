"""What the install trial takes for granted about pyproject.toml."""

from tests.trials.install.__main__ import BUILD, EXTRAS, REQUIRED, lower_bound, name_of


def test_all_is_the_three_extras_of_the_product():
    parts = [each for name in ("rdflib", "server", "sql") for each in EXTRAS[name]]
    assert sorted(EXTRAS["all"]) == sorted(parts)


def test_each_dependency_has_one_lower_bound():
    assert lower_bound("psycopg[binary]>=3.1.4,<4") == "psycopg==3.1.4"
    pins = {lower_bound(each) for each in [*BUILD, *REQUIRED, *EXTRAS["all"]]}
    assert len(pins) == len({name_of(pin) for pin in pins})
