"""On random operations the plugin behaves as rdflib's memory store does."""

import random
from collections import Counter
from io import BytesIO

import pytest
from rdflib import BNode, Dataset, Graph, Literal, Namespace
from rdflib.graph import DATASET_DEFAULT_GRAPH_ID
from rdflib.plugins.sparql import prepareQuery
from rdflib.query import Result

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")

EX = Namespace("http://example.org/")
NAMESPACES = {"": EX}
THINGS = [EX.a, EX.b, EX.c, BNode("x"), BNode("y z")]
PREDICATES = [EX.p, EX.q]
VALUES = [*THINGS, Literal(1), Literal("1"), Literal('a "}" _:b', lang="en"), Literal(True), Literal(1.5)]
GRAPHS = [DATASET_DEFAULT_GRAPH_ID, EX.g, EX.h, BNode("g")]

QUERIES = [
    "SELECT * { ?s ?p ?o }",
    "SELECT ?o { ?s :p ?o }",
    "SELECT ?s ?z { ?s :p ?o OPTIONAL { ?o :q ?z } }",
    "SELECT ?o { { ?s :p ?o } UNION { ?o :q ?s } }",
    "SELECT ?x ?y { ?x :p ?o BIND(?s AS ?y) }",
    "SELECT ?x { ?x :p ?o FILTER(sameTerm(?x, ?s)) }",
    "SELECT ?x { ?x :p ?o FILTER NOT EXISTS { ?s :q ?o } }",
    "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }",
    "SELECT ?p ?n { SELECT ?p (COUNT(?o) AS ?n) { ?s ?p ?o } GROUP BY ?p HAVING(COUNT(?o) > 0) }",
    "SELECT DISTINCT ?o { VALUES ?p { :p :q } ?s ?p ?o } ORDER BY ?s",
    "SELECT DISTINCT ?o { ?s :p+ ?o }",
    "ASK { ?s :q ?o }",
    "CONSTRUCT { ?s :r ?o } WHERE { ?x :q ?o }",
    "CONSTRUCT WHERE { ?s :p ?o }",
]
UPDATES = [
    "INSERT DATA { :a :p :b, 1 }",
    "DELETE DATA { :a :p :b }",
    "DELETE WHERE { ?s :q ?o }",
    "DELETE { ?s :p ?o } INSERT { ?s :q ?o } WHERE { ?s :p ?o }",
    "INSERT { ?s :q :c } WHERE { :a :p ?o }",
]
PREPARED = {text: prepareQuery(text, initNs=NAMESPACES) for text in QUERIES}


def outcome(result):
    if result.type == "SELECT":
        return Counter(frozenset((name, row.get(name)) for name in result.vars) for row in result.bindings)
    return result.askAnswer if result.type == "ASK" else set(result.graph)


def contents(graph):
    if isinstance(graph, Dataset):
        return set(graph.quads()), {each.identifier for each in graph.graphs()}, len(graph)
    return set(graph), len(graph)


def step(rng, whole):
    """Do one random thing, and return what it shows."""
    graph = whole.graph(rng.choice(GRAPHS)) if isinstance(whole, Dataset) else whole
    triple = rng.choice(THINGS), rng.choice(PREDICATES), rng.choice(VALUES)
    pattern = tuple(term if rng.random() < 0.6 else None for term in triple)
    bindings = {"s": rng.choice(THINGS)} if rng.random() < 0.6 else {}
    kind = rng.choices(["add", "remove", "match", "query", "update", "drop"], [10, 1, 2, 5, 1, 0.3])[0]
    if kind == "add":
        graph.add(triple)
    elif kind == "remove":
        rng.choice([graph, whole]).remove(pattern)
    elif kind == "match":
        return Counter(rng.choice([graph, whole]).triples(pattern)), triple in graph, len(graph)
    elif kind == "query":
        text = rng.choice(QUERIES)
        return (
            text,
            bindings,
            outcome(rng.choice([graph, whole]).query(PREPARED[text], initBindings=bindings)),
        )
    elif kind == "update":
        graph.update(rng.choice(UPDATES), initNs=NAMESPACES, initBindings=bindings)
    elif graph is not whole:
        whole.remove_graph(graph)
    return None


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize(
    "make",
    [Graph, Dataset, lambda store: Dataset(store, default_union=True)],
    ids=["graph", "dataset", "union"],
)
def test_random_operations(make, seed):
    memory, ours = make("Memory"), make("OWLK")
    for number in range(150):
        assert step(random.Random(f"{seed} {number}"), ours) == step(
            random.Random(f"{seed} {number}"), memory
        )
        if number % 40 == 39:
            ours.commit()
        if number % 10 == 0:
            assert contents(ours) == contents(memory)


@pytest.mark.parametrize("format", ["json", "xml", "csv"])
def test_named_graphs_and_serialised_results(format):
    results = []
    for store in ("Memory", "OWLK"):
        dataset = Dataset(store).parse(
            data='<urn:g> { <urn:s> <urn:p> "é"@fr, 2 } <urn:s> <urn:p> 1 .', format="trig"
        )
        dataset.update("INSERT DATA { GRAPH <urn:h> { <urn:s> <urn:p> <urn:o> } }")
        query = "SELECT ?g ?o ?none { GRAPH ?g { ?s ?p ?o } } ORDER BY STR(?o)"
        serialised = dataset.query(query).serialize(format=format)
        results.append(list(Result.parse(BytesIO(serialised), format)))
    assert results[0] == results[1]
    assert len(results[0]) == 3
