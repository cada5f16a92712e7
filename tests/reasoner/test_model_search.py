"""The tableau against an independent search for models. Longer runs: python -m tests.oracles --help"""

from collections import Counter

import pytest

from owlk_store.owl import model as m

pytest.importorskip("z3", reason="the model search needs z3-solver")

from tests.oracles import signature as s
from tests.oracles.comparison import compare, reasoned, report
from tests.oracles.generator import ontology
from tests.oracles.model_search import INCONSISTENT, entailments, first_order_entails, small_models_refute

A, B, _ = s.CLASSES
r, _, t, _ = s.ROLES
p, q = s.DATA_PROPERTIES
a, b, c, _ = s.INDIVIDUALS
ONE, TWO = s.literal(1), s.literal(2)
BIT = s.datatype("boolean")


def without_keys(axioms):
    return [axiom for axiom in axioms if not isinstance(axiom, m.ICAssertion | m.HasKey)]


def check_seeds(seeds):
    verdicts = Counter()
    for seed in seeds:
        axioms = ontology(seed)
        outcome = compare(axioms)
        assert not outcome.is_fault, f"seed {seed}: {report(axioms, outcome)}"
        verdicts[outcome.verdict] += 1
    assert verdicts["agree"] >= 0.8 * len(seeds), verdicts
    assert verdicts["agree"] + verdicts["open"] >= 0.95 * len(seeds), verdicts


def test_the_tableau_agrees_with_the_model_search():
    check_seeds(range(5))


@pytest.mark.slow
@pytest.mark.parametrize("first", [5, *range(200, 600, 100)])
def test_the_tableau_agrees_with_the_model_search_on_many_seeds(first):
    check_seeds(range(first, first + 100))


def test_a_reasoner_that_ignores_keys_is_caught_with_a_minimal_ontology():
    def keyless(axioms, timeout):
        return reasoned(without_keys(axioms), timeout)

    axioms = [
        m.ICAssertion(s.THING, (p,)),
        m.SubClassOf(A, m.ObjectSomeValuesFrom(r, B)),
        m.DataPropertyAssertion(p, a, ONE),
        m.ClassAssertion(m.ObjectIntersectionOf((A, m.DataHasValue(p, TWO))), a),
    ]
    assert report(axioms, compare(axioms, reason=keyless), reason=keyless).splitlines() == [
        "incomplete: SubClassOf(Thing Nothing)",
        "    ICAssertion(Thing p)",
        '    DataPropertyAssertion(p a "1"^^integer)',
        '    ClassAssertion(DataHasValue(p "2"^^integer) a)',
    ]


def instances(count, *properties):
    """An individual with so many successors in A, each with a bit for each property."""
    bits = [m.SubClassOf(A, m.DataSomeValuesFrom(property, BIT)) for property in properties]
    return [*bits, m.ClassAssertion(m.ObjectMinCardinality(count, r, A), a)]


TWO_VALUES = [m.ClassAssertion(A, a), m.DataPropertyAssertion(p, a, ONE), m.DataPropertyAssertion(p, a, TWO)]
SHARED_VALUE = [
    m.DataPropertyAssertion(p, a, ONE),
    m.DataPropertyAssertion(p, b, s.literal("1.0", "decimal")),
]
PATH = [m.ObjectPropertyAssertion(r, a, b), m.ObjectPropertyAssertion(r, c, b)]


@pytest.mark.parametrize(
    ("axioms", "question", "follows"),
    [
        ([m.ICAssertion(A, (p,)), *instances(3, p)], INCONSISTENT, True),
        ([m.HasKey(A, (p,)), *instances(3, p)], INCONSISTENT, False),
        ([m.ICAssertion(A, (p, q)), *instances(4, p, q)], INCONSISTENT, False),
        ([m.ICAssertion(A, (p, q)), *instances(5, p, q)], INCONSISTENT, True),
        ([m.ICAssertion(A, (p,)), *TWO_VALUES], INCONSISTENT, True),
        ([m.ICAssertion(A, (p, q)), *TWO_VALUES], INCONSISTENT, False),
        ([m.HasKey(A, (p,)), *TWO_VALUES], INCONSISTENT, False),
        ([m.HasKey(s.THING, (p,)), *SHARED_VALUE], m.SameIndividual((a, b)), True),
        ([m.ICAssertion(A, (p,)), *SHARED_VALUE], m.SameIndividual((a, b)), False),
        ([m.ICAssertion(s.THING, (m.ObjectInverseOf(r),)), *PATH], m.SameIndividual((a, c)), True),
        (
            [m.SubPropertyChainOf((r, m.ObjectInverseOf(r)), t), *PATH],
            m.ObjectPropertyAssertion(t, c, a),
            True,
        ),
    ],
)
def test_the_model_search_knows_what_keys_mean(axioms, question, follows):
    assert entailments(axioms, [question])[question] is follows


@pytest.mark.slow
def test_the_two_encodings_agree_and_the_ontologies_are_worth_asking_about():
    counts = Counter()
    for seed in range(40):
        axioms = ontology(seed)
        has_model = bool(small_models_refute(axioms, [INCONSISTENT]))
        refuted = first_order_entails(axioms, [INCONSISTENT])
        assert not (has_model and refuted), seed
        counts.update(consistent=int(has_model), inconsistent=int(bool(refuted)))
        if refuted and small_models_refute(without_keys(axioms), [INCONSISTENT]):
            counts["by keys"] += 1
    assert min(counts["consistent"], counts["inconsistent"]) >= 12
    assert counts["by keys"] >= 4
