"""The W3C SPARQL 1.1 Update tests, through `Store.update` with the guard on."""

from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

import pyoxigraph
import pytest
from pyoxigraph import NamedNode

from owlk_store import InputError, Store
from tests.formats.ontologies import canonical

SUITE = Path(__file__).resolve().parents[3] / "shared" / "w3c-sparql-update"
PREFIXES = {
    "mf": "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#",
    "ut": "http://www.w3.org/2009/sparql/tests/test-update#",
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
}

pytestmark = pytest.mark.skipif(not SUITE.is_dir(), reason="needs the reference data in ../shared")

MANIFESTS = pyoxigraph.Store()
for manifest in sorted(SUITE.glob("*/manifest.ttl")):
    MANIFESTS.load(path=manifest, base_iri=manifest.as_uri())


def select(pattern):
    return list(MANIFESTS.query(f"SELECT * {{ {pattern} }}", prefixes=PREFIXES))


def cases(kind, pattern):
    rows = select(f"?test a mf:{kind} . ?manifest mf:entries/rdf:rest*/rdf:first ?test . {pattern}")
    return [pytest.param(row, id=row["test"].value.rpartition("#")[2]) for row in sorted(rows, key=str)]


EVALUATION = cases("UpdateEvaluationTest", "?test mf:action/ut:request ?request")
NEGATIVE = cases("NegativeSyntaxTest11", "?test mf:action ?request")


def path(iri):
    return Path(url2pathname(urlsplit(iri.value).path))


def files(test, part):
    return select(
        f"{test} mf:{part} ?state . "
        "{ ?state ut:data ?file } UNION { ?state ut:graphData [ ut:graph ?file ; rdfs:label ?name ] }"
    )


def test_the_whole_suite_is_found():
    assert (len(EVALUATION), len(NEGATIVE)) == (92, 8)


@pytest.mark.parametrize("in_one_transaction", [False, True], ids=["committed", "uncommitted"])
@pytest.mark.parametrize("case", EVALUATION)
def test_evaluation(case, in_one_transaction):
    store = Store()
    door = store.begin() if in_one_transaction else store
    for row in files(case["test"], "action"):
        door.load(path(row["file"]), graph=row["name"] and row["name"].value)
    door.update(path(case["request"]).read_text(), base=case["request"].value)
    if in_one_transaction:
        door.commit()
    expected = pyoxigraph.Store()
    for row in files(case["test"], "result"):
        graph = row["name"] and NamedNode(row["name"].value)
        expected.load(path=path(row["file"]), base_iri=row["file"].value, to_graph=graph)
    assert canonical(store.quads()) == canonical(expected)


@pytest.mark.parametrize("case", NEGATIVE)
def test_negative_syntax(case):
    with pytest.raises(InputError, match=r"syntax error at line \d+, column \d+"):
        Store().update(path(case["request"]).read_text(), base=case["request"].value)
