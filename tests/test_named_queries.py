"""The queries of queries/ give the right answers."""

import pyoxigraph
import pytest

from owlk_store import Store, named_queries
from owlk_store.owl.vocabulary import PREFIXES

ZOO = (
    "".join(f"@prefix {prefix}: <{iri}> .\n" for prefix, iri in PREFIXES.items())
    + """
@prefix : <http://example.org/zoo#> .
:Animal a owl:Class ; owl:equivalentClass :Beast .
:Beast a owl:Class .
:Bird a owl:Class ; rdfs:subClassOf :Animal .
:Owl a owl:Class ; rdfs:subClassOf :Bird , :Animal , owl:Thing .
:Fish a owl:Class ; rdfs:subClassOf :Animal ; owl:disjointWith :Bird .
:Oddity a owl:Class ; rdfs:subClassOf :Fish , :Owl .
:Cage a owl:Class ; owl:hasKey ( :row :place ) .
:ring a owl:DatatypeProperty . :row a owl:DatatypeProperty . :place a owl:DatatypeProperty .
:holds a owl:ObjectProperty .
:RingKey a owlk:ICAssertion ; owlk:onClass :Bird ; owlk:byProperty :ring .
:TankKey a owl:ICAssertion ; owl:onClass :Fish ; owl:byProperty [ owl:inverseOf :holds ] .
:a a :Owl ; :ring 7 .
:b a :Bird ; :ring 7 .
:c owl:sameAs :b .
:d a :Fish .
"""
)


@pytest.fixture(scope="module")
def answer():
    store = Store()
    store.settings.guard = "off"
    store.load(data=ZOO)

    def short(term):
        return "_" if isinstance(term, pyoxigraph.BlankNode) else term.value.rpartition("#")[2]

    def run(name, **options):
        return [" ".join(map(short, row)) for row in store.query(named_queries.text(name), **options)]

    return run


def test_keys(answer):
    assert answer("keys") == [
        "RingKey ICAssertion Bird ring false",
        "_ hasKey Cage place false",
        "_ hasKey Cage row false",
        "TankKey ICAssertion Fish holds true",
    ]


def test_hierarchy(answer):
    assert answer("hierarchy") == ["Bird Animal", "Fish Animal", "Oddity Fish", "Oddity Owl", "Owl Bird"]
    assert answer("hierarchy", reason=True) == [
        *("Animal Beast", "Beast Animal", "Bird Animal", "Bird Beast", "Fish Animal", "Fish Beast"),
        *("Oddity Nothing", "Owl Bird"),
    ]


def test_unsatisfiable(answer):
    assert answer("unsatisfiable", reason=True) == ["Oddity"]


def test_merged(answer):
    assert answer("merged") == ["b c"]
    assert answer("merged", reason=True) == ["a b", "a c"]


def test_instances(answer):
    assert answer("instances", reason=True) == ["Animal 4", "Beast 4", "Bird 3", "Owl 3", "Fish 1"]


def test_statistics(answer):
    triples = len(list(pyoxigraph.parse(ZOO, pyoxigraph.RdfFormat.TURTLE)))
    assert answer("statistics") == [f"{triples} 7 1 3 3 3"]


def test_the_library_is_whole_and_runs_on_any_store(checkout):
    assert named_queries.names() == sorted(path.stem for path in (checkout / "queries").glob("*.rq"))
    for name in named_queries.names():
        assert named_queries.text(name).startswith("# ")
        assert len(list(pyoxigraph.Store().query(named_queries.text(name)))) == (name == "statistics")
