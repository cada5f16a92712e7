"""Files as people write them: without declarations, in old spellings, and a little outside OWL 2 DL."""

# ruff: noqa: E501 - one case to a line

import pyoxigraph
import pytest

from owlk_store.errors import InputError
from owlk_store.owl import model as m

EX = "http://example.org/"

CASES = {
    "plain data": (
        ':a a :C ; :p :b ; :u "x"@en ; rdfs:label "A" .',
        ["ClassAssertion| :a Type :C", "ObjectPropertyAssertion| :a :p :b", 'DataPropertyAssertion| :a :u "x"@en'],
    ),
    "kind from use reaches axioms and super-properties": (
        ":a :u 1 . :u rdfs:subPropertyOf :v . :v rdfs:domain :C ; rdfs:range :D ; a owl:FunctionalProperty .",
        [
            "DataPropertyAssertion| :a :u 1",
            "SubDataPropertyOf| :u SubPropertyOf :v",
            "DataPropertyDomain| :v Domain :C",
            "DataPropertyRange| :v Range :D",
            "FunctionalDataProperty| Functional: :v",
        ],
    ),
    "kind from a range reaches sub-properties": (
        ":v rdfs:range xsd:int . :u rdfs:subPropertyOf :v . :C rdfs:subClassOf [ owl:onProperty :u ; owl:cardinality 1 ] .",
        [
            "DataPropertyRange| :v Range xsd:int",
            "SubDataPropertyOf| :u SubPropertyOf :v",
            "SubClassOf| :C SubClassOf :u exactly 1",
        ],
    ),
    "a property with literals and individuals": (
        ':a :p :b , "b" . :p rdfs:subPropertyOf :q ; rdfs:domain :C .',
        [
            "ObjectPropertyAssertion| :a :p :b",
            'DataPropertyAssertion| :a :p "b"',
            "SubObjectPropertyOf| :p SubPropertyOf :q",
            "SubDataPropertyOf| :p SubPropertyOf :q",
            "ObjectPropertyDomain| :p Domain :C",
            "DataPropertyDomain| :p Domain :C",
        ],
    ),
    "undeclared remarks on the schema": (
        ':o a owl:Ontology ; :title "T" . :C a rdfs:Class ; :note "n" ; :see :x . :p a rdf:Property ; :note "n" .',
        [],
    ),
    "punning": (
        ":Eagle a owl:Class , :Species ; :livesIn :Alps . :harry a :Eagle .",
        [
            "ClassAssertion| :Eagle Type :Species",
            "ClassAssertion| :harry Type :Eagle",
            "ObjectPropertyAssertion| :Eagle :livesIn :Alps",
        ],
    ),
    "under an annotation property": (
        ':title rdfs:subPropertyOf rdfs:label . :a :title "x" ; :nick "y" . '
        ":nick rdfs:subPropertyOf :name . :name rdfs:subPropertyOf rdfs:label .",
        ['DataPropertyAssertion| :a :nick "y"', "SubDataPropertyOf| :nick SubPropertyOf :name"],
    ),
    "a key on an annotation property": (
        ':C owl:hasKey (rdfs:label) . :a rdfs:label "x" .',
        ["HasKey| :C HasKey rdfs:label", 'DataPropertyAssertion| :a rdfs:label "x"'],
    ),
    "constructors on names": (
        ":A owl:unionOf (:B :C) ; owl:complementOf :D . :E owl:oneOf (:a) . :F owl:onProperty :p ; owl:hasValue :a .",
        [
            "EquivalentClasses| :A EquivalentTo :B or :C",
            "EquivalentClasses| :A EquivalentTo not :D",
            "EquivalentClasses| :E EquivalentTo {:a}",
            "EquivalentClasses| :F EquivalentTo :p value :a",
        ],
    ),
    "facets on a name": (
        ":D a rdfs:Datatype ; owl:onDatatype xsd:int ; owl:withRestrictions ([ xsd:minInclusive 1 ]) .",
        ["DatatypeDefinition| :D EquivalentTo xsd:int[>= 1]"],
    ),
    "an undeclared datatype, defined backwards": (
        "[ owl:oneOf (1 2) ] owl:equivalentClass :D . :u rdfs:range :D .",
        ["DatatypeDefinition| :D EquivalentTo {1, 2}", "DataPropertyRange| :u Range :D"],
    ),
    "short lists": (
        ":A rdfs:subClassOf [ owl:unionOf () ] , [ owl:intersectionOf () ] , [ owl:unionOf (:B) ] .",
        [f"SubClassOf| :A SubClassOf {name}" for name in ("owl:Nothing", "owl:Thing", ":B")],
    ),
    "OWL 1": (
        "[] a owl:AllDifferent ; owl:distinctMembers (:a :b :c) . :u rdfs:range [ a owl:DataRange ; owl:oneOf (1) ] ."
        ":a owl:sameIndividualAs :d . :Old a owl:DeprecatedClass .",
        [
            "DifferentIndividuals| DifferentIndividuals: :a, :b, :c",
            "DataPropertyRange| :u Range {1}",
            "SameIndividual| :a SameAs :d",
        ],
    ),
    "cardinalities": (
        ':A rdfs:subClassOf [ owl:onProperty :p ; owl:minCardinality "\\n 1 "^^xsd:nonNegativeInteger ] , '
        '[ owl:onProperty :p ; owl:maxCardinality "+02"^^xsd:byte ] , [ owl:onProperty :p ; owl:cardinality "1000000" ] , '
        "[ owl:onProperty :p ; owl:maxCardinality 3 ; owl:onClass :B ] .",
        [f"SubClassOf| :A SubClassOf :p {bound}" for bound in ("min 1", "max 2", "exactly 1000000", "max 3 :B")],
    ),
    "any value": (
        ":u a owl:DatatypeProperty ; rdfs:range owl:Thing . :p rdfs:range rdfs:Resource .",
        ["DataPropertyRange| :u Range rdfs:Literal", "ObjectPropertyRange| :p Range owl:Thing"],
    ),
    "a shared blank node": (
        "_:r owl:onProperty :p ; owl:hasSelf true . :A rdfs:subClassOf [ owl:unionOf (_:r [ owl:complementOf _:r ]) ] . :a a _:r .",
        ["SubClassOf| :A SubClassOf (:p Self) or (not (:p Self))", "ClassAssertion| :a Type :p Self"],
    ),
    "repeats across graphs": (
        ":g { :A rdfs:subClassOf _:r . _:r owl:onProperty :p ; owl:someValuesFrom :B } "
        ":h { :A rdfs:subClassOf _:r . _:r owl:onProperty :p }",
        ["SubClassOf| :A SubClassOf :p some :B"],
    ),
    "an annotated axiom": (
        ":A rdfs:subClassOf [ owl:complementOf :B ] . :why a owl:DatatypeProperty . [] a owl:Axiom ; :why 1 ; "
        "owl:annotatedSource :A ; owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget [ owl:complementOf :B ] .",
        ["SubClassOf| :A SubClassOf not :B"],
    ),
    "keys in the 2007 spelling, untyped, or with a list": (
        ':k a owl:ICAssertion , rdfs:Resource ; owl:onClass :C ; owl:byProperty :q , :p ; :note "n" . '
        "[] owlk:onClass :D ; owlk:byProperty ([ owl:inverseOf :p ]) .",
        ["ICAssertion| Key :k: :C IdentifiedBy :p, :q", "ICAssertion| :D IdentifiedBy inverse :p"],
    ),
    "the inverse of an inverse": (
        ":p rdfs:subPropertyOf [ owl:inverseOf [ owl:inverseOf :q ] ] .",
        ["SubObjectPropertyOf| :p SubPropertyOf :q"],
    ),
}  # fmt: skip


@pytest.mark.parametrize("case", CASES)
def test_is_read(read, lines, case):
    text, expected = CASES[case]
    reading = read(text)
    assert lines(reading) == sorted(expected)
    assert (reading.unused, reading.unsupported) == ([], [])


@pytest.mark.parametrize(
    ("text", "axiom", "warning"),
    [
        (
            ":A rdfs:subClassOf [ owl:onProperty :p ; owl:minCardinality 1 ; owl:maxCardinality 2 ] .",
            "SubClassOf| :A SubClassOf (:p min 1) and (:p max 2)",
            "a restriction on :p has 2 conditions",
        ),
        (
            ":u a owl:DatatypeProperty , owl:InverseFunctionalProperty .",
            "HasKey| owl:Thing HasKey :u",
            "no inverse-functional data property",
        ),
        (':p a owl:ObjectProperty . :a :p "x" .', 'DataPropertyAssertion| :a :p "x"', ":p is used both with"),
    ],
)
def test_a_choice_of_meaning_is_told(read, lines, text, axiom, warning):
    reading = read(text)
    assert lines(reading) == [axiom]
    assert len(reading.warnings) == 1
    assert warning in reading.warnings[0]


def test_every_entity_is_declared(read):
    reading = read(':a a :C , owl:Thing ; :p [] ; :u "1"^^:D , 2 . :C :note "n" . :b a owl:NamedIndividual .')
    expected = {
        m.Class(EX + "C"),
        m.Datatype(EX + "D"),
        m.ObjectProperty(EX + "p"),
        m.DataProperty(EX + "u"),
        m.AnnotationProperty(EX + "note"),
        m.NamedIndividual(EX + "a"),
        m.NamedIndividual(EX + "b"),
    }
    assert set(reading.entities) == expected
    assert {axiom.entity for axiom in reading.ontology.axioms if isinstance(axiom, m.Declaration)} == expected


def test_a_conclusion_takes_the_kinds_of_its_premise(read, lines):
    premise = read(":u a owl:DatatypeProperty . :note a owl:AnnotationProperty .")
    conclusion = ":u rdfs:subPropertyOf :v . :a :note 1 ."
    assert lines(read(conclusion, known=premise.entities)) == ["SubDataPropertyOf| :u SubPropertyOf :v"]
    assert "SubObjectPropertyOf| :u SubPropertyOf :v" in lines(read(conclusion))


def test_annotations_are_kept_on_request(read, lines):
    text = ':n a owl:AnnotationProperty ; rdfs:subPropertyOf rdfs:comment ; rdfs:domain :C . :C :n "x" , :y .'
    assert lines(read(text)) == []
    assert lines(read(text, annotations=True)) == [
        'AnnotationAssertion| :C Annotation :n "x"',
        "AnnotationAssertion| :C Annotation :n :y",
        "AnnotationPropertyDomain| :n Domain :C",
        "SubAnnotationPropertyOf| :n SubPropertyOf rdfs:comment",
    ]


def test_the_header_is_the_one_that_no_other_imports(read):
    ontology = read(
        ":base a owl:Ontology . :top a owl:Ontology ; owl:imports :base ; owl:versionIRI :v1 ."
    ).ontology
    assert (ontology.iri, ontology.version_iri, ontology.imports) == (EX + "top", EX + "v1", [EX + "base"])


def test_expressions_on_request(read):
    blank, absent = pyoxigraph.BlankNode("e"), pyoxigraph.NamedNode(EX + "New")
    reading = read("_:e owl:complementOf :A .", expressions=[blank, absent])
    assert reading.expressions == {
        blank: m.ObjectComplementOf(m.Class(EX + "A")),
        absent: m.Class(EX + "New"),
    }
    assert reading.unused == []
    with pytest.raises(InputError, match="_:e is not a class expression"):
        read("", expressions=[blank])


def test_directions_keep_literals_apart(read):
    reading = read(':a :u "x"@ar--rtl , "x"@ar--ltr , "x"@ar .')
    assert len(set(reading.literals.values())) == 3
