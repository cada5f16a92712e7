"""Descriptions and data ranges as the expressions of OWL 2.

The syntax has one `restriction` for both kinds of property. Where a text does not tell the kind, the
property and its filler stay plain IRIs. They then get the triples of OWL 1 and no declaration, so that an
imported ontology can say what they are.
"""

from typing import Any, Final

from owlk_store.formats.abstract.grammar import Node
from owlk_store.formats.abstract.vocabulary import LITERALS, Vocabulary
from owlk_store.formats.functional import MAX_NESTING
from owlk_store.formats.scanning import Fault
from owlk_store.owl import model as m
from owlk_store.owl.vocabulary import LITERAL, NOTHING, THING

#: For an object property and for a data property.
_COMPONENTS: Final[dict[str, tuple[type, type]]] = {
    "allvaluesfrom": (m.ObjectAllValuesFrom, m.DataAllValuesFrom),
    "somevaluesfrom": (m.ObjectSomeValuesFrom, m.DataSomeValuesFrom),
    "value": (m.ObjectHasValue, m.DataHasValue),
    "hasvalue": (m.ObjectHasValue, m.DataHasValue),
    "mincardinality": (m.ObjectMinCardinality, m.DataMinCardinality),
    "maxcardinality": (m.ObjectMaxCardinality, m.DataMaxCardinality),
    "cardinality": (m.ObjectExactCardinality, m.DataExactCardinality),
}


def intersection(operands: list[m.ClassExpression]) -> m.ClassExpression:
    if len(operands) > 1:
        return m.ObjectIntersectionOf(tuple(operands))
    return operands[0] if operands else m.Class(THING)


def within_limit(depth: int, node: Node) -> None:
    if depth > MAX_NESTING:
        raise Fault(
            f"this is nested more than {MAX_NESTING} deep, which is the limit", node.offset, limit=True
        )


class Descriptions:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        #: The IRIs that have been used as individuals.
        self.individuals: set[str] = set()

    def description(self, node: Node, depth: int = 1) -> m.ClassExpression:
        if node.kind == "name":
            return m.Class(self._vocabulary.iri(node))
        if node.kind in LITERALS:
            raise Fault("expected a description, found a literal", node.offset)
        within_limit(depth, node)
        if node.kind == "oneof":
            return self.enumeration(node.parts)
        if node.kind == "restriction":
            return intersection([self._restriction(node.parts[0], one, depth) for one in node.parts[1:]])
        operands = [self.description(part, depth + 1) for part in node.parts]
        if node.kind == "complementof":
            return m.ObjectComplementOf(operands[0])
        if node.kind == "intersectionof" or len(operands) == 1:
            return intersection(operands)
        return m.ObjectUnionOf(tuple(operands)) if operands else m.Class(NOTHING)

    def enumeration(self, members: tuple[Node, ...]) -> m.ClassExpression:
        return m.ObjectOneOf(tuple(map(self.individual, members))) if members else m.Class(NOTHING)

    def data_range(self, node: Node) -> m.DataRange:
        if node.kind == "name":
            return m.Datatype(self._vocabulary.iri(node))
        if node.kind != "oneof":
            raise Fault("expected a data range, as the property is a DatatypeProperty", node.offset)
        if not node.parts:
            return m.DataComplementOf(m.Datatype(LITERAL))
        return m.DataOneOf(tuple(map(self.literal, node.parts)))

    def individual(self, node: Node) -> m.Individual:
        if node.kind == "blank":
            return m.AnonymousIndividual(node.text[2:])
        if node.kind != "name":
            raise Fault("expected an individual, found a literal", node.offset)
        iri = self._vocabulary.iri(node)
        self.individuals.add(iri)
        return m.NamedIndividual(iri)

    def literal(self, node: Node) -> m.Literal:
        if node.kind not in LITERALS and node.text not in ("true", "false"):
            raise Fault('expected a literal, such as "text" or "1"^^xsd:integer', node.offset)
        return self._vocabulary.literal(node)

    def property(self, node: Node, kind: type | None) -> Any:
        if node.kind == "name":
            return (kind or str)(self._vocabulary.iri(node))
        if kind is m.DataProperty or self._vocabulary.kinds(node.parts[0]) == [m.DataProperty]:
            raise Fault("expected a name, as a DatatypeProperty has no inverse", node.offset)
        return m.ObjectInverseOf(m.ObjectProperty(self._vocabulary.iri(node.parts[0])))

    def kind(self, node: Node, sign: type | None = None) -> type | None:
        """That of a property: as it is declared, or else as its use tells."""
        kinds = self._vocabulary.kinds(node)
        return kinds[0] if len(kinds) == 1 else sign

    def kind_with_value(self, node: Node, value: Node) -> type | None:
        return self.kind(node, m.DataProperty if value.kind in LITERALS else m.ObjectProperty)

    def _restriction(self, on: Node, component: Node, depth: int) -> Any:
        (argument,) = component.parts
        if component.kind.endswith("value"):
            kind = self.kind_with_value(on, argument)
        else:
            counts = component.kind.endswith("cardinality")
            kind = self.kind(on, None if counts else self._vocabulary.sign(argument))
        data = kind is m.DataProperty
        build, prop = _COMPONENTS[component.kind][data], self.property(on, kind)
        if component.kind.endswith("cardinality"):
            try:
                count = self._vocabulary.terms.integer(argument.text)
            except Fault as fault:
                raise fault.at(argument.offset) from None
            return build(count, prop, m.Datatype(LITERAL) if data else m.Class(THING))
        if component.kind.endswith("value"):
            return build(prop, self.literal(argument) if data else self.individual(argument))
        if kind is None and argument.kind == "name":
            return build(prop, self._vocabulary.iri(argument))
        return build(prop, self.data_range(argument) if data else self.description(argument, depth + 1))
