import pytest

from owlk_store import Store
from owlk_store.formats import read
from owlk_store.formats.abstract.lowering import Lowering, Unsayable
from owlk_store.formats.functional import MAX_NESTING
from owlk_store.formats.structure import structure_of
from owlk_store.owl import model as m
from owlk_store.owl.to_rdf import ontology_quads
from tests.formats.ontologies import EX, random_ontology, same_axioms, written


def functional(body):
    return f"Prefix(:=<{EX}>) Ontology({body})"


def plain_part(ontology):
    """Only the axioms that need no rewriting, and annotations on keys alone."""

    def is_plain(axiom):
        try:
            return Lowering([]).axioms(axiom) == [axiom]
        except Unsayable:
            return False

    ontology.axioms = list(filter(is_plain, ontology.axioms))
    ontology.axiom_annotations = {}
    ontology.annotations = tuple(type(one)((), one.property, one.value) for one in ontology.annotations)
    for index, axiom in enumerate(ontology.axioms):
        if isinstance(axiom, m.ICAssertion) and ontology.annotations:
            ontology.axiom_annotations[index] = ontology.annotations
    return ontology


@pytest.mark.parametrize("seed", range(12))
def test_round_trip(seed):
    quads = ontology_quads(plain_part(random_ontology(seed, 70)))[0]
    text, left_out = written(quads, "abstract")
    assert left_out == []
    assert same_axioms(quads, read(data=text).quads)


@pytest.mark.parametrize("seed", range(6))
def test_any_ontology_is_written_readably(seed):
    quads = ontology_quads(random_ontology(seed))[0]
    text, left_out = written(quads, "abstract")
    assert left_out
    again, lost = written(read(data=text).quads, "abstract")
    assert lost == []
    assert same_axioms(read(data=text).quads, read(data=again).quads)


@pytest.mark.parametrize(
    "body",
    [
        "DisjointUnion(:A :B :C)",
        'NegativeObjectPropertyAssertion(ObjectInverseOf(:p) :i :j) NegativeDataPropertyAssertion(:d :i "x")',
        "SubObjectPropertyOf(ObjectPropertyChain(:p :p) :p)",
        "ObjectPropertyDomain(ObjectInverseOf(:p) :A) FunctionalObjectProperty(ObjectInverseOf(:p))",
        "InverseObjectProperties(:p ObjectInverseOf(:q)) SubObjectPropertyOf(:p ObjectInverseOf(:r))",
        "SubClassOf(:A ObjectMinCardinality(1 :p :B)) SubClassOf(:C ObjectExactCardinality(0 :p :B))",
        "SubClassOf(:A ObjectMaxCardinality(2 :p :B)) ObjectPropertyRange(:p :B)",
        "SubClassOf(:A DataMaxCardinality(0 :d DataUnionOf(xsd:integer DataComplementOf(xsd:decimal))))",
        "DataPropertyRange(:d DataIntersectionOf(xsd:decimal DataComplementOf(xsd:integer)))",
        'DataPropertyRange(:d DatatypeRestriction(xsd:integer xsd:minExclusive "0"^^xsd:integer))',
        'DataPropertyRange(:d DatatypeRestriction(xsd:integer xsd:minInclusive "2"^^xsd:integer '
        'xsd:maxExclusive "5"^^xsd:integer))',
    ],
)
def test_rewritten_axioms_are_equivalent(body, tmp_path):
    text, left_out = written(read(data=functional(body)).quads, "abstract")
    assert left_out == []
    (tmp_path / "a.ofn").write_text(functional(body))
    (tmp_path / "b.abs").write_text(text)
    for premise, conclusion in (("a.ofn", "b.abs"), ("b.abs", "a.ofn")):
        with Store() as store:
            store.load(tmp_path / premise)
            assert store.entails(tmp_path / conclusion)


@pytest.mark.parametrize(
    ("body", "reason"),
    [
        ("HasKey(:A (:p) ())", "owl:hasKey"),
        ("SubClassOf(:A ObjectMaxCardinality(1 :p :B))", "qualified"),
        ("SubClassOf(:A ObjectUnionOf(:B ObjectHasSelf(:p)))", "self"),
        ("SubObjectPropertyOf(ObjectPropertyChain(:p :q) :p)", "chains"),
        ("DataPropertyRange(:d DataUnionOf(xsd:integer xsd:string))", "unions"),
        ('DataPropertyRange(:d DatatypeRestriction(xsd:string xsd:length "1"^^xsd:integer))', "facets"),
        ('Declaration(Annotation(rdfs:label "x") Class(:A))', "annotates only"),
    ],
)
def test_the_rest_is_listed(body, reason):
    text, (lost,) = written(read(data=functional(body)).quads, "abstract")
    assert reason in lost.reason
    assert {type(axiom) for axiom in structure_of(read(data=text).quads)[0].axioms} == {m.Declaration}


@pytest.mark.parametrize(
    ("links", "labelled"),
    [
        ([(":i", "_:a"), ("_:a", "_:b")], False),
        ([("_:a", "_:b"), ("_:b", "_:a")], True),
        ([(":i", "_:a"), (":j", "_:a")], True),
        ([(f"_:a{n}", f"_:a{n + 1}") for n in range(300)], True),
    ],
)
def test_anonymous_individuals_nest_where_they_can(links, labelled):
    body = " ".join(f"ObjectPropertyAssertion(:p {one} {other})" for one, other in links)
    quads = read(data=functional(body)).quads
    text, _ = written(quads, "abstract")
    assert ("_:" in text) == labelled
    assert same_axioms(quads, read(data=text).quads, declarations=False)
    assert text.count("value(") == len(links)


def test_the_deepest_expression_is_written():
    deep = "ObjectUnionOf(:B " * MAX_NESTING + ":C" + ")" * MAX_NESTING
    text, left_out = written(read(data=functional(f"SubClassOf(:A {deep})")).quads, "abstract")
    assert (text.count("unionOf("), left_out) == (MAX_NESTING, [])
