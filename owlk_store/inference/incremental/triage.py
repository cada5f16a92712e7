"""Sorting a change without the schema: annotations need no reasoning, and axioms a fresh run."""

from itertools import chain
from typing import Any, Final

from pyoxigraph import Literal, NamedNode, Triple

from owlk_store.inference.incremental.source import LOGICAL, STATEMENT, Changes, Node, NotLocal, Source
from owlk_store.owl.from_rdf import terms as t
from owlk_store.owl.names import Names

RDF_TYPE: Final = NamedNode(t.TYPE)
EQUALITIES: Final = (*t.SAME_AS, *t.DIFFERENT_FROM)


def is_schema_predicate(iri: str) -> bool:
    return t.is_syntax(iri) and iri != t.TYPE and iri not in EQUALITIES and iri not in t.ANNOTATED


def is_schema_type(term: object) -> bool:
    if not isinstance(term, NamedNode):
        return not isinstance(term, Literal | Triple)
    iri = term.value
    return t.is_syntax(iri) and iri != t.NAMED_INDIVIDUAL and iri not in t.REIFICATION_TYPES


def is_reification(predicate: NamedNode, value: Any) -> bool:
    """Whether a triple is one of those that let an axiom be annotated."""
    if predicate == RDF_TYPE:
        return type(value) is NamedNode and value.value in t.REIFICATION_TYPES
    return predicate.value in t.ANNOTATED


class Triage:
    """Good for as long as the schema stays as it is."""

    def __init__(self) -> None:
        self._remarks: dict[NamedNode, bool] = {}

    def data_of(self, changes: Changes, source: Source, names: Names) -> Changes:
        """The change, less what is sure to be annotation. Raises `NotLocal` if it changes the schema."""
        data: Changes = {}
        reified: dict[Any, Triple] = {}
        for triple, state in changes.items():
            predicate = triple.predicate
            if (
                is_schema_type(triple.object)
                if predicate == RDF_TYPE
                else is_schema_predicate(predicate.value)
            ):
                raise NotLocal(f"the schema changed: {names.triple(triple)}")
            if is_reification(predicate, triple.object):
                reified[triple.subject] = triple
            elif not self.is_remark(predicate, source):
                data[triple] = state
        subjects = {triple.subject for triple in data} if reified else set()
        for node, triple in reified.items():
            if node in subjects or not self._only_annotates(node, source):
                raise NotLocal(f"the schema changed: {names.triple(triple)}")
        return data

    def is_remark(self, predicate: NamedNode, source: Source) -> bool:
        """Whether it is built in or declared as an annotation property, and no axiom makes it more."""
        found = self._remarks.get(predicate)
        if found is None:
            declarations = chain.from_iterable(
                source.matching(predicate, RDF_TYPE, NamedNode(iri)) for iri in t.ANNOTATION_PROPERTY_TYPES
            )
            declared = predicate.value in t.ANNOTATION_PROPERTIES or next(declarations, None) is not None
            found = (
                declared and not t.is_syntax(predicate.value) and not source.in_outline(LOGICAL, predicate)
            )
            self._remarks[predicate] = found
        return found

    def _only_annotates(self, node: Node, source: Source) -> bool:
        return not source.in_outline(STATEMENT, node) and all(
            is_reification(quad.predicate, quad.object) or self.is_remark(quad.predicate, source)
            for quad in source.matching(node, None, None)
        )
