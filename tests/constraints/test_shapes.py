"""pySHACL, given the keys as shapes, reports the individuals that `check` does."""

import json
import random
import warnings

import pyoxigraph
import pyshacl
import pytest
from rdflib import SH, BNode, Graph

from owlk_store import Store
from tests.constraints import test_agreement
from tests.constraints.conftest import EXAMPLE, PROLOGUE

KEY = ":K a owlk:ICAssertion ; owlk:onClass {} ; owlk:byProperty {} . "
TWINS = ":a a :C ; :id 1 . :b a :C ; :id 1 . :c a :C ; :id 2 . "
SEVERITIES = {SH.Violation: "error", SH.Warning: "warning"}


def filled(text, missing="warn"):
    store = Store()
    store.settings.guard = "off"
    store.settings.missing = missing
    with warnings.catch_warnings(action="ignore"):
        store.load(data=PROLOGUE + text, format="trig", base=EXAMPLE)
    return store


def ours(store):
    return {
        (violation.kind, violation.severity, "_" if isinstance(each, pyoxigraph.BlankNode) else each.value)
        for violation in store.check().violations
        for each in violation.individuals
    }


def theirs(store, **options):
    """What pySHACL reports, and whether the export said that the shapes fall short."""
    with warnings.catch_warnings(record=True, action="always") as said:
        shapes = Graph().parse(data=store.export(format="shacl"), format="turtle")
    data = Graph().parse(data=store.export(format="ntriples", union=True), format="nt")
    _, report, text = pyshacl.validate(data, shacl_graph=shapes, **options)
    assert isinstance(report, Graph), text
    found = set()
    for result in report.objects(None, SH.result):
        kind = report.value(result, SH.resultMessage).partition(":")[0]
        node = report.value(result, SH.focusNode)
        severity = SEVERITIES[report.value(result, SH.resultSeverity)]
        found.add((kind, severity, "_" if isinstance(node, BNode) else str(node)))
    return found, any("left out" in str(each.message) for each in said)


CASES = {
    "duplicate": (KEY.format(":C", ":id") + TWINS + ":d :id 1 .", "duplicate a b"),
    "multiple": (KEY.format(":C", ":id") + ":a a :C ; :id 1, 2 . :b :id 3, 4 .", "multiple a"),
    "an incomplete key binds nothing": (
        KEY.format(":C", ":id, :on") + ":a a :C ; :id 1, 2 . :b a :C ; :id 1 .",
        "missing a b",
    ),
    "a composite key": (
        KEY.format(":C", ":id, :on")
        + TWINS
        + ":a :on :x . :b :on :y . :c :on :x . :d a :C ; :id 2 ; :on :x .",
        "duplicate c d",
    ),
    "hasKey allows many values and none": (
        ":C owl:hasKey (:id) . :a a :C ; :id 1, 2 . :b a :C ; :id 2 . :c a :C . [] a :C ; :id 1 .",
        "duplicate a b",
    ),
    "an inverse": (
        KEY.format(":C", "[ owl:inverseOf :has ]") + ":x :has :a, :b . :a a :C . :b a :C .",
        "duplicate a b",
    ),
    "a named inverse and a sub-property": (
        KEY.format(":C", ":of")
        + ":has owl:inverseOf :of . :sub rdfs:subPropertyOf :of . :x :has :a . :a a :C . :b a :C ; :sub :x .",
        "duplicate a b",
    ),
    "an intersection": (
        KEY.format("[ owl:intersectionOf (:C :D) ]", ":id") + TWINS + ":a a :D . :e a :C, :D .",
        "missing e",
    ),
    "a union": (
        KEY.format("[ owl:unionOf (:D :E) ]", ":id") + TWINS + ":a a :D . :b a :E .",
        "duplicate a b",
    ),
    "a restriction": (
        KEY.format("[ owl:onProperty :in ; owl:someValuesFrom :D ]", ":id")
        + TWINS
        + ":a :in :x . :b :in :x . :x a :D . :e :in :y ; :id 1 .",
        "duplicate a b",
    ),
    "an enumeration": (KEY.format("[ owl:oneOf (:a :c :e) ]", ":id") + TWINS, "missing e"),
    "sameAs excuses": (KEY.format(":C", ":id") + TWINS + ":a owl:sameAs :b . :d a :C .", "missing d"),
    "names like SPARQL's keywords": (
        KEY.format(":Service", ":values") + ":a a :Service ; :values 1 . :b a :Service ; :values 1 .",
        "duplicate a b",
    ),
}


@pytest.mark.parametrize(("text", "expected"), CASES.values(), ids=CASES)
def test_each_kind_of_key(text, expected):
    kind, *names = expected.split()
    wanted = {(kind, "warning" if kind == "missing" else "error", EXAMPLE + name) for name in names}
    store = filled(text)
    assert ours(store) == wanted
    assert theirs(store) == (wanted, False)


@pytest.mark.parametrize("missing", ["error", "off"])
def test_the_setting_of_missing_is_the_severity(missing):
    store = filled(KEY.format(":C", ":id") + ":a a :C .", missing)
    assert theirs(store)[0] == ({("missing", "error", EXAMPLE + "a")} if missing == "error" else set())


@pytest.mark.slow
def test_the_shapes_are_well_formed(checkout):
    store = filled((checkout / "examples/flights.ttl").read_text() + CASES["a restriction"][0])
    assert theirs(store, meta_shacl=True)[0] == ours(store)


def test_what_the_shapes_cannot_say_is_listed(owlk, tmp_path):
    supplied = ":C rdfs:subClassOf [ owl:onProperty :id ; owl:hasValue 1 ] ."
    (tmp_path / "k.ttl").write_text(PROLOGUE + KEY.format(":C", ":id") + supplied)
    (tmp_path / "r.rules").write_text(PROLOGUE + ":- :D(X).")
    done = owlk("keys", "k.ttl", "r.rules", "--shacl")
    assert "the values that only an owl:hasValue gives" in done.stderr
    assert "the constraint rules: only keys become shapes" in done.stderr


def test_every_command_gives_the_same_shapes(owlk, checkout, tmp_path):
    flights = checkout / "examples/flights.ttl"
    shapes = owlk("keys", flights, "--shacl").stdout
    assert ":FlightKey a sh:NodeShape" in shapes
    owlk("load", "db", flights)
    assert owlk("export", "db", "--format", "shacl").stdout == shapes
    owlk("convert", flights, "out.shacl.ttl")
    assert (tmp_path / "out.shacl.ttl").read_text() == shapes
    assert "cannot go together" in owlk("keys", flights, "--shacl", "--sparql", status=2).stderr


@pytest.mark.slow
def test_the_shared_examples(shared):
    texts = {path.name: path.read_text() for path in (shared / "keys/reasoning").glob("*.ttl")}
    for case in json.loads((shared / "keys/updates.json").read_text()):
        scratch = pyoxigraph.Store()
        scratch.load(case["state"], pyoxigraph.RdfFormat.TRIG)
        scratch.update(case["update"])
        texts[case["name"]] = scratch.dump(format=pyoxigraph.RdfFormat.TRIG).decode()
    differing = set()
    for name, text in texts.items():
        store = filled(text)
        found, falls_short = theirs(store)
        if found != ours(store) and not falls_short:
            differing.add(name)
    assert differing == {"integer and decimal", "token and string"}  # SHACL compares terms, not values


def random_store(seed):
    """The ontologies of the guard's own test, with plain data: one name a thing, one spelling a value."""
    generator, sizes = test_agreement.Generator(seed), random.Random(seed)
    parts = [generator.axiom() for _ in range(sizes.randrange(4))] + [generator.key()]
    facts = (generator.fact() for _ in range(sizes.randrange(10, 30)))
    return filled("\n".join([*parts, *(fact for fact in facts if "sameAs" not in fact)]))


@pytest.mark.parametrize(
    "seeds", [range(5), pytest.param(range(5, 70), marks=pytest.mark.slow)], ids=["some", "many"]
)
def test_random_keys_and_data(seeds, monkeypatch):
    monkeypatch.setattr(test_agreement, "LITERALS", ["1", "2", '"1"', '"a \\"b\\""@en'])
    reported = 0
    for seed in seeds:
        store = random_store(seed)
        found, falls_short = theirs(store)
        if not falls_short:
            assert found == ours(store), seed
            reported += bool(found)
    assert reported >= len(seeds) // 4
