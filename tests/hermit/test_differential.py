import os
from contextlib import closing

import pytest

from owlk_store.owl import model as m
from tests.hermit import comparison
from tests.hermit.process import Hermit, missing
from tests.oracles import comparison as model_search
from tests.oracles import signature as s


@pytest.fixture(scope="module")
def hermit():
    if reason := missing():
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(reason)
    with closing(Hermit(timeout=2)) as process:
        yield process


@pytest.mark.parametrize("seeds", [range(30), pytest.param(range(30, 500), marks=pytest.mark.slow)])
def test_hermit_agrees_or_z3_shows_it_wrong(hermit, seeds):
    agreed = 0
    for seed in seeds:
        axioms = comparison.ontology(seed)
        verdict, detail = comparison.compare(hermit, axioms, timeout=2)
        agreed += verdict.startswith("agree")
        assert verdict != "our crash", f"seed {seed}: {detail}"
        if verdict.startswith("only"):
            # z3 knows the names of the small ontologies only.
            assert seed % 2 == 0, f"seed {seed}: {verdict} {detail}"
            assert model_search.compare(axioms).verdict == "agree", f"seed {seed}: {verdict} {detail}"
    assert agreed >= 0.7 * len(seeds)


@pytest.mark.parametrize("kind", ["class", "role", "attribute", "type", "same", "link"])
def test_a_lost_inference_is_noticed(hermit, monkeypatch, kind):
    a, b, c = s.INDIVIDUALS[:3]
    axioms = [
        m.SubClassOf(*s.CLASSES[:2]),
        m.SubObjectPropertyOf(*s.ROLES[:2]),
        m.SubDataPropertyOf(*s.DATA_PROPERTIES[:2]),
        m.ClassAssertion(s.CLASSES[0], a),
        m.ObjectPropertyAssertion(s.ROLES[0], a, b),
        m.SameIndividual((b, c)),
    ]
    assert comparison.compare(hermit, axioms)[0] == "agree"
    kept = {fact for fact in comparison.ours(axioms) if fact[0] != kind}
    monkeypatch.setattr(comparison, "ours", lambda *_: kept)
    verdict, fact = comparison.compare(hermit, axioms)
    assert (verdict, fact[0]) == ("only HermiT infers", kind)
