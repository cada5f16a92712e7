"""Random schemas and data as Turtle, in pieces that a test adds and takes away."""

import random

from pyoxigraph import RdfFormat, parse

from owlk_store.owl.vocabulary import PREFIXES

HEADER = "".join(f"@prefix {name}: <{iri}> .\n" for name, iri in {**PREFIXES, "": "urn:x:"}.items())
DECLARED = """
:A a owl:Class . :B a owl:Class . :C a owl:Class . :D a owl:Class . :E a owl:Class .
:p a owl:ObjectProperty . :q a owl:ObjectProperty . :r a owl:ObjectProperty . :t a owl:ObjectProperty .
:u a owl:DatatypeProperty . :v a owl:DatatypeProperty . :note a owl:AnnotationProperty .
"""

# C is a class, R a simple property or its inverse, T any property, V a data property, I an individual.
SOME = "[ owl:onProperty {T} ; owl:someValuesFrom {C} ]"
ONLY = "[ owl:onProperty {T} ; owl:allValuesFrom {C} ]"
KEY = "[] a owlk:ICAssertion ; owlk:onClass {C} ; owlk:byProperty "
HORN = [
    "{C} rdfs:subClassOf {C}",
    "{C} rdfs:subClassOf " + SOME,
    "{C} rdfs:subClassOf " + ONLY,
    SOME + " rdfs:subClassOf {C}",
    "{C} owl:equivalentClass [ owl:intersectionOf ( {C} " + SOME + " ) ]",
    "{C} rdfs:subClassOf [ owl:onProperty {R} ; owl:someValuesFrom " + ONLY + " ]",
    "{P} rdfs:domain {C}",
    "{P} rdfs:range {C}",
    "{V} rdfs:domain {C}",
    "{R} rdfs:subPropertyOf {T}",
    "{P} owl:inverseOf {P}",
    "{V} rdfs:subPropertyOf {V}",
    "{C} rdfs:subClassOf [ owl:onProperty {V} ; owl:hasValue {L} ]",
    "[ owl:onProperty {V} ; owl:hasValue {L} ] rdfs:subClassOf {C}",
    "[ owl:onProperty {R} ; owl:hasValue {I} ] rdfs:subClassOf {C}",
    "{I} a " + ONLY,
    "owl:Thing rdfs:subClassOf {C}",
]
PATHS = [
    ":t a owl:TransitiveProperty",
    ":t a owl:SymmetricProperty",
    "{R} rdfs:subPropertyOf :t",
    ":t owl:propertyChainAxiom ( {R} {R} )",
    ":t owl:propertyChainAxiom ( {R} {R} {R} )",
    ":t owl:propertyChainAxiom ( :t {R} )",
    "{C} rdfs:subClassOf [ owl:onProperty {P} ; owl:hasSelf true ]",
    "[ owl:onProperty {P} ; owl:hasSelf true ] rdfs:subClassOf {C}",
]
EQUALITY = [
    "{P} a owl:FunctionalProperty",
    "{P} a owl:InverseFunctionalProperty",
    "{C} rdfs:subClassOf [ owl:onProperty {R} ; owl:maxCardinality 1 ]",
    "{C} rdfs:subClassOf [ owl:onProperty {R} ; owl:maxQualifiedCardinality 1 ; owl:onClass {C} ]",
    "{C} rdfs:subClassOf [ owl:onProperty {R} ; owl:someValuesFrom {C} ]",
    "{R} rdfs:subPropertyOf {P}",
]
KEYS = [
    KEY + "{V}",
    KEY + "{R}",
    KEY + "{R} , {V}",
    KEY + ":u , :v",
    "{C} owl:hasKey ( {V} )",
    "{C} owl:hasKey ( {P} )",
    "{C} rdfs:subClassOf [ owl:onProperty {V} ; owl:someValuesFrom xsd:integer ]",
]
CHOICES = [
    "{C} rdfs:subClassOf [ owl:unionOf ( {C} {C} ) ]",
    "{C} rdfs:subClassOf [ owl:unionOf ( {C} " + ONLY + " ) ]",
    "{C} rdfs:subClassOf [ owl:unionOf ( " + SOME + " " + ONLY + " ) ]",
    "{C} owl:equivalentClass [ owl:intersectionOf ( {C} " + ONLY + " ) ]",
    "{C} rdfs:subClassOf [ owl:onProperty {R} ; owl:maxCardinality 2 ]",
    "{C} owl:equivalentClass [ owl:onProperty {R} ; owl:minCardinality 2 ]",
    "{C} owl:disjointWith {C}",
    "{P} owl:propertyDisjointWith {P}",
    "{P} a owl:AsymmetricProperty",
    "[] a owl:AllDifferent ; owl:members ( {I} {I} {I} )",
    "[] owl:sourceIndividual {I} ; owl:assertionProperty {P} ; owl:targetIndividual {I}",
]
NOMINALS = [
    "{C} rdfs:subClassOf [ owl:onProperty {R} ; owl:hasValue {I} ]",
    "{C} rdfs:subClassOf [ owl:oneOf ( {I} {I} {I} ) ]",
    "{C} rdfs:subClassOf [ owl:onProperty {V} ; owl:someValuesFrom xsd:boolean ]",
]
FACTS = [
    *["{I} a {C}"] * 10,
    *["{I} {P} {I}"] * 20,
    "{I} :t {I}",
    "{I} {V} {L}",
    "{I} owl:sameAs {I}",
    "{I} owl:differentFrom {I}",
    "{I} a owl:NamedIndividual",
    "{I} rdfs:label {L}",
]
#: Facts that bear on how the schema is read, or only seem to be facts.
ODDITIES = [
    "{I} :undeclared {I}",
    "{I} :undeclared {L}",
    "{C} :undeclared {L}",
    "{I} a :Undeclared",
    "{C} a {C}",
    "{C} {P} {I}",
    "{I} {P} {L}",
    "{I} {V} {I}",
    "{I} :note {I}",
    "{I} a owl:Axiom",
    "{I} a owl:Thing",
]
#: Small schemas in which an inference depends on something far from the triple that changes.
SCENES = {
    "horn": [
        ":A rdfs:subClassOf [ owl:onProperty :p ; owl:allValuesFrom :A ]",
        "[ owl:onProperty :p ; owl:someValuesFrom :A ] rdfs:subClassOf :B . "
        "[ owl:onProperty :q ; owl:someValuesFrom :B ] rdfs:subClassOf :C",
    ],
    "paths": [
        ":t a owl:TransitiveProperty . :p rdfs:subPropertyOf :t",
        ":t owl:propertyChainAxiom ( :p [ owl:inverseOf :p ] )",
        ":t owl:propertyChainAxiom ( :p :r :q ) . "
        ":A rdfs:subClassOf [ owl:onProperty :r ; owl:hasSelf true ]",
        ":t owl:propertyChainAxiom ( :p :r [ owl:inverseOf :r ] :q ) . "
        ":A rdfs:subClassOf [ owl:onProperty :r ; owl:someValuesFrom owl:Thing ]",
        ":t owl:propertyChainAxiom ( :q :r ) . :p a owl:FunctionalProperty . :r rdfs:subPropertyOf :p . "
        ":A rdfs:subClassOf [ owl:onProperty :r ; owl:someValuesFrom owl:Thing ]",
    ],
    "equality": [
        ":p a owl:FunctionalProperty . :t a owl:TransitiveProperty . :q rdfs:subPropertyOf :t",
        ":A rdfs:subClassOf [ owl:onProperty :p ; owl:maxCardinality 1 ] , "
        "[ owl:onProperty :p ; owl:someValuesFrom :B ]",
        "owl:Thing rdfs:subClassOf [ owl:onProperty :p ; owl:maxQualifiedCardinality 1 ; owl:onClass :A ]",
        ":p a owl:FunctionalProperty . :A rdfs:subClassOf [ owl:onProperty :p ; owl:hasSelf true ]",
    ],
    "keys": [
        "[] a owlk:ICAssertion ; owlk:onClass :A ; owlk:byProperty :u",
        "owl:Thing owl:hasKey ( :u ) . :A owl:hasKey ( :p )",
        "[] a owlk:ICAssertion ; owlk:onClass owl:Thing ; owlk:byProperty :p , :u",
        ":B owl:hasKey ( :u ) . :A rdfs:subClassOf [ owl:onProperty :p ; owl:allValuesFrom :B ]",
        ":B owl:hasKey ( :u ) . :C owl:hasKey ( :u ) . :A rdfs:subClassOf [ owl:unionOf ( :B :C ) ]",
    ],
    "choices": [
        ":A rdfs:subClassOf [ owl:unionOf ( :C [ owl:onProperty :p ; owl:allValuesFrom :D ] ) ] . "
        ":B owl:disjointWith :D",
        "owl:Thing rdfs:subClassOf [ owl:unionOf ( :D :E ) ] . :A rdfs:subClassOf :D . "
        ":B rdfs:subClassOf :E . [ owl:intersectionOf ( :D [ owl:onProperty :p ; owl:someValuesFrom :E ] ) ] "
        "rdfs:subClassOf [ owl:onProperty :q ; owl:allValuesFrom :C ] , "
        "[ owl:onProperty [ owl:inverseOf :p ] ; owl:allValuesFrom :C ] . "
        ":D rdfs:subClassOf [ owl:onProperty :q ; owl:allValuesFrom :C ] . "
        ":E rdfs:subClassOf [ owl:onProperty :q ; owl:allValuesFrom :C ]",
        "owl:Thing rdfs:subClassOf [ owl:onProperty :p ; owl:maxCardinality 2 ] . :A owl:disjointWith :B",
        ":C owl:equivalentClass [ owl:onProperty :p ; owl:minCardinality 2 ] . :A owl:disjointWith :B",
        ":A rdfs:subClassOf [ owl:unionOf ( [ owl:onProperty :p ; owl:maxCardinality 1 ] :C ) ] . "
        ":B owl:disjointWith :C",
        "owl:Thing rdfs:subClassOf [ owl:unionOf ( [ owl:onProperty :p ; owl:maxCardinality 1 ] :C ) ] , "
        "[ owl:unionOf ( [ owl:onProperty :p ; owl:maxCardinality 1 ] [ owl:complementOf :C ] ) ]",
    ],
}
SCENES["everything"] = [scene for scenes in SCENES.values() for scene in scenes]
FLAVOURS = {
    "horn": [HORN],
    "paths": [HORN, PATHS],
    "equality": [HORN, EQUALITY, EQUALITY, PATHS],
    "keys": [HORN, KEYS, KEYS, EQUALITY],
    "choices": [HORN, CHOICES, CHOICES, PATHS],
    "everything": [*[HORN, PATHS, EQUALITY, KEYS, CHOICES] * 3, NOMINALS],
}


def triples_of(turtle):
    return [quad.triple for quad in parse(HEADER + turtle, RdfFormat.TURTLE)]


class Pieces:
    """Each seed has a scene or two, and facts that mostly fit them."""

    def __init__(self, seed, flavour):
        self.random = rng = random.Random(f"{flavour} {seed}")
        scenes = SCENES[flavour]
        chosen = [scenes[seed % len(scenes)], *rng.sample(scenes, flavour == "everything")]
        text = " . ".join(chosen)
        self.scene = triples_of(DECLARED + text + " .")
        self._families = FLAVOURS[flavour]
        self._individuals = [f":i{number}" for number in range(rng.choice([5, 7, 9]))] + ["_:b"]
        self._classes = [":A", ":A", ":B", *rng.choice([[], [":C", ":D", ":E"]])]
        self._simple = [":p", ":p", *(name for name in (":q", ":r") if name in text or rng.random() < 0.2)]
        self._facts = FACTS + ["{I} :u {L}"] * 8 * (":u" in text)
        self._oddness = rng.choice([0, 0, 0, 0.15])

    def axiom(self):
        return self._filled(self.random.choice(self.random.choice(self._families)))

    def fact(self):
        return self._filled(
            self.random.choice(ODDITIES if self.random.random() < self._oddness else self._facts)
        )

    def _filled(self, template):
        first, *rest = template.split("{")
        return triples_of(first + "".join(self._term(part[0]) + part[2:] for part in rest) + " .")

    def _term(self, kind):
        choose = self.random.choice
        if kind in "RT":
            name = choose(self._simple if kind == "R" else [*self._simple, ":t"])
            return f"[ owl:inverseOf {name} ]" if self.random.random() < 0.3 else name
        return choose(
            {
                "C": self._classes,
                "P": self._simple,
                "V": [":u", ":v"],
                "I": self._individuals,
                "L": ["1", "2", "3", "1.0", '"x"', '"x"^^xsd:token'],
            }[kind]
        )
