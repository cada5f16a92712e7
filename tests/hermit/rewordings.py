"""Ways to say the same thing that avoid what HermiT mishandles. Each maps an axiom to others, or to None.

If HermiT agrees once it is given one of them, that construct was the cause of the disagreement.
"""

from itertools import combinations

from owlk_store.owl import model as m
from owlk_store.owl.immutable import parts_of
from owlk_store.owl.vocabulary import XSD
from tests.oracles import signature as s

#: Starts the names that a rewording brings in. Facts about them are not compared.
AUXILIARY = "urn:auxiliary:"


def negative_value(axiom, _):
    """HermiT matches a negative data assertion by the literal's spelling, not by its value."""
    if isinstance(axiom, m.NegativeDataPropertyAssertion):
        others = m.DataComplementOf(m.DataOneOf((axiom.value,)))
        return [m.ClassAssertion(m.DataAllValuesFrom(axiom.property, others), axiom.subject)]


def key_on_expression(axiom, place):
    """HermiT does not always apply a key to the instances of a class expression."""
    if isinstance(axiom, m.HasKey) and not isinstance(axiom.on_class, m.Class):
        name = m.Class(f"{AUXILIARY}{place}")
        return [m.EquivalentClasses((name, axiom.on_class)), m.HasKey(name, axiom.properties)]


def repeated_operand(axiom, _):
    """The OWL API drops a repeated operand. To the reasoner, it is disjoint from itself."""
    if isinstance(axiom, m.DisjointClasses | m.DisjointUnion) and _repeats(axiom.operands):
        return _in_pairs(axiom)


def complement_in_union(axiom, _):
    """HermiT throws on a disjoint union that has the complement of the whole as a part."""
    if isinstance(axiom, m.DisjointUnion) and m.ObjectComplementOf(axiom.whole) in axiom.operands:
        return _in_pairs(axiom)


def single_decimal(axiom, _):
    """HermiT misses what follows from a range of decimals whose two ends are equal."""
    return [_enumerated(axiom)] if _enumerated(axiom) != axiom else None


def _enumerated(node):
    if isinstance(node, m.DatatypeRestriction) and node.datatype == s.datatype("decimal"):
        end = node.facets[0][1]
        if set(node.facets) == {(XSD + "minInclusive", end), (XSD + "maxInclusive", end)}:
            return m.DataOneOf((end,))
    if isinstance(node, tuple):
        return tuple(map(_enumerated, node))
    if parts_of(node):
        return type(node)(*map(_enumerated, parts_of(node)))
    return node


def _repeats(operands):
    return len(set(operands)) < len(operands)


def _in_pairs(axiom):
    found = [m.SubClassOf(one, m.ObjectComplementOf(other)) for one, other in combinations(axiom.operands, 2)]
    if isinstance(axiom, m.DisjointUnion):
        found += [m.SubClassOf(part, axiom.whole) for part in axiom.operands]
        found += [m.SubClassOf(axiom.whole, m.ObjectUnionOf((*axiom.operands, s.NOTHING)))]
    return found


REWORDINGS = [negative_value, key_on_expression, repeated_operand, complement_in_union, single_decimal]


def reworded(axioms, rewordings):
    found = []
    for place, axiom in enumerate(axioms):
        found += next(filter(None, (rewording(axiom, place) for rewording in rewordings)), [axiom])
    return found


def attempts(axioms):
    """The names of some rewordings that apply, and the ontology under them. The fewest come first."""
    fitting = [rewording for rewording in REWORDINGS if reworded(axioms, [rewording]) != list(axioms)]
    for count in range(1, len(fitting) + 1):
        for chosen in combinations(fitting, count):
            yield [rewording.__name__ for rewording in chosen], reworded(axioms, chosen)
