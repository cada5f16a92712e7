"""The same data gives the same violations in one store, at one site, and split over three."""

import random
from collections import Counter

import pytest

from owlk_store import Store
from tests.oracles import rules as oracle

pytestmark = pytest.mark.filterwarnings("ignore::owlk_store.OwlkWarning")

PREFIXES = oracle.PREFIXES + "PREFIX owlk: <http://dieuthu.free.fr/2007/orm2owl/owlk#>\n"
#: For servers that do not know Turtle's newer way to declare a prefix.
HEAD = "".join(f"@prefix {line.removeprefix('PREFIX ')} .\n" for line in PREFIXES.splitlines())
#: Literals to replace, so that whole queries can run at a site. Virtuoso would store 2e0 and 2 as one triple.
PLAINER = [
    {"2e0": "4e0"},
    {"2e0": "4"},
    {"2e0": "4", "1.0": "1", "2.0": "2", '"01"^^xsd:int': "1", '"x"^^xsd:token': '"x"@en'},
]


def random_keys(rng):
    properties = [*oracle.FIELDS, *oracle.FIELDS, *oracle.LINKS, "[ owl:inverseOf :p ]"]
    first, second = (dict.fromkeys(rng.choices(properties, k=rng.choice([1, 1, 2]))) for _ in range(2))
    a, b = rng.choices(oracle.CLASSES, k=2)
    return [
        f":K a owlk:ICAssertion ; owlk:onClass {a} ; owlk:byProperty {' , '.join(first)} .",
        f"{b} owl:hasKey ({' '.join(second)}) .",
    ]


def scattered(seed, count):
    """The rules, the local statements, and those of each site."""
    rng, case = random.Random(seed), oracle.random_case(seed)
    local, parts = random_keys(rng), [[] for _ in range(count)]
    for axiom in case.schema:
        rng.choice([local, *parts]).append(axiom)
    by_predicate, plain = rng.random() < 0.3, rng.choice(PLAINER)
    for fact in case.data:
        part = parts[ord(fact.split()[1][-1]) % count] if by_predicate else rng.choice(parts)
        subject, predicate, value, _ = fact.split()
        part.append(f"{subject} {predicate} {plain.get(value, value)} .")
    return case.rules, local, parts


def holding(rules, statements):
    store = Store()
    store.settings.guard = "off"
    store.load(data=HEAD + "\n".join(statements), format="turtle")
    if rules:
        store.load(data=rules, format="rules")
    return store


def summary(violations, store):
    """A report may give a value by any of its spellings or names. `store` has all the data."""
    same = oracle.World([tuple(quad)[:3] for quad in store.quads(predicate=oracle.SAME_AS)]).identify
    return Counter(
        (v.kind, v.severity, v.constraint, frozenset(v.individuals), frozenset(map(same, v.values)))
        for v in violations
    )


def compare(seeds, servers):
    kinds = set()
    for seed in seeds:
        rules, local, parts = scattered(seed, len(servers))
        urls = [server.hold(HEAD + "\n".join(part)) for server, part in zip(servers, parts, strict=True)]
        together = holding(rules, local + [each for part in parts for each in part])
        expected, found = together.check().violations, holding(rules, local).check(endpoints=urls).violations
        assert summary(found, together) == summary(expected, together), seed
        kinds.update(each.kind for each in expected)
    assert kinds >= {"rule", "duplicate", "missing"}


@pytest.mark.parametrize("count", [1, 3])
def test_a_few_cases(oxigraphs, count):
    compare(range(4), oxigraphs[:count])


@pytest.mark.slow
@pytest.mark.parametrize("count", [1, 3])
def test_many_cases(oxigraphs, count):
    compare(range(4, 44), oxigraphs[:count])


@pytest.mark.slow
def test_virtuoso_alone(virtuoso):
    compare(range(100, 130), [virtuoso])


@pytest.mark.slow
def test_three_kinds_of_server(virtuoso, oxigraphs, ours):
    compare(range(200, 225), [virtuoso, oxigraphs[0], ours])
