"""A justification entails its conclusion, and no axiom of it can go."""

import random

import pytest

from owlk_store.errors import TimeLimitError, UndecidedError
from owlk_store.monitor import Monitor
from owlk_store.owl import model as m
from owlk_store.reasoner import Reasoner
from owlk_store.reasoner.entailment import Consequences
from owlk_store.reasoner.explanation import justify
from owlk_store.reasoner.explanation.contraction import contract
from owlk_store.reasoner.explanation.locality import Schema
from owlk_store.reasoner.explanation.members import members, with_members
from owlk_store.reasoner.explanation.signature import ASSERTIONS, symbols
from tests.oracles import signature as s
from tests.oracles.generator import ontology

A, B, C = s.CLASSES
a, b = s.INDIVIDUALS[:2]
r, t = s.ROLES[:2]
CONCLUSIONS = [
    m.SubClassOf(A, B),
    m.SubClassOf(C, s.NOTHING),
    m.DisjointClasses((A, C)),
    m.SubObjectPropertyOf(r, t),
    m.ObjectPropertyDomain(r, A),
    m.ClassAssertion(A, a),
    m.ClassAssertion(B, b),
    m.ObjectPropertyAssertion(r, a, b),
    m.SameIndividual((a, b)),
    m.DifferentIndividuals((a, b)),
]


def holds(axioms, conclusions):
    if not conclusions:
        return not Reasoner(axioms, plain=True).is_consistent()
    return all(map(Consequences(axioms).follows, conclusions))


def check(found, source, conclusions):
    assert not found.doubt
    assert holds(found.axioms, conclusions)
    for place, axiom in enumerate(found.axioms):
        others = found.axioms[:place] + found.axioms[place + 1 :]
        assert not holds(others, conclusions)
        whole = found.wholes.get(axiom, axiom)
        assert whole in source
        assert set(members(axiom)) <= set(members(whole))
        for gone in range(len(parts := members(axiom))):
            if len(parts) > 2:
                assert not holds(
                    [*others, with_members(axiom, parts[:gone] + parts[gone + 1 :])], conclusions
                )


@pytest.mark.parametrize("seeds", [range(60), pytest.param(range(60, 1500), marks=pytest.mark.slow)])
def test_random_ontologies(seeds):
    explained = {True: 0, False: 0}
    for seed in seeds:
        axioms = [*s.DECLARATIONS, *ontology(seed)]
        try:
            questions = [[]] if holds(axioms, []) else [[], *([one] for one in CONCLUSIONS)]
            expected = [holds(axioms, conclusions) for conclusions in questions]
        except UndecidedError:
            continue
        for conclusions, follows in zip(questions, expected, strict=True):
            found = justify(axioms, conclusions)
            assert (found is not None) == follows, seed
            if follows:
                check(found, axioms, conclusions)
                explained[bool(conclusions)] += 1
    assert min(explained.values()) > len(seeds) // 10


def test_a_module_has_the_entailments_of_the_whole_schema():
    smaller = 0
    for seed in range(150):
        axioms = [axiom for axiom in ontology(seed) if not isinstance(axiom, ASSERTIONS)]
        for conclusion in CONCLUSIONS[:3]:
            module = Schema(axioms).module(symbols(conclusion))
            smaller += len(module) < len(axioms)
            assert holds(module, [conclusion]) == holds(axioms, [conclusion]), seed
    assert smaller > 50


def test_contraction_is_minimal_and_asks_little():
    rng = random.Random(0)
    for _ in range(100):
        size = rng.randint(5, 2000)
        ways = [set(rng.sample(range(size), rng.randint(1, 5))) for _ in range(rng.randint(1, 3))]
        asked = []

        def suffices(part, ways=ways, asked=asked):
            asked.append(part)
            return any(way.issubset(part) for way in ways)

        found = set(contract(range(size), suffices))
        assert found in ways
        assert not any(way < found for way in ways)
        assert len(asked) <= 1 + 2 * len(found) * size.bit_length()


def crowd(size):
    people = [m.NamedIndividual(f"urn:p{number}") for number in range(size)]
    return people, [m.ClassAssertion(A, one) for one in people]


def test_a_wide_axiom_is_cut_down_to_the_members_that_matter():
    people, axioms = crowd(400)
    wide = m.DifferentIndividuals(tuple(people))
    axioms += [wide, m.FunctionalObjectProperty(r)]
    axioms += [m.ObjectPropertyAssertion(r, a, people[number]) for number in (17, 333)]
    found = justify(axioms)
    check(found, axioms, [])
    assert found.wholes == {m.DifferentIndividuals((people[17], people[333])): wide}


@pytest.mark.parametrize("focus", [(), ["urn:p700"], ["urn:p3"], ["urn:nobody"]])
def test_a_clash_in_a_crowd_is_found_whatever_the_focus(focus):
    people, axioms = crowd(1000)
    clash = [m.ObjectPropertyAssertion(r, people[20], people[700]), m.ObjectPropertyRange(r, B)]
    clash.append(m.DisjointClasses((A, B)))
    found = justify(axioms + clash, focus=focus)
    assert set(found.axioms) == {*clash, m.ClassAssertion(A, people[700])}


def chain(length):
    classes = [m.Class(f"urn:c{number}") for number in range(length + 1)]
    return list(map(m.SubClassOf, classes, classes[1:])), m.SubClassOf(classes[0], classes[-1])


def test_a_chain_reads_from_the_subject_onwards():
    axioms, conclusion = chain(30)
    assert justify(random.Random(0).sample(axioms, 30), [conclusion]).axioms == axioms


def out_of_time_at(question):
    def progress(stage, done, total):
        if done >= question:
            raise TimeLimitError("no answer within the time limit")

    return Monitor(progress=progress)


def test_the_time_limit_leaves_a_readable_set_or_an_error():
    axioms, conclusion = chain(6)
    axioms.append(m.SubClassOf(conclusion.sub, A))
    found = justify(axioms, [conclusion], monitor=out_of_time_at(3))
    assert "time limit" in found.doubt
    assert holds(found.axioms, [conclusion])
    with pytest.raises(TimeLimitError):
        justify(axioms, [conclusion], monitor=out_of_time_at(1))
    axioms, conclusion = chain(100)
    with pytest.raises(TimeLimitError, match="it holds, but the explanation still had 100 axioms"):
        justify(axioms, [conclusion], monitor=out_of_time_at(10))
