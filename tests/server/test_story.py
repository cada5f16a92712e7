"""Load keys, have a duplicate refused, have a good write accepted, query an inference: with real clients."""

import json
import shutil
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor
from urllib.error import HTTPError

import pytest

EX = "http://example.org/"
KEYS = """
@prefix : <http://example.org/> .
@prefix owlk: <http://dieuthu.free.fr/2007/orm2owl/owlk#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
:NationKey a owlk:ICAssertion ; owlk:onClass :Nation ; owlk:byProperty :code .
:Republic rdfs:subClassOf :Nation .
:france a :Nation ; :code 33 .
"""
DUPLICATE = "INSERT DATA { :gaul a :Republic ; :code 33 }"
GOOD = "INSERT DATA { :italy a :Republic ; :code 39 }"
NATIONS = "SELECT ?n { ?n a :Nation } ORDER BY ?n"


@pytest.fixture
def reasoning(owlk, serve, tmp_path):
    owlk("config", "nations.db", "reasoning", "on-query")
    return serve(store=tmp_path / "nations.db")


@pytest.mark.skipif(not shutil.which("curl"), reason="needs curl")
def test_with_curl(reasoning, tmp_path):
    def curl(path, *options):
        command = ["curl", "-sS", "--noproxy", "*", "-w", "%{http_code}", *options, reasoning.url + path]
        output = subprocess.run(command, capture_output=True, text=True, check=True, timeout=60).stdout
        return int(output[-3:]), output[:-3]

    assert curl("/store?default", "-H", "Content-Type: text/turtle", "--data-binary", KEYS) == (204, "")
    before = curl("/store")
    status, text = curl("/update", "--data-urlencode", f"update={DUPLICATE}")
    assert status == 409
    assert text.startswith("refused: key :NationKey")
    assert curl("/store") == before
    assert curl("/update", "--data-urlencode", f"update={GOOD}") == (200, "2 triples asserted\n")
    answer = curl("/query", "-G", "-H", "Accept: text/csv", "--data-urlencode", f"query={NATIONS}")
    assert answer == (200, f"n\n{EX}france\n{EX}italy\n")
    (tmp_path / "more.ttl").write_text(f"<{EX}a> <{EX}b> 1 .")
    assert curl("/store?default", "-F", f"file=@{tmp_path}/more.ttl")[0] == 204
    assert reasoning.values("SELECT ?o { :a :b ?o }") == ["1"]


@pytest.mark.parametrize("method", ["GET", "POST", "POST_FORM"])
def test_with_rdflib(reasoning, method):
    rdflib = pytest.importorskip("rdflib")
    from rdflib.graph import DATASET_DEFAULT_GRAPH_ID
    from rdflib.plugins.stores.sparqlstore import SPARQLUpdateStore

    ex = rdflib.Namespace(EX)
    store = SPARQLUpdateStore(reasoning.url + "/query", reasoning.url + "/update", method=method)
    graph = rdflib.Graph(store, DATASET_DEFAULT_GRAPH_ID)
    store.autocommit = False  # Part of a key is refused, so its triples go together.
    for triple in rdflib.Graph().parse(data=KEYS):
        graph.add(triple)
    store.commit()
    store.autocommit = True
    before = set(graph)
    with pytest.raises(HTTPError) as refusal:
        graph.update(DUPLICATE, initNs={"": EX})
    refusal.value.close()
    assert refusal.value.code == 409
    store.rollback()
    assert set(graph) == before
    graph.update(GOOD, initNs={"": EX})
    assert set(graph.subjects(rdflib.RDF.type, ex.Nation)) == {ex.france, ex.italy}
    named = rdflib.Graph(store, ex.notes)
    named.add((ex.italy, ex.name, rdflib.Literal("Itália\n", lang="pt")))
    assert list(named.objects()) == [rdflib.Literal("Itália\n", lang="pt")]
    named.remove((ex.italy, None, None))
    assert len(named) == 0


def test_with_sparqlwrapper(reasoning):
    wrapper = pytest.importorskip("SPARQLWrapper")
    assert reasoning.send("PUT", KEYS, default="").status == 204
    client = wrapper.SPARQLWrapper(reasoning.url + "/query", reasoning.url + "/update", wrapper.JSON)

    def run(text, method="POST"):
        client.setMethod(method)
        client.setQuery(text)
        return client.query()

    with pytest.raises(HTTPError) as refusal:
        run(DUPLICATE)
    refusal.value.close()
    assert refusal.value.code == 409
    assert run("ASK { :gaul ?p ?o }").convert()["boolean"] is False
    assert run(GOOD).response.read()
    rows = run(NATIONS, "GET").convert()["results"]["bindings"]
    assert [row["n"]["value"] for row in rows] == [EX + "france", EX + "italy"]
    client.setReturnFormat(wrapper.RDFXML)
    assert len(run("CONSTRUCT WHERE { ?n a :Nation }").convert()) == 2


def test_eight_clients_race_for_one_key_value(server):
    assert server.send("PUT", KEYS, default="").status == 204
    line = threading.Barrier(8)

    def insert(number, code):
        line.wait()
        text = f"INSERT DATA {{ :n{code}-{number} a :Nation ; :code {code} }}"
        return server.update(text, {"Accept": "application/json"})

    with ThreadPoolExecutor(8) as pool:
        for code in range(100, 105):
            answers = list(pool.map(insert, range(8), [code] * 8))
            statuses = [answer.status for answer in answers]
            assert sorted(statuses) == [200] + [409] * 7
            winner = f"{EX}n{code}-{statuses.index(200)}"
            assert server.values(f"SELECT ?n {{ ?n :code {code} }}") == [winner]
            for answer in answers:
                if answer.status == 409:
                    assert winner in json.loads(answer.text)["violations"][0]["individuals"]
