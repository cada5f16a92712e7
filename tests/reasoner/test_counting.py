"""Number restrictions that are far too large to decide by trying merges."""

import random

import pytest

from owlk_store.monitor import Monitor
from owlk_store.owl import model as m
from owlk_store.owl.vocabulary import NOTHING, THING, XSD
from owlk_store.reasoner import Reasoner
from owlk_store.reasoner.tableau.inequalities import solve

A, B, C, D = (m.Class(f"urn:x:{name}") for name in "ABCD")
ANY = m.Class(THING)
r, p, q = (m.ObjectProperty(f"urn:x:{name}") for name in "rpq")
a, b, c = (m.NamedIndividual(f"urn:x:{name}") for name in "abc")
least, most = m.ObjectMinCardinality, m.ObjectMaxCardinality
UNDER_C = [m.SubClassOf(each, C) for each in (A, B, D)]
DISJOINT = m.DisjointClasses((A, B))


def both(*operands):
    return m.ObjectIntersectionOf(operands)


def either(*operands):
    return m.ObjectUnionOf(operands)


def reasoner(axioms, *types, plain=False):
    return Reasoner([*axioms, *(m.ClassAssertion(each, a) for each in types)], Monitor(60), plain=plain)


@pytest.mark.parametrize("n", [40, 1_000_000])
@pytest.mark.parametrize("slack", [-1, 0])
def test_at_the_bound_and_one_below(n, slack):
    cases = [
        ([*UNDER_C, DISJOINT], least(n, r, A), least(n, r, B), most(2 * n + slack, r, C)),
        (
            UNDER_C,
            least(n, r, A),
            least(n, r, B),
            most(n // 2, r, both(A, B)),
            most(n + n // 2 + slack, r, C),
        ),
        ([], least(2 * n, r, either(A, B)), most(n, r, A), most(n + slack, r, B)),
        (
            [*UNDER_C, m.SubClassOf(both(A, B, D), m.Class(NOTHING))],
            *(least(2 * n, r, each) for each in (A, B, D)),
            most(3 * n + slack, r, C),
        ),
        (
            [m.SubObjectPropertyOf(p, r), m.SubObjectPropertyOf(q, r), m.DisjointObjectProperties((p, q))],
            least(n, p, ANY),
            least(n, q, ANY),
            most(2 * n + slack, r, ANY),
        ),
    ]
    assert [reasoner(*case).is_consistent() for case in cases] == [slack == 0] * len(cases)


def test_a_named_value_must_take_one_of_the_places():
    axioms = [*UNDER_C, DISJOINT, m.ObjectPropertyAssertion(r, a, b)]
    facts = reasoner(axioms, least(1000, r, A), least(1000, r, B), most(2000, r, ANY)).realise()
    assert facts.types[facts.individuals.index(b)] == [C.iri]


def test_an_enumerated_domain():
    axioms = [
        m.SubClassOf(A, m.ObjectOneOf((b, c, m.NamedIndividual("urn:x:d")))),
        m.ObjectPropertyDomain(r, A),
        m.EquivalentClasses((B, both(A, least(2, r, C)))),
    ]
    facts = reasoner(axioms, B).realise()
    assert sorted(facts.types[facts.individuals.index(a)]) == [A.iri, B.iri]


@pytest.mark.parametrize("pigeons", [30, 31])
def test_pigeons_among_nominals(pigeons):
    holes = m.SubClassOf(A, m.ObjectOneOf(tuple(m.NamedIndividual(f"urn:hole:{n}") for n in range(30))))
    named = tuple(m.NamedIndividual(f"urn:pigeon:{n}") for n in range(pigeons))
    assert reasoner([holes], least(pigeons, r, A)).is_consistent() == (pigeons == 30)
    axioms = [holes, m.DifferentIndividuals(named), *(m.ClassAssertion(A, each) for each in named)]
    assert reasoner(axioms).is_consistent() == (pigeons == 30)


@pytest.mark.parametrize("instances", [4, 5])
def test_a_key_over_two_booleans(instances):
    bits = (m.DataProperty("urn:x:u"), m.DataProperty("urn:x:v"))
    named = tuple(m.NamedIndividual(f"urn:x:{n}") for n in range(instances))
    axioms = [
        m.ICAssertion(A, bits),
        m.DifferentIndividuals(named),
        *(m.ClassAssertion(A, each) for each in named),
    ]
    axioms += [m.SubClassOf(A, m.DataSomeValuesFrom(bit, m.Datatype(XSD + "boolean"))) for bit in bits]
    assert reasoner(axioms).is_consistent() == (instances == 4)


def test_a_solution_in_fractions_is_not_one():
    pairs = [[0, 1], [1, 2], [0, 2]]
    exactly_one = [(pair, is_lower, 1) for pair in pairs for is_lower in (True, False)]
    assert solve(3, exactly_one, Monitor()) is None
    assert solve(3, [(pair, is_lower, 2) for pair, is_lower, _ in exactly_one], Monitor()) == [1, 1, 1]


def test_arithmetic_agrees_with_merging():
    verdicts = []
    for seed in range(150):
        rng = random.Random(seed)

        def filler(rng=rng):
            first, second = rng.choice([A, B, D, ANY]), rng.choice([A, B, D])
            return rng.choice(
                [first, first, m.ObjectComplementOf(second), both(first, second), either(first, second)]
            )

        types = [
            least(count, rng.choice([r, p, q]), filler())
            for count in rng.choice([(3, 3), (2, 2, 2), (1, 2, 3)])
        ]
        types += [most(rng.randint(2, 4), rng.choice([r, r, p]), filler()) for _ in range(rng.randint(1, 2))]
        extras = [
            DISJOINT,
            m.SubClassOf(A, D),
            m.DisjointObjectProperties((p, q)),
            m.ObjectPropertyAssertion(r, a, b),
            m.ClassAssertion(filler(), b),
            m.SubClassOf(D, m.ObjectOneOf((a, b, c))),
        ]
        axioms = [m.SubObjectPropertyOf(p, r), m.SubObjectPropertyOf(q, r), *rng.sample(extras, 3)]
        verdicts.append(reasoner(axioms, *types).is_consistent())
        assert verdicts[-1] == reasoner(axioms, *types, plain=True).is_consistent(), f"seed {seed}"
    assert 30 < sum(verdicts) < 130
