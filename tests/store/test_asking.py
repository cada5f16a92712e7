"""Entailment, explanations, drawings and unsupported axioms, through the store."""

from xml.etree import ElementTree

import pytest
from pyoxigraph import NamedNode

from owlk_store import ConstraintViolation, InputError, OwlkWarning, Store, UndecidedError
from owlk_store.store import explaining

HEAD = """@prefix : <http://e.org/> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . """
BASIC = ":A rdfs:subClassOf :B . :B owl:disjointWith :C . :x a :A ."
OUTSIDE = ":r a owl:ObjectProperty , owl:TransitiveProperty , owl:FunctionalProperty ."


def holding(turtle, path=None):
    store = Store(path)
    store.load(data=HEAD + turtle, format="turtle")
    return store


@pytest.mark.parametrize(
    "text",
    [
        ":x a :B",
        ":x rdf:type :B.",
        "<http://e.org/x> a <http://e.org/B> .",
        "http://e.org/x a http://e.org/B",
    ],
)
def test_the_spellings_of_a_triple(text):
    assert holding(BASIC).explain(text).lines == [":x Type :A", ":A SubClassOf :B"]


@pytest.mark.parametrize(
    "text", ["", ":x a", "no:x a :B", "x a B", ":x a [ a :B ]", '"x" a :B', ":x a :A,:B"]
)
def test_what_is_no_triple(text):
    with pytest.raises(InputError, match=r"triple|prefix"):
        holding(BASIC).explain(text)


def test_entailment_sees_the_transaction_in_hand():
    store = holding(BASIC)
    assert store.entails(data=HEAD + ":x a :B , :D .").missing == [":x Type :D"]
    with store.transaction():
        store.update("INSERT DATA { :B rdfs:subClassOf :D }")
        assert store.entails(data=HEAD + ":x a :B , :D .")


def test_a_refusal_explains_the_inconsistency_if_there_is_time(monkeypatch):
    store = holding(BASIC)
    store.settings.reasoning = "on-commit"
    with pytest.raises(ConstraintViolation, match=":B DisjointWith :C") as refusal:
        store.update("INSERT DATA { :x a :C }")
    assert refusal.value.violations[0].individuals == (NamedNode("http://e.org/x"),)
    monkeypatch.setattr(explaining, "allowance", lambda *_: 0)
    with pytest.raises(ConstraintViolation, match="No explanation was found"):
        store.update("INSERT DATA { :x a :C }")


@pytest.mark.parametrize(
    "ask",
    [
        lambda store, **flag: store.reason(**flag).inferred == 1,
        lambda store, **flag: store.classify(**flag).edges(),
        lambda store, **flag: store.explain(":x a :B", **flag),
        lambda store, **flag: store.entails(data=HEAD + ":x a :B .", **flag),
        lambda store, **flag: store.query("ASK { :x a :B }", reason=True, **flag),
        lambda store, **flag: b"inferred" in store.export(inferred=True, **flag),
    ],
)
def test_an_unsupported_axiom_is_named_or_ignored(ask):
    store = holding(BASIC + OUTSIDE)
    with pytest.raises(UndecidedError, match=" :r"):
        ask(store)
    with pytest.warns(OwlkWarning) as caught:
        assert ask(store, ignore_unsupported=True)
    assert any("may be incomplete" in str(one.message) for one in caught)


def test_incomplete_inferences_are_never_served_as_complete(tmp_path):
    with holding(BASIC + OUTSIDE, tmp_path / "s") as store, pytest.warns(OwlkWarning):
        assert not store.reason(ignore_unsupported=True).complete
    with Store(tmp_path / "s") as store:
        with pytest.warns(OwlkWarning, match="may be incomplete"):
            assert store.query("ASK { :x a :B }")
        store.settings.unsupported = "error"
        with pytest.raises(UndecidedError):
            store.query("ASK { :x a :B }")


def test_drawings_mark_inferences_and_keep_labels_as_data():
    store = holding(
        r""":U owl:equivalentClass :V , [ owl:unionOf ( :B :C ) ] . :A rdfs:subClassOf :B .
        :B rdfs:label "</text><script>\"]\\\u0001&" ."""
    )
    hierarchy = store.classify(labels=True)
    dot = hierarchy.to_dot()
    assert '"http://e.org/A" -> "http://e.org/B";' in dot
    assert '"http://e.org/B" -> "http://e.org/U" [style=dashed' in dot
    assert '[label="</text><script>\\"]\\\\\ufffd&amp;\\n:B"]' in dot
    svg = ElementTree.fromstring(hierarchy.to_svg("V", 1))
    texts = {one.text for one in svg.iterfind(".//{*}g/{*}text")}
    assert texts == {":U", ":V", ":C", ":B (+1)", '</text><script>"]\\\ufffd&'}
    assert len(svg.findall(".//*[@class='inferred']")) == 2
    assert len({(one.get("x"), one.get("y")) for one in svg.iterfind(".//{*}g/{*}rect")}) == 4
