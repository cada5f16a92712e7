"""The reasoner against HermiT. Longer runs: python -m tests.hermit --help"""

import os
from collections import Counter
from contextlib import closing

import pytest

from owlk_store.owl import model as m
from tests.hermit import comparison
from tests.hermit.process import Hermit, missing
from tests.oracles import signature as s

# Seconds for one ontology. The longer limits are tried only while too few seeds are compared.
LIMITS = (1, 5, 30)
A, B, _ = s.CLASSES
r, _, _, _ = s.ROLES
a, b, c, _ = s.INDIVIDUALS


@pytest.fixture(scope="module")
def hermit():
    if reason := missing():
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(reason)
    with closing(Hermit()) as process:
        yield process


def compare(hermit, axioms, seconds=60):
    hermit.timeout = seconds
    return comparison.compare(hermit, axioms, seconds)


@pytest.mark.slow
@pytest.mark.parametrize(
    "seeds",
    [range(30), *(range(n, n + 100) for n in range(100, 600, 100))],
    ids=str,
)
def test_hermit_agrees(hermit, seeds):
    verdicts = dict.fromkeys(seeds, "not run")
    for seconds in LIMITS:
        for seed in [seed for seed in seeds if not verdicts[seed].startswith("agree")]:
            verdicts[seed], detail = compare(hermit, comparison.ontology(seed), seconds)
            assert not comparison.is_fault(verdicts[seed]), f"seed {seed}: {verdicts[seed]}: {detail}"
        if sum(verdict.startswith("agree") for verdict in verdicts.values()) >= 0.8 * len(seeds):
            return
    pytest.fail(f"too few seeds were compared: {Counter(verdicts.values())}")


@pytest.mark.parametrize("kind", ["class", "role", "attribute", "type", "same", "link"])
@pytest.mark.slow
def test_a_lost_or_invented_inference_is_noticed(hermit, monkeypatch, kind):
    axioms = [
        m.SubClassOf(A, B),
        m.SubObjectPropertyOf(*s.ROLES[:2]),
        m.SubDataPropertyOf(*s.DATA_PROPERTIES[:2]),
        m.ClassAssertion(A, a),
        m.ObjectPropertyAssertion(r, a, b),
        m.SameIndividual((b, c)),
        m.NegativeDataPropertyAssertion(s.DATA_PROPERTIES[0], a, s.literal(1)),  # brings in a rewording
    ]
    assert compare(hermit, axioms)[0] == "agree"
    true = comparison.ours(axioms, 60)
    lost = {fact for fact in true if fact[0] == kind}
    *start, x, y = min(lost)
    invented = {"type": ("type", b.iri, A.iri), "same": ("same", a.iri, b.iri)}.get(kind, (*start, y, x))
    for claimed, expected in [(true - lost, "only HermiT infers"), (true | {invented}, "only we infer")]:
        monkeypatch.setattr(comparison, "ours", lambda *_, claimed=claimed: claimed)
        verdict, fact = compare(hermit, axioms)
        assert (verdict, fact[0]) == (expected, kind)
