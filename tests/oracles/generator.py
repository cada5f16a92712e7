"""Small random ontologies in SROIQ(D) with keys. A seed and a set of features fix one."""

import random

from owlk_store.owl import model as m
from owlk_store.owl.vocabulary import XSD

from . import signature as s

FEATURES = {
    "inverses": "inverse and symmetric properties",
    "nominals": "oneOf and hasValue",
    "counting": "cardinalities and functional properties",
    "hierarchy": "sub-properties",
    "transitivity": "transitive properties",
    "chains": "property chains",
    "self": "hasSelf, and reflexive, irreflexive, asymmetric and disjoint properties",
    "top": "the top and bottom properties",
    "data": "data properties",
    "keys": "owlk:ICAssertion",
    "haskey": "owl:hasKey",
    "abox": "assertions",
    "anonymous": "an anonymous individual",
}


def ontology(seed, features=tuple(FEATURES)):
    """Each seed leaves out some of the features, so that the others meet more often."""
    rng = random.Random(seed)
    odds = {"keys": 0.85, "abox": 0.9, "data": 0.65, "inverses": 0.7, "counting": 0.7, "top": 0.12}
    chosen = {feature for feature in FEATURES if rng.random() < odds.get(feature, 0.45)}
    return _Generator(rng, chosen & set(features)).axioms()


class _Generator:
    def __init__(self, rng, features):
        self.rng = rng
        self.features = features
        self.individuals = s.INDIVIDUALS[: rng.randint(2, 4)]
        self.simple_roles = s.SIMPLE_ROLES[: rng.randint(1, 2)]
        self.complex_roles = s.COMPLEX_ROLES[: ("chains" in features) + ("transitivity" in features)]

    def pick(self, *options):
        """Make one of the options: each is a weight, the features that it needs, and a function."""
        allowed = [option for option in options if set(option[1].split()) <= self.features]
        return self.rng.choices(allowed, [option[0] for option in allowed])[0][2]()

    def sometimes(self, odds, feature=None):
        return (feature is None or feature in self.features) and self.rng.random() < odds

    def some(self, items, least, most):
        return tuple(self.rng.sample(items, self.rng.randint(least, min(most, len(items)))))

    def name(self):
        return self.rng.choice(s.CLASSES)

    def individual(self):
        return self.rng.choice(self.individuals)

    def subject(self):
        return s.ANONYMOUS if self.sometimes(0.3, "anonymous") else self.individual()

    def directed(self, role):
        return m.ObjectInverseOf(role) if self.sometimes(0.3, "inverses") else role

    def simple(self):
        return self.directed(self.rng.choice(self.simple_roles))

    def role(self):
        return self.directed(self.rng.choice(self.simple_roles + self.complex_roles))

    def any_role(self):
        return (
            self.rng.choice([s.TOP_ROLE, s.TOP_ROLE, s.BOTTOM_ROLE])
            if self.sometimes(0.3, "top")
            else self.role()
        )

    def attribute(self):
        return self.rng.choice(s.DATA_PROPERTIES)

    def literal(self):
        return self.rng.choice(self.rng.choices(list(s.CONSTANTS.values()), [6, 6, 2, 1, 2, 1, 1])[0])

    def span(self, least, most):
        bounds = {"minInclusive": least, "maxInclusive": most}
        facets = tuple((XSD + name, s.literal(bound)) for name, bound in bounds.items() if bound is not None)
        return m.DatatypeRestriction(s.datatype("integer"), facets)

    def finite_range(self):
        return self.pick(
            (3, "", lambda: self.span(self.rng.choice([0, 0, 1]), self.rng.choice([1, 1, 2, 3]))),
            (1, "", lambda: s.datatype("boolean")),
            (2, "", lambda: m.DataOneOf(tuple(self.literal() for _ in range(self.rng.randint(1, 3))))),
        )

    def range(self):
        return self.pick(
            (6, "", self.finite_range),
            (3, "", lambda: self.rng.choice(s.DATATYPES)),
            (1, "", lambda: self.span(*self.rng.sample([None, self.rng.randrange(4)], 2))),
            (1.5, "", lambda: m.DataComplementOf(self.range())),
            (0.5, "", lambda: m.DataUnionOf((self.range(), self.range()))),
            (0.5, "", lambda: m.DataIntersectionOf((self.range(), self.range()))),
        )

    def nominals(self):
        return m.ObjectOneOf(self.some(self.individuals, 1, 3))

    def expression(self, depth=2):
        if depth == 0:
            return self.pick(
                (12, "", self.name),
                (4, "", lambda: m.ObjectComplementOf(self.name())),
                (2, "", lambda: s.THING),
                (0.3, "", lambda: s.NOTHING),
                (3, "nominals", self.nominals),
            )

        def inner():
            return self.expression(self.rng.randrange(depth))

        def counted(kinds, property, filler):
            kind = self.rng.choices(kinds, [3, 4, 1])[0]
            return kind(
                self.rng.choice([1, 2, 2, 3] if kind is kinds[0] else [0, 1, 1, 1, 2]), property, filler
            )

        on_objects = [m.ObjectMinCardinality, m.ObjectMaxCardinality, m.ObjectExactCardinality]
        on_data = [m.DataMinCardinality, m.DataMaxCardinality, m.DataExactCardinality]
        return self.pick(
            (3, "", lambda: self.expression(0)),
            (1, "", lambda: m.ObjectComplementOf(inner())),
            (2, "", lambda: m.ObjectIntersectionOf((inner(), inner()))),
            (2, "", lambda: m.ObjectUnionOf((inner(), inner()))),
            (5, "", lambda: m.ObjectSomeValuesFrom(self.any_role(), inner())),
            (4, "", lambda: m.ObjectAllValuesFrom(self.any_role(), inner())),
            (1, "nominals", lambda: m.ObjectHasValue(self.role(), self.individual())),
            (1, "self", lambda: m.ObjectHasSelf(self.simple())),
            (5, "counting", lambda: counted(on_objects, self.simple(), self.rng.choice([s.THING, inner()]))),
            (1.5, "data", lambda: m.DataSomeValuesFrom(self.attribute(), self.range())),
            (1, "data", lambda: m.DataAllValuesFrom(self.attribute(), self.range())),
            (1, "data", lambda: m.DataHasValue(self.attribute(), self.literal())),
            (
                2,
                "data counting",
                lambda: counted(on_data, self.attribute(), self.rng.choice([s.ANY_VALUE, self.range()])),
            ),
        )

    def class_axiom(self):
        return self.pick(
            (8, "", lambda: m.SubClassOf(self.name(), self.expression())),
            (3, "", lambda: m.SubClassOf(self.expression(), self.expression(1))),
            (1, "", lambda: m.SubClassOf(s.THING, self.expression())),
            (2, "", lambda: m.EquivalentClasses((self.name(), self.expression()))),
            (1, "", lambda: m.DisjointClasses((self.name(), self.expression(1)))),
            (0.3, "", lambda: m.DisjointUnion(self.name(), (self.expression(0), self.expression(1)))),
            (1, "", lambda: m.ObjectPropertyDomain(self.role(), self.expression(1))),
            (1, "", lambda: m.ObjectPropertyRange(self.role(), self.expression(1))),
            (0.5, "data", lambda: m.DataPropertyDomain(self.attribute(), self.expression(1))),
            (0.5, "data", lambda: m.DataPropertyRange(self.attribute(), self.range())),
        )

    def chain(self):
        """A regular one: its links are lower than the property, except perhaps the first or the last."""
        role = self.rng.choice(self.complex_roles)
        lower = self.simple_roles + self.complex_roles[: self.complex_roles.index(role)]
        links = [self.directed(self.rng.choice(lower)) for _ in range(self.rng.choice([2, 2, 2, 3]))]
        if self.sometimes(0.5):
            links[self.rng.choice([0, -1])] = role
        return m.SubPropertyChainOf(tuple(links), role)

    def property_axiom(self):
        def two_roles():
            return tuple(map(self.directed, self.some(s.SIMPLE_ROLES, 2, 2)))

        def two_attributes():
            return self.some(s.DATA_PROPERTIES, 2, 2)

        return self.pick(
            (0.5, "", self.class_axiom),
            (4, "hierarchy", lambda: m.SubObjectPropertyOf(self.simple(), self.role())),
            (0.5, "hierarchy", lambda: m.EquivalentObjectProperties(two_roles())),
            (1, "hierarchy chains transitivity", lambda: m.SubObjectPropertyOf(*self.complex_roles)),
            (1, "inverses", lambda: m.InverseObjectProperties(*two_roles())),
            (1, "inverses", lambda: m.SymmetricObjectProperty(self.role())),
            (3, "transitivity", lambda: m.TransitiveObjectProperty(self.rng.choice(self.complex_roles))),
            (4, "chains", self.chain),
            (2, "counting", lambda: m.FunctionalObjectProperty(self.simple())),
            (2, "counting inverses", lambda: m.InverseFunctionalObjectProperty(self.simple())),
            (1, "self", lambda: m.ReflexiveObjectProperty(self.role())),
            (1, "self", lambda: m.IrreflexiveObjectProperty(self.simple())),
            (1, "self", lambda: m.AsymmetricObjectProperty(self.simple())),
            (1, "self", lambda: m.DisjointObjectProperties(two_roles())),
            (1, "data counting", lambda: m.FunctionalDataProperty(self.attribute())),
            (1, "data hierarchy", lambda: m.SubDataPropertyOf(*two_attributes())),
            (0.3, "data hierarchy", lambda: m.EquivalentDataProperties(two_attributes())),
            (1, "data self", lambda: m.DisjointDataProperties(two_attributes())),
            (0.5, "top", lambda: m.SubObjectPropertyOf(self.role(), s.BOTTOM_ROLE)),
            (0.5, "top data", lambda: m.SubDataPropertyOf(self.attribute(), s.BOTTOM_DATA_PROPERTY)),
        )

    def link(self, property, subject):
        if isinstance(property, m.DataProperty):
            return m.DataPropertyAssertion(property, subject, self.literal())
        return m.ObjectPropertyAssertion(
            property, subject, self.rng.choice([self.individuals[0], self.individual()])
        )

    def assertion(self):
        return self.pick(
            (5, "", lambda: m.ClassAssertion(self.expression(), self.subject())),
            (2, "", lambda: m.ClassAssertion(self.name(), self.subject())),
            (4, "", lambda: self.link(self.role(), self.subject())),
            (1.5, "data", lambda: self.link(self.attribute(), self.subject())),
            (1.5, "", lambda: m.DifferentIndividuals(self.some(self.individuals, 2, 4))),
            (0.3, "", lambda: m.SameIndividual(self.some(self.individuals, 2, 2))),
            (
                0.7,
                "",
                lambda: m.NegativeObjectPropertyAssertion(self.role(), self.individual(), self.individual()),
            ),
            (
                0.5,
                "data",
                lambda: m.NegativeDataPropertyAssertion(self.attribute(), self.individual(), self.literal()),
            ),
        )

    def with_value(self, property):
        """The class of what has a value for a property, often out of a few."""
        if isinstance(property, m.DataProperty):
            return m.DataSomeValuesFrom(
                property, self.finite_range() if self.sometimes(0.7) else self.range()
            )
        return m.ObjectSomeValuesFrom(
            property, self.nominals() if self.sometimes(0.6, "nominals") else self.expression(0)
        )

    def key(self, kind):
        """A key, with what makes it bite: instances, values for them, and reasons for them to differ."""
        keyed = self.pick((7, "", self.name), (1, "", lambda: s.THING), (2, "", lambda: self.expression(1)))
        drawn = [self.attribute() if self.sometimes(0.65, "data") else self.simple() for _ in range(3)]
        properties = tuple(dict.fromkeys(drawn[: self.rng.choice([1, 1, 1, 1, 2, 2, 3])]))
        yield kind(keyed, properties)
        members = [self.subject() for _ in range(self.rng.randint(1, 4))] if "abox" in self.features else []
        yield from (m.ClassAssertion(keyed, member) for member in members)
        for property in properties:
            if not members or self.sometimes(0.55):
                yield m.SubClassOf(keyed, self.with_value(property))
                continue
            for member in members:
                if self.sometimes(0.65):
                    yield self.link(property, member)
                elif self.sometimes(0.8):
                    yield m.ClassAssertion(self.with_value(property), member)
        if members and self.sometimes(0.35):
            yield m.DifferentIndividuals(self.some(self.individuals, 2, 4))
        if self.sometimes(0.3):
            yield m.SubClassOf(keyed, m.ObjectSomeValuesFrom(self.role(), keyed))
        if self.sometimes(0.25, "counting"):
            yield m.SubClassOf(
                self.name(), m.ObjectMinCardinality(self.rng.randint(2, 3), self.simple(), keyed)
            )

    def axioms(self):
        found = []
        if "keys" in self.features:
            for _ in range(self.rng.choice([1, 1, 1, 2])):
                found += self.key(m.ICAssertion)
        if self.sometimes(0.4 if found else 1, "haskey"):
            found += self.key(m.HasKey)
        extra = 0 if found else 3
        found += [self.class_axiom() for _ in range(self.rng.randint(1, 3) + extra)]
        found += [self.property_axiom() for _ in range(self.rng.randint(0, 3))]
        if "abox" in self.features:
            found += [self.assertion() for _ in range(self.rng.randint(0, 3) + extra)]
        self.rng.shuffle(found)
        return list(dict.fromkeys(found))
