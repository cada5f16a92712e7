"""Readers beside writers, time limits, and stopping."""

import asyncio
import http.client
import os
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlencode

import pytest

from owlk_store import Store

INSERT = "INSERT DATA { <urn:s> <urn:p> 1 }"
OBJECTS = "SELECT ?o { ?s ?p ?o }"


def product(columns):
    """A pattern with 10 ** columns solutions."""
    return " ".join(f"VALUES ?v{n} {{ 0 1 2 3 4 5 6 7 8 9 }}" for n in range(columns))


#: A join of a thousand triples with themselves, which ends in no lifetime and takes no memory.
ENDLESS = "{ SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l . ?m ?o ?p } }"
THOUSAND = f"INSERT {{ [] <urn:n> ?v0 }} WHERE {{ {product(3)} }}"


def until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def processor_ticks(server):
    with open(f"/proc/{server.process.pid}/stat") as file:
        return sum(map(int, file.read().rpartition(")")[2].split()[11:13]))


def is_idle(server):
    before = processor_ticks(server)
    time.sleep(0.3)
    return processor_ticks(server) - before <= 1


def test_readers_see_whole_commits_and_current_inferences(owlk, serve, tmp_path):
    owlk("config", "a.db", "reasoning", "on-query")
    server = serve(store=tmp_path / "a.db")
    server.update("INSERT DATA { <urn:A> rdfs:subClassOf <urn:B> }")
    members = "SELECT ?x { { ?x a <urn:A> } UNION { ?x a <urn:B> } }"

    def write():
        for n in range(25):
            assert (
                server.send("PUT", f"<urn:x{n}> a <urn:A> . <urn:y{n}> a <urn:A> .", graph="urn:g").status
                < 300
            )

    with ThreadPoolExecutor(1) as pool:
        writer = pool.submit(write)
        while not writer.done():
            if seen := server.values(members, union="true"):
                n = seen[0].removeprefix("urn:x")
                assert seen == [f"urn:x{n}"] * 2 + [f"urn:y{n}"] * 2
        writer.result()
    assert "<urn:x24> a <urn:B>" in server.request("GET", "/store", graph="urn:owlk:inferred").text


def test_readers_go_on_during_reasoning():
    service_module = pytest.importorskip("owlk_store.server.service")
    begun, go_on = threading.Event(), threading.Event()

    def progress(*_):
        begun.set()
        go_on.wait(30)

    async def story(service, store):
        reasoning = asyncio.create_task(service.write(lambda: store.reason(progress=progress)))
        assert await service.read(lambda: begun.wait(30))
        inferred = asyncio.create_task(service.read(lambda: bool(store.query("ASK { <urn:x> a <urn:B> }"))))
        assert await service.read(lambda: bool(store.query("ASK { <urn:x> a <urn:A> }", asserted=True)))
        assert not reasoning.done()
        assert not inferred.done()
        go_on.set()
        assert await inferred
        await reasoning

    with Store() as store:
        store.settings.reasoning = "on-query"
        store.update("INSERT DATA { <urn:A> rdfs:subClassOf <urn:B> . <urn:x> a <urn:A> }")
        asyncio.run(story(service_module.Service(store), store))


def test_results_stream_and_are_broken_off_at_the_limit(emptied):
    emptied.update(THOUSAND)
    connection = emptied.connect()
    query = "SELECT * { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l }"
    connection.request("GET", "/query?" + urlencode({"query": query, "timeout": 0.5}))
    response = connection.getresponse()
    assert response.read(8) == b'{"head":'
    with pytest.raises(http.client.IncompleteRead):
        response.read()
    connection.close()
    assert emptied.query("ASK {}").json()["boolean"]


@pytest.mark.skipif(not os.path.exists("/proc/self/stat"), reason="reads the processor time from /proc")
@pytest.mark.slow
def test_a_query_that_yields_nothing_is_ended(serve):
    server = serve("--query-timeout", 0.5, env={"OWLK_TOKEN": "t"})
    token = {"Authorization": "Bearer t"}
    server.update(THOUSAND + "; CREATE GRAPH <urn:g>", token)
    # The first query over several graphs takes the path on which commits are held off.
    answer = server.query(f"SELECT * {ENDLESS}", union="true")
    assert (answer.status, answer.text) == (503, "no answer within the time limit of 0.5 s.\n")
    assert server.update(INSERT, token).status == 200
    until(lambda: "restarting" in server.log.read_text())
    assert server.values("SELECT ?o { <urn:s> ?p ?o }") == ["1"]
    assert server.update(INSERT).status == 401
    until(lambda: is_idle(server))
    assert server.process.poll() is None


@pytest.mark.slow
def test_a_restart_under_load_loses_no_request(server):
    server.update(THOUSAND)

    def client(number):
        written, deadline = 0, time.monotonic() + 25
        while "restarting" not in server.log.read_text() or written % 20:
            assert time.monotonic() < deadline
            assert server.update(f"INSERT DATA {{ <urn:s> <urn:p> '{number} {written}' }}").status == 200
            assert server.query("ASK {}").status == 200
            written += 1
        return written

    with ThreadPoolExecutor(3) as pool:
        clients = pool.map(client, range(3))
        for _ in range(8):
            assert server.query(f"SELECT * {ENDLESS}", timeout=0.05).status == 503
        assert sum(clients) == len(server.values("SELECT ?o { <urn:s> <urn:p> ?o }"))


@pytest.mark.slow
def test_an_update_that_yields_nothing_is_ended(server):
    server.update(THOUSAND)
    answer = server.update(f"{INSERT} ; INSERT {{ <urn:s> <urn:p> ?n }} WHERE {ENDLESS}", timeout=0.1)
    assert (answer.status, "Nothing was changed" in answer.text) == (503, True)
    assert server.update("INSERT DATA { <urn:s> <urn:p> 2 }").status == 200
    assert server.values("SELECT ?o { <urn:s> ?p ?o }") == ["2"]


def test_a_runaway_query_does_not_hold_the_exit(server):
    server.update(THOUSAND)
    assert server.query(f"SELECT * {ENDLESS}", timeout=0.1).status == 503
    server.process.terminate()
    assert server.process.wait(20) == 0


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs a named pipe")
@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGINT])
@pytest.mark.slow
def test_a_signal_lets_the_write_in_hand_finish(serve, tmp_path, stop):
    os.mkfifo(pipe := tmp_path / "slow.ttl")
    server = serve("--allow-load-files")
    with ThreadPoolExecutor(1) as pool:
        write = pool.submit(server.update, f"{INSERT} ; LOAD <{pipe.as_uri()}>")
        with open(pipe, "w") as slow:  # which returns once the write is in hand
            assert server.values(OBJECTS) == []
            server.process.send_signal(stop)
            time.sleep(1.2)
            slow.write("<urn:s> <urn:p> 2 .")
        assert write.result().text == "2 triples asserted\n"
    assert server.process.wait(20) == 0
    with Store(server.store) as store:
        assert len(list(store.quads())) == 2
