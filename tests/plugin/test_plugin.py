import subprocess
import sys

import pytest
import rdflib
from rdflib import RDF, BNode, Dataset, Graph, Literal, Namespace, URIRef
from rdflib.plugins.sparql import prepareQuery, prepareUpdate

from owlk_store import ConstraintViolation, InputError, OwlkWarning, Store
from owlk_store.plugin import OWLKStore

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")

EX = Namespace("http://example.org/")
SCHEMA = """
    @prefix : <http://example.org/> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
    @prefix owlk: <http://dieuthu.free.fr/2007/orm2owl/owlk#> .
    :key a owlk:ICAssertion ; owlk:onClass :Ship ; owlk:byProperty :number .
    :Tanker rdfs:subClassOf :Ship .
    :a a :Tanker ; :number 1 .
"""


def add_ship(graph, name, number):
    graph.add((name, RDF.type, EX.Tanker))
    graph.add((name, EX.number, Literal(number)))


@pytest.fixture(params=["graph", "dataset", "named", "apart"])
def make(request):
    return {
        "graph": lambda: Graph(store="OWLK"),
        "dataset": lambda: Dataset(store="OWLK"),
        "named": lambda: Graph(store="OWLK", identifier=EX.fleet),
        "apart": lambda: Graph(store=OWLKStore()),
    }[request.param]


@pytest.mark.parametrize("on_disk", [False, True])
def test_the_story(make, on_disk, tmp_path):
    graph = make()
    if on_disk:
        graph.open(str(tmp_path / "db"), create=True)
    graph.parse(data=SCHEMA, format="turtle")
    graph.commit()
    before = set(graph.triples((None, None, None)))

    add_ship(graph, EX.b, 1)
    assert (EX.b, EX.number, Literal(1)) in graph
    assert not graph.store.check().conforms
    with pytest.raises(ConstraintViolation) as refusal:
        graph.commit()
    assert refusal.value.violations[0].kind == "duplicate"
    graph.rollback()
    assert set(graph.triples((None, None, None))) == before

    graph.update("INSERT DATA { :b a :Tanker ; :number 2 }")
    graph.commit()
    assert len(graph.store.keys()) == 1
    assert graph.store.reason().consistent
    assert {row.ship for row in graph.query("SELECT ?ship { ?ship a :Ship }")} == {EX.a, EX.b}
    add_ship(graph, EX.c, 3)
    assert set(graph.subjects(RDF.type, EX.Ship)) == {EX.a, EX.b, EX.c}
    graph.store.asserted = True
    assert not graph.query("ASK { ?ship a :Ship }")
    graph.close(commit_pending_transaction=True)


def test_data_and_bindings_are_there_after_reopening(make, tmp_path):
    path = str(tmp_path / "db")
    graph = make()
    graph.open(path, create=True)
    graph.bind("friends", rdflib.FOAF)
    graph.bind("ex", EX)
    add_ship(graph, BNode("not a label"), 1)
    graph.close(commit_pending_transaction=True)

    graph = make()
    assert graph.open(path) == rdflib.store.VALID_STORE
    assert [row.ship for row in graph.query("SELECT ?ship { ?ship a ex:Tanker }")] == [BNode("not a label")]
    assert dict(graph.namespaces())["friends"] == URIRef(str(rdflib.FOAF))
    graph.destroy(path)
    assert not (tmp_path / "db").exists()


def test_a_lone_graph_is_the_default_graph_of_the_store(tmp_path):
    with Store(tmp_path / "db") as store:
        store.load(data=SCHEMA, format="ttl")
    graph = Graph(store="OWLK")
    graph.open(str(tmp_path / "db"))
    size = len(graph)
    graph.parse(data="<urn:s> <urn:p> <urn:o> .\n", format="nquads")
    graph.parse(data="<urn:s> <urn:p> <urn:o2> .\n", format="trig")
    graph.parse(data='{"@id": "urn:s", "urn:p": 3}', format="json-ld")
    graph.close(commit_pending_transaction=True)
    with Store(tmp_path / "db") as store:
        assert (len(list(store.quads())), store.graphs()) == (size + 3, [])


def test_a_refused_commit_can_be_mended():
    graph = Graph(store="OWLK").parse(data=SCHEMA, format="turtle")
    add_ship(graph, EX.b, 1)
    with pytest.raises(ConstraintViolation):
        graph.close(commit_pending_transaction=True)
    graph.set((EX.b, EX.number, Literal(2)))
    assert graph.store.commit().asserted == len(graph)


def test_autocommit():
    graph = Graph(store=OWLKStore(autocommit=True))
    with graph.store.transaction():
        graph.parse(data=SCHEMA, format="turtle")
    graph.add((EX.b, RDF.type, EX.Ship))
    with pytest.raises(ConstraintViolation):
        graph.add((EX.b, EX.number, Literal(1)))
    graph.rollback()
    assert list(graph.predicates(EX.b)) == [RDF.type]


def test_losing_changes_is_never_silent(tmp_path):
    graph = Graph(store="OWLK")
    graph.open(str(tmp_path / "db"), create=True)
    add_ship(graph, EX.a, 1)
    with pytest.warns(OwlkWarning, match="uncommitted changes"):
        graph.close()
    script = (
        "import rdflib, sys; g = rdflib.Graph(store='OWLK'); g.open(sys.argv[1]); assert len(g) == 0;"
        "g.add((rdflib.RDF.type,) * 3)"
    )
    done = subprocess.run(
        [sys.executable, "-P", "-c", script, tmp_path / "db"], capture_output=True, text=True
    )
    assert (done.returncode, "uncommitted changes" in done.stderr) == (0, True)


def test_a_missing_store_takes_no_writes_and_a_foreign_folder_is_not_destroyed(tmp_path):
    graph = Graph(store="OWLK")
    assert graph.open(str(tmp_path / "db")) == rdflib.store.NO_STORE
    with pytest.raises(InputError, match="closed"):
        add_ship(graph, EX.a, 1)
    (tmp_path / "thesis.tex").write_text("")
    with pytest.raises(InputError, match="not a store"):
        graph.destroy(str(tmp_path))
    assert (tmp_path / "thesis.tex").exists()


@pytest.mark.parametrize(
    "triple", [(URIRef("relative"), EX.p, EX.o), (Literal(1), EX.p, EX.o), (EX.s, BNode(), EX.o)]
)
def test_what_is_not_rdf_is_refused_at_once(triple):
    graph = Graph(store="OWLK")
    with pytest.raises(InputError, match="cannot be stored"):
        graph.add(triple)
    assert triple not in graph


def test_prepared_requests():
    graph = Graph(store="OWLK")
    update = prepareUpdate("INSERT { ?ship x:number ?n } WHERE {}", initNs={"x": EX})
    graph.update(update, initBindings={"ship": EX.a, "n": Literal(7)})
    query = prepareQuery("SELECT ?n { ?ship <number> ?n }", base=str(EX))
    assert [row.n for row in graph.query(query, initBindings={"?ship": EX.a})] == [Literal(7)]


def test_pyshacl_validates_it_unchanged():
    pyshacl = pytest.importorskip("pyshacl")
    shapes = Graph().parse(
        format="turtle",
        data="""
            @prefix sh: <http://www.w3.org/ns/shacl#> . @prefix : <http://example.org/> .
            :shape sh:targetClass :Ship ; sh:property [ sh:path :number ; sh:minCount 1 ] ;
                sh:sparql [
                    sh:select "SELECT $this { $this <http://example.org/number> ?n FILTER(?n > 5) }" ] .
        """,
    )
    graph = Graph(store="OWLK").parse(
        data=SCHEMA + ":b a :Tanker . [] a :Ship ; :number 9 .", format="turtle"
    )
    graph.commit()
    before = set(graph)
    conforms, report, _ = pyshacl.validate(graph, shacl_graph=shapes)
    assert not conforms
    assert len(set(report.objects(None, rdflib.SH.focusNode))) == 2
    assert set(graph) == before


def test_entails_and_explain_take_rdflib_terms():
    graph = Graph(store="OWLK").parse(data=SCHEMA)
    triple = (EX.a, RDF.type, EX.Ship)
    assert graph.store.entails(triple)
    assert not graph.store.entails(Graph().add(triple).add((EX.b, RDF.type, EX.Ship)))
    assert len(graph.store.explain(triple).axioms) == 2
    graph.rollback()
