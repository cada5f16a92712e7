"""Each conflict has a twin that differs in one thing, and is satisfiable."""

import json

import pytest

from owlk_store.formats.document import Source
from owlk_store.inference.satisfiability import satisfiability
from owlk_store.mappings.orm.reading import read_model
from owlk_store.monitor import Monitor
from tests.mappings.orm_models import Norma, path, sequence, values

CONFLICTS = []


def decide(model):
    source = Source("test.orm", str(model).encode(), None, False, Monitor())
    return satisfiability(read_model(source), Monitor()).to_json()


def names(findings):
    return {each.get("object_type") or each["fact_type"] for each in findings}


def conflict(empty, *kinds):
    """`kinds` are the constraints that the explanation of the first of `empty` must name, and no others."""
    return lambda build: CONFLICTS.append(pytest.param(build, empty, kinds, id=build.__name__)) or build


@conflict(["A sells B"], "mandatory", "exclusion")
def mandatory_and_exclusion(m, bad):
    (buys, _), (sells, _) = m.fact("<A> buys <B>"), m.fact("<A> sells <B>")
    m.compare("Exclusion", buys, sells).mandatory(*[buys] if bad else [buys, sells])


@conflict(["A", "A buys B", "A rests"], "mandatory", "mandatory", "exclusion")
def two_mandatory_roles_and_exclusion(m, bad):
    (buys, _), (rests,) = m.fact("<A> buys <B>"), m.fact("<A> rests")
    m.mandatory(buys).mandatory(rests).compare("Exclusion" if bad else "Equality", buys, rests)


@conflict(["A buys B"], "frequency", "uniqueness")
def frequency_and_uniqueness(m, bad):
    buyer, bought = m.fact("<A> buys <B>")
    m.frequency(2, 5, buyer).unique(buyer if bad else bought)


@conflict(["A has V"], "frequency", "uniqueness")
def frequency_and_uniqueness_on_a_value(m, bad):
    m.value("V")
    owner, value = m.fact("<A> has <V>")
    m.frequency(2, 0, value).unique(value if bad else owner)


@conflict(["A gives B to A"], "frequency", "uniqueness")
def frequency_and_uniqueness_on_two_roles(m, bad):
    giver, gift, taker = m.fact("<A> gives <B> to <A>")
    m.frequency(2, 3, giver, gift).unique(gift, giver if bad else taker)


@conflict(["A has V"], "frequency", "value")
def frequency_and_few_values(m, bad):
    m.value("V", allowed=["red", "green"] if bad else ["red", "green", "blue"])
    m.frequency(3, 0, m.fact("<A> has <V>")[0])


@conflict(["A has Size"], "frequency", "value", "uniqueness", "mandatory")
def frequency_and_few_identifiers(m, bad):
    m.entity("Size", "Nr", "integer", [(1, 3 if bad else 4)])
    m.frequency(4, 4, m.fact("<A> has <Size>")[0])


@conflict(["A gives B on V"], "frequency", "value", "uniqueness")
def frequency_and_few_values_in_a_ternary(m, bad):
    m.value("V", allowed=["mon", "tue"])
    giver, _, day = m.fact("<A> gives <B> on <V>")
    m.unique(giver, day).frequency(3 if bad else 2, 0, giver)


@conflict(["A buys B"], "subset", "exclusion")
def subset_and_exclusion(m, bad):
    buys, sells = m.fact("<A> buys <B>"), m.fact("<A> sells <B>")
    m.compare("Subset", buys[0], sells[0]).compare(
        "Exclusion", *(buys[0], sells[0]) if bad else (buys, sells)
    )


@conflict(["A buys B"], "subset", "exclusion")
def subset_and_exclusion_of_pairs(m, bad):
    buys, sells, owns = m.fact("<A> buys <B>"), m.fact("<B> is sold by <A>"), m.fact("<A> owns <B>")
    m.compare("Subset", buys, sells[::-1]).compare("Exclusion", sells, (buys if bad else owns)[::-1])


@conflict(["A gives B to A"], "subset", "exclusion")
def subset_and_exclusion_in_a_ternary(m, bad):
    gives, owns, wants = m.fact("<A> gives <B> to <A>"), m.fact("<A> owns <B>"), m.fact("<A> wants <B>")
    m.compare("Subset", gives[:2], owns).compare("Exclusion", gives[:2], owns if bad else wants)


@conflict(["Both"], "exclusion")
def subtype_of_exclusive_types(m, bad):
    roles = m.subtype("Left", "A"), m.subtype("Right", "A")
    m.subtype("Both", "Left"), m.subtype("Both", "Right")
    m.compare("Exclusion", *roles) if bad else m.mandatory(*roles)


@conflict(["Both"])
def subtype_of_unrelated_types(m, bad):
    m.subtype("Left", "A"), m.subtype("Right", "B" if bad else "A")
    m.subtype("Both", "Left"), m.subtype("Both", "Right")


@conflict(["A follows A"], "ring", "ring")
def opposite_rings(m, bad):
    roles = m.fact("<A> follows <A>", objectified="Following", implied=True)
    m.ring("Symmetric", *roles).ring("Acyclic" if bad else "Intransitive", *roles)


@conflict(["A", "A follows A"], "ring", "mandatory")
def acyclic_and_mandatory(m, bad):
    roles = m.fact("<A> follows <A>")
    m.ring("Acyclic" if bad else "Asymmetric", *roles).mandatory(roles[0])


@conflict(["A has V"], "value", "value")
def role_values_outside_those_of_the_type(m, bad):
    m.value("V", "integer", [(1, 9)])
    m.fact("<A> has <V>", inside={1: [values("RoleValueConstraint", "Few", [(10 if bad else 9, "")])]})


@pytest.mark.parametrize(("build", "empty", "kinds"), CONFLICTS)
def test_a_conflict_is_found_and_explained(build, empty, kinds):
    build(model := Norma("A", "B"), True)
    found = decide(model)
    assert names(found["unsatisfiable"]) == set(empty)
    because = found["unsatisfiable"][0]["because"]
    assert sorted(each["kind"] for each in because if each["name"]) == sorted(kinds)


@pytest.mark.parametrize(("build", "empty", "kinds"), CONFLICTS)
def test_its_twin_is_satisfiable(build, empty, kinds):
    build(model := Norma("A", "B"), False)
    found = decide(model)
    assert (found["unsatisfiable"], found["undecided"]) == ([], [])
    assert found["schema"] is found["concepts"] is found["roles"] is True


def test_a_comparison_of_values_can_be_met():
    model = Norma("A")
    model.value("Day", "date")
    begins, ends = model.fact("<A> begins <Day>"), model.fact("<A> ends <Day>")
    model.mandatory(begins[0]).mandatory(ends[0])
    model.add("ValueComparison", sequence([ends[1], begins[1]]), Operator="GreaterThan")
    assert decide(model)["roles"] is True


def test_a_schema_in_which_nothing_can_exist():
    model = Norma("A")
    (rests,), (works,) = model.fact("<A> rests"), model.fact("<A> works")
    model.mandatory(rests).mandatory(works).compare("Exclusion", rests, works)
    found = decide(model)
    assert found["schema"] is found["concepts"] is found["roles"] is False


def test_the_command_explains_in_the_models_names(owlk, tmp_path):
    mandatory_and_exclusion(model := Norma("A", "B"), True)
    (tmp_path / "m.orm").write_text(str(model))
    lines = owlk("orm", "m.orm", status=1).stdout.splitlines()
    assert lines[2:5] == [
        "roles: unsatisfiable (4 in all)",
        "",
        'The roles of A and B in "A sells B" can never be populated, because',
    ]
    assert set(lines[5:]) == {
        '  A in "A buys B" and A in "A sells B" exclude each other  [Exclusion1]',
        '  the role of A in "A buys B" is mandatory  [Mandatory2]',
    }
    reasoned = json.loads(owlk("reason", "m.orm", "--format", "json", "--base", "urn:m").stdout)
    assert reasoned["unsatisfiable"] == ["urn:m#A_sells_B_role"]


def test_a_constraint_that_is_left_out_leaves_its_roles_undecided(owlk, tmp_path):
    model = Norma("A", "B")
    buys, sells = model.fact("<A> buys <B>"), model.fact("<A> sells <B>")
    model.compare("Subset", path("A", buys, columns=buys, IsNegated="true"), sells)
    (tmp_path / "m.orm").write_text(str(model))
    found = json.loads(owlk("orm", "m.orm", "--format", "json", status=3).stdout)
    assert (found["concepts"], found["roles"]) == (True, None)
    assert found["left_out"] == [{"what": "the constraint Subset1", "reason": "its join path has a negation"}]
