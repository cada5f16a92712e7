"""The right answer to the smallest ontology of each kind on which HermiT differs. These need no Java."""

from itertools import permutations

import pytest

from owlk_store.owl import model as m
from tests.hermit.comparison import INCONSISTENT, ours
from tests.oracles import signature as s

A, B, _ = s.CLASSES
r, _, t, _ = s.ROLES
p, _ = s.DATA_PROPERTIES
a, b, c, d = s.INDIVIDUALS


@pytest.mark.parametrize(
    ("stated", "denied"),
    [
        (s.literal("1.0", "decimal"), s.literal(1)),
        (s.literal("-0.0", "decimal"), s.literal(0)),
        (s.literal("01", "int"), s.literal("1.0", "decimal")),
    ],
)
def test_a_negative_assertion_denies_the_value_however_it_is_spelt(stated, denied):
    axioms = [m.DataPropertyAssertion(p, a, stated), m.NegativeDataPropertyAssertion(p, a, denied)]
    assert ours(axioms) == {INCONSISTENT}


def test_a_key_binds_the_instances_of_a_class_expression():
    keyed = m.ObjectAllValuesFrom(t, A)
    axioms = [m.HasKey(keyed, (r,))]
    for one in (a, b):
        axioms += [m.ClassAssertion(keyed, one), m.ObjectPropertyAssertion(r, one, c)]
    assert ("same", a.iri, b.iri) in ours(axioms)


def test_a_merge_that_is_one_choice_of_two_gives_no_type():
    # d is b or c, so one of them is a B, but neither has to be.
    axioms = [m.ClassAssertion(m.ObjectOneOf((b, c)), d), m.ClassAssertion(B, d)]
    assert ours(axioms) == {("type", d.iri, B.iri)}


def test_three_merged_individuals_are_all_the_same():
    axioms = [m.FunctionalObjectProperty(r), *(m.ObjectPropertyAssertion(r, d, one) for one in (a, b, c))]
    same = {fact[1:] for fact in ours(axioms) if fact[0] == "same"}
    assert same == set(permutations([a.iri, b.iri, c.iri], 2))


def test_a_disjoint_union_may_have_the_complement_of_the_whole_as_a_part():
    # What is outside A is inside it, so everything is an A, and so a B.
    axioms = [m.DisjointUnion(A, (m.ObjectComplementOf(A), B)), m.Declaration(a)]
    assert {("type", a.iri, A.iri), ("type", a.iri, B.iri)} <= ours(axioms)
