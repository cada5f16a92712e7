"""Class expressions and data ranges (Mapping to RDF Graphs, tables 12 to 15, and 18)."""

import re
from typing import Final

from owlk_store.owl import model as m
from owlk_store.owl import vocabulary as v
from owlk_store.owl.from_rdf import terms as t
from owlk_store.owl.from_rdf.entities import Entities
from owlk_store.owl.from_rdf.graph import BLANK, IRI, LITERAL, Graph, Malformed
from owlk_store.owl.from_rdf.kinds import CLASS, DATA, DATATYPE, LOGICAL, Kinds

#: How deep expressions may nest. Hashing and comparing them takes a few stack frames a level.
MAX_DEPTH: Final = 200
#: How many terms an expression may have once its shared blank nodes are written out.
MAX_SIZE: Final = 2_000_000

_THING: Final = m.Class(v.THING)
_NOTHING: Final = m.Class(v.NOTHING)
_LITERAL: Final = m.Datatype(v.LITERAL)
_CARDINALITY: Final = re.compile(r"\+?([0-9]{1,100})(?:\.0*)?|-0+")

#: A blank node, and whether it is read as a data range.
Place = tuple[int, bool]


class Built:
    """What came of reading a blank node."""

    def __init__(self, expression: object, depth: int, size: int, fault: str) -> None:
        self.expression = expression
        self.depth = depth
        self.size = size
        self.fault = fault


class Expressions:
    """Reads each blank node once, with a stack of its own.

    A node is first read with stand-ins for the operands that are not ready. Those are read next, and
    then the node again.
    """

    def __init__(self, graph: Graph, kinds: Kinds, entities: Entities, warnings: list[str]) -> None:
        self._graph = graph
        self._kinds = kinds
        self._entities = entities
        self._warnings = warnings
        self._built: dict[Place, Built] = {}
        # About the node that is being read:
        self._busy = False
        self._waiting: list[Place] = []
        self._depth = 0
        self._size = 0

    def class_expression(self, node: int) -> m.ClassExpression:
        if self._graph.shapes[node] != BLANK:
            self._size += 1
            return self._entities.named_class(node)
        found = self._anonymous((node, False))
        return found if isinstance(found, m.ClassExpression) else _THING

    def data_range(self, node: int) -> m.DataRange:
        if self._graph.shapes[node] != BLANK:
            self._size += 1
            return self._entities.datatype(node)
        found = self._anonymous((node, True))
        return found if isinstance(found, m.DataRange) else _LITERAL

    def takes_data(self, prop: int, filler: int) -> bool:
        """Is `filler` a data range, in a restriction or a range of the property?"""
        sort = self._kinds.sort(filler)
        return sort == DATATYPE or (sort != CLASS and self._kinds.main_reading(prop) == DATA)

    def _anonymous(self, place: Place) -> object:
        built = self._built.get(place)
        if built is None:
            if self._busy:
                self._waiting.append(place)
                return None
            built = self._build(place)
        if built.fault:
            raise Malformed(built.fault)
        self._depth = max(self._depth, built.depth)
        self._size += built.size
        return built.expression

    def _build(self, root: Place) -> Built:
        stack = [root]
        path: set[Place] = set()
        self._busy = True
        while stack:
            place = stack[-1]
            if place in self._built:
                stack.pop()
                continue
            path.add(place)
            built = self._attempt(place, path)
            if self._waiting and not built.fault:
                stack += self._waiting
            else:
                self._built[place] = built
                path.remove(place)
        self._busy = False
        return self._built[root]

    def _attempt(self, place: Place, path: set[Place]) -> Built:
        self._waiting, self._depth, self._size = [], 0, 1
        node, data = place
        try:
            expression = self._only_data_range(node) if data else self._only_class_expression(node)
        except Malformed as error:
            return Built(None, 0, 0, str(error))
        fault = ""
        if not path.isdisjoint(self._waiting):
            fault = "an expression contains itself"
        elif self._depth >= MAX_DEPTH:
            fault = f"an expression is nested more than {MAX_DEPTH} deep, which is the limit"
        elif self._size > MAX_SIZE:
            fault = f"an expression has more than {MAX_SIZE:,} terms when written out, which is the limit"
        return Built(expression, self._depth + 1, self._size, fault)

    def _only_class_expression(self, node: int) -> object:
        found = self.class_definitions(node)
        if len(found) == 1:
            return found[0]
        if not found:
            raise Malformed("a blank node stands for a class, and nothing says which")
        if not t.CONNECTIVES.isdisjoint(self._graph.parts(node)):
            raise Malformed(f"a blank node stands for {len(found)} class expressions at once")
        # Such as a minimum and a maximum together. OWL Full, too, puts the node under each of them.
        if not self._waiting:
            prop = self._graph.show(self._restricted_property(node))
            self._warnings.append(
                f"a restriction on {prop} has {len(found)} conditions; all are taken to hold"
            )
        return m.ObjectIntersectionOf(tuple(found))

    def _only_data_range(self, node: int) -> object:
        found = self.data_definitions(node)
        if len(found) != 1:
            raise Malformed(f"a blank node stands for {len(found) or 'no'} data ranges, where one is needed")
        return found[0]

    def class_definitions(self, node: int) -> list[m.ClassExpression]:
        """The class expressions that the parts of a node spell."""
        graph = self._graph
        found: list[m.ClassExpression] = []
        restricted = False
        for predicate in graph.parts(node):
            if predicate in t.CONNECTIVES:
                found += [self._connective(predicate, target) for target in graph.take(node, predicate)]
            elif predicate in t.RESTRICTION_PARTS:
                restricted = True
            elif predicate in t.DATA_RANGE_PARTS:
                raise Malformed("a data range stands where a class should")
        return found + self._restrictions(node) if restricted else found

    def _connective(self, predicate: str, target: int) -> m.ClassExpression:
        if predicate == t.COMPLEMENT_OF:
            return m.ObjectComplementOf(self.class_expression(target))
        members = self._graph.take_list(target)
        if not members:
            return _THING if predicate == t.INTERSECTION_OF else _NOTHING
        if predicate == t.ONE_OF:
            self._size += len(members)
            return m.ObjectOneOf(tuple([self._entities.individual(member) for member in members]))
        operands = tuple([self.class_expression(member) for member in members])
        if len(operands) == 1:
            return operands[0]
        return m.ObjectUnionOf(operands) if predicate == t.UNION_OF else m.ObjectIntersectionOf(operands)

    def _restricted_property(self, node: int) -> int:
        graph = self._graph
        if t.ON_PROPERTIES not in graph.parts(node) or t.ON_PROPERTY in graph.parts(node):
            return graph.take_one(node, t.ON_PROPERTY, "a restriction")
        properties = graph.take_list(graph.take_one(node, t.ON_PROPERTIES, "a restriction"))
        if len(properties) != 1:
            raise Malformed("a restriction is on several properties, and OWL 2 has no data range for that")
        return properties[0]

    def _restrictions(self, node: int) -> list[m.ClassExpression]:
        graph = self._graph
        prop = self._restricted_property(node)
        found: list[m.ClassExpression] = []
        for predicate in graph.parts(node):
            if predicate in t.CONSTRAINTS:
                for target in graph.take(node, predicate):
                    found.append(self._restriction(node, prop, predicate, target))
            elif predicate not in t.PARTS:
                raise Malformed(
                    f"a restriction on {graph.show(prop)} has {graph.names.short(predicate)}, "
                    "which is not a term of OWL"
                )
        if not found:
            raise Malformed(f"a restriction on {graph.show(prop)} has no filler, value or cardinality")
        return found

    def _restriction(self, node: int, prop: int, predicate: str, target: int) -> m.ClassExpression:
        graph, entities = self._graph, self._entities
        if predicate in (t.SOME_VALUES_FROM, t.ALL_VALUES_FROM):
            some = predicate == t.SOME_VALUES_FROM
            if self.takes_data(prop, target):
                attribute, values = entities.data_property(prop), self.data_range(target)
                return (
                    m.DataSomeValuesFrom(attribute, values)
                    if some
                    else m.DataAllValuesFrom(attribute, values)
                )
            role, filler = entities.object_property(prop), self.class_expression(target)
            return m.ObjectSomeValuesFrom(role, filler) if some else m.ObjectAllValuesFrom(role, filler)
        if predicate == t.HAS_VALUE:
            if graph.shapes[target] == LITERAL:
                return m.DataHasValue(entities.data_property(prop), entities.literal(target))
            return m.ObjectHasValue(entities.object_property(prop), entities.individual(target))
        if predicate == t.HAS_SELF:
            if self._lexical(target) not in ("true", "1"):
                raise Malformed(f"owl:hasSelf on {graph.show(prop)} is {graph.show(target)}, not true")
            return m.ObjectHasSelf(entities.object_property(prop))
        return self._cardinality(node, prop, predicate, target)

    def _lexical(self, node: int) -> str:
        return self._graph.terms[node].value.strip() if self._graph.shapes[node] == LITERAL else ""

    def _cardinality(self, node: int, prop: int, predicate: str, target: int) -> m.ClassExpression:
        graph = self._graph
        match = _CARDINALITY.fullmatch(self._lexical(target))
        if match is None:
            raise Malformed(
                f"the cardinality {graph.show(target):.120} on {graph.show(prop)} "
                "is not a non-negative integer"
            )
        count = int(match.group(1) or "0")
        fillers = graph.take_any(node, (t.ON_CLASS, t.ON_DATA_RANGE))
        if len(fillers) > 1 or (not fillers and predicate in t.QUALIFIED):
            raise Malformed(
                f"a qualified cardinality on {graph.show(prop)} needs one owl:onClass or owl:onDataRange"
            )
        if fillers:
            data = self.takes_data(prop, fillers[0]) or t.ON_DATA_RANGE in graph.parts(node)
        elif self._kinds.main_reading(prop) == LOGICAL:
            raise Malformed(
                f"a cardinality counts {graph.show(prop)}, whose values are individuals and literals; "
                "declare it an owl:ObjectProperty or an owl:DatatypeProperty"
            )
        else:
            data = self._kinds.main_reading(prop) == DATA
        if data:
            attribute = self._entities.data_property(prop)
            values = self.data_range(fillers[0]) if fillers else _LITERAL
            if predicate in t.MINIMUM:
                return m.DataMinCardinality(count, attribute, values)
            if predicate in t.MAXIMUM:
                return m.DataMaxCardinality(count, attribute, values)
            return m.DataExactCardinality(count, attribute, values)
        role = self._entities.object_property(prop)
        filler = self.class_expression(fillers[0]) if fillers else _THING
        if predicate in t.MINIMUM:
            return m.ObjectMinCardinality(count, role, filler)
        if predicate in t.MAXIMUM:
            return m.ObjectMaxCardinality(count, role, filler)
        return m.ObjectExactCardinality(count, role, filler)

    def data_definitions(self, node: int) -> list[m.DataRange]:
        """The data ranges that the parts of a node spell."""
        graph = self._graph
        parts = graph.parts(node)
        found: list[m.DataRange] = []
        for predicate in parts:
            if predicate in t.CONNECTIVES or predicate == t.DATATYPE_COMPLEMENT_OF:
                found += [self._data_connective(predicate, target) for target in graph.take(node, predicate)]
            elif predicate in t.RESTRICTION_PARTS:
                raise Malformed("a restriction on a property stands where a data range should")
        if t.ON_DATATYPE in parts or t.WITH_RESTRICTIONS in parts:
            found.append(self._datatype_restriction(node))
        return found

    def _data_connective(self, predicate: str, target: int) -> m.DataRange:
        if predicate in (t.COMPLEMENT_OF, t.DATATYPE_COMPLEMENT_OF):
            return m.DataComplementOf(self.data_range(target))
        members = self._graph.take_list(target)
        if not members:
            return _LITERAL if predicate == t.INTERSECTION_OF else m.DataComplementOf(_LITERAL)
        if predicate == t.ONE_OF:
            self._size += len(members)
            return m.DataOneOf(tuple([self._entities.literal(member) for member in members]))
        operands = tuple([self.data_range(member) for member in members])
        if len(operands) == 1:
            return operands[0]
        return m.DataUnionOf(operands) if predicate == t.UNION_OF else m.DataIntersectionOf(operands)

    def _datatype_restriction(self, node: int) -> m.DataRange:
        graph = self._graph
        base = graph.take_one(node, t.ON_DATATYPE, "a datatype restriction")
        if graph.shapes[base] != IRI:
            raise Malformed("owl:onDatatype needs the name of a datatype")
        owner = f"a restriction of {graph.show(base)}"
        facets = self._facets(node)  # the drafts of OWL 2 put them on the node itself
        if not facets or t.WITH_RESTRICTIONS in graph.parts(node):
            for member in graph.take_list(graph.take_one(node, t.WITH_RESTRICTIONS, owner)):
                found = self._facets(member)
                if not found:
                    raise Malformed(f"{owner} lists something that is not a facet of XML Schema")
                facets += found
        self._size += len(facets)
        datatype = self._entities.datatype(base)
        return m.DatatypeRestriction(datatype, tuple(facets)) if facets else datatype

    def _facets(self, node: int) -> list[tuple[str, m.Literal]]:
        return [
            (facet, self._entities.literal(value))
            for facet in sorted(self._graph.parts(node))
            if t.is_facet(facet)
            for value in self._graph.take(node, facet)
        ]
