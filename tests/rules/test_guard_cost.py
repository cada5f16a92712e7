"""What the guard reads, counted: only for the rules that a change affects, and only around the change."""

import pytest
from pyoxigraph import NamedNode, RdfFormat, parse

from owlk_store import Store
from owlk_store.constraints import Change, Guard
from owlk_store.constraints.rules.guard import judge_rules
from owlk_store.monitor import Monitor

PREFIXES = "PREFIX : <http://example.org/> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>\n"
RULES = """
[foreign-key] :- :customer(O, N), not known(N).
known(N) :- :Customer(C), :number(C, N).
[not-null] :- :Order(O), not :customer(O, _).
[staffed] :- :Order(O), :shop(O, S), not :Shop(S).
lines(O, <L>) :- :line(O, L).
[short] :- :Order(O), lines(O, S), cardinality(S, N), N > 3.
under(X, Y) :- :partOf(X, Y).
under(X, Z) :- :partOf(X, Y), under(Y, Z).
[acyclic] :- under(X, X).
"""


class Counting:
    """An Oxigraph store that counts its probes and the quads that they give."""

    def __init__(self, store):
        self.store, self.reads = store, 0

    def quads_for_pattern(self, *pattern):
        self.reads += 1
        for quad in self.store.quads_for_pattern(*pattern):
            self.reads += 1
            yield quad

    def __contains__(self, quad):
        self.reads += 1
        return quad in self.store


def shop(orders, rules=RULES):
    store = Store()
    rows = (
        f":c{n} a :Customer ; :number {n} . :o{n} a :Order ; :customer {n} ; :shop :main ; :line :l{n} ."
        f" :l{n} :partOf :o{n} ."
        for n in range(orders)
    )
    store.load(data=PREFIXES + ":shop rdfs:range :Shop ." + "".join(rows), format="ttl")
    store.load(data=PREFIXES + rules, format="rules")
    return store


def reads(store, added="", removed=""):
    """How much is read to judge a change, and the constraints that it breaks."""
    change = Change(*(set(parse(PREFIXES + text, RdfFormat.TURTLE)) for text in (added, removed)))
    oxigraph = store._database.oxigraph
    book = judge_rules(oxigraph, None, Change(), None, None, None, Monitor()).rulebook
    counting = Counting(oxigraph)
    verdict = judge_rules(counting, book, change, None, None, None, Monitor())
    return counting.reads, [each.constraint for each in verdict.violations]


@pytest.fixture(scope="module")
def shops():
    return shop(60), shop(600)


@pytest.mark.parametrize(
    ("added", "removed", "broken"),
    [
        (":new a :Order ; :customer 5 ; :shop :main .", "", []),
        (":new a :Order ; :customer 5000 .", "", ["foreign-key"]),
        ("", ":c7 a :Customer .", ["foreign-key"]),
        ("", ":o7 :customer 7 .", ["not-null"]),
        ("", ":o7 :shop :main .", []),
        (":o7 :line :a, :b, :c .", "", ["short"]),
        (":o7 :partOf :l7 .", "", ["acyclic", "acyclic"]),
    ],
)
def test_ten_times_the_data_takes_no_more_reads(shops, added, removed, broken):
    (few, found), (many, found_too) = (reads(store, added, removed) for store in shops)
    assert found == found_too == broken
    assert many <= few + 4 < 120


def test_rules_that_a_change_cannot_affect_read_nothing(shops):
    others = "".join(f"[other{n}] :- :Order(O), :p{n}(O, V), not :C{n}(V).\n" for n in range(50))
    change = ":o7 :line :a ."
    assert reads(shop(60, RULES + others), change) == reads(shops[0], change)
    assert reads(shops[0], ":o7 :colour 1 ; a :Parcel .")[0] <= 3


def test_a_store_with_no_rules_is_not_asked_about_them():
    counting = Counting(Store()._database.oxigraph)
    guard, name = Guard(counting), NamedNode("http://example.org/a")
    change = Change(set(parse(f"{name} {name} 1 .", RdfFormat.TURTLE)))
    guard.committed(guard.judge(change))
    counting.reads = 0
    assert not guard.judge(change).has_rules
    assert counting.reads == 0
