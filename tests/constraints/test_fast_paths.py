"""The census, the shortcut and the saturation's closure each agree with their plain twin."""

import random
from collections import Counter

import pytest
from pyoxigraph import BlankNode, Literal, NamedNode, Quad

from owlk_store.constraints import census, check, index
from owlk_store.constraints.findings import duplicates, own_faults
from owlk_store.constraints.implied import reader, saturation
from owlk_store.constraints.implied.facts import EVERYTHING, Facts
from owlk_store.constraints.implied.rules import All, Rules
from owlk_store.constraints.implied.view import View
from owlk_store.constraints.judgement import Judgement, Memory
from owlk_store.constraints.schema import Schema
from owlk_store.constraints.shortcut import shortcut_for
from owlk_store.constraints.terms import INDEX_GRAPH, THING
from owlk_store.monitor import Monitor

KEYS = [
    ":K a owlk:ICAssertion ; owlk:onClass :A ; owlk:byProperty :p .",
    ":L a owlk:ICAssertion ; owlk:onClass :A ; owlk:byProperty :p, :q .",
    ":M a owlk:ICAssertion ; owlk:onClass :B ; owlk:byProperty [ owl:inverseOf :q ] .",
    ":A owl:hasKey (:p) .",
    ":B owl:hasKey (:p :q) .",
]
AXIOMS = [
    ":B rdfs:subClassOf :A .",
    ":r rdfs:subPropertyOf :p .",
    ":q rdfs:domain :A .",
    ":r rdfs:range :B .",
    "[ owl:onProperty :r ; owl:someValuesFrom :B ] rdfs:subClassOf :A .",
]
NAMES = [":a", ":b", ":c", ":d", ":e", ":f", "_:x", "_:y"]
VALUES = [
    *(":a", ":b", "_:x", "0", "1", "-1", "1.0", "1e0", "123456789012345678", '"1"', '"1"^^xsd:token'),
    *('"1"@en', '"x"^^xsd:integer', '"2020-01-01"^^xsd:date', '"a>"', "<<( :a :p 1 )>>"),
]


def schema(rng):
    return " ".join(rng.sample(KEYS, rng.choice([1, 1, 2])) + rng.sample(AXIOMS, rng.randrange(3)))


def facts(rng):
    who = rng.choice(NAMES)
    parts = [f"a :{rng.choice('AAB')}", *(f":{name} {rng.choice(VALUES)}" for name in "pqr")]
    text = f"{who} {' ; '.join(rng.sample(parts, rng.choice([1, 3, 4])))} ."
    return f"GRAPH :g {{ {text} }}" if rng.random() < 0.2 else text


def summary(key, taken):
    return {*duplicates(key, taken.rows), *own_faults(key, taken.rows, True)}, set(
        zip(*taken.entries, strict=True)
    )


def test_the_census_finds_what_rows_for_everyone_find(guarded):
    seen = Counter()
    for seed in range(250):
        rng, db = random.Random(seed), guarded()
        db.store.extend(db.quads(schema(rng) + " ".join(facts(rng) for _ in range(8))))
        compiled = Schema(Facts(db.store))
        for key in compiled.keys:
            fast, plain = (
                take(View(Facts(db.store).whole(), compiled.rules), key, Monitor())
                for take in (census.census, census.one_by_one)
            )
            assert summary(key, fast) == summary(key, plain), seed
            seen.update(finding.kind for finding in summary(key, fast)[0])
            seen["spared"] += len(plain.rows) - len(fast.rows)
    assert min(seen[kind] for kind in ("duplicate", "multiple", "missing", "ill-typed", "spared")) > 10


def test_what_the_shortcut_accepts_a_judgement_accepts_with_the_same_entries(guarded):
    seen = Counter()
    for seed in range(120):
        rng = random.Random(seed)
        db = guarded(schema(rng))
        for _ in range(10):
            change = db.change(" ".join(facts(rng) for _ in range(rng.choice([1, 1, 2]))))
            memory = Memory.read(db.store)
            shortcut = shortcut_for(memory.schema, memory.states, memory.absent)
            entries = shortcut and shortcut.entries(db.store, change)
            verdict = Judgement(db.store, memory, change, None, "warn", None, Monitor()).run()
            if entries is not None:
                assert (verdict.violations, verdict.notices) == ([], []), seed
                assert (verdict.bookkeeping.added, verdict.bookkeeping.removed) == (entries, set()), seed
            seen["indexed" if entries else "left" if entries is None else "idle"] += 1
            db.write(change, verdict.bookkeeping)
    assert min(seen[kind] for kind in ("indexed", "left", "idle")) > 30


def test_parsed_entries_are_those_made_from_terms():
    key = NamedNode("urn:owlk:key:1")
    names = [NamedNode("x:a/../é%20"), BlankNode(), BlankNode("1"), BlankNode("a.b")]
    digests = [0, -(2**63), 2**63 - 1, 7]
    made = [Quad(n, key, Literal(d), INDEX_GRAPH) for n, d in zip(names, digests, strict=True)]
    assert index._quads(key, names, digests) == made


def test_closures_are_those_of_a_naive_fixpoint():
    concepts = [THING, *(NamedNode(f"x:{number}") for number in range(14))]
    for seed in range(100):
        rng, rules = random.Random(seed), Rules()
        for concept in concepts:
            rules.below[concept] = dict.fromkeys(rng.sample(concepts[1:], rng.randrange(3)))
            rules.into[concept] = [All(concept, tuple(rng.sample(concepts, 2)))] * (rng.random() < 0.3)
        upward = saturation._Upward(rules)
        for _ in range(10):
            seeds = rng.sample(concepts, rng.randrange(3))
            found = {THING, *seeds}
            for _ in concepts:
                found |= {upper for upper in concepts if found & rules.below[upper].keys()}
                found |= {r.head for into in rules.into.values() for r in into if found >= set(r.operands)}
            assert upward.closure(seeds) == found


@pytest.mark.parametrize("sizes", [{1: 1}, {1: 1, 20: EVERYTHING}])
def test_a_schema_read_from_tables_is_that_read_by_probes(guarded, monkeypatch, sizes):
    db = guarded(" ".join(KEYS + AXIOMS))
    probed = [key.fingerprint for key in Schema(Facts(db.store)).keys]
    monkeypatch.setattr(reader, "_TABLE_SIZES", sizes)
    assert [key.fingerprint for key in Schema(Facts(db.store)).keys] == probed


SPELLINGS = [
    *('"a\\tb\\"\\\\\\n\\r\\u0001é"', '"a\\tb\\"\\\\\\n\\r\\u0001é"^^xsd:normalizedString', '"q\\"\\\\é"'),
    *('"q\\"\\\\é"^^xsd:token', '"1@"^^rdf:PlainLiteral', '"1@en"^^rdf:PlainLiteral', "true", '""', "1.5"),
    *('"3/2"^^owl:rational', '"-0"^^xsd:double', "1234567890123456789", "12345678901234567890123"),
    *('"2020-01-01T01:00:00Z"^^xsd:dateTime', '"1"^^:other', '"NaN"^^xsd:float', '"2/2"^^owl:rational'),
    '"a\\tb\\"\\\\\\n\\r\\u0001é@"^^rdf:PlainLiteral',
]


def both_checks(db, monkeypatch):
    for least in (0, EVERYTHING):
        monkeypatch.setattr(check, "SCANNED", least)
        yield [(each.kind, each.message) for each in db.check().violations]


def test_joined_scans_find_what_the_grouping_queries_find(guarded, monkeypatch):
    seen = Counter()
    for seed in range(200):
        rng, db = random.Random(seed), guarded()
        db.store.extend(db.quads(schema(rng) + " ".join(facts(rng) for _ in range(8))))
        fast, plain = both_checks(db, monkeypatch)
        assert fast == plain, seed
        seen.update(kind for kind, _ in fast)
    assert min(seen[kind] for kind in ("duplicate", "multiple", "missing", "ill-typed")) > 10


def test_joined_scans_know_every_spelling_of_a_value(guarded, monkeypatch):
    db = guarded()
    data = " ".join(f":i{n} a :A ; :p {value} ." for n, value in enumerate(VALUES + SPELLINGS))
    db.store.extend(db.quads(KEYS[0] + data))
    fast, plain = both_checks(db, monkeypatch)
    assert fast == plain
    assert sum(kind == "duplicate" for kind, _ in fast) >= 5
    monkeypatch.setattr(check, "SCANNED", 0)
    monkeypatch.delattr(check.Search, "by_grouping")
    assert len(db.check().violations) == len(plain)
