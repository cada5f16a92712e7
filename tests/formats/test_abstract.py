import random
import re

import pytest

from owlk_store.errors import InputError, LimitError
from owlk_store.formats import read
from owlk_store.formats.abstract import plain, quick
from owlk_store.formats.document import Source
from owlk_store.formats.functional import MAX_NESTING
from owlk_store.formats.scanning import Fault
from owlk_store.formats.syntaxes import detect
from owlk_store.monitor import Monitor
from owlk_store.owl import model as m
from owlk_store.owl.from_rdf import read_ontology
from tests.formats.ontologies import same_axioms

FRAMES = "ObjectProperty(p) DatatypeProperty(d)"
CASES = [
    ("Class(A partial B C) Class(D)", "SubClassOf(:A :B) SubClassOf(:A :C)"),
    ("Class(A complete B C)", "EquivalentClasses(:A ObjectIntersectionOf(:B :C))"),
    (
        "Class(A complete) Class(B complete unionOf())",
        "EquivalentClasses(:A owl:Thing) EquivalentClasses(:B owl:Nothing)",
    ),
    (
        'EnumeratedClass(A Deprecated annotation(rdfs:label "a \\"b\\""@en) i, j)',
        'EquivalentClasses(:A ObjectOneOf(:i :j)) AnnotationAssertion(rdfs:label :A "a \\"b\\""@en) '
        'AnnotationAssertion(owl:deprecated :A "true"^^xsd:boolean)',
    ),
    (
        "SubClassOf(A restriction(inverseOf(p) someValuesFrom (complementOf(B)) maxCardinality( 2 )))",
        "SubClassOf(:A ObjectIntersectionOf(ObjectSomeValuesFrom(ObjectInverseOf(:p) ObjectComplementOf(:B)) "
        "ObjectMaxCardinality(2 ObjectInverseOf(:p))))",
    ),
    (
        "DisjointClasses(restriction(d allValuesFrom(T)) restriction(d hasValue(true)) "
        "restriction(p value(i)))",
        'DisjointClasses(DataAllValuesFrom(:d :T) DataHasValue(:d "true"^^xsd:boolean) '
        "ObjectHasValue(:p :i))",
    ),
    (
        "ObjectProperty(q Range(B) super(p) inverseOf(r) Symmetric Functional InverseFunctional Domain(A))",
        "ObjectPropertyRange(:q :B) SubObjectPropertyOf(:q :p) InverseObjectProperties(:q :r) "
        "SymmetricObjectProperty(:q) FunctionalObjectProperty(:q) InverseFunctionalObjectProperty(:q) "
        "ObjectPropertyDomain(:q :A)",
    ),
    (
        'DatatypeProperty(e Functional range(oneOf(1 -2.5 3^^xsd:int "x"))) EquivalentProperties(f d)',
        'FunctionalDataProperty(:e) DataPropertyRange(:e DataOneOf("1"^^xsd:integer "-2.5"^^xsd:decimal '
        '"3"^^xsd:int "x")) EquivalentDataProperties(:f :d)',
    ),
    (
        'Individual(i value(p Individual(type(A) value(p Individual(j value(d "1"^^xsd:int))))))',
        "ObjectPropertyAssertion(:p :i _:x) ClassAssertion(:A _:x) ObjectPropertyAssertion(:p _:x :j) "
        'DataPropertyAssertion(:d :j "1"^^xsd:int)',
    ),
    (
        "SameIndividual(i http://f/x#j) // a (note\n/* two\nlines */ DifferentIndividuals(i <urn:k>) # more",
        "SameIndividual(:i <http://f/x#j>) DifferentIndividuals(:i <urn:k>)",
    ),
    (
        'ICAssertion(k unionOf(A B) d inverseOf(p) annotation(rdfs:comment "c")) ICAssertion(_:k A p)',
        'ICAssertion(Annotation(rdfs:comment "c") :k ObjectUnionOf(:A :B) (ObjectInverseOf(:p)) (:d)) '
        "ICAssertion(:A (:p) ())",
    ),
    (
        "OntologyProperty(o) Annotation(o http://f/) Annotation(rdfs:comment Individual(type(A)))",
        "Annotation(:o <http://f/>) Annotation(rdfs:comment _:x) ClassAssertion(:A _:x)",
    ),
]


def text(body):
    return f"Ontology(<http://e/o> {FRAMES}\n{body}\n)"


def outcome(parse, source):
    try:
        return parse(source)
    except Fault as fault:
        return str(fault), fault.offset


def test_the_thesis(shared):
    ours, twin = (
        read_ontology(read([shared / f"keys/thesis/students.{end}"], base="http://e/o").quads).ontology.axioms
        for end in ("abs", "rdf")
    )
    keys = {axiom for axiom in ours if isinstance(axiom, m.ICAssertion)}
    assert len(keys) == 7
    assert keys == {axiom for axiom in twin if isinstance(axiom, m.ICAssertion)}


@pytest.mark.parametrize(("body", "twin"), CASES)
def test_meaning(body, twin):
    functional = read(data=f"Prefix(:=<http://e/o#>) Ontology(<http://e/o> {twin})")
    assert same_axioms(read(data=text(body)).quads, functional.quads, declarations=False)


def test_the_parsers_agree_on_damaged_texts():
    generator = random.Random(1)
    outcomes = set()
    for _ in range(300):
        words = re.findall(r"\w+|\W", "Namespace(a = <a:b>) " + text(generator.choice(CASES)[0]))
        for _ in range(generator.randrange(3)):
            words[generator.randrange(len(words))] = generator.choice(["", " ", *words])
        source = "".join(words)
        found = outcome(plain.parse, source)
        assert found == outcome(lambda source: quick.parse(source, print), source)
        outcomes.add(type(found))
    assert outcomes == {list, tuple}


def test_an_import_may_tell_the_kind_of_a_property(tmp_path):
    (tmp_path / "b.abs").write_text("Ontology(<http://e/b> DatatypeProperty(age) Datatype(Years))")
    (tmp_path / "a.abs").write_text(
        "Namespace(b = http://e/b#) Ontology(Annotation(owl:imports <http://e/b>) "
        "Class(A partial restriction(b:age allValuesFrom(b:Years))) ICAssertion(k A b:age))"
    )
    axioms = read_ontology(read([tmp_path / "a.abs"]).quads).ontology.axioms
    age = m.DataProperty("http://e/b#age")
    assert [one.properties for one in axioms if isinstance(one, m.ICAssertion)] == [(age,)]
    assert m.DataAllValuesFrom(age, m.Datatype("http://e/b#Years")) in [getattr(a, "sup", 0) for a in axioms]


@pytest.mark.parametrize(
    ("opening", "name"),
    [
        ("Ontology(Class(<a:A> partial))", "abstract"),
        ("/* c */ Ontology(SubClassOf(<a:A> <a:B>))", "abstract"),
        ("Ontology(SubClassOf(A B))", "abstract"),
        ('Ontology(<a:o> Annotation(rdfs:label "Import(") SubClassOf(<a:A> unionOf()))', "abstract"),
        ("Namespace(a = <a:>) Ontology(SubClassOf(a:A a:B))", "abstract"),
        ("Namespace(a = <a:>) Ontology(Clas(a:A partial))", "abstract"),
        ("Class(A partial B)", "abstract"),
        ("Ontology(SubClassOf(unionOf(owl:Thing)unionOf()))", "abstract"),
        ("Ontology(Declaration(Class(<a:A>)))", "functional"),
        ("# Class(A)\nPrefix(:=<a:>) Ontology()", "functional"),
        ('Ontology(Annotation(rdfs:label "Class("@en) SubClassOf(<a:A> owl:Thing))', "functional"),
        ("Ontology(ICAssertion(<a:k> <a:A> (<a:p>) ()))", "functional"),
        ("Ontology(SubClassOf(A <a:B>) ClassAssertion(<a:B> <a:i>))", "functional"),
        ("Namespace(a=<a:>) Ontology(SubClassOf(a:A ObjectUnionOf(a:B a:C)))", "functional"),
    ],
)
def test_told_by_content(opening, name):
    assert detect(Source("x.owl", opening.encode(), None, False, Monitor())).names[0] == name


@pytest.mark.parametrize("padding", [0, 20000])
@pytest.mark.parametrize(
    ("body", "column", "words"),
    [
        ("Class(A partal B)", 9, "expected partial or complete"),
        ("SubClassOf(A)", 13, r"expected a description, found '\)'"),
        ("Clas(A partial)", 1, "expected an axiom or a fact"),
        ("Class(A partial restriction(p cardinality(-1)))", 43, "expected a non-negative integer"),
        ("Class(x:A partial)", 7, r"Add Namespace\(x = "),
        ('Individual(i value(p "1"))', 22, "expected an individual"),
        ("Individual(i value(d j))", 22, "expected a literal"),
        ('Individual(i value(d "1))', 22, "never closed"),
        ("SubPropertyOf(p d)", 17, "expected an ObjectProperty"),
        ("DatatypeProperty(e Transitive)", 20, "expected super, domain"),
        ("ICAssertion(A p d)", 15, "expected the class of the key"),
        ("ICAssertion(k A p) ICAssertion(k A d)", 32, "two different keys"),
    ],
)
def test_errors(body, column, words, padding):
    with pytest.raises(InputError, match=f"line 2, column {column}: .*{words}"):
        read(data=text(body) + " " * padding)


@pytest.mark.parametrize(
    ("frame", "opening", "closing"),
    [
        ("SubClassOf(A {})", "restriction(p someValuesFrom(", "))"),
        ("SubClassOf(A {})", "unionOf(A ", ")"),
        ("{}", "Individual(value(p ", "))"),
    ],
)
def test_nesting(frame, opening, closing):
    def nested(depth):
        return text(frame.format(opening * depth + "B" + closing * depth))

    assert len(read(data=nested(MAX_NESTING)).quads) > MAX_NESTING
    for depth in (MAX_NESTING + 1, 5000):
        with pytest.raises(LimitError, match="nested more than"):
            read(data=nested(depth))
