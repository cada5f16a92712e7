"""The guard as the store wires it in: its settings, and its agreement with a whole check."""

import random

import pytest

from owlk_store import ConstraintViolation, InputError, OwlkWarning, Store

GAUL = "INSERT DATA { :gaul a :Nation ; :code 33 }"


def kinds(violations):
    return [(violation.kind, violation.severity) for violation in violations]


def test_a_refusal_uses_the_prefixes_of_the_request(nations):
    with pytest.raises(ConstraintViolation, match="old:gaul") as refusal:
        nations.update("PREFIX old: <x:> INSERT DATA { old:gaul a :Nation ; :code 33 }")
    assert ":NationKey" in str(refusal.value)


def test_missing_values(nations):
    assert kinds(nations.update("INSERT DATA { :a a :Nation }").violations) == [("missing", "warning")]
    nations.settings.missing = "error"
    assert not nations.check().conforms
    with pytest.raises(ConstraintViolation):
        nations.update("INSERT DATA { :b a :Nation }")
    nations.settings.missing = "off"
    assert nations.update("INSERT DATA { :b a :Nation }").violations == []


@pytest.mark.parametrize(("setting", "reported"), [("warn", ["duplicate"]), ("off", [])])
def test_going_back_to_enforce_checks_the_whole_store(nations, setting, reported):
    nations.settings.guard = setting
    assert [violation.kind for violation in nations.update(GAUL).violations] == reported
    with pytest.raises(ConstraintViolation):
        nations.settings.guard = "enforce"
    assert nations.settings.guard == setting
    nations.update("DELETE DATA { :gaul :code 33 }; INSERT DATA { :gaul :code 1 }")
    nations.settings.guard = "enforce"
    with pytest.raises(ConstraintViolation):
        nations.update("INSERT DATA { :gallia a :Nation ; :code 1 }")


def test_a_key_that_guards_nothing_is_warned_of(nations):
    with pytest.warns(OwlkWarning, match=":code"):
        nations.update("INSERT DATA { :K a owlk:ICAssertion ; owlk:onClass :Nation ; owlk:byProperty :cdoe }")
    assert len(nations.keys()) == 2


def test_bad_settings_are_refused(store):
    with pytest.raises(InputError, match="enforce, warn, off"):
        store.settings.guard = "on"
    with pytest.raises(InputError, match="no setting"):
        store.settings["gaurd"] = "off"
    with pytest.raises(AttributeError):
        store.settings.gaurd = "off"
    with pytest.raises(InputError, match="cannot bind"):
        store.prefixes["a b"] = "x:"


SCHEMA = [
    ":K1 a owlk:ICAssertion ; owlk:onClass :C ; owlk:byProperty :id",
    ":K2 a owlk:ICAssertion ; owlk:onClass :D ; owlk:byProperty :id, :link",
    ":Sub rdfs:subClassOf :C",
    ":D owl:equivalentClass :E",
    ":alias rdfs:subPropertyOf :id",
    ":back owl:inverseOf :link",
    ":link rdfs:range :C",
    ":alias rdfs:domain :D",
]
FIXED = [
    ":E owl:hasKey (:link)",
    "[ owl:onProperty :link ; owl:someValuesFrom :Sub ] rdfs:subClassOf :D",
    "[ owl:unionOf (:Sub :E) ] rdfs:subClassOf :C",
]
REWRITES = [
    "DELETE { ?x :id ?v } INSERT { ?x :id ?w } WHERE { ?x :id ?v FILTER(isNumeric(?v)) BIND(3 - ?v AS ?w) }",
    "INSERT { ?y a :Sub } WHERE { ?x :link ?y }",
    "INSERT { [] a :D ; :id ?v ; :link :a } WHERE { :b :id ?v }",
    "DELETE WHERE { ?x owl:sameAs ?y }",
    "DELETE WHERE { :a :id ?v }",
    "DELETE { ?x a ?c } WHERE { ?x a ?c FILTER(isBlank(?x)) }",
    "DROP SILENT GRAPH :g",
    "ADD SILENT :g TO DEFAULT",
]


def operation(rng):
    one, other = rng.choices([":a", ":b", ":c", ":d"], k=2)
    value = rng.choice(["1", "1.0", "'01'^^xsd:int", "1e0", "2", "'x'", "'x'^^xsd:token", "'x'@EN", "'x'@en"])
    if rng.random() < 0.15:
        return rng.choice(REWRITES)
    triples = rng.choices(
        [
            f"{one} a {rng.choice([':C', ':D', ':E', ':Sub'])}",
            f"{one} {rng.choice([':id', ':id', ':alias'])} {value}",
            f"{one} {rng.choice([':link', ':back'])} {other}",
            f"{one} owl:sameAs {other}",
            rng.choice(SCHEMA),
        ],
        [4, 5, 3, 1, 3],
    )[0]
    data = f"GRAPH :g {{ {triples} }}" if rng.random() < 0.2 else triples
    return f"{rng.choice(['INSERT', 'INSERT', 'DELETE'])} DATA {{ {data} }}"


@pytest.mark.filterwarnings("ignore::owlk_store.OwlkWarning")
@pytest.mark.parametrize("seeds", [range(8), pytest.param(range(8, 150), marks=pytest.mark.slow)], ids=str)
def test_the_guard_agrees_with_a_whole_check(seeds, tmp_path):
    verdicts = []
    for seed in seeds:
        rng = random.Random(seed)
        path = tmp_path / str(seed) if seed % 6 == 0 else None
        store = Store(path)
        store.prefixes[""] = "http://example.org/"
        store.update(f"INSERT DATA {{ {' . '.join(rng.sample(SCHEMA, 6) + rng.sample(FIXED, 1))} }}")
        for step in range(30):
            request = " ; ".join(operation(rng) for _ in range(rng.randint(1, 3)))
            before = set(store.quads())
            trial = store.begin()
            trial.update(request)
            errors = {
                violation.kind for violation in trial.check().violations if violation.severity == "error"
            }
            trial.rollback()
            try:
                store.update(request)
                refused = set()
            except ConstraintViolation as refusal:
                refused = {
                    violation.kind for violation in refusal.violations if violation.severity == "error"
                }
                assert set(store.quads()) == before
            assert refused == errors, (seed, step, request)
            verdicts.append(bool(refused))
            if path and step == 15:
                store.close()
                store = Store(path)
        store.close()
    assert 0.1 < sum(verdicts) / len(verdicts) < 0.9
