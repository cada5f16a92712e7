"""Puts axioms in the order of an argument: each takes up something that those before it brought in."""

from collections.abc import Sequence
from itertools import islice

from owlk_store.owl import model as m
from owlk_store.reasoner.explanation.locality import is_local
from owlk_store.reasoner.explanation.signature import ASSERTIONS, individuals, symbol, symbols

#: In a very long argument each step is chosen among fewer, so that no more than this are ranked in all.
_COMPARISONS = 200_000
#: These join two threads, so they come after both.
_JOINS = (
    m.HasKey,
    m.ICAssertion,
    m.FunctionalObjectProperty,
    m.FunctionalDataProperty,
    m.InverseFunctionalObjectProperty,
    m.SubPropertyChainOf,
    m.TransitiveObjectProperty,
)
#: An argument by contradiction ends with one of these.
_DENIALS = (
    m.DisjointClasses,
    m.DisjointObjectProperties,
    m.DisjointDataProperties,
    m.DifferentIndividuals,
    m.NegativeObjectPropertyAssertion,
    m.NegativeDataPropertyAssertion,
    m.IrreflexiveObjectProperty,
    m.AsymmetricObjectProperty,
)


def as_argument(axioms: Sequence[m.Axiom], conclusions: Sequence[m.Axiom]) -> list[m.Axiom]:
    """From the conclusion's subject onwards, following one thread as far as it goes."""
    people = [[symbol(one) for one in individuals(a)] if isinstance(a, ASSERTIONS) else [] for a in axioms]
    names = [list(dict.fromkeys(own + symbols(a))) for a, own in zip(axioms, people, strict=True)]
    users: dict[str, list[int]] = {}
    for index, own in enumerate(names):
        for name in own:
            users.setdefault(name, []).append(index)
    known: dict[str, int] = {}  # the step at which each symbol came in
    left = dict.fromkeys(range(len(axioms)))
    touched: set[int] = set()
    ordered: list[m.Axiom] = []

    def learn(new: list[str]) -> None:
        for name in new:
            if name not in known:
                known[name] = len(ordered)
                touched.update(index for index in users.get(name, ()) if index in left)

    def rank(index: int) -> tuple[object, ...]:
        axiom = axioms[index]
        if people[index]:
            waits = not any(name in known for name in people[index])
            leads = people[index]
        else:
            waits = is_local(axiom, known)
            leads = names[index]
        latest = max((known.get(name, -1) for name in leads), default=-1)
        # An axiom that only concludes, such as a definition read backwards, comes after what it needs.
        backwards = bool(leads) and leads[0] not in known
        closes = isinstance(axiom, _DENIALS) or not goals.isdisjoint(names[index])
        stage = 2 if closes else isinstance(axiom, _JOINS)
        return stage, waits, backwards, -latest, not isinstance(axiom, m.ClassAssertion), index

    start = _subject(conclusions[0]) if conclusions else _first_individual(axioms, people)
    goals = {name for one in conclusions for name in _goal(one)} - set(start)
    learn(start)
    width = max(1, _COMPARISONS // (len(axioms) + 1))
    while left:
        best = min(islice(touched or left, width), key=rank)
        if rank(best)[0]:
            best = min(islice(left, width), key=rank)
        del left[best]
        touched.discard(best)
        ordered.append(axioms[best])
        learn(names[best])
    return ordered


def _subject(conclusion: m.Axiom) -> list[str]:
    if isinstance(conclusion, ASSERTIONS):
        return [symbol(one) for one in individuals(conclusion)[:1]]
    return symbols(conclusion.sub) if isinstance(conclusion, m.SubClassOf) else symbols(conclusion)[:1]


def _goal(conclusion: m.Axiom) -> list[str]:
    if isinstance(conclusion, m.ClassAssertion):
        return symbols(conclusion.type)
    return symbols(conclusion.sup) if isinstance(conclusion, m.SubClassOf) else []


def _first_individual(axioms: Sequence[m.Axiom], people: list[list[str]]) -> list[str]:
    """A subject that is no other assertion's object, if there is one."""
    facts = [
        own for axiom, own in zip(axioms, people, strict=True) if own and not isinstance(axiom, _DENIALS)
    ]
    objects = {name for own in facts for name in own[1:]}
    return sorted((own[0] for own in facts), key=lambda name: (name in objects, name))[:1]
