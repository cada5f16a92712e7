import pytest

KEY = ":K a owlk:ICAssertion ; owlk:onClass :C ; owlk:byProperty :id .\n"

# Pairs that the printed query also gets right.
PORTABLE = [
    ("1", "1.0", True),
    ("100", "100.00", True),
    ("1", '"01"^^xsd:int', True),
    ("1.5", "1.50", True),
    ("1", "1e0", False),
    ("1", '"1"', False),
    ("1e0", '"1"^^xsd:float', False),
    ("0e0", "-0e0", False),
    ('"NaN"^^xsd:double', '"NaN"^^xsd:double', True),
    ("true", '"1"^^xsd:boolean', True),
    ('"x"', '"x"^^xsd:token', True),
    ('"x"', '"x"^^xsd:anyURI', False),
    ('"x"', '"x"@en', False),
    ('"x"@en-GB', '"x"@EN-gb', True),
    ('"x"^^:mine', '"x"', False),
    (":x", '"http://example.org/x"', False),
    ('"2020-01-01T00:00:00Z"^^xsd:dateTime', '"2020-01-01T00:00:00+00:00"^^xsd:dateTime', True),
    ('"2020-01-01T00:00:00Z"^^xsd:dateTime', '"2020-01-01T01:00:00+01:00"^^xsd:dateTime', False),
    ("<<( :x :y :z )>>", "<<( :x :y :z )>>", True),
]
BEYOND_SPARQL = [
    ("0.5", '"1/2"^^owl:rational', True),
    ('"0a"^^xsd:hexBinary', '"0A"^^xsd:hexBinary', True),
    ('"x"@en', '"x@en"^^rdf:PlainLiteral', True),
    ("1" + "0" * 30, "01" + "0" * 30 + ".0", True),
    ("1", '" 1 "^^xsd:integer', True),
]


@pytest.mark.parametrize(("first", "second", "equal"), PORTABLE + BEYOND_SPARQL)
def test_values_compare_as_in_owl(guarded, first, second, equal):
    db = guarded(KEY + f":a a :C ; :id {first} .")
    assert [v.kind for v in db.judge(f":a :id {second} .").violations] == ([] if equal else ["multiple"])
    expected = ["duplicate"] if equal else []
    assert [v.kind for v in db.commit(f":b a :C ; :id {second} .").violations] == expected
    assert [v.kind for v in db.check().violations] == expected
    query = db.listed()[0].queries["duplicate"]
    assert "cannot give OWL's value equality exactly" in query
    if (first, second, equal) in PORTABLE:
        assert len(list(db.store.query(query))) == equal


def test_a_key_on_object_properties_prints_no_caveat(guarded):
    db = guarded(KEY + ":id a owl:ObjectProperty .")
    assert "value equality" not in db.listed()[0].sparql


def test_an_ill_typed_literal_is_reported_and_compared_as_written(guarded):
    db = guarded(KEY + ":a a :C ; :id 1 .")
    (violation,) = db.commit(':b a :C ; :id "one"^^xsd:integer . :x :id "two"^^xsd:integer .').violations
    assert (violation.kind, violation.severity) == ("ill-typed", "warning")
    assert '"one" is not a valid xsd:integer' in violation.message
    assert db.check().violations == [violation]
    assert [v.kind for v in db.judge(':c a :C ; :id "one"^^xsd:integer .').errors] == ["duplicate"]


def test_a_literal_of_the_schema_stays_text_in_the_query(guarded):
    text = r'"\" } # \\u0022 \n"'
    db = guarded(KEY + f":D rdfs:subClassOf :C, [ owl:onProperty :id ; owl:hasValue {text} ] .")
    db.commit(f":a a :D . :b a :C ; :id {text} .")
    assert [v.kind for v in db.check().violations] == ["duplicate"]
    assert len(list(db.store.query(db.listed()[0].queries["duplicate"]))) == 1
