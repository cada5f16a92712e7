"""Entailment on random ontologies: the shared runs against a run for each claim, and against a solver."""

import random
from itertools import pairwise

import pytest

from owlk_store.errors import UndecidedError
from owlk_store.monitor import Monitor
from owlk_store.owl import model as m
from owlk_store.reasoner import Reasoner, UnsupportedAxioms
from owlk_store.reasoner.entailment import Consequences, consequences, entails_axiom
from owlk_store.reasoner.entailment.parts import anonymous_in
from tests.oracles import signature as s
from tests.oracles.generator import FEATURES, ontology

A, B, C = s.CLASSES
GROUND = [feature for feature in FEATURES if feature != "anonymous"]


def seeds(quick, slow):
    return [*range(quick), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(quick, slow))]


def question(seed, features=GROUND):
    """A consistent premise, and as conclusions its own axioms, those of others and some simple facts."""
    rng = random.Random(seed)
    drawn = (ontology(rng.random(), features) for _ in range(100))
    premise = next(axioms for axioms in drawn if Reasoner(axioms, Monitor(20)).is_consistent())
    a, b = rng.sample(s.INDIVIDUALS, 2)
    asked = [*premise, *ontology(rng.random(), features), *ontology(rng.random(), features)]
    asked += [m.SubClassOf(sub, sup) for sub in s.CLASSES for sup in s.CLASSES]
    asked += [m.ClassAssertion(name, a) for name in s.CLASSES] + [m.SameIndividual((a, b))]
    asked += [m.ObjectPropertyAssertion(role, a, s.INDIVIDUALS[0]) for role in s.ROLES]
    asked += [m.DataPropertyAssertion(p, a, s.literal(1)) for p in s.DATA_PROPERTIES]
    asked += [m.SubDataPropertyOf(*s.DATA_PROPERTIES)]
    return premise, list(dict.fromkeys(asked))


@pytest.mark.parametrize("seed", seeds(30, 300))
def test_shared_runs_change_no_answer(seed):
    premise, asked = question(seed, list(FEATURES))
    plain = Consequences(premise, Monitor(60), together=None).missing(asked)
    assert Consequences(premise, Monitor(60), together=1).missing(asked) == plain
    assert not any(axiom in premise and not anonymous_in(axiom) for axiom in plain)


@pytest.mark.parametrize("seed", seeds(6, 60))
def test_a_solver_agrees(seed):
    """The solver's NAMED holds the named individuals and no more, so it can only refute owl:hasKey."""
    from tests.oracles.model_search import first_order_entails, small_models_refute

    premise, asked = question(seed)
    missing = set(Consequences([*s.DECLARATIONS, *premise], Monitor(60), together=None).missing(asked))
    refuted = small_models_refute(premise, asked, size=5)
    assert refuted <= missing
    for axiom in missing - refuted:
        assert isinstance(axiom, m.HasKey) or not first_order_entails(premise, [axiom]), axiom


def test_hundreds_of_axioms_take_a_few_runs(monkeypatch):
    runs = []
    monkeypatch.setattr(consequences, "Reasoner", lambda *given: runs.append(1) or Reasoner(*given))
    names = [m.Class(f"urn:x:{number}") for number in range(100)]
    r, (a, b) = s.ROLES[0], s.INDIVIDUALS[:2]
    premise = [m.SubClassOf(*pair) for pair in pairwise(names)]
    premise += [m.ClassAssertion(names[0], a), m.ObjectPropertyAssertion(r, b, a)]
    asked = [m.SubClassOf(names[0], name) for name in names] + [m.ClassAssertion(name, a) for name in names]
    asked += [m.SubClassOf(*(m.ObjectSomeValuesFrom(r, c) for c in (names[0], name))) for name in names]
    for name in names:
        someone = m.AnonymousIndividual(name.iri)
        asked += [m.ObjectPropertyAssertion(r, b, someone), m.ClassAssertion(name, someone)]
    wrong = [m.SubClassOf(names[1], names[0]), m.ClassAssertion(names[0], b)]
    assert Consequences(premise).missing(asked + wrong) == wrong
    assert len(runs) == 2


def test_an_inconsistent_premise_entails_everything():
    premise = [m.SubClassOf(s.THING, s.NOTHING)]
    assert all(entails_axiom(premise, axiom) for seed in range(5) for axiom in ontology(seed))


def test_an_anonymous_individual_is_existential_unless_asked_of_the_premise():
    premise = [m.ClassAssertion(A, s.ANONYMOUS), m.ClassAssertion(B, s.INDIVIDUALS[0])]
    assert entails_axiom(premise, m.ClassAssertion(B, s.ANONYMOUS))
    assert not Consequences(premise).follows(m.ClassAssertion(B, s.ANONYMOUS))


def test_the_axiom_at_fault_is_named():
    role = s.ROLES[0]
    counting = m.SubClassOf(A, m.ObjectMaxCardinality(1, role, C))
    others = [m.SubClassOf(A, m.ObjectMinCardinality(number, s.ROLES[1], C)) for number in range(20)]
    with pytest.raises(UnsupportedAxioms) as caught:
        Consequences([m.TransitiveObjectProperty(role)]).missing([*others, counting])
    assert [axiom for axiom, _ in caught.value.axioms] == [counting]


def test_a_key_over_values_without_literals_is_not_guessed():
    owl = "http://www.w3.org/2002/07/owl#"
    p = s.DATA_PROPERTIES[0]
    rational = m.DataSomeValuesFrom(p, m.Datatype(owl + "rational"))
    premise = [m.DataPropertyRange(p, m.Datatype(owl + "real")), m.HasKey(rational, (p,))]
    with pytest.raises(UndecidedError, match="no literal"):
        entails_axiom(premise, m.HasKey(A, (p,)))
