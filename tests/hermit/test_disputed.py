"""The right answer to the smallest ontology of each kind on which HermiT differs. These need no Java."""

from itertools import permutations

import pytest

from owlk_store.owl import model as m
from owlk_store.owl.vocabulary import XSD
from tests.hermit.comparison import INCONSISTENT, ours
from tests.oracles import signature as s

A, B, _ = s.CLASSES
r, other, _, _ = s.ROLES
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
    axioms = [m.HasKey(m.ObjectOneOf((a, b)), (p,)), m.SubClassOf(s.THING, m.DataHasValue(p, s.literal(1)))]
    assert ours(axioms) == {("same", a.iri, b.iri), ("same", b.iri, a.iri)}


def test_a_range_of_one_decimal_is_within_a_range_that_ends_there():
    one = s.literal("1.0", "decimal")

    def within(*facets):
        bounds = tuple((XSD + facet, one) for facet in facets)
        return m.DataSomeValuesFrom(p, m.DatatypeRestriction(s.datatype("decimal"), bounds))

    axioms = [
        m.EquivalentClasses((A, within("minInclusive", "maxInclusive"))),
        m.EquivalentClasses((B, within("maxInclusive"))),
    ]
    assert ours(axioms) == {("class", A.iri, B.iri)}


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


def test_loops_that_imply_loops_give_no_subproperty():
    # One r-link between two objects, and no other link, is a model.
    axioms = [
        m.SubClassOf(m.ObjectHasSelf(r), m.ObjectHasSelf(other)),
        m.EquivalentClasses((A, m.ObjectMaxCardinality(1, other, s.THING))),
    ]
    assert ours(axioms) == set()


def test_a_link_through_a_chain_holds_for_both_of_two_merged_individuals():
    # Everything has an r-value or an r-loop, and r is symmetric, so a path leads out and back.
    t = s.COMPLEX_ROLES[0]
    axioms = [
        m.SameIndividual((b, c)),
        m.SubPropertyChainOf((r, t), t),
        m.SubObjectPropertyOf(r, t),
        m.SubObjectPropertyOf(r, m.ObjectInverseOf(r)),
        m.SubClassOf(m.ObjectAllValuesFrom(r, A), m.ObjectHasSelf(r)),
    ]
    links = {fact[1:] for fact in ours(axioms) if fact[0] == "link"}
    assert links == {(t.iri, x.iri, y.iri) for x in (b, c) for y in (b, c)}
