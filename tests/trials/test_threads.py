"""Threads that race for a key value, and readers beside a writer, through each door."""

import itertools
import re
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
import rdflib
from pyoxigraph import BlankNode, NamedNode, Quad

from owlk_store import ConstraintViolation, Store
from owlk_store.store import StoreError, writing
from tests.server.conftest import serve  # noqa: F401
from tests.trials.crashes.doors import lines
from tests.trials.crashes.workload import EX, SCHEMA, described

RACERS = 8
NATIONS = f"SELECT ?nation {{ ?nation <{EX}code> ?code }}"
EFFORT = [1, pytest.param(8, marks=pytest.mark.slow)]


@pytest.fixture(autouse=True)
def frequent_switches():
    usual = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    yield
    sys.setswitchinterval(usual)


@pytest.fixture(params=["memory", "disk"])
def graph(request, tmp_path):
    graph = rdflib.Graph(store="OWLK")
    if request.param == "disk":
        graph.open(tmp_path / "db", create=True)
    graph.store.owlk.load(data=lines(SCHEMA), format="nt")
    yield graph
    graph.close()


def insert(triples):
    return f"INSERT DATA {{ {lines(triples)} }}"


def race(write, codes):
    """The names of the winners. `write` says whether its triples were accepted."""
    start = threading.Barrier(RACERS, timeout=60)

    def racer(number, code):
        start.wait()
        return write(list(described([(number, code)])))

    winners = []
    with ThreadPoolExecutor(RACERS) as pool:
        for code in range(codes):
            numbers = range(code * RACERS, (code + 1) * RACERS)
            (winner,) = itertools.compress(numbers, list(pool.map(racer, numbers, [code] * RACERS)))
            winners.append(f"{EX}n{winner}")
    return sorted(winners)


def by_update(graph, triples):
    graph.store.owlk.update(insert(triples))


def by_load(graph, triples):
    graph.store.owlk.load(data=lines(triples), format="nt")


def by_block(graph, triples):
    with graph.store.owlk.transaction():
        for triple in triples:
            graph.store.owlk.update(insert([triple]))


def by_begin(graph, triples):
    with graph.store.owlk.begin() as transaction:
        transaction.update(insert(triples))


def by_rdflib_block(graph, triples):
    with graph.store.transaction():
        graph.parse(data=lines(triples), format="nt")


def by_rdflib_autocommit(graph, triples):
    graph.store.autocommit = True
    graph.update(insert(triples))


@pytest.mark.parametrize("effort", EFFORT)
def test_one_racer_wins_whichever_way_each_writes(graph, effort):
    ways = [by_update, by_load, by_block, by_begin, by_rdflib_block, by_rdflib_block, by_rdflib_autocommit]
    turns = itertools.count()

    def write(triples):
        try:
            ways[next(turns) % len(ways)](graph, triples)
        except ConstraintViolation as refusal:
            assert {violation.kind for violation in refusal.violations} == {"duplicate"}
            return False
        return True

    store = graph.store.owlk
    winners = race(write, 3 * effort)
    assert sorted(row[0].value for row in store.query(NATIONS)) == winners
    assert len(list(store.quads())) == len(SCHEMA) + 5 * len(winners)


def test_one_racer_wins_as_the_folder_is_made(tmp_path):
    with Store(tmp_path / "db") as store:

        def write(triples):
            try:
                return store.update(insert([*SCHEMA, *triples])) is not None
            except ConstraintViolation:
                return False

        assert race(write, 1) == [row[0].value for row in store.query(NATIONS)]


@pytest.mark.slow
def test_one_client_wins(serve):  # noqa: F811
    server, turns = serve(), itertools.count()
    server.update(insert(SCHEMA))

    def write(triples):
        by_sparql = next(turns) % 2
        answer = (
            server.update(insert(triples)) if by_sparql else server.send("POST", lines(triples), default="")
        )
        assert answer.status in (200, 204, 409), answer.text
        return answer.status != 409

    assert race(write, 24) == server.values(NATIONS)


def test_a_thread_is_told_that_another_rolled_back_its_changes(graph):
    triple = (rdflib.URIRef(EX + "a"),) * 3
    graph.add(triple)
    with ThreadPoolExecutor(1) as other:
        other.submit(graph.rollback).result()
        with pytest.raises(StoreError, match="another thread"):
            graph.commit()
        graph.rollback()
        other.submit(graph.add, triple).result()
        graph.commit()
    assert triple in graph


def test_a_block_is_hidden_from_other_threads(graph):
    triple = (rdflib.URIRef(EX + "a"),) * 3
    with ThreadPoolExecutor(1) as other, graph.store.transaction():
        graph.add(triple)
        assert (triple in graph, other.submit(graph.__contains__, triple).result(10)) == (True, False)


def readers(graph):
    """Each gives the text of what it reads, and how often that must name the one nation of the moment."""
    store = graph.store.owlk
    everything = "SELECT * { ?s ?p ?o }"

    def rows(**options):
        return [list(map(str, row)) for row in store.query(everything, **options)]

    return [
        (rows, 6),
        (lambda: rows(union=True), 7),
        (lambda: rows(asserted=True), 4),
        (lambda: list(store.query("CONSTRUCT { ?s ?p ?o } { GRAPH ?g { ?s ?p ?o } }")), 3),
        (lambda: list(store.quads()), 5),
        (lambda: list(store.quads(inferred=True)), 7),
        (lambda: store.export(format="nq"), 5),
        (lambda: store.export(format="nq", inferred=True), 7),
        (lambda: list(graph), 6),
        (lambda: list(graph.query(everything)), 6),
    ]


def moment(number):
    """A nation with four triples in the default graph and one in a graph of its own. Two are inferred."""
    return f"{lines(described([(number, 33)]))} GRAPH <{EX}g{number}> {{ <{EX}n{number}> <{EX}size> 1 }}"


@pytest.mark.parametrize("effort", EFFORT)
@pytest.mark.parametrize("reasoning", ["on-query", "on-commit"])
def test_readers_see_whole_commits_with_their_inferences(graph, reasoning, effort):
    store, ways = graph.store.owlk, readers(graph)
    store.update(f"INSERT DATA {{ {moment(0)} }}")
    store.settings.reasoning = reasoning

    def read(part):
        for reader, count in part * 2 * effort:
            names = re.findall(r"example\.org/n\d+", str(reader()))
            assert (len(set(names)), len(names)) == (1, count), ways.index((reader, count))

    with ThreadPoolExecutor(3) as pool:
        reads = [pool.submit(read, ways[first::3]) for first in range(3)]
        for number in itertools.count():
            store.update(
                f"DELETE DATA {{ {moment(number)} }}; DROP GRAPH <{EX}g{number}>;"
                f"INSERT DATA {{ {moment(number + 1)} }}"
            )
            if all(each.done() for each in reads):
                break
        for each in reads:
            each.result()


def test_rdflib_reads_the_data_and_the_inferences_of_one_commit(graph, monkeypatch):
    store, quads = graph.store.owlk, Store.quads
    store.settings.reasoning = "on-commit"
    waiting = [insert(described([(1, 33)]))]

    def interrupted(*arguments):
        found = quads(*arguments)
        if waiting:
            store.update(waiting.pop())
        return found

    monkeypatch.setattr(Store, "quads", interrupted)
    types = graph.objects(rdflib.URIRef(EX + "n1"), rdflib.RDF.type)
    assert sorted(map(str, types)) == [EX + "Kingdom", EX + "Nation"]


def test_graphs_with_blank_names_come_and_go_with_their_commit(tmp_path, monkeypatch):
    old, new, thing = BlankNode(), BlankNode(), NamedNode(EX + "a")
    monkeypatch.setattr(writing, "finish_dropping", lambda oxigraph: None)  # As if it were killed there.
    with Store(tmp_path) as store:
        store.add(Quad(thing, thing, thing, old))
        with store.transaction():
            store.remove_graph(old)
            store.add_graph(new)
        assert (store.graphs(), list(store.quads())) == ([new], [])
    with Store(tmp_path) as store:
        assert store.graphs() == [new]
        store.add_graph(old)
        assert set(store.graphs()) == {old, new}
