"""The entity, individual or literal that a node stands for. Each is made once, and shared."""

from sys import intern
from typing import Any

from owlk_store.owl import model as m
from owlk_store.owl.from_rdf import terms as t
from owlk_store.owl.from_rdf.graph import BLANK, IRI, LITERAL, Graph, Malformed
from owlk_store.owl.from_rdf.kinds import ANNOTATION, CLASS, DATA, DATATYPE, INDIVIDUAL, OBJECT, Kinds
from owlk_store.owl.vocabulary import LITERAL as ANY_LITERAL
from owlk_store.owl.vocabulary import THING


def as_literal(term: Any) -> m.Literal:
    """From a literal of pyoxigraph."""
    language: str = term.language or ""
    if language and term.direction is not None:
        language += "-x-" + term.direction.value  # OWL has no directions; this keeps them apart
    return m.Literal(term.value, intern(term.datatype.value), language)


class Entities:
    def __init__(self, graph: Graph, kinds: Kinds) -> None:
        self._graph = graph
        self._kinds = kinds
        self._classes: dict[int, m.Class] = {}
        self._datatypes: dict[str, m.Datatype] = {}
        self._object_properties: dict[int, m.ObjectProperty] = {}
        self._data_properties: dict[int, m.DataProperty] = {}
        self._annotation_properties: dict[int, m.AnnotationProperty] = {}
        self._individuals: dict[int, m.Individual] = {}
        self._literals: dict[int, m.Literal] = {}

    def _name(self, node: int, role: str) -> str:
        if self._graph.shapes[node] != IRI:
            raise Malformed(f"{self._graph.show(node)} stands where {role} should")
        return self._graph.text[node]

    def _property_name(self, node: int, role: str) -> str:
        iri = self._name(node, role)
        if t.is_syntax(iri):
            raise Malformed(f"{self._graph.show(node)} is reserved, and OWL 2 DL allows no axioms about it")
        return iri

    def named_class(self, node: int) -> m.Class:
        found = self._classes.get(node)
        if found is None:
            iri = self._name(node, "a class")
            if self._kinds.sort(node) == DATATYPE:
                raise Malformed(f"the datatype {self._graph.show(node)} stands where a class should")
            found = self._classes[node] = m.Class(THING if iri == t.RESOURCE else iri)
        return found

    def datatype(self, node: int) -> m.Datatype:
        iri = self._name(node, "a datatype")
        if self._kinds.sort(node) == CLASS:
            raise Malformed(f"the class {self._graph.show(node)} stands where a datatype should")
        return self._datatype_named(ANY_LITERAL if iri in (THING, t.RESOURCE) else iri)

    def _datatype_named(self, iri: str) -> m.Datatype:
        found = self._datatypes.get(iri)
        if found is None:
            found = self._datatypes[iri] = m.Datatype(iri)
        return found

    def object_property(self, node: int) -> m.ObjectPropertyExpression:
        """A named property, or a blank node that is the inverse of one."""
        found = self._object_properties.get(node)
        if found is not None:
            return found
        graph = self._graph
        inverses: set[int] = set()
        while graph.shapes[node] == BLANK:
            if node in inverses:
                raise Malformed("an inverse property is defined by itself")
            inverses.add(node)
            node = graph.take_one(node, t.INVERSE_OF, "a blank node that stands for a property")
        found = self._object_properties.get(node)
        if found is None:
            found = self._object_properties[node] = m.ObjectProperty(self._property_name(node, "a property"))
        return m.ObjectInverseOf(found) if len(inverses) % 2 else found

    def data_property(self, node: int) -> m.DataProperty:
        found = self._data_properties.get(node)
        if found is None:
            found = self._data_properties[node] = m.DataProperty(self._property_name(node, "a data property"))
        return found

    def annotation_property(self, node: int) -> m.AnnotationProperty:
        found = self._annotation_properties.get(node)
        if found is None:
            found = m.AnnotationProperty(self._name(node, "an annotation property"))
            self._annotation_properties[node] = found
        return found

    def individual(self, node: int) -> m.Individual:
        found = self._individuals.get(node)
        if found is None:
            if self._graph.shapes[node] == BLANK:
                found = m.AnonymousIndividual(self._graph.text[node])
            else:
                found = m.NamedIndividual(self._name(node, "an individual"))
            self._individuals[node] = found
        return found

    def literal(self, node: int) -> m.Literal:
        found = self._literals.get(node)
        if found is None:
            if self._graph.shapes[node] != LITERAL:
                raise Malformed(f"{self._graph.show(node)} stands where a literal should")
            found = self._literals[node] = as_literal(self._graph.terms[node])
            self._datatype_named(found.datatype)
        return found

    def literals(self) -> dict[int, m.Literal]:
        """The literals that have been read, by node."""
        return self._literals

    def declare(self) -> list[m.Entity]:
        """Every entity that is declared or has been used, but for the built-in ones."""
        graph, flags = self._graph, self._kinds.flags
        for iri, node in graph.iris.items():
            kinds = flags[node]
            if not kinds or t.is_syntax(iri):
                continue
            if kinds & DATATYPE:
                self._datatype_named(iri)
            elif kinds & CLASS:
                self.named_class(node)
            if kinds & OBJECT:
                self.object_property(node)
            if kinds & DATA:
                self.data_property(node)
            if kinds & ANNOTATION:
                self.annotation_property(node)
            if kinds & INDIVIDUAL:
                self.individual(node)
        entities: list[m.Entity] = [one for one in self._classes.values() if one.iri not in t.CLASSES]
        entities += [one for one in self._datatypes.values() if not t.is_built_in_datatype(one.iri)]
        entities += [one for one in self._object_properties.values() if one.iri not in t.OBJECT_PROPERTIES]
        entities += [one for one in self._data_properties.values() if one.iri not in t.DATA_PROPERTIES]
        entities += [one for one in self._annotation_properties.values() if one.iri not in t.BUILT_IN]
        entities += [one for one in self._individuals.values() if isinstance(one, m.NamedIndividual)]
        return entities
