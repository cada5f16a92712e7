import pytest
from pyoxigraph import BlankNode, Literal

from owlk_store.formats import read
from owlk_store.formats.functional import parse_functional
from owlk_store.formats.functional.writer import functional_lines
from owlk_store.owl import model as m
from owlk_store.owl.to_rdf import ontology_quads
from owlk_store.owl.vocabulary import OWL, RDF, RDFS
from tests.formats.ontologies import EX, PREFIXES, random_ontology, same_axioms, written

HEAD = f"@prefix : <{EX}> . @prefix owl: <{OWL}> . @prefix rdf: <{RDF}> . @prefix rdfs: <{RDFS}> .\n"


@pytest.mark.parametrize(
    "seed", [*range(12), *(pytest.param(n, marks=pytest.mark.slow) for n in range(12, 100))]
)
def test_random_ontologies_come_back(seed):
    ontology = random_ontology(seed, 60)
    assert any(isinstance(axiom, m.ICAssertion | m.HasKey) for axiom in ontology.axioms)
    assert same_axioms(ontology, parse_functional("\n".join(functional_lines(ontology, PREFIXES)))[0])
    text, left_out = written(ontology_quads(ontology)[0], "functional")
    assert left_out == []
    assert same_axioms(ontology, read(data=text).quads)


def test_the_comparison_sees_a_lost_key_and_a_lost_annotation():
    ontology, other = random_ontology(1, 60), random_ontology(1, 60)
    other.axiom_annotations.popitem()
    with pytest.raises(AssertionError, match=r"only in the first.* annotated"):
        same_axioms(ontology, other)
    other.axioms = [axiom for axiom in other.axioms if not isinstance(axiom, m.ICAssertion)]
    with pytest.raises(AssertionError, match="only in the first: ICAssertion"):
        same_axioms(ontology, other, annotations=False)


def ground(quads):
    """The triples between names and literals, but for the types that OWL 2 says in another way."""
    older = {RDF + "Property", RDFS + "Class", OWL + "DeprecatedClass", OWL + "DeprecatedProperty"}
    return {
        quad.triple
        for quad in quads
        if BlankNode not in (type(quad.subject), type(quad.object))
        and (isinstance(quad.object, Literal) or quad.object.value not in older)
        and quad.predicate.value != OWL + "onDatatype"
    }


SLOW = ["galen.owl.gz", "gist.ttl", "people-pets.owl", "roberts-family.owl", "sio.owl.gz", "wine.owl"]


@pytest.mark.parametrize(
    "name",
    [
        *("koala.owl", "org.ttl", "pizza.owl", "time.ttl"),
        *(pytest.param(name, marks=pytest.mark.slow) for name in SLOW),
    ],
)
def test_real_ontologies_come_back(shared, name):
    document = read([shared / "ontologies" / name], known=lambda iri: True)
    text, left_out = written(document.quads, "functional", document.prefixes)
    back = read(data=text, known=lambda iri: True)
    assert (left_out, back.warnings) == ([], [])
    assert ground(document.quads) <= ground(back.quads)
    assert same_axioms(document.quads, back.quads)


def test_the_order_of_the_triples_does_not_show():
    quads = read(data=HEAD + ":a :p [ :q 1 ], [ :q 2 ] . :A rdfs:subClassOf :B, :C .").quads
    assert written(quads, "functional") == written(quads[::-1], "functional")


def test_an_undeclared_property_gets_one_kind():
    text, _ = written(
        read(data=HEAD + ':A a owl:Class ; :title "A" . :a a :A ; :title "a" .').quads, "functional"
    )
    assert 'AnnotationAssertion(:title :a "a")' in text
    assert "DataProperty" not in text


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (f"@prefix : <{EX}> .\n[named] :- K :A(X), not :B(X).", "the constraint rule [named]: "),
        (f'@prefix : <{EX}> .\nh(X) :- :A(X). [a/b, "no {{X}}"] :- h(X).', "the constraint rule [a/b]: "),
        (HEAD + ":a :p <<( :a :q :b )>> .", "triple terms"),
        (HEAD + ":A rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :p ] .", "rdfs:subClassOf"),
        (HEAD + ":a :p ( :b :c ) .", "rdf:first"),
        (HEAD + ":one a owl:Ontology . :two a owl:Ontology .", "one ontology header"),
        (HEAD + ':a :p "x"@en--ltr .', "direction"),
        (HEAD + ":a owl:onProperty :p .", "owl:onProperty"),
        (HEAD + "[] a rdf:Statement ; rdf:subject :a ; rdf:predicate :p ; rdf:object :b .", "rdf:subject"),
    ],
)
def test_what_is_no_axiom_is_carried_or_listed(data, words):
    text, left_out = written(read(data=data).quads, "functional")
    assert words in "\n".join([text, *map(str, left_out)])
    parse_functional(text)


@pytest.mark.parametrize("ends", [("ofn", "rdf.gz"), ("rdf.gz", "ofn")])
def test_the_two_files_of_bfo_entail_each_other(shared, owlk, ends):
    premise, conclusion = (shared / f"formats/owl/bfo-core.{end}" for end in ends)
    assert owlk("entails", premise, "--conclusion", conclusion).stdout.startswith("entailed")
