"""After each of many random changes, the guard has reported just what two whole checks differ by."""

import random
from collections import Counter

import pytest
from pyoxigraph import NamedNode, Quad, RdfFormat, parse

from owlk_store import ConstraintViolation, Store
from owlk_store.constraints.rules import guard, judgement
from owlk_store.constraints.terms import RULE, SAME_AS
from tests.oracles.rules import (
    CLASSES,
    LINKS,
    PREFIXES,
    THINGS,
    random_axiom,
    random_case,
    random_fact,
    random_rules,
)

pytestmark = pytest.mark.filterwarnings("ignore::owlk_store.errors.OwlkWarning")

GRAPH = NamedNode("http://example.org/g")
DECLARATIONS = ":p a owl:ObjectProperty . :q a owl:ObjectProperty . :r a owl:ObjectProperty ." + (
    " :m a owl:DatatypeProperty . :n a owl:DatatypeProperty ."
    + "".join(f" {each} a owl:Class ." for each in CLASSES)
)
#: What the shared generator does not make: variables for classes, data ranges and switches.
EXTRA_RULES = [
    "[e0] :- rdf:type(X, C), :p(X, Y), not rdf:type(Y, C).",
    "[e1] :- asserted rdf:type(X, C), not :q(X, _).",
    "[e2] :- :m(X, V), not xsd:integer(V).",
    "[e3] :- :A(X), xsd:string(V), :n(Y, V).",
    "[e4] :- owl:Thing(X), not :B(X).",
    "[e5] :- :m(X, V), :n(Y, V), X != Y.",
]
SWITCHES = ["domain", "range", "cardinality", "subclass", "specific-type", "redundant-type"]


def statements(text):
    return list(parse(PREFIXES + text, RdfFormat.TURTLE, rename_blank_nodes=True))


def axiom(rng, reasoning):
    (a, b), (p, q) = rng.sample(CLASSES, 2), rng.sample(LINKS[:2], 2)
    others = [
        f"{a} rdfs:subClassOf [ a owl:Restriction ; owl:onProperty {p} ; owl:allValuesFrom {b} ] .",
        f"{p} a owl:FunctionalProperty .",
        f"{a} rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :m ; owl:hasValue 2 ] .",
        f"{a} rdfs:subClassOf [ a owl:Class ; owl:oneOf ({rng.choice(THINGS)}) ] .",
        f"{q} a owl:TransitiveProperty .",
    ]
    return rng.choice(others) if rng.random() < (0.25 if reasoning == "off" else 0.5) else random_axiom(rng)


class Trial:
    """A store under `guard warn`, which accepts each change and says what it brings."""

    def __init__(self, seed, reasoning, path=None):
        self.rng, self.reasoning, self.path = random.Random(seed), reasoning, path
        case = random_case(seed)
        self.same_as = seed % 2 == 0
        self.store = Store(path)
        self.store.settings.guard = "warn"
        self.store.settings.unsupported = "ignore"
        self.store.load(data=case.turtle + DECLARATIONS, format="ttl")
        self.store.settings.reasoning = reasoning
        self.rules, self.axioms = case.rules, []
        self.data = statements(" ".join(case.data))

    def change(self, store, step):
        rng = self.rng
        if step == 0:
            store.load(data=self.rules, format="rules")
            store.load(data=PREFIXES + rng.choice(EXTRA_RULES), format="rules")
        for _ in range(rng.choice([1, 1, 1, 2, 4])):
            (kind,) = rng.choices("+-a~rxs", [20, 14, 4, 2, 1, 0.5, 1])
            if kind == "+":
                (quad,) = statements(random_fact(rng, self.same_as))
                self.data.append(Quad(*quad.triple, GRAPH) if rng.random() < 0.2 else quad)
                store.add(self.data[-1])
            elif kind == "-" and self.data:
                store.remove(self.data.pop(rng.randrange(len(self.data))))
            elif kind == "a":
                self.axioms.append(statements(axiom(rng, self.reasoning)))
                store.add(self.axioms[-1])
            elif kind == "~" and self.axioms:
                store.remove(self.axioms.pop(rng.randrange(len(self.axioms))))
            elif kind == "r":
                store.load(data=random_rules(rng, 1, name=f"n{rng.getrandbits(32)}x"), format="rules")
            elif kind == "x" and (held := sorted(store.quads(None, RULE), key=str)):
                store.remove(rng.choice(held))
            elif kind == "s":
                store.load(data=f"@closed {rng.choice(SWITCHES)} .", format="rules")

    def run(self, steps):
        """Gives the number of violations that were reported."""
        before, count = Counter(), 0
        for step in range(steps):
            if self.path is not None and step % 2:
                self.store.close()
                self.store = Store(self.path)
            with self.store.transaction() as transaction:
                self.change(transaction, step)
            brought = summary(transaction.outcome.violations)
            after = summary(self.store.check().violations)
            if self.has_aliases() or (step and self.had_aliases):
                # A violation that only changes its name is not new, and one that two checks share is old.
                assert not brought - (after - before), step
                unnamed = {each for each in after - before - brought if each[0] not in {e[0] for e in before}}
                assert not unnamed, step
            else:
                assert brought == after - before, step
            before, self.had_aliases, count = after, self.has_aliases(), count + brought.total()
        self.store.close()
        return count

    def has_aliases(self):
        one_of = NamedNode("http://www.w3.org/2002/07/owl#oneOf")
        return any(any(self.store.quads(None, each, inferred=True)) for each in (SAME_AS, one_of))


def summary(violations):
    return Counter((each.constraint, each.message) for each in violations if each.kind == "rule")


def test_without_reasoning():
    assert sum(Trial(seed, "off").run(12) for seed in range(10)) > 30


@pytest.mark.parametrize("reasoning", ["on-query", "on-commit"])
def test_with_reasoning(reasoning):
    assert sum(Trial(seed, reasoning).run(10) for seed in range(30, 33)) > 10


@pytest.mark.parametrize("reasoning", ["off", "on-query"])
def test_with_reopening(tmp_path, reasoning):
    assert sum(Trial(seed, reasoning, tmp_path / str(seed)).run(8) for seed in (41,)) > 0


def test_when_every_change_is_checked_whole(monkeypatch):
    monkeypatch.setattr(guard, "LARGE", 0)
    monkeypatch.setattr(guard, "SHARE", 10_000)
    monkeypatch.setattr(judgement, "MOST_PROBES", 0)
    assert sum(Trial(seed, "off").run(10) for seed in range(50, 54)) > 10


@pytest.mark.slow
@pytest.mark.parametrize("seeds", [range(5), range(5, 60)])
def test_a_change_is_refused_just_if_the_whole_check_would_fail(seeds):
    """From a store that conforms, so that this is exact with owl:sameAs too."""
    outcomes = Counter()
    for seed in seeds:
        trial, store = Trial(2 * seed, "off"), Store()
        trial.data = []
        for step in range(25):
            transaction = store.begin()
            trial.change(transaction, step)
            errors = summary(v for v in transaction.check().violations if v.severity == "error")
            try:
                transaction.commit()
            except ConstraintViolation as refusal:
                transaction.rollback()
                assert summary(v for v in refusal.violations if v.severity == "error") == errors, (seed, step)
            else:
                assert not errors, (seed, step)
            outcomes[bool(errors)] += 1
    assert min(outcomes[True], outcomes[False]) > len(seeds)


@pytest.mark.slow
@pytest.mark.parametrize(("reasoning", "seeds"), [("off", 60), ("on-query", 15), ("on-commit", 15)])
def test_at_length(reasoning, seeds):
    assert sum(Trial(seed, reasoning).run(20) for seed in range(100, 100 + seeds)) > 100
