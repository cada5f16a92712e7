"""Whether a key follows.

`owl:hasKey` binds the elements in NAMED, which holds every named individual and may hold more. So its
witnesses are fresh named individuals, and the premise's keys bind them. An OWL-K key binds all
elements, so its witnesses are anonymous.
"""

from collections.abc import Callable, Sequence
from typing import Final

from owlk_store.monitor import Monitor
from owlk_store.owl import model as m
from owlk_store.reasoner.entailment.claims import ANY_SET, ANY_VALUE, NOTHING, THING
from owlk_store.reasoner.entailment.counterexamples import counterexample
from owlk_store.reasoner.entailment.representatives import representatives
from owlk_store.reasoner.unsupported import UnsupportedAxioms

Key = m.HasKey | m.ICAssertion
#: Do these axioms contradict the premise?
Refutes = Callable[[list[m.Axiom]], bool]

#: The datatype of the unknown literals.
SHARED_VALUE: Final = "shared value"
MAX_CASES: Final = 2000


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
    return _never_share(key, twins, attributes, premise, lambda more: refutes(axioms + more), monitor)


def _never_share(
    key: Key,
    twins: Sequence[m.Individual],
    attributes: list[m.DataProperty],
    premise: Sequence[m.Axiom],
    refutes: Refutes,
    monitor: Monitor,
) -> bool:
    """No axiom can say that two individuals have one data value without naming it.

    An unknown literal often does to refute that. Where it does not, the values are tried in turn.
    """
    unknown = [m.Literal(each.iri, SHARED_VALUE) for each in attributes]
    if refutes(_sharing(twins, attributes, unknown)):
        return True
    choices = representatives([*premise, key], attributes, monitor)
    todo = [[value] for value in reversed(choices[0].literals)]
    for _ in range(MAX_CASES):
        if not todo:
            break
        chosen = todo.pop()
        if not refutes(_sharing(twins, attributes, chosen + unknown[len(chosen) :])):
            if len(chosen) == len(attributes):
                return False
            todo += [[*chosen, value] for value in reversed(choices[len(chosen)].literals)]
    if todo:
        raise UnsupportedAxioms([(key, f"more than {MAX_CASES} choices of its data values would be needed")])
    if not all(choice.complete for choice in choices):
        raise UnsupportedAxioms([(key, "it depends on data values that no literal names")])
    return True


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
