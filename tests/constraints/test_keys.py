"""Reading keys: their spellings, their faults, and what is said about them."""

import pytest

from owlk_store.errors import InputError

START = ":K a owlk:ICAssertion ; "
KEY = START + "owlk:onClass :C ; owlk:byProperty :p . :C a owl:Class . :p a owl:ObjectProperty .\n"


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (START + "owlk:byProperty :p .", "key :K is malformed: it has no class"),
        (START + "owlk:onClass :C, :D ; owlk:byProperty :p .", "more than one class: :C and :D"),
        (START + "owlk:onClass :C .", "it has no property"),
        (START + "owlk:onClass 'C' ; owlk:byProperty :p .", 'its class is the literal "C"'),
        (START + "owlk:onClass :C ; owlk:byProperty '{p}' .", 'is the literal "{p}"'),
        (START + "owlk:onClass :C ; owlk:byProperty (:p :q) .", "not a list"),
        (START + "owlk:onClass :C ; owlk:byProperty [] .", "not the owl:inverseOf a property"),
        (START + "owlk:onClass :C ; owlk:byProperty _:p . _:p owl:inverseOf _:p .", "not the owl:inverseOf"),
        (START + "owlk:onClass [ owl:onProperty :p ] ; owlk:byProperty :p .", "no whole class expression"),
        (START + "owlk:onClass [ owl:unionOf [ rdf:first :C ] ] ; owlk:byProperty :p .", "no whole class"),
        (START + "owlk:onClass [ owl:unionOf (:C []) ] ; owlk:byProperty :p .", "no whole class"),
        (START + "owlk:onClass [ owl:unionOf (:C 'D') ] ; owlk:byProperty :p .", "no whole class"),
        (
            START + "owlk:onClass :C ; owlk:byProperty [ owl:inverseOf :p ] . :p a owl:DatatypeProperty .",
            ":p is a data property, which has no inverse",
        ),
        (":C owl:hasKey () .", "the owl:hasKey of :C is malformed: it has no property"),
        (":C owl:hasKey :p .", "a list of properties in brackets, not :p"),
        (":C owl:hasKey [ rdf:first :p ] .", "its list is broken"),
        (":C owl:hasKey _:l . _:l rdf:first :p ; rdf:rest _:l .", "its list is broken"),
        (":C owl:hasKey (1) .", "is the literal 1"),
    ],
)
def test_a_malformed_key_is_refused_with_the_reason(guarded, text, reason):
    with pytest.raises(InputError) as refusal:
        guarded().judge(text)
    assert reason in str(refusal.value)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (":p a owl:TransitiveProperty .", "must be simple, but :p is transitive"),
        (":q rdfs:subPropertyOf :p ; a owl:TransitiveProperty .", "from :q, which is transitive"),
        (":q owl:inverseOf :p ; a owl:TransitiveProperty .", "from :q, which is transitive"),
        (":p owl:propertyChainAxiom (:q :r) .", ":p is implied by a property chain"),
    ],
)
def test_a_later_axiom_may_not_make_a_key_property_complex(guarded, text, reason):
    with pytest.raises(InputError, match=reason):
        guarded(KEY).judge(text)


def test_a_transitive_super_property_is_fine(guarded):
    assert guarded(KEY).judge(":p rdfs:subPropertyOf :q . :q a owl:TransitiveProperty .").notices == []


def test_haskey_may_have_a_transitive_property_as_in_owl(guarded):
    db = guarded(":C a owl:Class ; owl:hasKey (:p) . :p a owl:ObjectProperty .")
    (notice,) = db.commit(":p a owl:TransitiveProperty .").notices
    assert "needs the reasoner" in notice


def test_a_malformed_key_that_got_in_can_be_mended(guarded):
    db = guarded()
    db.commit_unguarded(START + "owlk:onClass :C . :a a :C ; :p 1 . :b a :C ; :p 1 .")
    for use in (db.check, db.listed, lambda: db.judge(":x :y :z .")):
        with pytest.raises(InputError, match="no property"):
            use()
    assert db.judge(":K owlk:byProperty :p .").errors
    assert not db.judge(remove=":K a owlk:ICAssertion .").violations


@pytest.mark.parametrize(
    ("text", "name", "nearest"),
    [
        (START + "owlk:onClass :Persn ; owlk:byProperty :email .", "class :Persn", ":Person"),
        (START + "owlk:onClass :Person ; owlk:byProperty :emial .", "property :emial", ":email"),
        (":Person owl:hasKey ( [ owl:inverseOf :Email ] ) .", "property :Email", ":email"),
        (":Persons owl:hasKey ( :email ) .", "class :Persons", ":Person"),
        ("[ owl:unionOf (:Person :Compny) ] owl:hasKey ( :email ) .", "class :Compny", ":Company"),
        (
            ":Person owl:hasKey ( <http://example.com/email> ) .",
            "property <http://example.com/email>",
            ":email",
        ),
    ],
)
def test_an_unknown_name_gets_one_warning_with_the_nearest(guarded, text, name, nearest):
    db = guarded(":a a :Person ; :email 'a' . :Company a owl:Class .")
    (notice,) = db.commit(text).notices
    assert f"names the {name}, which nothing else mentions" in notice
    assert notice.endswith(f"Did you mean {nearest}?")
    assert db.check().notices == [notice]
    assert db.commit(":D rdfs:subClassOf :Person .").notices == []


def test_a_key_without_its_type_is_pointed_out(guarded):
    (notice,) = guarded().judge(":K owlk:onClass :C ; owlk:byProperty :p .").notices
    assert "is not an owlk:ICAssertion" in notice


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (":C owl:equivalentClass [ owl:complementOf :D ] .", "(not :D) uses owl:complementOf"),
        ("[ owl:onProperty :q ; owl:minCardinality 2 ] rdfs:subClassOf :C .", "(:q min 2) uses"),
        (":D rdfs:subClassOf [ owl:onProperty :q ; owl:allValuesFrom :C ] .", "through an owl:allValuesFrom"),
        (":p a owl:FunctionalProperty .", "may make two names one individual"),
        (":q a owl:FunctionalProperty ; rdfs:range :C .", "may make two names one individual"),
        (":C rdfs:subClassOf [ owl:onProperty :p ; owl:maxCardinality 1 ] .", "may make two names one"),
        (
            "[ owl:onProperty :q ; owl:hasValue :v ] rdfs:subClassOf :C . :q a owl:TransitiveProperty .",
            ":q is transitive",
        ),
        (":D rdfs:subClassOf [ owl:unionOf (:C :E) ] . :D owl:disjointWith :E .", "reasoning by cases"),
        (":D rdfs:subClassOf [ owl:onProperty :p ; owl:someValuesFrom :E ] .", "a value with no name"),
        (":D rdfs:subClassOf [ owl:onProperty [ owl:inverseOf :p ] ; owl:maxCardinality 1 ] .", "^:p has a"),
    ],
)
def test_a_key_says_when_it_needs_the_reasoner(guarded, text, reason):
    db = guarded(KEY + ":C rdfs:subClassOf [ owl:complementOf :X ] . :Y rdfs:subClassOf :C .")
    assert str(db.listed()[0]) == "key :K on :C, by :p"
    assert not db.listed()[0].needs_reasoner
    db.commit(text)
    (key,) = db.listed()
    assert key.needs_reasoner
    assert "needs the reasoner" in key.description
    assert reason in key.description
    assert "check --reason" in key.sparql


def test_the_three_spellings(guarded):
    db = guarded(
        KEY + ":L a owl:ICAssertion ; owl:onClass :C ; owl:byProperty :p, [ owl:inverseOf :q ] ."
        " :C owl:hasKey (:p) . :D rdfs:subClassOf [ owl:onProperty :p ; owl:onClass :C ] ."
    )
    assert [(key.description, list(key.queries)) for key in db.listed()] == [
        ("key :K on :C, by :p", ["duplicate", "multiple", "missing"]),
        ("key :L on :C, by :p, ^:q", ["duplicate", "multiple", "missing"]),
        ("key owl:hasKey (:p) on :C, by :p", ["duplicate"]),
    ]
    assert db.listed()[1].to_json()["properties"] == ["http://example.org/p", "^http://example.org/q"]
    assert all(
        "GROUP BY" in query and "HAVING" in query for key in db.listed() for query in key.queries.values()
    )
