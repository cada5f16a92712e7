"""Splits an axiom into claims: simpler axioms that all follow if and only if it does.

Most claims are `SubClassOf` or `ClassAssertion`. Fresh names have spaces, so they are no IRIs.
"""

from collections.abc import Sequence
from itertools import combinations

from owlk_store.owl import model as m
from owlk_store.owl import vocabulary as v
from owlk_store.reasoner.entailment.parts import inverse

THING = m.Class(v.THING)
NOTHING = m.Class(v.NOTHING)
ANY_VALUE = m.Datatype(v.LITERAL)
#: Nothing is known of this class, so what follows for it holds for every set of individuals.
ANY_SET = m.Class("any set")
#: Likewise for every relation to data values.
ANY_ATTRIBUTE = m.DataProperty("any attribute")

WITHOUT_MEANING = (
    m.Declaration,
    m.AnnotationAssertion,
    m.SubAnnotationPropertyOf,
    m.AnnotationPropertyDomain,
    m.AnnotationPropertyRange,
)


def claims_of(axiom: m.Axiom) -> list[m.Axiom]:
    if isinstance(axiom, WITHOUT_MEANING):
        return []
    for split in (_about_classes, _about_roles, _about_data, _about_individuals):
        claims = split(axiom)
        if claims is not None:
            return claims
    return [axiom]


def _conjuncts(expression: m.ClassExpression) -> list[m.ClassExpression]:
    found, todo = [], [expression]
    while todo:
        part = todo.pop()
        if isinstance(part, m.ObjectIntersectionOf):
            todo += part.operands
        else:
            found.append(part)
    return found


def _below(sub: m.ClassExpression, sup: m.ClassExpression) -> list[m.Axiom]:
    return [m.SubClassOf(sub, part) for part in _conjuncts(sup)]


def _equal(operands: Sequence[m.ClassExpression]) -> list[m.Axiom]:
    return [
        claim for other in operands[1:] for claim in _below(operands[0], other) + _below(other, operands[0])
    ]


def _apart(operands: tuple[m.ClassExpression, ...]) -> list[m.Axiom]:
    return [
        m.SubClassOf(operand, m.ObjectComplementOf(m.ObjectUnionOf(operands[index + 1 :])))
        for index, operand in enumerate(operands[:-1])
    ]


def _about_classes(axiom: m.Axiom) -> list[m.Axiom] | None:
    match axiom:
        case m.SubClassOf(sub, sup):
            return _below(sub, sup)
        case m.EquivalentClasses(operands):
            return _equal(operands)
        case m.DisjointClasses(operands):
            return _apart(operands)
        case m.DisjointUnion(whole, operands):
            return _equal([whole, m.ObjectUnionOf(operands)]) + _apart(operands)
    return None


def _implies(chain: Sequence[m.ObjectPropertyExpression], sup: m.ObjectPropertyExpression) -> m.Axiom:
    """R₁ ∘ … ∘ Rₙ ⊑ S  iff  ∃R₁. … ∃Rₙ.X ⊑ ∃S.X  for every set X."""
    reached: m.ClassExpression = ANY_SET
    for role in reversed(chain):
        reached = m.ObjectSomeValuesFrom(role, reached)
    return m.SubClassOf(reached, m.ObjectSomeValuesFrom(sup, ANY_SET))


def _functional(role: m.ObjectPropertyExpression) -> m.Axiom:
    """Without counting, so that the property need not be simple."""
    return m.SubClassOf(m.ObjectSomeValuesFrom(role, ANY_SET), m.ObjectAllValuesFrom(role, ANY_SET))


def _about_roles(axiom: m.Axiom) -> list[m.Axiom] | None:
    match axiom:
        case m.SubObjectPropertyOf(sub, sup):
            return [_implies([sub], sup)]
        case m.SubPropertyChainOf(chain, sup):
            return [_implies(chain, sup)]
        case m.EquivalentObjectProperties(roles):
            return [_implies([roles[index - 1]], role) for index, role in enumerate(roles)]
        case m.InverseObjectProperties(first, second):
            return [_implies([first], inverse(second)), _implies([second], inverse(first))]
        case m.SymmetricObjectProperty(role):
            return [_implies([role], inverse(role))]
        case m.TransitiveObjectProperty(role):
            return [_implies([role, role], role)]
        case m.ReflexiveObjectProperty(role):
            return [_implies([], role)]
        case m.FunctionalObjectProperty(role):
            return [_functional(role)]
        case m.InverseFunctionalObjectProperty(role):
            return [_functional(inverse(role))]
        case m.ObjectPropertyDomain(role, domain):
            return _below(m.ObjectSomeValuesFrom(role, THING), domain)
        case m.ObjectPropertyRange(role, range):
            return _below(m.ObjectSomeValuesFrom(inverse(role), THING), range)
        case m.AsymmetricObjectProperty(role):
            return [m.DisjointObjectProperties((role, inverse(role)))]
        case m.DisjointObjectProperties(roles):
            return [m.DisjointObjectProperties(pair) for pair in combinations(roles, 2)]
    return None


def _within(inner: m.DataRange, outer: m.DataRange) -> m.Axiom:
    return m.SubClassOf(
        m.DataSomeValuesFrom(ANY_ATTRIBUTE, inner), m.DataSomeValuesFrom(ANY_ATTRIBUTE, outer)
    )


def _about_data(axiom: m.Axiom) -> list[m.Axiom] | None:
    match axiom:
        case m.SubDataPropertyOf(sub, sup):
            return [] if sub == sup or sup.iri == v.TOP_DATA_PROPERTY else [axiom]
        case m.EquivalentDataProperties(attributes):
            pairs = [(attributes[index - 1], sup) for index, sup in enumerate(attributes)]
            return [claim for pair in pairs for claim in claims_of(m.SubDataPropertyOf(*pair))]
        case m.DisjointDataProperties(attributes):
            return [m.DisjointDataProperties(pair) for pair in combinations(attributes, 2)]
        case m.DataPropertyDomain(attribute, domain):
            return _below(m.DataSomeValuesFrom(attribute, ANY_VALUE), domain)
        case m.DataPropertyRange(attribute, range):
            return [m.SubClassOf(THING, m.DataAllValuesFrom(attribute, range))]
        case m.FunctionalDataProperty(attribute):
            return [m.SubClassOf(THING, m.DataMaxCardinality(1, attribute, ANY_VALUE))]
        case m.DatatypeDefinition(datatype, range):
            return [_within(datatype, range), _within(range, datatype)]
    return None


def _about_individuals(axiom: m.Axiom) -> list[m.Axiom] | None:
    match axiom:
        case m.ClassAssertion(expression, subject):
            return [m.ClassAssertion(part, subject) for part in _conjuncts(expression)]
        case m.ObjectPropertyAssertion(role, subject, target):
            return [m.ClassAssertion(m.ObjectHasValue(role, target), subject)]
        case m.NegativeObjectPropertyAssertion(role, subject, target):
            return [m.ClassAssertion(m.ObjectComplementOf(m.ObjectHasValue(role, target)), subject)]
        case m.DataPropertyAssertion(attribute, subject, value):
            return [m.ClassAssertion(m.DataHasValue(attribute, value), subject)]
        case m.NegativeDataPropertyAssertion(attribute, subject, value):
            return [m.ClassAssertion(m.ObjectComplementOf(m.DataHasValue(attribute, value)), subject)]
        case m.SameIndividual(members):
            return [m.ClassAssertion(m.ObjectOneOf(members[:1]), other) for other in members[1:]]
        case m.DifferentIndividuals(members):
            return [
                m.ClassAssertion(m.ObjectComplementOf(m.ObjectOneOf(members[index + 1 :])), member)
                for index, member in enumerate(members[:-1])
            ]
    return None
