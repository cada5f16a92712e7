import json
import pickle

from pyoxigraph import Quad, Store

from owlk_store.constraints import ConstraintViolation, Report

NATIONS = """
:NationHistoryKey a owlk:ICAssertion ; owlk:onClass :NationHistory ; owlk:byProperty :hasFlag , :onDate .
:Republic rdfs:subClassOf :NationHistory .
:h1 a :NationHistory ; :hasFlag :tricolore ; :onDate "1794-02-15"^^xsd:date .
"""
H7 = ':h7 a :Republic ; :hasFlag :tricolore ; :onDate "1794-02-15"^^xsd:date .'
KEY = ":K a owlk:ICAssertion ; owlk:onClass :C ; owlk:byProperty :id . :a a :C ; :id 1 .\n"


def test_a_refusal_names_the_key_the_individuals_the_values_and_the_reason(guarded):
    refusal = ConstraintViolation(guarded(NATIONS).judge(H7).violations)
    assert str(refusal).splitlines() == [
        "refused: key :NationHistoryKey on :NationHistory would be broken",
        '  :h1 and :h7 share  :hasFlag :tricolore  :onDate "1794-02-15"^^xsd:date',
        "  :h7 is a :NationHistory because :Republic rdfs:subClassOf :NationHistory",
        "Nothing was changed. If they are one thing, add  :h7 owl:sameAs :h1.",
    ]
    assert pickle.loads(pickle.dumps(refusal)).violations == refusal.violations


def test_a_message_says_where_membership_and_values_come_from(guarded):
    db = guarded(KEY + ":owns rdfs:range :C . :code rdfs:subPropertyOf :id .")
    (violation,) = db.judge(":x :owns :b . :b :code 1 .").violations
    assert violation.message.splitlines()[2:] == [
        "  :b is a :C because :x :owns :b, :owns rdfs:range :C",
        "  :b has :id 1 because :b :code 1, :code rdfs:subPropertyOf :id",
    ]
    (violation,) = db.judge(
        ":D rdfs:subClassOf [ owl:onProperty :id ; owl:hasValue 1 ] . :b a :C, :D ."
    ).violations
    assert ":b has :id 1 because :D rdfs:subClassOf (:id value 1)" in violation.message


def test_a_message_shows_other_names_and_spellings(guarded):
    (violation,) = guarded(KEY).judge(":b a :C ; :id 1.0 ; owl:sameAs :c .").violations
    assert ":c is the same as :b" in violation.message
    assert "the same as 1" in violation.message


def test_the_text_report(guarded):
    db = guarded(KEY)
    assert str(db.check()) == "conforms: no violations"
    db.commit(":a :id 2 . :b a :C .")
    assert db.check().to_text().splitlines() == [
        "error: key :K on :C is broken",
        "  :a has 2 values for :id:  1 and 2",
        "  Keep one value.",
        "warning: key :K on :C lacks a value",
        "  :b has no value for :id",
        "does not conform: 1 error, 1 warning",
    ]


def test_the_json_report(guarded):
    verdict = guarded(NATIONS).judge(H7)
    assert json.loads(json.dumps(Report(verdict.violations).to_json())) == {
        "conforms": False,
        "violations": [
            {
                "kind": "duplicate",
                "severity": "error",
                "constraint": "http://example.org/NationHistoryKey",
                "individuals": ["http://example.org/h1", "http://example.org/h7"],
                "values": [
                    "http://example.org/tricolore",
                    '"1794-02-15"^^<http://www.w3.org/2001/XMLSchema#date>',
                ],
                "message": verdict.violations[0].message,
            }
        ],
    }


def test_the_shacl_report(guarded):
    db = guarded(KEY)
    db.commit(":b a :C ; :id 1 . :c a :C .")
    graph = Store()
    graph.extend(Quad(*triple) for triple in db.check().to_shacl())
    rows = graph.query("""
        PREFIX sh: <http://www.w3.org/ns/shacl#>
        SELECT ?focus ?severity WHERE {
          [] a sh:ValidationReport ; sh:conforms false ; sh:result [
            a sh:ValidationResult ; sh:focusNode ?focus ; sh:resultSeverity ?severity ; sh:resultMessage [] ;
            sh:sourceShape <http://example.org/K> ; sh:resultPath <http://example.org/id> ;
            sh:sourceConstraintComponent [] ]
        } ORDER BY ?focus""")
    found = [(focus.value[-1], severity.value.split("#")[1]) for focus, severity in rows]
    assert found == [("a", "Violation"), ("b", "Violation"), ("c", "Warning")]


def test_a_refusal_stays_short_however_much_is_wrong(guarded):
    pairs = "".join(f":x{i} a :C ; :id {i // 2 + 2} . :y{i} a :C ; :id 1 ." for i in range(600))
    long = f":l1 a :C ; :id '{'x' * 9000}' . :l2 a :C ; :id '{'x' * 9000}' ."
    refusal = ConstraintViolation(guarded(KEY).judge(pairs + long).violations)
    assert len(refusal.violations) == 302
    assert len(refusal.violations[0].individuals) == 601
    assert "and 595 more share" in str(refusal)
    assert "... and 292 more" in str(refusal)
    assert len(str(refusal)) < 2000
    assert len(repr(refusal)) < 100
