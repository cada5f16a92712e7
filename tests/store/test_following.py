"""Inferences that follow changes always equal those of a fresh store."""

import logging
from collections import Counter

import pytest
from pyoxigraph import DefaultGraph, NamedNode, Quad

from owlk_store import ConstraintViolation, InconsistentError, Store, UndecidedError
from owlk_store.inference.incremental import surroundings
from tests.oracles.changes import FLAVOURS, Pieces

pytestmark = pytest.mark.filterwarnings("ignore::owlk_store.OwlkWarning")

INFERRED = NamedNode("urn:owlk:inferred")
SECONDS = 5
SETTINGS = [("on-commit", "enforce"), ("on-commit", "warn"), ("on-commit", "off"), ("on-query", "off")]


def inferences(store):
    try:
        return {quad.triple for quad in store.quads(None, None, None, INFERRED)}
    except InconsistentError:
        return None


def fresh(quads, guarded):
    """The inferences of a new store, and whether the guard of on-commit would have it."""
    with Store() as store:
        store.settings.guard = "off"
        store.add(quads)
        result = store.reason(timeout=SECONDS)
        conforms = not guarded or store.check(reason=True, timeout=SECONDS).conforms
        return set(result.triples) if result.consistent else None, conforms


def run(seed, flavour, steps=50):
    """Add and remove random pieces, and compare after each step."""
    pieces = Pieces(seed, flavour)
    rng = pieces.random
    reasoning, guard = rng.choice(SETTINGS)
    graphs = [DefaultGraph(), *(NamedNode(f"urn:g:{n}") for n in range(rng.choice([0, 0, 1, 5])))]

    def placed(triples):
        graph = rng.choice(graphs)
        return frozenset(Quad(*triple, graph) for triple in triples)

    base = placed(pieces.scene)
    axioms, facts, schema_share = [], [], rng.choice([0, 0.1, 0.3])
    with Store() as store:
        store.settings.guard, store.settings.reasoning = guard, reasoning
        store.add(base)
        held = set(base)
        for step in range(-rng.randint(8, 16), steps):
            new_axioms, new_facts = list(axioms), list(facts)
            for _ in range(rng.choice([1, 1, 1, 1, 2, 3])):
                is_schema = rng.random() < (schema_share if step < 0 else schema_share / 5)
                pile, make = (new_axioms, pieces.axiom) if is_schema else (new_facts, pieces.fact)
                if pile and step >= 0 and rng.random() < 0.5:
                    pile.remove(rng.choice(pile))
                else:
                    pile.append(placed(make()))
            wanted = base.union(*new_axioms, *new_facts)
            try:
                expected, conforms = fresh(wanted, guard == "enforce")
            except (UndecidedError, ValueError):
                continue  # outside OWL 2 DL, or a malformed key
            if expected is None and guard != "enforce" and rng.random() < 0.8:
                continue  # or the store would seldom be consistent
            if rng.random() < 0.1:
                store._database._keeper = None  # as in a new process
            place = f"seed {seed}, {flavour}, {reasoning}, guard {guard}, step {step}"
            try:
                with store.transaction():
                    store.remove(held - wanted)
                    store.add(wanted - held)
            except ConstraintViolation:
                assert not conforms, place
                continue
            assert conforms, place
            axioms, facts, held = new_axioms, new_facts, wanted
            if reasoning == "on-commit" or rng.random() < 0.7:
                assert inferences(store) == expected, place


def how(caplog):
    return Counter(record.getMessage().split()[0] for record in caplog.records)


@pytest.mark.parametrize("flavour", FLAVOURS)
@pytest.mark.parametrize("seeds", [range(2), pytest.param(range(2, 60), marks=pytest.mark.slow)], ids=str)
def test_random_changes(flavour, seeds, caplog, monkeypatch):
    caplog.set_level(logging.INFO, "owlk_store")
    for seed in seeds:
        monkeypatch.setattr(surroundings, "HUB", 2 if seed % 2 else 48)
        run(seed, flavour)
    assert how(caplog)["followed"] > 5 * len(seeds)
