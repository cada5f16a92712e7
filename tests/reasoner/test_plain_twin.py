"""The saturation and the caches change no answer: the tableau alone gives the same."""

import pytest

from owlk_store.errors import UndecidedError
from owlk_store.monitor import Monitor
from owlk_store.reasoner import Reasoner
from tests.oracles.generator import FEATURES, ontology
from tests.oracles.signature import DECLARATIONS


def answers(axioms, plain):
    reasoner = Reasoner([*DECLARATIONS, *axioms], Monitor(60), plain=plain)
    if not reasoner.is_consistent():
        return None
    hierarchies = (
        reasoner.classify(),
        reasoner.classify_object_properties(),
        reasoner.classify_data_properties(),
    )
    facts = reasoner.realise()
    return {
        "supers": [{name: sorted(above) for name, above in each.supers.items()} for each in hierarchies],
        "unsatisfiable": [sorted(each.unsatisfiable) for each in hierarchies],
        "types": [sorted(types) for types in facts.types],
        "same": sorted(map(sorted, facts.same)),
        "links": {name: sorted(pairs) for name, pairs in facts.links.items()},
        "values": {name: sorted(pairs, key=repr) for name, pairs in facts.values.items()},
    }


@pytest.mark.parametrize("without", [(), ("keys", "nominals", "top")], ids=["everything", "mostly saturated"])
@pytest.mark.parametrize("seeds", [range(80), pytest.param(range(80, 400), marks=pytest.mark.slow)], ids=str)
def test_random_ontologies(without, seeds):
    compared = 0
    for seed in seeds:
        axioms = ontology(seed, set(FEATURES) - set(without))
        try:
            assert answers(axioms, plain=False) == answers(axioms, plain=True), f"seed {seed}"
        except UndecidedError:  # a time-out too, which the count below keeps rare
            continue
        compared += 1
    assert compared > 0.97 * len(seeds)
