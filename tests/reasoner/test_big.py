"""The shortcuts for wide disjunctions and deep chains change no answer."""

import random

import pytest

from owlk_store.errors import TimeLimitError, UndecidedError
from owlk_store.owl import model as m
from owlk_store.reasoner.explanation import chains, justify, search
from owlk_store.reasoner.normal import unfolding
from owlk_store.reasoner.tableau import disjunctions
from tests.oracles.generator import ontology
from tests.reasoner.test_justification import check, holds
from tests.reasoner.test_plain_twin import answers


def named(number):
    return m.Class(f"urn:C{number}")


def test_every_disjunction_treated_as_wide(monkeypatch):
    if not unfolding.__file__.endswith(".py"):
        pytest.skip("a compiled module has its constants built in")
    compared = 0
    for seed in range(60):
        axioms = ontology(seed)
        try:
            expected = answers(axioms, plain=True)
            with monkeypatch.context() as patch:
                patch.setattr(unfolding, "WIDE", 0)
                patch.setattr(disjunctions, "WIDE", seed % 2 * 1000)
                assert answers(axioms, plain=False) == expected, seed
        except TimeLimitError:
            raise
        except UndecidedError:
            continue
        compared += 1
    assert compared > 50


@pytest.mark.parametrize("exception", [None, 0, 150, 299])
def test_a_wide_union_by_cases(exception):
    cases = [m.SubClassOf(named(number), named("up")) for number in range(300) if number != exception]
    union = m.SubClassOf(named("any"), m.ObjectUnionOf(tuple(map(named, range(300)))))
    assert holds([union, *cases], [m.SubClassOf(named("any"), named("up"))]) == (exception is None)


def test_explanations_by_chains_are_minimal(monkeypatch):
    monkeypatch.setattr(chains, "DEEP", 0)
    explained = 0
    for seed in range(60):
        rng = random.Random(seed)
        pairs = [(low, low + rng.choice((1, 1, 1, 2, -2))) for low in [*range(10), *rng.sample(range(10), 5)]]
        axioms = list(dict.fromkeys(m.SubClassOf(named(low), named(high)) for low, high in pairs))
        one, two, three = map(named, rng.sample(range(10), 3))
        axioms += [
            m.DisjointClasses((one, two)),
            m.SubClassOf(m.ObjectIntersectionOf((two, three)), named(9)),
        ]
        conclusions = [m.SubClassOf(named(0), named(9))]
        found = justify(axioms, conclusions)
        assert (found is not None) == holds(axioms, conclusions), seed
        if found is not None:
            check(found, axioms, conclusions)
            explained += 1
    assert explained > 15


def test_an_explanation_too_long_to_minimise_says_so(monkeypatch):
    monkeypatch.setattr(search, "_FRUITLESS_AXIOMS", 5)
    monkeypatch.setattr(search, "_FRUITLESS_QUESTIONS", 8)
    axioms = [m.SubClassOf(named(number), named("up")) for number in range(20)]
    axioms.append(m.SubClassOf(named("any"), m.ObjectUnionOf(tuple(map(named, range(20))))))
    found = justify(axioms, [m.SubClassOf(named("any"), named("up"))])
    assert set(found.axioms) == set(axioms)
    assert "too many" in found.doubt
