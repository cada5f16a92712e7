"""The 18 kinds of constraint in examples/rules, and the examples of docs/rules.md."""

import pytest

from owlk_store import ConstraintViolation, Store

#: The individuals of each violation of the data that fails.
BROKEN = {
    "01-key": ["a b", "b a"],
    "02-foreign-key": ["transcript"],
    "03-functional-dependency": ["csc4710 csc6730 north south", "csc6730 csc4710 south north"],
    "04-max-cardinality": ["csc4710"],
    "05-min-cardinality": ["csc4710", "csc6730"],
    "06-functionality": ["a"],
    "07-totality": ["a", "b"],
    "08-property-chain": ["csc4710 b"],
    "09-singleton": [""],
    "10-subclass": ["a"],
    "11-subproperty": ["csc4710 a"],
    "12-domain": ["library"],
    "13-range": ["csc4710 visitor"],
    "14-expected-type": ["csc6730 Student"],
    "15-specific-type": ["a", "b"],
    "16-redundant-type": ["a GraduateStudent Person"],
    "17-uniqueness": ["a office", "office a"],
    "18-user-defined": ["a"],
}


@pytest.fixture
def folder(checkout):
    return checkout / "examples" / "rules"


def culprits(violations):
    return sorted(" ".join(each.value.partition("#")[2] for each in v.individuals) for v in violations)


def test_every_example_is_tested(folder):
    assert sorted(path.stem for path in folder.glob("*.rules")) == list(BROKEN)


@pytest.mark.parametrize("name", BROKEN)
def test_the_guard_and_the_check_pass_one_file_and_fail_the_other(folder, name):
    good, bad = ([folder / f"{name}.rules", folder / f"{name}.{kind}.ttl"] for kind in ("pass", "fail"))
    with Store() as store:
        assert store.load(good).violations == store.check().violations == []
    with Store() as store:
        with pytest.raises(ConstraintViolation) as refusal:
            store.load(bad)
        store.settings.guard = "off"
        store.load(bad)
        assert culprits(store.check().violations) == culprits(refusal.value.violations) == BROKEN[name]


def test_a_singleton_catches_zero(folder):
    with Store() as store:
        store.load([folder / "09-singleton.rules", folder / "09-singleton.pass.ttl"])
        with pytest.raises(ConstraintViolation, match="there is no dean"):
            store.update("DELETE DATA { :d a :Dean }")
