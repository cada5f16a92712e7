"""Small entailments, of each kind of axiom and of each way to spell one in RDF.

Each case is a premise, conclusions that follow, and conclusions that do not.
"""

import pyoxigraph
import pytest

from owlk_store.inference import entails
from owlk_store.monitor import Monitor
from owlk_store.owl.vocabulary import PREFIXES

HEADER = "".join(f"@prefix {name}: <{iri}> .\n" for name, iri in {**PREFIXES, "": "urn:x:"}.items())
DATA = ":p a owl:DatatypeProperty . :q a owl:DatatypeProperty . "


def on(property, rest):
    return f"[ a owl:Restriction ; owl:onProperty :{property} ; owl:{rest} ]"


def facets(datatype, *pairs):
    listed = " ".join(f"[ xsd:{pair} ]" for pair in pairs)
    return f"[ a rdfs:Datatype ; owl:onDatatype xsd:{datatype} ; owl:withRestrictions ( {listed} ) ]"


def values(text):
    return f"[ a rdfs:Datatype ; owl:oneOf ( {text} ) ]"


def key(on_class, properties):
    return f"[] a owlk:ICAssertion ; owlk:onClass :{on_class} ; owlk:byProperty {properties} ."


def denial(subject, property, target):
    return (
        f"[] a owl:NegativePropertyAssertion ; owl:sourceIndividual {subject} ; "
        f"owl:assertionProperty :{property} ; owl:{target} ."
    )


CASES = {
    "equivalent classes": (
        ":A rdfs:subClassOf :B . :B rdfs:subClassOf :A , :C .",
        [":A owl:equivalentClass :B .", ":A rdfs:subClassOf [ owl:intersectionOf ( :B :C ) ] ."],
        [":A owl:equivalentClass :C .", ":A rdfs:subClassOf :Unheard ."],
    ),
    "nothing is needed": (
        "",
        [
            ":A rdfs:subClassOf :A , owl:Thing . owl:Nothing rdfs:subClassOf :A . :a a owl:Thing .",
            "owl:Thing a owl:Class . :r a owl:ObjectProperty . :a a owl:NamedIndividual . [] a owl:Thing .",
            ":a owl:sameAs :a ; owl:topObjectProperty :b . :r rdfs:subPropertyOf owl:topObjectProperty .",
            ":p rdfs:subPropertyOf owl:topDataProperty . owl:bottomDataProperty rdfs:subPropertyOf :p .",
            "owl:topObjectProperty a owl:TransitiveProperty , owl:SymmetricProperty .",
            "owl:bottomObjectProperty a owl:FunctionalProperty , owl:IrreflexiveProperty .",
            '<urn:o> a owl:Ontology ; owl:versionInfo "1" . :A rdfs:label "a" ; rdfs:seeAlso [] .',
            on("r", "minCardinality 1") + " .",
            "",
        ],
        [":a a :A .", "[] a :A .", "owl:topObjectProperty a owl:FunctionalProperty .", ":a :r :b ."],
    ),
    "De Morgan": (
        ":A owl:intersectionOf ( [ owl:complementOf :B ] [ owl:complementOf :C ] ) .",
        [":A owl:complementOf [ owl:unionOf ( :B :C ) ] .", ":A owl:disjointWith :B ."],
        [":A owl:complementOf :B ."],
    ),
    "disjoint union": (
        ":A owl:unionOf ( :B :C ) . :B owl:disjointWith :C . :D owl:disjointWith :A .",
        [":A owl:disjointUnionOf ( :C :B ) .", "[] a owl:AllDisjointClasses ; owl:members ( :B :C :D ) ."],
        [":A owl:disjointUnionOf ( :B :C :D ) .", "[] a owl:AllDisjointClasses ; owl:members ( :D :B :A ) ."],
    ),
    "cardinality as two bounds": (
        f":r a owl:ObjectProperty . :A rdfs:subClassOf {on('r', 'cardinality 2')} .",
        [f":A rdfs:subClassOf {on('r', 'minCardinality 2')} , {on('r', 'maxCardinality 2')} ."],
        [f":A rdfs:subClassOf {on('r', 'maxCardinality 1')} ."],
    ),
    "a range of one": (
        ":r rdfs:range [ owl:oneOf ( :a ) ] .",
        [":r a owl:FunctionalProperty , owl:TransitiveProperty ."],
        [":r a owl:InverseFunctionalProperty .", ":r a owl:SymmetricProperty ."],
    ),
    "inverses": (
        ":r owl:inverseOf :s . :t owl:inverseOf :s . :r a owl:FunctionalProperty ; rdfs:domain :A .",
        [":s a owl:InverseFunctionalProperty ; rdfs:range :A .", ":r owl:equivalentProperty :t ."],
        [":s a owl:FunctionalProperty .", ":s rdfs:domain :A .", ":r owl:inverseOf :t ."],
    ),
    "properties with the same pairs": (
        f":A owl:equivalentClass {on('r', 'hasValue :v')} , {on('s', 'hasValue :v')} ."
        ":r a owl:FunctionalProperty ; rdfs:domain :A . :s a owl:FunctionalProperty ; rdfs:domain :A .",
        [":r owl:equivalentProperty :s ."],
        [":r owl:inverseOf :s ."],
    ),
    "chains": (
        ":t owl:propertyChainAxiom ( :r :s ) , ( :t :t ) .",
        [":t a owl:TransitiveProperty ; owl:propertyChainAxiom ( :r :s :t ) , ( :r :s :r :s ) ."],
        [":t owl:propertyChainAxiom ( :s :r ) .", ":r owl:propertyChainAxiom ( :t :r :t ) ."],
    ),
    "reflexivity": (
        f"owl:Thing rdfs:subClassOf {on('r', 'hasSelf true')} . :t owl:propertyChainAxiom ( :r :r ) .",
        [":r a owl:ReflexiveProperty .", ":t a owl:ReflexiveProperty .", ":new :t :new ."],
        [":s a owl:ReflexiveProperty .", ":t a owl:IrreflexiveProperty ."],
    ),
    "asymmetry of a transitive property": (
        ":t a owl:TransitiveProperty ; rdfs:domain :A ; rdfs:range :B . :A owl:disjointWith :B .",
        [
            ":t a owl:AsymmetricProperty , owl:IrreflexiveProperty .",
            ":t owl:propertyDisjointWith [ owl:inverseOf :t ] .",
        ],
        [":t owl:propertyDisjointWith :r .", ":t a owl:FunctionalProperty ."],
    ),
    "disjoint properties": (
        "[] a owl:AllDisjointProperties ; owl:members ( :r :s :t ) . :a :r :b ; :s :c ; :t :d .",
        [
            "[] a owl:AllDifferent ; owl:distinctMembers ( :b :c :d ) .",
            denial(":a", "s", "targetIndividual :b"),
        ],
        [":a owl:differentFrom :b .", denial(":b", "s", "targetIndividual :a")],
    ),
    "data properties with one value": (
        DATA + f":p rdfs:range {values('1')} ; rdfs:domain {on('q', 'hasValue 1.0')} .",
        [":p rdfs:subPropertyOf :q ; a owl:FunctionalProperty ; rdfs:range xsd:byte ."],
        [":q rdfs:subPropertyOf :p .", ":p owl:equivalentProperty :q .", ":p owl:propertyDisjointWith :q ."],
    ),
    "data properties with ranges apart": (
        ":p rdfs:range xsd:integer . :q rdfs:range xsd:float .",
        [":p owl:propertyDisjointWith :q ; rdfs:range owl:real .", denial(":a", "q", "targetValue 1")],
        [":p rdfs:range xsd:long .", denial(":a", "p", "targetValue 1")],
    ),
    "ranges intersect": (
        ":p rdfs:range xsd:nonNegativeInteger , xsd:nonPositiveInteger . :a a "
        + on("p", "minCardinality 1")
        + ".",
        [':a :p 0 , "-0"^^xsd:int .', ":p rdfs:range xsd:unsignedByte ."],
        [":a :p 0e0 .", ':a :p "0" .'],
    ),
    "a finite range is used up": (
        f":p rdfs:range {facets('integer', 'minExclusive 0', 'maxInclusive 2')} ."
        f":a a {on('p', 'cardinality 2')} .",
        [":a :p 1 , 2 ."],
        [":a :p 3 ."],
    ),
    "literals": (
        ':a :p "x"@EN , "y" , "0.0"^^xsd:float , "1/2"^^owl:rational , "0F"^^xsd:hexBinary .',
        [':a :p "x"@en , "x@en"^^rdf:PlainLiteral , "y"^^xsd:token , 0.5 , "0f"^^xsd:hexBinary .'],
        [
            ':a :p "x" .',
            ':a :p "-0.0"^^xsd:float .',
            ':a :p "y"^^xsd:anyURI .',
            ':a :p "Dw=="^^xsd:base64Binary .',
        ],
    ),
    "XML literals": (
        ':a :p """<b  y="2" x="1"/>"""^^rdf:XMLLiteral .',
        [':a :p """<b x="1" y="2"></b>"""^^rdf:XMLLiteral .'],
        [':a :p "<b></b>"^^rdf:XMLLiteral .'],
    ),
    "datatype definitions": (
        f":D a rdfs:Datatype ; owl:equivalentClass {facets('integer', 'minInclusive 1', 'maxExclusive 3')} .",
        [f":D owl:equivalentClass {values('2 1')} ."],
        [f":D owl:equivalentClass {values('1')} .", f":D owl:equivalentClass {values('1 2 3')} ."],
    ),
    "patterns and lengths": (
        ":p rdfs:range " + facets("string", 'pattern "a(b|c)"') + " .",
        [f":p rdfs:range {facets('string', 'length 2')} , xsd:NCName , " + values('"ab" "ac"') + " ."],
        [":p a owl:FunctionalProperty ."],
    ),
    "an OWL 1 data range": (
        f":p rdfs:range [ a owl:DataRange ; owl:oneOf ( 1 2 ) ] , {values('2 3')} .",
        [":p a owl:FunctionalProperty ."],
        [f":p rdfs:range {values('1')} ."],
    ),
    "equality": (
        ":r a owl:InverseFunctionalProperty . :a :r :v ; a :A . :b :r :v . :c a [ owl:complementOf :A ] .",
        [":b owl:sameAs :a ; owl:differentFrom :c ; a :A ."],
        [":a owl:sameAs :v .", "[] a owl:AllDifferent ; owl:members ( :c :a :b ) ."],
    ),
    "punning": (
        ":A a owl:Class , :Kind ; owl:sameAs :B . :B a owl:Class . :a a :A .",
        [":B a :Kind ."],
        [":a a :B .", ":A owl:equivalentClass :B ."],
    ),
    "annotated axioms": (
        ":A rdfs:subClassOf :B . :note a owl:AnnotationProperty .",
        [
            ":A rdfs:subClassOf :B . [] a owl:Axiom ; owl:annotatedSource :A ; :note [ :note 1 ] ;"
            "owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget :B .",
            ":a :note :b . :note rdfs:subPropertyOf rdfs:comment ; rdfs:domain :A .",
            ":A a owl:DeprecatedClass .",
        ],
        [":B rdfs:subClassOf :A ; :note 1 ."],
    ),
    "a property of no stated kind is no annotation": (
        ':r a rdf:Property . :A a owl:Class ; :says "x" ; :both 1 . :a :both 2 .',
        [':A :says "x" ; :both 1 .'],
        [":a :r :b .", ':a :says "x" .'],
    ),
    "the conclusion settles a kind": (
        ":p rdfs:subPropertyOf :q ; rdfs:domain :A . :q a owl:FunctionalProperty .",
        [
            ":p a owl:DatatypeProperty , owl:FunctionalProperty .",
            f"{on('p', 'hasValue 1')} rdfs:subClassOf :A , {on('q', 'hasValue 1')} .",
            ":p a owl:ObjectProperty , owl:FunctionalProperty .",
        ],
        [":q a owl:DatatypeProperty ; rdfs:subPropertyOf :p ."],
    ),
    "the premise settles a kind": (
        DATA + ":q a owl:FunctionalProperty . :p rdfs:subPropertyOf :q .",
        [":p a owl:FunctionalProperty .", f":a a {on('p', 'maxCardinality 1')} ."],
        [":q rdfs:subPropertyOf :p ."],
    ),
    "blank nodes in a tree": (
        f":A rdfs:subClassOf {on('r', 'someValuesFrom :A')} , {on('s', 'someValuesFrom :B')} . :a a :A .",
        [
            ":a :r [ :r [ a :A ] ; :s [ a :B ] ] .",
            "_:x :r _:y . _:z :r _:y . _:y :s [] .",
            "[] owl:sameAs :a ; a :A .",
        ],
        [":a :r [ a :B ] .", "_:x a :A , :B .", "[] :r :a .", "_:x :r _:x .", "[] owl:sameAs :a ; a :B ."],
    ),
    "a blank node that is another in each model": (
        ":a :r :b , :c . :b :s :c ; a :A . :c :s :d . :d a [ owl:complementOf :A ] .",
        [":a :r [ a :A ; :s [ a [ owl:complementOf :A ] ] ] .", "[] owl:differentFrom :b ."],
        [":a :r [ a :A ; :s :d ] ."],
    ),
    "blank nodes in a cycle": (
        "_:a :r _:b . _:b :r :c . :c :r _:a ; :t :c ; owl:differentFrom _:a . :t a owl:TransitiveProperty .",
        ["_:x :r _:y . _:y :r _:z . _:z :r _:x .", "_:x :t _:x .", "_:x :r _:y ; owl:differentFrom _:y ."],
        ["_:x :r _:y . _:y :s _:x ."],
    ),
    "hasKey passes down": (
        DATA + ":A owl:hasKey ( :p :r ) . :B rdfs:subClassOf :A . :q rdfs:subPropertyOf :p .",
        [":B owl:hasKey ( :q :r :s ) ."],
        [
            ":A owl:hasKey ( :p ) .",
            ":A owl:hasKey ( :r ) .",
            ":C owl:hasKey ( :p :r ) .",
            key("A", ":p , :r"),
        ],
    ),
    "hasKey binds no witness but its own": (
        f"owl:Thing owl:hasKey ( :p ) ; rdfs:subClassOf {on('p', 'hasValue 1')} . :a a :A .",
        [":new a :A ; owl:sameAs :a .", ":B owl:hasKey ( :r ) ."],
        ["owl:Thing rdfs:subClassOf :A .", ":r a owl:FunctionalProperty .", ":r a owl:SymmetricProperty ."],
    ),
    "keys from inverse functionality": (
        ":r a owl:InverseFunctionalProperty . :s a owl:InverseFunctionalProperty , owl:FunctionalProperty .",
        [":A owl:hasKey ( :r ) .", key("A", ":s")],
        [key("A", ":r"), key("A", ":s , :r")],
    ),
    "what an OWL-K key entails": (
        DATA + key("A", ":p , :r") + ":B rdfs:subClassOf :A .",
        [key("B", ":r , :p"), ":A owl:hasKey ( :p :r ) ."],
        [key("A", ":p"), key("A", ":p , :r , :q"), key("C", ":p , :r")],
    ),
    "a key that holds value by value": (
        f":p rdfs:range xsd:boolean ; a owl:FunctionalProperty . :q rdfs:range {values('true false 0')} ."
        + "".join(
            f"{on(name, f'hasValue {value}')} rdfs:subClassOf [ owl:oneOf ( :{value} ) ] ."
            for name in "pq"
            for value in ("true", "false")
        ),
        [":A owl:hasKey ( :p ) .", key("A", ":p"), ":A owl:hasKey ( :q :p ) ."],
        [":A owl:hasKey ( :q ) ."],
    ),
    "a key that holds range by range": (
        f":p rdfs:range xsd:integer . {on('p', 'someValuesFrom xsd:negativeInteger')} rdfs:subClassOf :B ."
        f"{on('p', 'someValuesFrom xsd:nonNegativeInteger')} rdfs:subClassOf :C ."
        f"{on('p', 'someValuesFrom xsd:positiveInteger')} rdfs:subClassOf :D ."
        ":B owl:hasKey ( :p ) . :D owl:hasKey ( :p ) . :E owl:disjointWith " + on("p", "hasValue 0") + " .",
        [":E owl:hasKey ( :p ) ."],
        [":A owl:hasKey ( :p ) .", ":C owl:hasKey ( :p ) ."],
    ),
}


def parse(text):
    return list(pyoxigraph.parse(HEADER + text, pyoxigraph.RdfFormat.TURTLE))


@pytest.mark.parametrize(
    ("premise", "conclusion", "follows"),
    [
        pytest.param(premise, conclusion, follows, id=f"{name}-{follows}-{index}")
        for name, (premise, yes, no) in CASES.items()
        for follows, conclusions in ((True, yes), (False, no))
        for index, conclusion in enumerate(conclusions)
    ],
)
def test_entailment(premise, conclusion, follows):
    result = entails(parse(premise), parse(conclusion), monitor=Monitor(10))
    assert result.consistent
    assert result.entailed == follows, result.missing


@pytest.mark.parametrize("name", CASES)
def test_a_premise_entails_itself_under_other_blank_nodes(name):
    premise = CASES[name][0]
    assert entails(parse(premise), parse(premise.replace("_:", "_:other")), monitor=Monitor(10))
