"""Random axioms of every kind, written by the W3C mapping, read back as themselves."""

import random
import re
from collections import Counter

import pytest

from owlk_store.owl import model as m
from owlk_store.owl.rendering import render
from owlk_store.owl.vocabulary import LITERAL, THING, XSD

EX = "http://example.org/"
DECLARATIONS = "".join(
    f":{letter}{number} a {kind} .\n"
    for letter, kind in zip(
        "CDpu", ("owl:Class", "rdfs:Datatype", "owl:ObjectProperty", "owl:DatatypeProperty"), strict=True
    )
    for number in range(4)
)
CHARACTERISTICS = (
    "Functional",
    "InverseFunctional",
    "Reflexive",
    "Irreflexive",
    "Symmetric",
    "Asymmetric",
    "Transitive",
)


class Writer:
    """Each method returns a random part of the model, and its Turtle."""

    def __init__(self, seed):
        self.random = random.Random(seed)

    def name(self, kind, letter):
        local = f"{letter}{self.random.randrange(4)}"
        return kind(EX + local), f":{local}"

    def individual(self):
        return (
            self.name(m.NamedIndividual, "i")
            if self.random.random() < 0.8
            else (m.AnonymousIndividual("b"), "_:b")
        )

    def attribute(self):
        return self.name(m.DataProperty, "u")

    def named_role(self):
        return self.name(m.ObjectProperty, "p")

    def role(self):
        role, text = self.named_role()
        return (
            (role, text)
            if self.random.random() < 0.7
            else (m.ObjectInverseOf(role), f"[ owl:inverseOf {text} ]")
        )

    def literal(self):
        number = str(self.random.randrange(9))
        return m.Literal(number, XSD + "integer"), number

    def count(self):
        number = self.random.randrange(3)
        return number, f'"{number}"^^xsd:nonNegativeInteger'

    def several(self, part):
        def make():
            distinct, count = {}, self.random.randint(2, 3)
            while len(distinct) < count:
                distinct.update([part()])
            return tuple(distinct), f"({' '.join(distinct.values())})"

        return make

    def pick(self, *forms):
        """A form is a constructor, a Turtle template, and the makers of its arguments."""
        build, template, *makers = self.random.choice(forms)
        parts, texts = zip(*(make() for make in makers), strict=True)
        return build(*parts), template.format(*texts)

    def data_range(self):
        if self.random.random() < 0.6:
            return self.random.choice([self.name(m.Datatype, "D"), (m.Datatype(XSD + "int"), "xsd:int")])
        return self.pick(
            (m.DataUnionOf, "[ a rdfs:Datatype ; owl:unionOf {} ]", self.several(self.data_range)),
            (
                m.DataIntersectionOf,
                "[ a rdfs:Datatype ; owl:intersectionOf {} ]",
                self.several(self.data_range),
            ),
            (m.DataComplementOf, "[ a rdfs:Datatype ; owl:datatypeComplementOf {} ]", self.data_range),
            (m.DataOneOf, "[ a rdfs:Datatype ; owl:oneOf {} ]", self.several(self.literal)),
            (
                lambda bound: m.DatatypeRestriction(
                    m.Datatype(XSD + "int"), ((XSD + "maxExclusive", bound),)
                ),
                "[ owl:onDatatype xsd:int ; owl:withRestrictions ([ xsd:maxExclusive {} ]) ]",
                self.literal,
            ),
        )

    def concept(self):
        if self.random.random() < 0.4:
            return self.name(m.Class, "C")
        on = "[ a owl:Restriction ; owl:onProperty "
        forms = [
            (m.ObjectUnionOf, "[ a owl:Class ; owl:unionOf {} ]", self.several(self.concept)),
            (m.ObjectIntersectionOf, "[ a owl:Class ; owl:intersectionOf {} ]", self.several(self.concept)),
            (m.ObjectComplementOf, "[ a owl:Class ; owl:complementOf {} ]", self.concept),
            (m.ObjectOneOf, "[ a owl:Class ; owl:oneOf {} ]", self.several(self.individual)),
            (m.ObjectHasSelf, on + "{} ; owl:hasSelf true ]", self.role),
        ]
        for side, prop, filler, value, qualifier, anything in (
            ("Object", self.role, self.concept, self.individual, "onClass", m.Class(THING)),
            ("Data", self.attribute, self.data_range, self.literal, "onDataRange", m.Datatype(LITERAL)),
        ):
            forms += [
                (getattr(m, side + "SomeValuesFrom"), on + "{} ; owl:someValuesFrom {} ]", prop, filler),
                (getattr(m, side + "AllValuesFrom"), on + "{} ; owl:allValuesFrom {} ]", prop, filler),
                (getattr(m, side + "HasValue"), on + "{} ; owl:hasValue {} ]", prop, value),
            ]
            for bound, plain, qualified in (
                ("Min", "minCardinality", "minQualifiedCardinality"),
                ("Max", "maxCardinality", "maxQualifiedCardinality"),
                ("Exact", "cardinality", "qualifiedCardinality"),
            ):
                build = getattr(m, f"{side}{bound}Cardinality")
                forms += [
                    (
                        build,
                        on + f"{{1}} ; owl:{qualified} {{0}} ; owl:{qualifier} {{2}} ]",
                        self.count,
                        prop,
                        filler,
                    ),
                    (
                        build,
                        on + f"{{1}} ; owl:{plain} {{0}} ]",
                        self.count,
                        prop,
                        lambda top=anything: (top, ""),
                    ),
                ]
        return self.pick(*forms)

    def axiom(self):
        def pair(build):
            return lambda *operands: build(operands)

        concept, role, attribute, individual = self.concept, self.role, self.attribute, self.individual
        negative = (
            "[] a owl:NegativePropertyAssertion ; owl:assertionProperty {} ; owl:sourceIndividual {} ; "
        )
        return self.pick(
            (m.SubClassOf, "{} rdfs:subClassOf {}", concept, concept),
            (pair(m.EquivalentClasses), "{} owl:equivalentClass {}", concept, concept),
            (pair(m.DisjointClasses), "{} owl:disjointWith {}", concept, concept),
            (m.DisjointClasses, "[] a owl:AllDisjointClasses ; owl:members {}", self.several(concept)),
            (
                m.DisjointUnion,
                "{} owl:disjointUnionOf {}",
                lambda: self.name(m.Class, "C"),
                self.several(concept),
            ),
            (m.SubObjectPropertyOf, "{} rdfs:subPropertyOf {}", role, role),
            (m.SubPropertyChainOf, "{1} owl:propertyChainAxiom {0}", self.several(role), role),
            (pair(m.EquivalentObjectProperties), "{} owl:equivalentProperty {}", role, role),
            (pair(m.DisjointObjectProperties), "{} owl:propertyDisjointWith {}", role, role),
            (
                m.DisjointObjectProperties,
                "[] a owl:AllDisjointProperties ; owl:members {}",
                self.several(role),
            ),
            (m.InverseObjectProperties, "{} owl:inverseOf {}", self.named_role, role),
            (m.ObjectPropertyDomain, "{} rdfs:domain {}", role, concept),
            (m.ObjectPropertyRange, "{} rdfs:range {}", role, concept),
            *(
                (getattr(m, name + "ObjectProperty"), f"{{}} a owl:{name}Property", role)
                for name in CHARACTERISTICS
            ),
            (m.SubDataPropertyOf, "{} rdfs:subPropertyOf {}", attribute, attribute),
            (pair(m.EquivalentDataProperties), "{} owl:equivalentProperty {}", attribute, attribute),
            (
                m.DisjointDataProperties,
                "[] a owl:AllDisjointProperties ; owl:members {}",
                self.several(attribute),
            ),
            (m.DataPropertyDomain, "{} rdfs:domain {}", attribute, concept),
            (m.DataPropertyRange, "{} rdfs:range {}", attribute, self.data_range),
            (m.FunctionalDataProperty, "{} a owl:FunctionalProperty", attribute),
            (
                m.DatatypeDefinition,
                "{} owl:equivalentClass {}",
                lambda: (m.Datatype(EX + "E"), ":E"),
                self.data_range,
            ),
            (lambda c, *ps: m.HasKey(c, ps), "{} owl:hasKey ({} {})", concept, role, attribute),
            (
                lambda c, *ps: m.ICAssertion(c, ps),
                "[] a owlk:ICAssertion ; owlk:onClass {0} ; owlk:byProperty {2} , {1}",
                *(concept, role, attribute),
            ),
            (pair(m.SameIndividual), "{} owl:sameAs {}", individual, individual),
            (pair(m.DifferentIndividuals), "{} owl:differentFrom {}", individual, individual),
            (m.DifferentIndividuals, "[] a owl:AllDifferent ; owl:members {}", self.several(individual)),
            (m.ClassAssertion, "{1} a {0}", concept, individual),
            (m.ObjectPropertyAssertion, "{1} {0} {2}", self.named_role, individual, individual),
            (m.DataPropertyAssertion, "{1} {0} {2}", attribute, individual, self.literal),
            (
                m.NegativeObjectPropertyAssertion,
                negative + "owl:targetIndividual {}",
                role,
                individual,
                individual,
            ),
            (
                m.NegativeDataPropertyAssertion,
                negative + "owl:targetValue {}",
                attribute,
                individual,
                self.literal,
            ),
        )


@pytest.mark.parametrize("seed", range(20))
def test_axioms_come_back(read, seed):
    writer = Writer(seed)
    written = dict(writer.axiom() for _ in range(100))
    reading = read(DECLARATIONS + "".join(f"{text} .\n" for text in written.values()))
    axioms = [axiom for axiom in reading.ontology.axioms if not isinstance(axiom, m.Declaration)]
    assert Counter(axioms) == Counter(list(written))
    assert (reading.unused, reading.unsupported, reading.warnings) == ([], [], [])


def test_every_kind_of_axiom_and_expression_is_rendered_with_all_its_names():
    writer = Writer(0)
    kinds = set()
    for _ in range(2000):
        axiom, _ = writer.axiom()
        assert set(re.findall(EX + r"\w+", render(axiom))) == set(re.findall(EX + r"\w+", repr(axiom)))
        kinds.update(re.findall(r"(\w+)\(", repr(axiom)))
    model = {name for name, kind in vars(m).items() if hasattr(kind, "__match_args__")}
    assert {name for name in model - kinds if "Annotation" not in name} == {"Declaration"}


def test_any_triples_at_all_are_read_without_a_crash(read):
    """Drops, repeats and swaps the terms of well-formed axioms."""
    faults = 0
    for seed in range(60):
        writer = Writer(seed)
        graph = read("".join(f"{writer.axiom()[1]} .\n" for _ in range(15))).graph
        triples = [[s, f"<{p}>", o] for p, pairs in graph.by_predicate.items() for s, o in pairs]
        for _ in range(12):
            place = writer.random.randrange(3)
            broken = list(writer.random.choice(triples))
            broken[place] = writer.random.choice(triples)[place]
            triples[writer.random.randrange(len(triples))] = broken
        reading = read(
            "".join(f"{graph.terms[s]} {p} {graph.terms[o]} .\n" for s, p, o in triples), annotations=True
        )
        assert all(render(axiom) for axiom in reading.ontology.axioms)
        faults += len(reading.unsupported)
    assert faults > 60
