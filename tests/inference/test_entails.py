"""What `entails` reports. The verdicts themselves are tested in tests/conformance."""

import pytest

from owlk_store.errors import TimeLimitError, UndecidedError
from owlk_store.inference import entails
from owlk_store.monitor import Monitor


def test_what_does_not_follow_is_listed(turtle, names):
    result = entails(turtle(":A rdfs:subClassOf :B ."), turtle(":A rdfs:subClassOf :B , :C ."), names=names)
    assert not result
    assert result.to_json() == {
        "entailed": False,
        "consistent": True,
        "missing": [":A SubClassOf :C"],
        "warnings": [],
    }


def test_an_inconsistent_premise_says_so(turtle):
    result = entails(turtle(":a a owl:Nothing ."), turtle(":A rdfs:subClassOf :B ."))
    assert result and not result.consistent


def test_keys_can_be_left_out_of_the_premise(turtle):
    premise = turtle(":A owl:hasKey ( :p ) . :a a :A ; :p 1 . :b a :A ; :p 1 .")
    for conclusion in (":a owl:sameAs :b .", ":A owl:hasKey ( :p ) ."):
        assert entails(premise, turtle(conclusion))
        assert not entails(premise, turtle(conclusion), keys=False)


@pytest.mark.parametrize(
    ("conclusion", "message"),
    [
        (":A owl:subClassOf :B .", "did you mean rdfs:subClassOf"),
        (":A rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :r ] .", "cannot be read"),
        ("[] a swrl:Imp ; swrl:body () ; swrl:head () .", "SWRL"),
        (':a owl:sameAs "a" .', "cannot be read"),
        (":a a [ owl:onProperty :t ; owl:maxCardinality 1 ] .", "must be simple"),
        ("_:x :t _:y . _:y :t _:x .", "cycle"),
    ],
)
def test_no_part_of_a_conclusion_is_skipped(turtle, conclusion, message):
    premise = ":t a owl:TransitiveProperty . "
    premise += "owl:Thing rdfs:subClassOf [ owl:onProperty :t ; owl:minCardinality 1 ] ."
    with pytest.raises(UndecidedError, match=message):
        entails(turtle(premise), turtle(conclusion), ignore_unsupported=True)


def test_an_unsupported_premise_needs_the_flag(turtle):
    premise = turtle(":t a owl:TransitiveProperty , owl:FunctionalProperty . :a :t :b . :b :t :c .")
    with pytest.raises(UndecidedError, match="must be simple"):
        entails(premise, turtle(":a :t :c ."))
    result = entails(premise, turtle(":a :t :c ."), ignore_unsupported=True)
    assert result and "may be incomplete" in result.warnings[0]


def test_an_unknown_datatype_of_the_conclusion_is_warned_of(turtle):
    result = entails(turtle(":a :p 1 ."), turtle(':a :p "1"^^:Unit .'))
    assert not result and "Unit" in result.warnings[0]


def test_the_witnesses_of_a_key_stay_out_of_the_warnings(turtle):
    assert entails(turtle(":a :p 1 ."), turtle(":A owl:hasKey ( :p ) .")).warnings == []


def test_the_time_limit(turtle):
    with pytest.raises(TimeLimitError):
        entails(turtle(":a a :A ."), turtle(":a a :B ."), monitor=Monitor(0))
