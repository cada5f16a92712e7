"""The direct semantics of OWL 2 and of OWL-K's key, one case for each construct."""

from itertools import combinations, pairwise

from owlk_store.owl import model as m

from . import signature as s
from .logic import DATA, OBJECT, any_of, every, implies, negation


def _sort(property):
    return DATA if isinstance(property, m.DataProperty) else OBJECT


class Semantics:
    def __init__(self, logic):
        self.logic = logic

    def related(self, property, x, y):
        if isinstance(property, m.ObjectInverseOf):
            return self.related(property.property, y, x)
        if property in (s.TOP_ROLE, s.BOTTOM_ROLE, s.BOTTOM_DATA_PROPERTY):
            return "true" if property == s.TOP_ROLE else "false"
        return self.logic.atom(property, x, y)

    def member(self, expression, x):
        if isinstance(expression, m.DataRange):
            return self.logic.in_range(expression, x)
        if isinstance(expression, m.Class):
            return {s.THING: "true", s.NOTHING: "false"}.get(expression) or self.logic.atom(expression, x)
        return self.logic.shared((expression, x), lambda: self._member(expression, x))

    def _at_least(self, number, property, filler, x):
        return self.logic.at_least(
            number, _sort(property), lambda y: every([self.related(property, x, y), self.member(filler, y)])
        )

    def _member(self, expression, x):
        match expression:
            case m.ObjectComplementOf(operand):
                return negation(self.member(operand, x))
            case m.ObjectIntersectionOf(operands):
                return every(self.member(operand, x) for operand in operands)
            case m.ObjectUnionOf(operands):
                return any_of(self.member(operand, x) for operand in operands)
            case m.ObjectOneOf(individuals):
                return any_of(self.logic.denotes(individual, x) for individual in individuals)
            case m.ObjectHasSelf(p):
                return self.related(p, x, x)
            case m.ObjectHasValue(p, individual):
                return self._at_least(1, p, m.ObjectOneOf((individual,)), x)
            case m.DataHasValue(p, literal):
                return self._at_least(1, p, m.DataOneOf((literal,)), x)
            case m.ObjectSomeValuesFrom(p, filler) | m.DataSomeValuesFrom(p, filler):
                return self._at_least(1, p, filler, x)
            case m.ObjectAllValuesFrom(p, filler) | m.DataAllValuesFrom(p, filler):
                return self.logic.for_all(
                    [_sort(p)], lambda y: implies([self.related(p, x, y)], self.member(filler, y))
                )
            case m.ObjectMinCardinality(n, p, filler) | m.DataMinCardinality(n, p, filler):
                return self._at_least(n, p, filler, x)
            case m.ObjectMaxCardinality(n, p, filler) | m.DataMaxCardinality(n, p, filler):
                return negation(self._at_least(n + 1, p, filler, x))
            case m.ObjectExactCardinality(n, p, filler) | m.DataExactCardinality(n, p, filler):
                return every([self._at_least(n, p, filler, x), negation(self._at_least(n + 1, p, filler, x))])
        raise NotImplementedError(expression)

    def _links(self, property, conclusion):
        """Whatever x and y the property relates, the conclusion holds of them."""
        return self.logic.for_all(
            [OBJECT, _sort(property)], lambda x, y: implies([self.related(property, x, y)], conclusion(x, y))
        )

    def _all(self, axioms):
        return every(map(self.holds, axioms))

    def holds(self, axiom):
        return self._of_classes(axiom) or self._of_properties(axiom) or self._of_individuals(axiom)

    def _of_classes(self, axiom):
        match axiom:
            case m.SubClassOf(sub, sup):
                return self.logic.for_all(
                    [OBJECT], lambda x: implies([self.member(sub, x)], self.member(sup, x))
                )
            case m.EquivalentClasses(operands):
                return self._all(m.SubClassOf(*pair) for pair in pairwise((*operands, operands[0])))
            case m.DisjointClasses(operands):
                return self._all(
                    m.SubClassOf(a, m.ObjectComplementOf(b)) for a, b in combinations(operands, 2)
                )
            case m.DisjointUnion(whole, operands):
                return self._all(
                    [m.EquivalentClasses((whole, m.ObjectUnionOf(operands))), m.DisjointClasses(operands)]
                )
            case m.ICAssertion(keyed, properties):
                return self._identification(keyed, properties)
            case m.HasKey(keyed, properties):
                named = m.ObjectOneOf(tuple(s.INDIVIDUALS))
                return self._identifies(m.ObjectIntersectionOf((keyed, named)), properties, named)
        return None

    def _identifies(self, keyed, properties, allowed):
        """Instances that share a value for each property are the same. Shared objects must be `allowed`."""

        def share(p, x, y):
            filler = allowed if _sort(p) == OBJECT else s.ANY_VALUE
            return self.logic.at_least(
                1,
                _sort(p),
                lambda z: every([self.related(p, x, z), self.related(p, y, z), self.member(filler, z)]),
            )

        def body(x, y):
            premises = [self.member(keyed, x), self.member(keyed, y), *(share(p, x, y) for p in properties)]
            return implies(premises, self.logic.equal(x, y))

        return self.logic.for_all([OBJECT, OBJECT], body)

    def _identification(self, keyed, properties):
        """Same values make the same instance, and an instance with all its values has one of each."""

        def single_valued(x):
            def values(number):
                fillers = {OBJECT: s.THING, DATA: s.ANY_VALUE}
                return [self._at_least(number, p, fillers[_sort(p)], x) for p in properties]

            return implies([self.member(keyed, x), *values(1)], negation(any_of(values(2))))

        return every(
            [self._identifies(keyed, properties, s.THING), self.logic.for_all([OBJECT], single_valued)]
        )

    def _of_properties(self, axiom):
        related, links = self.related, self._links
        match axiom:
            case m.SubObjectPropertyOf(sub, sup) | m.SubDataPropertyOf(sub, sup):
                return links(sub, lambda x, y: related(sup, x, y))
            case m.EquivalentObjectProperties(operands) | m.EquivalentDataProperties(operands):
                return self._all(m.SubObjectPropertyOf(*pair) for pair in pairwise((*operands, operands[0])))
            case m.DisjointObjectProperties((p, q)) | m.DisjointDataProperties((p, q)):
                return links(p, lambda x, y: negation(related(q, x, y)))
            case m.InverseObjectProperties(p, q):
                return every(
                    [links(p, lambda x, y: related(q, y, x)), links(q, lambda x, y: related(p, y, x))]
                )
            case m.SubPropertyChainOf(chain, sup):
                return self.logic.for_all(
                    [OBJECT] * (len(chain) + 1),
                    lambda *path: implies(
                        map(related, chain, path, path[1:]), related(sup, path[0], path[-1])
                    ),
                )
            case m.TransitiveObjectProperty(p):
                return self.holds(m.SubPropertyChainOf((p, p), p))
            case m.ObjectPropertyDomain(p, domain) | m.DataPropertyDomain(p, domain):
                return links(p, lambda x, y: self.member(domain, x))
            case m.ObjectPropertyRange(p, range) | m.DataPropertyRange(p, range):
                return links(p, lambda x, y: self.member(range, y))
            case m.FunctionalObjectProperty(p):
                return self.holds(m.SubClassOf(s.THING, m.ObjectMaxCardinality(1, p, s.THING)))
            case m.FunctionalDataProperty(p):
                return self.holds(m.SubClassOf(s.THING, m.DataMaxCardinality(1, p, s.ANY_VALUE)))
            case m.InverseFunctionalObjectProperty(p):
                return self.holds(m.FunctionalObjectProperty(m.ObjectInverseOf(p)))
            case m.ReflexiveObjectProperty(p):
                return self.logic.for_all([OBJECT], lambda x: related(p, x, x))
            case m.IrreflexiveObjectProperty(p):
                return self.logic.for_all([OBJECT], lambda x: negation(related(p, x, x)))
            case m.SymmetricObjectProperty(p):
                return links(p, lambda x, y: related(p, y, x))
            case m.AsymmetricObjectProperty(p):
                return links(p, lambda x, y: negation(related(p, y, x)))
        return None

    def _of_individuals(self, axiom):
        def one(individual):
            return m.ObjectOneOf((individual,))

        def has(p, value):
            return (m.DataHasValue if _sort(p) == DATA else m.ObjectHasValue)(p, value)

        match axiom:
            case m.ClassAssertion(type, a):
                return self.holds(m.SubClassOf(one(a), type))
            case m.ObjectPropertyAssertion(p, a, b) | m.DataPropertyAssertion(p, a, b):
                return self.holds(m.ClassAssertion(has(p, b), a))
            case m.NegativeObjectPropertyAssertion(p, a, b) | m.NegativeDataPropertyAssertion(p, a, b):
                return self.holds(m.ClassAssertion(m.ObjectComplementOf(has(p, b)), a))
            case m.SameIndividual(individuals):
                return self.holds(m.EquivalentClasses(tuple(map(one, individuals))))
            case m.DifferentIndividuals(individuals):
                return self.holds(m.DisjointClasses(tuple(map(one, individuals))))
        raise NotImplementedError(axiom)
