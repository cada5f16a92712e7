"""Each kind of plain implication, seen by the guard, the check and the printed queries alike."""

import pytest

KEY = ":K a owlk:ICAssertion ; owlk:onClass :C ; owlk:byProperty :id . :a a :C ; :id 1 .\n"


def some(role, filler):
    return f"[ owl:onProperty {role} ; owl:someValuesFrom {filler} ]"


def value(role, term):
    return f"[ owl:onProperty {role} ; owl:hasValue {term} ]"


ADULT = "[ owl:onDatatype xsd:integer ; owl:withRestrictions ( [ xsd:minInclusive 18 ] ) ]"

# The state, which is fine, and the triples that make :b a duplicate of :a.
CASES = {
    "subclass": (":D rdfs:subClassOf :E . :E rdfs:subClassOf :C . :b :id 1 .", ":b a :D ."),
    "equivalent class": (":C owl:equivalentClass :D . :b :id 1 .", ":b a :D ."),
    "sub-property": (":code rdfs:subPropertyOf :id . :b a :C .", ":b :code 1 ."),
    "equivalent property": (":id owl:equivalentProperty :code . :b a :C .", ":b :code 1 ."),
    "domain": (":p rdfs:domain :C . :q rdfs:subPropertyOf :p . :b :id 1 .", ":b :q 0 ."),
    "range": (":p rdfs:range :C . :b :id 1 .", ":x :p :b ."),
    "inverse": (":p rdfs:domain :C . :q owl:inverseOf :p . :b :id 1 .", ":x :q :b ."),
    "symmetry": (":p a owl:SymmetricProperty ; rdfs:domain :C . :b :id 1 .", ":x :p :b ."),
    "sameAs chain": (":b :id 1 . :b owl:sameAs :m . :y owl:sameAs :n . :y a :C .", ":n owl:sameAs :m ."),
    "below sameAs": (":is rdfs:subPropertyOf owl:sameAs . :b :id 1 . :y a :C .", ":y :is :b ."),
    "intersection": (
        ":C owl:equivalentClass [ owl:intersectionOf (:D :E) ] . :b a :D ; :id 1 .",
        ":b a :E .",
    ),
    "part of an intersection": (
        ":D rdfs:subClassOf [ owl:intersectionOf (:E :C) ] . :b :id 1 .",
        ":b a :D .",
    ),
    "union": (":C owl:unionOf (:D :E) . :b :id 1 .", ":b a :E ."),
    "disjoint union": (":C owl:disjointUnionOf (:D :E) . :b :id 1 .", ":b a :E ."),
    "union on the right": (
        ":F rdfs:subClassOf [ owl:unionOf (:D :E) ] . :D rdfs:subClassOf :C . :b a :F ; :id 1 .",
        ":E rdfs:subClassOf :C .",
    ),
    "oneOf": ("[ owl:oneOf (:x :y) ] rdfs:subClassOf :C . :b :id 1 .", ":b owl:sameAs :y ."),
    "oneOf on the right": (
        ":D rdfs:subClassOf [ owl:oneOf (:x :y) ] . :C owl:oneOf (:a :x :y) . :b :id 1 .",
        ":b a :D .",
    ),
    "hasValue": (f"{value(':p', ':v')} rdfs:subClassOf :C . :b :id 1 ; :p :w .", ":w owl:sameAs :v ."),
    "hasValue of a literal": (f"{value(':p', '2')} rdfs:subClassOf :C . :b :id 1 ; :p 2e0 .", ":b :p 2.0 ."),
    "hasValue gives a value": (f":D rdfs:subClassOf {value(':id', '1.0')} . :b a :C .", ":b a :D ."),
    "hasValue as a type": (":b a :C .", f":b a {value(':id', '1')} ."),
    "one-member filler": (f":D rdfs:subClassOf {some(':id', '[ owl:oneOf (1) ]')} . :b a :C .", ":b a :D ."),
    "hasValue gives a range": (
        f":D rdfs:subClassOf {value(':p', ':b')} . :p rdfs:range :C . :b :id 1 .",
        ":x a :D .",
    ),
    "someValuesFrom": (f"{some(':p', ':D')} rdfs:subClassOf :C . :b :id 1 ; :p :x .", ":x a :D ."),
    "some inverse": (
        f"{some('[ owl:inverseOf :p ]', ':D')} rdfs:subClassOf :C . :b :id 1 . :x :p :b .",
        ":x a :D .",
    ),
    "some on the right": (
        f":D rdfs:subClassOf {some(':p', ':E')} . :p rdfs:domain :C . :b :id 1 .",
        ":b a :D .",
    ),
    "some on both sides": (
        f":D rdfs:subClassOf {some(':q', ':E')} . :q rdfs:subPropertyOf :p . :E rdfs:subClassOf :F ."
        f" {some(':p', ':F')} rdfs:subClassOf :C . :b :id 1 .",
        ":b a :D .",
    ),
    "recursion": (
        f"{some(':p', ':C')} rdfs:subClassOf :C . :b :id 1 ; :p :x1 . :x4 :p :x1 ."
        " :x1 :p :x2 . :x2 :p :x3 . :x3 :p :x4 . :x4 :p :x5 .",
        ":x5 :p :a .",
    ),
    "datatype": (f"{some(':p', 'xsd:integer')} rdfs:subClassOf :C . :b :id 1 ; :p 'x', 1.5 .", ":b :p 3.0 ."),
    "facet": (f"{some(':age', ADULT)} rdfs:subClassOf :C . :b :id 1 ; :age 17 .", ":b :age 18 ."),
    "owl:Thing": ("owl:Thing rdfs:subClassOf :C .", ":b :id 1 ."),
    "another graph": ("GRAPH :g { :D rdfs:subClassOf :C } GRAPH :h { :b :id 1 }", ":b a :D ."),
}


def kinds(violations):
    return [violation.kind for violation in violations if violation.severity == "error"]


def printed_rows(db):
    (key,) = db.listed()
    return list(db.store.query(key.queries["duplicate"], use_default_graph_as_union=True))


@pytest.mark.parametrize("name", CASES)
def test_an_implication_makes_a_duplicate_until_it_is_taken_back(guarded, name):
    state, last = CASES[name]
    db = guarded(KEY + state)
    assert db.check().conforms
    assert printed_rows(db) == []
    change = db.change(last)
    assert kinds(db.commit_change(change).violations) == ["duplicate"]
    assert kinds(db.check().violations) == ["duplicate"]
    assert [row["count"].value for row in printed_rows(db)] == ["2"]
    change.added, change.removed = change.removed, change.added
    assert not db.commit_change(change).errors
    assert db.check().conforms


@pytest.mark.parametrize(
    "state",
    [
        ":C rdfs:subClassOf :D . :b a :D .",
        ":D rdfs:subClassOf [ owl:unionOf (:C :E) ] . :b a :D .",
        f":C rdfs:subClassOf {some(':p', ':D')} . :b :p :x . :x a :D .",
        f":C owl:equivalentClass {some(':p', ':C')} . :b :p :x . :x :p :b .",
        ":p rdfs:range :C . :b :p :x .",
        "GRAPH <urn:owlk:inferred> { :b a :C } GRAPH :g { :x :p :y }",
    ],
)
def test_what_does_not_follow_is_not_assumed(guarded, state):
    db = guarded(KEY)
    db.commit_unguarded(state)
    assert not db.commit(":b :id 1 .").errors
    assert db.check().conforms


def test_removing_a_sameas_link_makes_a_duplicate(guarded):
    db = guarded(KEY + ":b a :C ; :id 1 ; owl:sameAs :m . :m owl:sameAs :n . :a owl:sameAs :n .")
    assert kinds(db.judge(remove=":m owl:sameAs :n .").violations) == ["duplicate"]


def test_sameas_between_values_joins_and_parts_them(guarded):
    db = guarded(KEY + ":x a :C ; :id :v, :w . :v owl:sameAs :w . :y a :C ; :id :z .")
    assert kinds(db.judge(remove=":v owl:sameAs :w .").violations) == ["multiple"]
    assert kinds(db.judge(":z owl:sameAs :v .").violations) == ["duplicate"]


def test_an_enumeration_of_one_makes_its_instances_one(guarded):
    db = guarded(KEY + ":Only rdfs:subClassOf [ owl:oneOf (:a) ] . :b a :C, :Only ; :id 1 .")
    assert db.check().conforms
    assert kinds(db.judge(remove=":b a :Only .").violations) == ["duplicate"]
    assert kinds(db.judge(":c a :Only ; :id 2 .").violations) == ["multiple"]


def test_a_triple_stays_while_another_graph_has_it(guarded):
    db = guarded(KEY + ":b a :C ; :id 1 ; owl:sameAs :a . GRAPH :g { :b owl:sameAs :a }")
    assert not db.commit(remove=":b owl:sameAs :a .").errors
    assert db.judge(remove="GRAPH :g { :b owl:sameAs :a }").errors


def test_a_stored_inference_excuses_nothing(guarded):
    db = guarded(KEY)
    db.commit_unguarded("GRAPH <urn:owlk:inferred> { :a owl:sameAs :b }")
    assert db.commit("GRAPH :g { :b a :C ; :id 1 }").errors
    assert not db.check().conforms


def test_two_individuals_are_not_joined_through_a_literal(guarded):
    db = guarded(KEY)
    assert db.commit(":b a :C ; :id 1 ; owl:sameAs 'x' . :a owl:sameAs 'x' .").errors
    assert not db.check().conforms


def test_long_chains_need_no_deep_recursion(guarded):
    links = "".join(f":x{i} :p :x{i + 1} . :D{i} rdfs:subClassOf :D{i + 1} ." for i in range(1500))
    db = guarded(
        KEY + f"{some(':p', ':C')} rdfs:subClassOf :C . :D1500 rdfs:subClassOf :C . :x0 :id 1 ." + links
    )
    (violation,) = db.commit(":x1500 a :D0 .", missing="off").violations
    assert violation.kind == "duplicate"
    assert len(violation.message) < 600
    assert kinds(db.check(missing="off").violations) == ["duplicate"]


def test_the_check_follows_recursion_that_sparql_cannot(guarded):
    chain = "".join(f":x{i} a :D ; :p :x{i + 1} ." for i in range(9))
    db = guarded(
        KEY + f"[ owl:intersectionOf (:D {some(':p', ':C')}) ] rdfs:subClassOf :C . :x0 :id 1 ." + chain
    )
    db.commit_unguarded(":x9 a :C .")
    assert "recursive" in db.listed()[0].queries["duplicate"]
    assert kinds(db.check().violations) == ["duplicate"]


def test_a_large_schema_is_still_watched_for_changes(guarded):
    db = guarded(KEY + "".join(f":D{i} rdfs:subClassOf :C ." for i in range(1200)) + ":b :id 1 ; :p 0 .")
    assert kinds(db.judge(":p rdfs:domain :D700 .").violations) == ["duplicate"]
