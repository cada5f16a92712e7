"""The inferred graph holds exactly what is entailed, named, not asserted and not trivial."""

import pyoxigraph
import pytest

from owlk_store.errors import InconsistentError, TimeLimitError, UndecidedError
from owlk_store.inference import classify, infer
from owlk_store.monitor import Monitor
from owlk_store.owl.from_rdf import MAX_DEPTH
from owlk_store.owl.vocabulary import NOTHING, THING

EX = "http://example.org/"
KEY = ":k a owlk:ICAssertion ; owlk:onClass :C ; owlk:byProperty :u . "

CASES = {
    "nothing": ("", ""),
    "closure of classes": (
        ":A rdfs:subClassOf :B . :B rdfs:subClassOf :C . :C rdfs:subClassOf :D , owl:Thing .",
        ":A rdfs:subClassOf :C , :D . :B rdfs:subClassOf :D .",
    ),
    "equivalent classes": (
        ":A owl:equivalentClass :B ; rdfs:subClassOf :C .",
        ":B owl:equivalentClass :A ; rdfs:subClassOf :A , :C . :A rdfs:subClassOf :B .",
    ),
    "a class of everything": (
        "owl:Thing rdfs:subClassOf :All . :A a owl:Class . :a a owl:NamedIndividual .",
        ":A rdfs:subClassOf :All . :a a :All .",
    ),
    "unsatisfiable classes": (
        ":A rdfs:subClassOf :B , :C . :B owl:disjointWith :C ; rdfs:subClassOf :D . :E rdfs:subClassOf :A .",
        ":A rdfs:subClassOf owl:Nothing . :E rdfs:subClassOf owl:Nothing .",
    ),
    "properties": (
        ":p rdfs:subPropertyOf :q . :q owl:equivalentProperty :r . :a :p :b .",
        ":p rdfs:subPropertyOf :r . :q rdfs:subPropertyOf :r . "
        ":r rdfs:subPropertyOf :q ; owl:equivalentProperty :q . :a :q :b ; :r :b .",
    ),
    "an empty property": (
        ":p rdfs:range owl:Nothing .",
        ":p rdfs:subPropertyOf owl:bottomObjectProperty .",
    ),
    "inverses and transitivity": (
        ":p a owl:TransitiveProperty ; owl:inverseOf :q . :a :p :b . :b :p :c .",
        ":a :p :c . :b :q :a . :c :q :a , :b .",
    ),
    "the same individual": (
        ":a owl:sameAs :b ; a :C ; :u 1 . :c :p :a .",
        ":b owl:sameAs :a ; a :C ; :u 1 . :c :p :b .",
    ),
    "blank nodes take part, and are not shown": (
        ":p a owl:TransitiveProperty ; rdfs:range :C . :a :p [ :p :b ] .",
        ":a :p :b . :b a :C .",
    ),
    "no literal is a subject": (
        ':p a owl:SymmetricProperty ; rdfs:domain :C . :a :p "x" .',
        ":a a :C .",
    ),
    "literals and individuals on one property": (
        ':p rdfs:subPropertyOf :q . :q rdfs:subPropertyOf :r . :a :p :b , "b" .',
        ':p rdfs:subPropertyOf :r . :a :q :b , "b" ; :r :b , "b" .',
    ),
    "a value that is asserted in another spelling": (
        ':u rdfs:subPropertyOf :v . :a :u "01"^^xsd:int ; :v 1.0 .',
        "",
    ),
    "a value keeps the spelling of its source": (
        ':u rdfs:subPropertyOf :v . :a :w 1.0 ; :u "01"^^xsd:int . :b :u 1 , "x"^^xsd:token .',
        ':a :v "01"^^xsd:int . :b :v 1 , "x"^^xsd:token .',
    ),
    "a value from a restriction": (
        ':b :u 1 . :a a [ owl:onProperty :u ; owl:hasValue "1"^^xsd:byte ] .',
        ':a :u "1"^^xsd:byte .',
    ),
    "a key merges": (
        KEY + ":a a :C ; :u 1 . :b a :C ; :u 1.0 .",
        ":a owl:sameAs :b . :b owl:sameAs :a .",
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_inferred_graph(turtle, names, case):
    asserted, expected = CASES[case]
    inferences = infer(turtle(asserted))
    assert inferences.consistent
    assert sorted(map(names.triple, inferences.triples)) == sorted(map(names.triple, turtle(expected)))


def test_an_inconsistent_source_has_no_inferences(turtle):
    triples = turtle(KEY + ":a a :C ; :u 1 ; owl:differentFrom :b . :b a :C ; :u 1 . :C rdfs:subClassOf :D .")
    inferences = infer(triples)
    assert (inferences.consistent, inferences.triples) == (False, [])
    with pytest.raises(InconsistentError):
        classify(triples)
    assert infer(triples, keys=False).consistent
    assert classify(triples, keys=False).edges() == [(EX + "C", EX + "D")]


def test_without_keys_a_malformed_one_does_not_matter(turtle):
    triples = turtle(":C owl:hasKey () .")
    assert infer(triples, keys=False).consistent
    with pytest.raises(UndecidedError, match="the key has no property"):
        infer(triples)


def test_anonymous_individuals_on_request(turtle, names):
    triples = turtle(":p a owl:FunctionalProperty ; rdfs:range :C . :a :p _:x , :b .")
    assert sorted(map(names.triple, infer(triples, anonymous=True).triples)) == [
        ":b owl:sameAs _:x",
        ":b rdf:type :C",
        "_:x owl:sameAs :b",
        "_:x rdf:type :C",
    ]


def test_members_of_expressions(turtle, names):
    triples = turtle(
        "_:e owl:complementOf :A . _:none owl:oneOf () . :B owl:disjointWith :A . "
        ":a a :A . :b a :B . _:x a :B . :c a owl:NamedIndividual ."
    )
    nodes = [pyoxigraph.BlankNode("e"), pyoxigraph.BlankNode("none")]
    nodes += [pyoxigraph.NamedNode(iri) for iri in (EX + "A", THING, EX + "Unheard")]
    inferences = infer(triples, members_of=nodes)
    found = [sorted(map(names.term, inferences.members[node])) for node in nodes]
    assert found == [[":b", "_:x"], [], [":a"], [":a", ":b", ":c", "_:x"], []]
    assert (inferences.triples, inferences.unsatisfiable, inferences.warnings) == ([], [], [])


@pytest.mark.parametrize("reason", [infer, classify])
@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("[] a swrl:Imp ; swrl:body () ; swrl:head () .", "SWRL rule"),
        (":A rdfs:subClassOf [ owl:onProperty :p ] .", "a restriction on :p has no filler"),
        (
            ":p a owl:TransitiveProperty . :A rdfs:subClassOf [ owl:onProperty :p ; owl:maxCardinality 1 ] .",
            ":A SubClassOf :p max 1",
        ),
    ],
)
def test_an_unsupported_axiom_is_named(turtle, names, reason, text, named):
    triples = turtle(text + ":B rdfs:subClassOf owl:Nothing .")
    with pytest.raises(UndecidedError, match=named):
        reason(triples, names=names)
    result = reason(triples, names=names, ignore_unsupported=True)
    assert result.unsatisfiable == [EX + "B"]
    [warning] = result.warnings
    assert "may be incomplete" in warning
    assert named in warning


def test_unused_triples_make_one_short_warning(turtle, names):
    triples = turtle("".join(f":p{number} rdfs:Domain :C ." for number in range(500)))
    assert infer(triples, names=names).warnings == [
        "the reasoner has no use for 500 triples:\n"
        "  :p0 rdfs:Domain :C and 499 more: rdfs:Domain is not a term of OWL; did you mean rdfs:domain?"
    ]


def test_hierarchy(turtle):
    hierarchy = classify(
        turtle(
            ":A rdfs:subClassOf :B , :C . :B rdfs:subClassOf :C . :D owl:equivalentClass :E . "
            ":F rdfs:subClassOf :A , [ owl:complementOf :C ] . :G a owl:Class ."
        )
    )
    assert hierarchy.classes == [EX + name for name in "ABCDEFG"]
    assert hierarchy.unsatisfiable == [EX + "F"]
    edges = [(EX + sub, EX + sup) for sub, sup in ("AB", "BC", "DE", "ED")]
    assert hierarchy.edges() == [*edges, (EX + "F", NOTHING)]


def test_the_time_limit(turtle):
    with pytest.raises(TimeLimitError):
        infer(turtle(":a a :C ."), monitor=Monitor(timeout=0))


@pytest.mark.parametrize("level", ["owl:onProperty :p ; owl:someValuesFrom {}", "owl:unionOf (:B {})"])
def test_an_expression_at_the_nesting_limit(turtle, level):
    text = "".join(f"_:n{depth} {level.format(f'_:n{depth + 1}')} ." for depth in range(MAX_DEPTH - 1))
    text += f"_:n{MAX_DEPTH - 1} owl:complementOf :C . :A rdfs:subClassOf _:n0 . _:n0 rdfs:subClassOf :D ."
    assert (EX + "A", EX + "D") in classify(turtle(text)).edges()
