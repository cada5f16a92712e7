"""A load into a small store in memory, when Oxigraph reads the files itself, is like any other load."""

import random
import re
import warnings
from collections import Counter

import pytest

from owlk_store import Store
from owlk_store.constraints import check
from owlk_store.errors import OwlkError
from owlk_store.formats import pouring
from owlk_store.owl.vocabulary import PREFIXES
from owlk_store.store import filling

HEAD = "".join(f"PREFIX {p}: <{iri}>\n" for p, iri in {"": "http://example.org/", **PREFIXES}.items())
KEYS = [
    ":K a owlk:ICAssertion ; owlk:onClass :A ; owlk:byProperty :p .",
    ":L a owlk:ICAssertion ; owlk:onClass :A ; owlk:byProperty :p, :q .",
    ":M a owlk:ICAssertion ; owlk:onClass :B ; owlk:byProperty [ owl:inverseOf :q ] .",
    ":A owl:hasKey (:p) .",
    ":B owl:hasKey (:p :q) .",
]
AXIOMS = [
    *(":B rdfs:subClassOf :A .", ":r rdfs:subPropertyOf :p .", ":q rdfs:domain :A .", ":r rdfs:range :B ."),
    ":a owl:sameAs :b .",
]
VALUES = [
    *(":a", ":b", ":é", "0", "01", "1.0", "1e0", "1.5", "true", '"1"', '"1"^^xsd:token', '"1"@en', '""'),
    *('"x"^^xsd:integer', '"2020-01-01"^^xsd:date', r'"a>\t\"\\\u0001\u007fé"', "<<( :a :p 1 )>>"),
]
PADDING = "#" * 2000
# Of several true reasons, a message gives the first that it meets.
REASON = re.compile(" because .*")
BLANK = re.compile(r"_:\w+")


@pytest.fixture
def both(monkeypatch, tmp_path):
    """Load some texts each way, and compare. Gives the outcome, and whether the fast way was taken."""
    monkeypatch.setattr(check, "SCANNED", 0)
    fill, taken = filling.fill, []
    monkeypatch.setattr(filling, "fill", lambda *given: taken.append(True) or fill(*given))

    def load(paths, least, guard, first):
        monkeypatch.setattr(pouring, "LEAST_BYTES", least)
        store = Store()
        store.settings.guard = guard
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            if first:
                store.load(data=HEAD + first, format="trig")
            try:
                outcome = store.load(paths)
                said = [str(outcome.asserted), *sorted(each.message for each in outcome.violations)]
            except OwlkError as error:
                said = [type(error).__name__, str(error)]
        quads = sorted(BLANK.sub("_:", str(quad)) for quad in store._database.oxigraph)
        return (
            [REASON.sub("", each) for each in said],
            [str(each.message) for each in caught],
            dict(store.prefixes),
            store.graphs(),
            quads,
        )

    def compare(*texts, guard="enforce", first=""):
        paths = [tmp_path / f"{number}.trig" for number in range(len(texts))]
        for path, text in zip(paths, texts, strict=True):
            path.write_text(text, encoding="utf-8")
        taken.clear()
        fast = load(paths, 0, guard, first)
        assert fast == load(paths, 1 << 60, guard, first), texts
        return fast, bool(taken)

    return compare


def test_the_verdict_and_the_index_are_those_of_an_ordinary_load(both):
    seen = Counter()
    for seed in range(150):
        rng = random.Random(seed)
        lines = rng.sample(KEYS, rng.choice([1, 1, 2])) + rng.sample(AXIOMS, rng.randrange(3))
        for _ in range(6):
            parts = [f"a :{rng.choice('AAB')}", *(f":{name} {rng.choice(VALUES)}" for name in "pqr")]
            lines.append(f":{rng.choice('abcdefghij')} {' ; '.join(rng.sample(parts, rng.choice([2, 4])))} .")
        guard = rng.choice(["enforce", "warn", "warn", "off"])
        cut = rng.choice([0, 1, len(lines) - 6])
        text = HEAD + "\n".join([*lines[cut:], PADDING])
        (said, *_), taken = both(text, guard=guard, first=" ".join(lines[:cut]))
        assert taken
        seen["refused" if said[0] == "ConstraintViolation" else "warned" if said[1:] else "clean"] += 1
    assert min(seen[kind] for kind in ("refused", "warned", "clean")) > 10


def test_what_the_store_holds_stays_and_an_old_violation_is_excused(both):
    text = HEAD + ":a a :A ; :p 1 . :c a :A ; :p 3 .\n" + PADDING
    (said, *_), taken = both(text, first=KEYS[0] + ":a a :A ; :p 1 . GRAPH :g { [] :q 1 }")
    assert (said, taken) == (["2"], True)
    (said, *_), taken = both(text, first=KEYS[0] + ":b a :A .")
    assert (said, taken) == (["4"], False)


MANY = "".join(f":i{number} a :A ; :p {number} .\n" for number in range(3000))


@pytest.mark.parametrize(
    "texts",
    [
        [KEYS[0] + "[] a :A ; :p 1 . [] a :A ; :p 2 ."],
        [KEYS[3] + "[] a :A ; :p 1 . :a a :A ; :p [] ."],
        [KEYS[0], "GRAPH :g { :a a :A ; :p 1 } GRAPH :empty { }"],
        ["_:x :p 1 .", "_:x :p 1 ."],
        [":a :p 1 . PREFIX : <x:other> PREFIX late: <x:late> :a :p <relative> ."],
        [MANY + "@prefix late: <x:late> ." + MANY * 4],
        [MANY + "PREFIX late: <x:late>"],
        [":a :p 1 .", ""],
        [MANY + ":a :p ."],
        ["GRAPH <urn:owlk:keys> { :a :p 1 }"],
        [":K a owlk:ICAssertion ; owlk:onClass :A ."],
        [":o owl:imports <x:absent> ."],
    ],
)
def test_odd_files_load_as_they_otherwise_would(both, texts):
    both(*(HEAD + text + "\n" + PADDING for text in texts))


@pytest.mark.parametrize("stop", [KeyboardInterrupt, ValueError])
def test_an_interrupted_load_leaves_nothing(tmp_path, monkeypatch, stop):
    def report(*_):
        raise stop

    monkeypatch.setattr(pouring.Monitor, "report", report)
    (tmp_path / "a.ttl").write_text(HEAD + MANY * 20)
    store = Store()
    with pytest.raises(stop):
        store.load(tmp_path / "a.ttl")
    assert not list(store.quads())
