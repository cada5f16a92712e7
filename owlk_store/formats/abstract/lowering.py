"""Axioms of OWL 2 as equivalent ones that use only what OWL 1 has.

Inverse properties stay where the thesis allows them (tables 4.2 and 4.3): in restrictions, in keys, and in
`SubPropertyOf` and `EquivalentProperties`.
"""

import re
from typing import Any, Final

from owlk_store.formats.functional import MAX_NESTING
from owlk_store.owl import model as m
from owlk_store.owl.immutable import parts_of
from owlk_store.owl.to_rdf.extras import NaryDataRestriction, Rule
from owlk_store.owl.vocabulary import LITERAL, THING, XSD

_THING: Final = m.Class(THING)
_LITERAL: Final = m.Datatype(LITERAL)
#: Written `oneOf()`.
_EMPTY: Final = m.DataComplementOf(_LITERAL)
_LACKING: Final[dict[type, str]] = {
    m.ObjectHasSelf: "self restrictions",
    NaryDataRestriction: "restrictions on several properties",
    m.SubPropertyChainOf: "property chains",
    m.DisjointObjectProperties: "disjoint properties",
    m.DisjointDataProperties: "disjoint properties",
    m.ReflexiveObjectProperty: "reflexive properties",
    m.IrreflexiveObjectProperty: "irreflexive properties",
    m.AsymmetricObjectProperty: "asymmetric properties",
    m.DatatypeDefinition: "datatype definitions",
    m.HasKey: "owl:hasKey, and an ICAssertion would say more",
    m.SubAnnotationPropertyOf: "axioms on annotation properties",
    m.AnnotationPropertyDomain: "axioms on annotation properties",
    m.AnnotationPropertyRange: "axioms on annotation properties",
    Rule: "rules",
}
#: What an axiom on an inverse says of the property itself.
_TURNED: Final[dict[type, type]] = {
    m.ObjectPropertyDomain: m.ObjectPropertyRange,
    m.ObjectPropertyRange: m.ObjectPropertyDomain,
    m.FunctionalObjectProperty: m.InverseFunctionalObjectProperty,
    m.InverseFunctionalObjectProperty: m.FunctionalObjectProperty,
    m.SymmetricObjectProperty: m.SymmetricObjectProperty,
    m.TransitiveObjectProperty: m.TransitiveObjectProperty,
}
_CARDINALITIES: Final = (
    *(m.ObjectMinCardinality, m.ObjectMaxCardinality, m.ObjectExactCardinality),
    *(m.DataMinCardinality, m.DataMaxCardinality, m.DataExactCardinality),
)
_HALF_LINES: Final = {
    (0, None): "nonNegativeInteger",
    (1, None): "positiveInteger",
    (None, 0): "nonPositiveInteger",
    (None, -1): "negativeInteger",
}
#: A range of integers is written out if it has no more than this.
_MOST_VALUES: Final = 100


class Unsayable(Exception):
    """The message says what the syntax lacks."""

    def __init__(self, lacking: str) -> None:
        super().__init__(f"the abstract syntax has no {lacking}")


class Lowering:
    def __init__(self, axioms: list[m.Axiom]) -> None:
        #: What is known to hold every value of a property, so that a cardinality need not name it.
        self._ranges: set[tuple[object, object]] = set()
        ranges: set[tuple[object, object]] = set()
        for axiom in axioms:
            if isinstance(axiom, m.ObjectPropertyRange | m.DataPropertyRange) and self._is_sayable(axiom):
                ranges.add((axiom.property, axiom.range))
        self._ranges = ranges

    def _is_sayable(self, axiom: m.Axiom) -> bool:
        try:
            self.axioms(axiom)
        except Unsayable:
            return False
        return True

    def axioms(self, axiom: Any) -> list[m.Axiom]:
        """Raises `Unsayable`."""
        kind = type(axiom)
        if kind is m.Declaration or kind is m.AnnotationAssertion or kind is m.DataPropertyAssertion:
            return [axiom]
        if kind is m.DisjointUnion:
            whole = m.EquivalentClasses((axiom.whole, m.ObjectUnionOf(axiom.operands)))
            return [self._lowered(whole), self._lowered(m.DisjointClasses(axiom.operands))]
        if kind is m.SubPropertyChainOf and axiom.chain == (axiom.sup, axiom.sup):
            return self.axioms(m.TransitiveObjectProperty(axiom.sup))
        if kind is m.NegativeObjectPropertyAssertion:
            denied = m.ObjectHasValue(axiom.property, axiom.object)
            return [m.ClassAssertion(m.ObjectComplementOf(denied), axiom.subject)]
        if kind is m.NegativeDataPropertyAssertion:
            valued = m.DataHasValue(axiom.property, axiom.value)
            return [m.ClassAssertion(m.ObjectComplementOf(valued), axiom.subject)]
        if kind is m.DataPropertyRange:
            only = self._lowered(m.DataAllValuesFrom(axiom.property, axiom.range))
            simple = type(only) is m.DataAllValuesFrom
            return [
                m.DataPropertyRange(axiom.property, only.filler) if simple else m.SubClassOf(_THING, only)
            ]
        return [self._lowered(_upright(axiom))]

    def _lowered(self, thing: Any, depth: int = 0) -> Any:
        kind = type(thing)
        if kind is tuple:
            return tuple([self._lowered(part, depth) for part in thing])
        if kind in _LACKING:
            raise Unsayable(_LACKING[kind])
        if kind is m.Class or not isinstance(thing, m.Axiom | m.ClassExpression):
            return thing
        if depth > MAX_NESTING:
            raise Unsayable(f"room for expressions that are nested more than {MAX_NESTING} deep")
        if kind in _CARDINALITIES:
            return self._cardinality(thing, depth)
        if kind is m.DataSomeValuesFrom or kind is m.DataAllValuesFrom:
            return self._data_restriction(thing, depth)
        parts = []
        for part in parts_of(thing):  # a comprehension would take a frame more for each level
            parts.append(self._lowered(part, depth + 1))
        return kind(*parts)

    def _cardinality(self, thing: Any, depth: int) -> Any:
        count, prop, filler = parts_of(thing)
        data = isinstance(prop, m.DataProperty)
        at_least = isinstance(thing, m.ObjectMinCardinality | m.DataMinCardinality)
        if filler in (_THING, _LITERAL) or (prop, filler) in self._ranges or (at_least and count == 0):
            return type(thing)(count, prop, _LITERAL if data else _THING)
        some = (m.DataSomeValuesFrom if data else m.ObjectSomeValuesFrom)(prop, filler)
        if count != at_least:
            raise Unsayable("qualified cardinalities")
        return self._lowered(some if at_least else m.ObjectComplementOf(some), depth)

    def _data_restriction(self, thing: Any, depth: int) -> Any:
        """∃p.¬D is ¬∀p.D, ∃p.(D ⊔ E) is ∃p.D ⊔ ∃p.E, and likewise with ∀ and ⊓."""
        kind, prop, filler = type(thing), thing.property, thing.filler
        some = kind is m.DataSomeValuesFrom
        if isinstance(filler, m.DatatypeRestriction):
            filler = _without_facets(filler)
        elif isinstance(filler, m.DataUnionOf) and all(type(one) is m.DataOneOf for one in filler.operands):
            filler = m.DataOneOf(tuple([value for one in filler.operands for value in parts_of(one)[0]]))
        if isinstance(filler, m.Datatype | m.DataOneOf) or filler == _EMPTY:
            return kind(prop, filler)
        if isinstance(filler, m.DataComplementOf):
            dual = (m.DataAllValuesFrom if some else m.DataSomeValuesFrom)(prop, filler.operand)
            return self._lowered(m.ObjectComplementOf(dual), depth)
        if isinstance(filler, m.DataUnionOf) != some:
            raise Unsayable("unions or intersections of data ranges")
        operands = tuple([kind(prop, one) for one in filler.operands])
        return self._lowered((m.ObjectUnionOf if some else m.ObjectIntersectionOf)(operands), depth)


def _upright(axiom: Any) -> Any:
    """The axiom with no inverse where a frame needs a name."""
    if isinstance(axiom, m.InverseObjectProperties):
        first, second = axiom.first, axiom.second
        if isinstance(first, m.ObjectInverseOf):
            return m.EquivalentObjectProperties((first.property, second))
        if isinstance(second, m.ObjectInverseOf):
            return m.EquivalentObjectProperties((first, second.property))
    elif isinstance(getattr(axiom, "property", None), m.ObjectInverseOf):
        if isinstance(axiom, m.ObjectPropertyAssertion):
            return m.ObjectPropertyAssertion(parts_of(axiom.property)[0], axiom.object, axiom.subject)
        if type(axiom) in _TURNED:
            return _TURNED[type(axiom)](axiom.property.property, *parts_of(axiom)[1:])
    return axiom


def _without_facets(restriction: m.DatatypeRestriction) -> m.DataRange:
    """A range of integers that has a name, or few members."""
    lows, highs = [], []
    for facet, value in restriction.facets:
        bound = re.fullmatch(f"{re.escape(XSD)}(min|max)(In|Ex)clusive", facet)
        integers = restriction.datatype.iri == value.datatype == XSD + "integer"
        if not (bound and integers and re.fullmatch(r"[+-]?[0-9]{1,100}", value.lexical)):
            raise Unsayable("facets")
        if bound[1] == "min":
            lows.append(int(value.lexical) + (bound[2] == "Ex"))
        else:
            highs.append(int(value.lexical) - (bound[2] == "Ex"))
    low, high = max(lows, default=None), min(highs, default=None)
    if low is not None and high is not None and high - low < _MOST_VALUES:
        values = tuple([m.Literal(str(n), XSD + "integer") for n in range(low, high + 1)])
        return m.DataOneOf(values) if values else _EMPTY
    for interval, name in _HALF_LINES.items():
        if interval == (low, high):
            return m.Datatype(XSD + name)
    raise Unsayable("facets")
