"""Whether a key follows.

`owl:hasKey` binds the elements in NAMED, which holds every named individual and may hold more. So its
witnesses are fresh named individuals, and the premise's keys bind them. An OWL-K key binds all
elements, so its witnesses are anonymous.
"""

from collections.abc import Callable, Sequence

from owlk_store.monitor import Monitor
from owlk_store.owl import model as m
from owlk_store.reasoner.entailment.claims import ANY_SET, ANY_VALUE, NOTHING, THING
from owlk_store.reasoner.entailment.counterexamples import counterexample

Key = m.HasKey | m.ICAssertion
#: Do these axioms contradict the premise?
Refutes = Callable[[list[m.Axiom]], bool]


def key_follows(key: Key, premise: Sequence[m.Axiom], refutes: Refutes, monitor: Monitor) -> bool:
    if isinstance(key, m.ICAssertion) and not refutes(counterexample(_single_values(key))):
        return False
    witness = m.NamedIndividual if isinstance(key, m.HasKey) else m.AnonymousIndividual
    twins = witness("first twin"), witness("second twin")
    axioms: list[m.Axiom] = [m.DifferentIndividuals(twins)]
    axioms += [m.ClassAssertion(key.on_class, twin) for twin in twins]
    attributes: list[m.DataProperty] = []
    for index, each in enumerate(dict.fromkeys(key.properties)):
        if isinstance(each, m.DataProperty):
            attributes.append(each)
        else:
            axioms += [m.ObjectPropertyAssertion(each, twin, witness(f"value {index}")) for twin in twins]
    if not attributes:
        return refutes(axioms)
    unknown = [m.Literal(each.iri, "shared value") for each in attributes]
    return refutes(axioms + _sharing(twins, attributes, unknown))


def _sharing(
    twins: Sequence[m.Individual], attributes: list[m.DataProperty], values: Sequence[m.Literal]
) -> list[m.Axiom]:
    pairs = list(zip(attributes, values, strict=True))
    return [m.DataPropertyAssertion(attribute, twin, value) for attribute, value in pairs for twin in twins]


def _single_values(key: m.ICAssertion) -> m.Axiom:
    """No instance with a value for every property has two for one."""
    complete: list[m.ClassExpression] = [key.on_class]
    twice: list[m.ClassExpression] = []
    for each in key.properties:
        if isinstance(each, m.DataProperty):
            complete.append(m.DataSomeValuesFrom(each, ANY_VALUE))
            twice.append(m.DataMinCardinality(2, each, ANY_VALUE))
        else:
            complete.append(m.ObjectSomeValuesFrom(each, THING))
            sides = [m.ObjectSomeValuesFrom(each, side) for side in (ANY_SET, m.ObjectComplementOf(ANY_SET))]
            twice.append(m.ObjectIntersectionOf(tuple(sides)))
    return m.SubClassOf(m.ObjectIntersectionOf((*complete, m.ObjectUnionOf(tuple(twice)))), NOTHING)
