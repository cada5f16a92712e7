"""The axioms that make a claim false. It follows if and only if they contradict the premise.

The witnesses are anonymous: a fresh named individual could make an `owl:hasKey` of the premise fire.
"""

from owlk_store.owl import model as m
from owlk_store.reasoner.entailment.claims import ANY_ATTRIBUTE, ANY_VALUE
from owlk_store.reasoner.unsupported import UnsupportedAxioms

FIRST = m.AnonymousIndividual("first witness")
SECOND = m.AnonymousIndividual("second witness")


def counterexample(claim: m.Axiom) -> list[m.Axiom]:
    """For every claim but a key."""
    has_value = m.ClassAssertion(m.DataSomeValuesFrom(ANY_ATTRIBUTE, ANY_VALUE), FIRST)
    match claim:
        case m.SubClassOf(sub, sup):
            return [m.ClassAssertion(sub, FIRST), m.ClassAssertion(m.ObjectComplementOf(sup), FIRST)]
        case m.ClassAssertion(expression, subject):
            return [m.ClassAssertion(m.ObjectComplementOf(expression), subject)]
        case m.IrreflexiveObjectProperty(role):
            return [m.ObjectPropertyAssertion(role, FIRST, FIRST)]
        case m.DisjointObjectProperties(roles):
            return [m.ObjectPropertyAssertion(role, FIRST, SECOND) for role in roles]
        case m.SubDataPropertyOf(inner, outer):
            outside = m.DisjointDataProperties((ANY_ATTRIBUTE, outer))
            return [has_value, m.SubDataPropertyOf(ANY_ATTRIBUTE, inner), outside]
        case m.DisjointDataProperties(attributes):
            return [has_value, *[m.SubDataPropertyOf(ANY_ATTRIBUTE, each) for each in attributes]]
    raise UnsupportedAxioms([(claim, "it is not an axiom of OWL 2 DL")])
