import pytest

from owlk_store import Store

NATIONS = """
@prefix : <http://example.org/> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix owlk: <http://dieuthu.free.fr/2007/orm2owl/owlk#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
:Nation a owl:Class . :Republic a owl:Class ; rdfs:subClassOf :Nation .
:Kingdom a owl:Class ; owl:disjointWith :Republic .
:code a owl:DatatypeProperty .
:NationKey a owlk:ICAssertion ; owlk:onClass :Nation ; owlk:byProperty :code .
:france a :Republic ; :code 33 .
"""


@pytest.fixture(params=["memory", "disk"])
def store(request, tmp_path):
    """An empty store of each kind, in which `:` is declared."""
    with Store(tmp_path / "db" if request.param == "disk" else None) as store:
        store.prefixes[""] = "http://example.org/"
        yield store


@pytest.fixture
def nations_text():
    return NATIONS


@pytest.fixture
def nations(store):
    """One key, and one instance under it."""
    store.load(data=NATIONS, format="ttl")
    return store


@pytest.fixture
def column():
    """The sorted local names or lexical forms in the first column of a query's answer."""

    def column(door, query, **options):
        return sorted(
            row[0].value.removeprefix("http://example.org/") for row in door.query(query, **options)
        )

    return column
