"""An ill-typed literal in a key is reported, even one that Oxigraph stores as a valid one."""

import warnings
from itertools import product

import pyoxigraph
import pytest
from pyoxigraph import Literal, NamedNode, Quad

from owlk_store import Store
from owlk_store.constraints.terms import why_ill_typed
from owlk_store.errors import OwlkWarning
from owlk_store.formats import pouring
from owlk_store.owl import ill_typed
from owlk_store.owl.values.reading import _READERS
from owlk_store.owl.vocabulary import XSD

KEY = """@prefix : <http://e/> . @prefix owlk: <http://dieuthu.free.fr/2007/orm2owl/owlk#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
:K a owlk:ICAssertion ; owlk:onClass :C ; owlk:byProperty :n . :one a :C ; :n 1 . """
HIDDEN, KEPT = ':a a :C ; :n "300"^^xsd:byte .', ':a a :C ; :n "one"^^xsd:integer .'
SAID = '"300" is not a valid xsd:byte: the greatest is 127. It is stored as "300"'
FORMS = """0 -1 1 300 -129 70000 3000000000 -3000000000 18446744073709551616 1.5 1.
1e3 inf -Infinity nan true True
2020-01-01T00:00:00 2021-02-29T00:00:00Z 2020-01-01T24:00:01 2020-01-01T00:00:00+14:30 2023-02-29 25:00:00
--02-30 ---32 --13 2020-13 20 P PT P1YT P1DT P1Y P1D P0Y1D P1Y0D PT1.S P1.5Y"""


def test_whatever_oxigraph_hides_is_found_in_terms_and_in_text():
    literals = [
        Literal(form, datatype=NamedNode(iri)) for form, iri in product(FORMS.split(), _READERS) if XSD in iri
    ]
    store, name = pyoxigraph.Store(), NamedNode("a:p")
    store.extend(Quad(NamedNode(f"a:{n}"), name, literal) for n, literal in enumerate(literals))
    given = {literals[int(quad.subject.value[2:])]: quad.object for quad in store}
    hidden = {literal for literal, stored in given.items() if why_ill_typed(literal) and stored != literal}
    assert len(hidden) > 30
    assert set(ill_typed.altered(literals)) == hidden
    assert set(ill_typed.altered(ill_typed.written_in(" , ".join(map(str, literals)).encode()))) == hidden


def poured(store, path, monkeypatch):
    monkeypatch.setattr(pouring, "LEAST_BYTES", 0)
    store.load(path)


WAYS = {
    "load": lambda store, path, _: store.load(path),
    "pour": poured,
    "add": lambda store, path, _: store.add(list(pyoxigraph.parse(path=path))),
    "insert data": lambda store, *_: store.update(f"INSERT DATA {{ {HIDDEN} }}"),
    "insert where": lambda store, *_: store.update(
        "INSERT { :a :n ?n } WHERE { BIND('300' ^^xsd:byte AS ?n) }"
    ),
    "sparql load": lambda store, path, _: store.update(f"LOAD <{path.as_uri()}>"),
}


@pytest.mark.parametrize("way", WAYS)
def test_each_way_in_warns(way, tmp_path, monkeypatch):
    (tmp_path / "a.ttl").write_text(KEY + HIDDEN + " " * 2000)
    with Store() as store:
        store.load(data=KEY)
        with pytest.warns(OwlkWarning, match=SAID) as caught:
            WAYS[way](store, tmp_path / "a.ttl", monkeypatch)
        assert len(caught) == 1


def test_valid_literals_and_other_datatypes_get_no_warning():
    with Store() as store, warnings.catch_warnings():
        warnings.simplefilter("error")
        store.load(data=KEY + ':a :m "127"^^xsd:byte , "INF"^^xsd:double .')
        store.update('INSERT DATA { :a :m "300"^^:byte , "300"^^xsd:short }')


@pytest.mark.slow
@pytest.mark.parametrize(("data", "said"), [(HIDDEN, SAID), (KEPT, '"one" is not a valid xsd:integer')])
def test_the_commands_and_the_server_say_so(commands, emptied, tmp_path, data, said):
    (tmp_path / "a.ttl").write_text(KEY + data)
    listed = [["check", "a.ttl"], ["load", "db", "a.ttl"], ["load", "other", "-", KEY.encode()]]
    results = commands([*listed, ["update", "other", f"INSERT DATA {{ {data} }}"]])
    assert [said in output + errors for _, output, errors in results] == [True, True, False, True]
    assert said in emptied.send("PUT", KEY + data, default="").text
    emptied.send("PUT", KEY, default="")
    assert said in emptied.update(f"INSERT DATA {{ {data} }}").text


@pytest.mark.slow
def test_a_refusal_by_the_server_keeps_the_warning(emptied):
    emptied.send("PUT", KEY + ":b a :C ; :n 300 .", default="")
    text = f"INSERT DATA {{ {HIDDEN} }}"
    for answer in (emptied.update(text), emptied.request("POST", "/api/update", text)):
        assert (answer.status, "is not a valid xsd:byte" in answer.text) == (409, True)
