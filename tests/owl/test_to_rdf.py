from itertools import pairwise

from owlk_store.owl import model as m
from owlk_store.owl.from_rdf import read_ontology
from owlk_store.owl.to_rdf import ontology_triples
from tests.oracles.generator import ontology

CHAINS = (m.EquivalentClasses, m.EquivalentObjectProperties, m.EquivalentDataProperties, m.SameIndividual)


def directed(role):
    return (role.property, True) if isinstance(role, m.ObjectInverseOf) else (role, False)


def meanings(axiom):
    """The axiom, without the differences that triples do not keep."""
    match axiom:
        case m.Declaration():
            return []
        case m.ICAssertion(on_class, properties, name):
            return [(on_class, frozenset(properties), name)]
        case m.ObjectPropertyAssertion(m.ObjectInverseOf(role), subject, target):
            return [m.ObjectPropertyAssertion(role, target, subject)]
        case m.InverseObjectProperties(first, second):
            (one, turned), (other, turned_too) = directed(first), directed(second)
            return [(frozenset((one, other)), turned == turned_too)]
    if isinstance(axiom, CHAINS):
        return [type(axiom)(pair) for pair in pairwise(getattr(axiom, axiom.__match_args__[0]))]
    return [axiom]


def test_random_ontologies_come_back():
    for seed in range(300):
        axioms = list(ontology(seed))
        back = read_ontology(ontology_triples(m.Ontology(axioms)))
        assert not back.unsupported, seed
        expected = {one for axiom in axioms for one in meanings(axiom)}
        assert {one for axiom in back.ontology.axioms for one in meanings(axiom)} == expected, seed
