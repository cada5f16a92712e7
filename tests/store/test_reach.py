"""A query that runs on all graphs at once answers as it does on the default and the inferred graph."""

import pytest

from owlk_store import Store
from owlk_store.store.sparql.queries import read_query
from owlk_store.store.sparql.reach import has_fixed_predicates

DATA = """PREFIX : <http://example.org/> PREFIX owl: <http://www.w3.org/2002/07/owl#>
PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
:A owl:hasKey (:p) . :B rdfs:subClassOf :A . :a a :A ; :p 1 . :b a :B ; :p 2 ; :q "x" ."""
FIXED = [
    "SELECT * { ?s a :A }",
    "# note\nSELECT ?s WHERE { ?s a :A ; :p ?v , 2 . # ?s ?p ?o\n ?s <http://example.org/q> ?w. }",
    'SELECT * { ?s :p ?v OPTIONAL { ?s :q "x" } FILTER(?v < 5 && BOUND(?s)) } ORDER BY DESC(?v)',
    "SELECT (COUNT(*) AS ?n) { { ?s a :A } UNION { ?s a :B } }",
]
OPEN = [
    "SELECT * { ?s ?p ?o }",
    "SELECT * { ?s a :A ; ?p ?o }",
    "SELECT * { ?s a :A . ?s ?p ?o . }",
    "SELECT * { ?s a :A FILTER(true) ?s ?p ?o }",
    "SELECT * { ?s :p* ?o }",
    "SELECT * { ?s :p ? ?o }",
    "SELECT * { ?s !:p ?o }",
    "SELECT * { ?s :p [ ?p ?o ] }",
    "SELECT * { ?s a :A FILTER(EXISTS { ?x ?p true }) }",
    "SELECT (EXISTS { ?x ?p true } AS ?e) { ?s a :A }",
    "SELECT * { ?s <urn:owlk:ready> ?o }",
    "PREFIX u: <urn:ow> SELECT * { ?s u:lk:ready ?o }",
    "PREFIX u: <urn:owlk:> SELECT * { ?s u:ready ?o }",
    "BASE <urn:owlk:ready> SELECT * { ?s <> ?o }",
]


@pytest.fixture
def store():
    store = Store()
    store.load(data=DATA, format="ttl")
    store.reason()
    return store


def rows(result):
    return sorted(str(list(row)) for row in result)


@pytest.mark.parametrize("text", FIXED + OPEN)
def test_the_answer_is_that_of_the_two_graphs(store, text):
    assert has_fixed_predicates(read_query(text, store._database.prologue)) == (text in FIXED)
    plain = rows(store.query(text, base="http://example.org/"))
    assert plain or text in OPEN
    assert rows(store.query(text)) == rows(store.query(text)) == plain


def test_a_named_graph_stays_out(store):
    before = rows(store.query(FIXED[0]))
    store.update("INSERT DATA { GRAPH :g { :a a :A . :b a :A } }")
    plain = rows(store.query(FIXED[0], base="http://example.org/"))
    assert rows(store.query(FIXED[0])) == rows(store.query(FIXED[0])) == plain
    assert len(set(plain)) == len(plain) <= len(before)


def test_the_rows_come_in_one_order_from_the_first_query_on(store):
    store.update("INSERT DATA { :c a :B ; :p 3 . :d a :A ; :p 4 }")
    first, second = ([row[0] for row in store.query(FIXED[0])] for _ in range(2))
    assert first == second
