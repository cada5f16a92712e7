"""The axiom that a clause of a stanza stands for."""

from collections.abc import Callable, Sequence
from typing import Any, Final

from owlk_store.formats.obo import vocabulary as v
from owlk_store.formats.obo.grammar import STANZAS
from owlk_store.formats.obo.ids import Ids, Unreadable
from owlk_store.formats.obo.lines import Clause
from owlk_store.formats.obo.remarks import Annotations, Remarks
from owlk_store.owl import model as m
from owlk_store.owl.from_rdf.terms import is_built_in_datatype
from owlk_store.owl.sizes import LONG_CARDINALITY, MAX_DIGITS
from owlk_store.owl.to_rdf.extras import Annotation

Stated = tuple[m.Axiom, Annotations]

_BETWEEN_CLASSES: Final[dict[str, Callable[[Any, Any], m.Axiom]]] = {
    "is_a": m.SubClassOf,
    "equivalent_to": lambda *pair: m.EquivalentClasses(pair),
    "disjoint_from": lambda *pair: m.DisjointClasses(pair),
}
# By the kind of property and the tag: the axiom, and the kind of thing that the value names.
_OF_PROPERTIES: Final[dict[tuple[type, str], tuple[Callable[[Any, Any], m.Axiom], type]]] = {
    (m.ObjectProperty, "is_a"): (m.SubObjectPropertyOf, m.ObjectProperty),
    (m.ObjectProperty, "equivalent_to"): (lambda *pair: m.EquivalentObjectProperties(pair), m.ObjectProperty),
    (m.ObjectProperty, "disjoint_from"): (lambda *pair: m.DisjointObjectProperties(pair), m.ObjectProperty),
    (m.ObjectProperty, "inverse_of"): (m.InverseObjectProperties, m.ObjectProperty),
    (m.ObjectProperty, "transitive_over"): (lambda r, s: m.SubPropertyChainOf((r, s), r), m.ObjectProperty),
    (m.ObjectProperty, "domain"): (m.ObjectPropertyDomain, m.Class),
    (m.ObjectProperty, "range"): (m.ObjectPropertyRange, m.Class),
    (m.DataProperty, "is_a"): (m.SubDataPropertyOf, m.DataProperty),
    (m.DataProperty, "equivalent_to"): (lambda *pair: m.EquivalentDataProperties(pair), m.DataProperty),
    (m.DataProperty, "disjoint_from"): (lambda *pair: m.DisjointDataProperties(pair), m.DataProperty),
    (m.DataProperty, "domain"): (m.DataPropertyDomain, m.Class),
    (m.DataProperty, "range"): (m.DataPropertyRange, m.Datatype),
    (m.AnnotationProperty, "is_a"): (m.SubAnnotationPropertyOf, m.AnnotationProperty),
    (m.AnnotationProperty, "domain"): (m.AnnotationPropertyDomain, str),
    (m.AnnotationProperty, "range"): (m.AnnotationPropertyRange, str),
}
_COUNTS: Final = ("cardinality", "minCardinality", "maxCardinality")
_QUANTIFIERS: Final = (*_COUNTS, "all_some", "all_only")
_CONTEXT: Final = ("gci_relation", "gci_filler")


class Inexpressible(Exception):
    """A clause that is good OBO and has no axiom. The message is the reason."""


class Meanings:
    """`kinds` has the type of each property that the file knows. Any other is taken as it is used."""

    def __init__(self, ids: Ids, kinds: dict[str, type], class_level: set[str]) -> None:
        self.ids = ids
        self.kinds = kinds
        self.remarks = Remarks(ids)
        self._class_level = class_level

    def of(self, entity: m.Entity, clause: Clause) -> Stated:
        """For any clause but those that `definition` takes."""
        if type(entity) is m.Class:
            return self._of_term(entity, clause) or self._annotation(entity, clause, "Term")
        if type(entity) is m.NamedIndividual:
            return self._of_instance(entity, clause) or self._annotation(entity, clause, "Instance")
        return self._of_typedef(entity, clause) or self._annotation(entity, clause, "Typedef")

    def definition(self, term: m.Class, clauses: Sequence[Clause]) -> Stated:
        """All the `intersection_of` of a term, or all its `union_of`."""
        operands: list[m.ClassExpression] = []
        annotations: list[Annotation] = []
        for clause in clauses:
            first, second = clause.values
            if second is None:
                operands.append(m.Class(self.ids[first]))
            else:
                operands.append(self.restriction(first, second, dict(clause.qualifiers)))
            annotations += self._annotations(clause, () if second is None else _QUANTIFIERS)
        build = m.ObjectUnionOf if clauses[0].tag == "union_of" else m.ObjectIntersectionOf
        whole = build(tuple(operands)) if len(operands) > 1 else operands[0]
        return m.EquivalentClasses((term, whole)), tuple(dict.fromkeys(annotations))

    def restriction(self, relation: str, target: str, qualifiers: dict[str, str]) -> m.ClassExpression:
        iri, value = self.ids[relation], self.ids[target]
        kind = self.kinds.get(iri)
        if kind in (m.DataProperty, None) and is_built_in_datatype(value):
            return _quantified("Data", m.DataProperty(iri), m.Datatype(value), qualifiers)
        if kind is m.DataProperty:
            raise Inexpressible("a relation whose values are data cannot lead to a term")
        role = m.ObjectProperty(iri)
        found = m.ObjectSomeValuesFrom(role, m.Class(value))
        restriction = _quantified("Object", role, found.filler, qualifiers) if qualifiers else found
        if iri in self._class_level and restriction == found:
            return m.ObjectHasValue(role, m.NamedIndividual(value))
        return restriction

    def _annotations(self, clause: Clause, used: Sequence[str] = ()) -> Annotations:
        if not clause.qualifiers:
            return ()
        return self.remarks.of_qualifiers(tuple(pair for pair in clause.qualifiers if pair[0] not in used))

    def _annotation(self, entity: m.Entity, clause: Clause, stanza: str) -> Stated:
        remark = self.remarks.of_clause(clause, STANZAS[stanza])
        return m.AnnotationAssertion(remark.property, entity.iri, remark.value), remark.annotations

    def _is_metadata(self, relation: str) -> bool:
        return self.kinds.get(self.ids[relation]) is m.AnnotationProperty

    def _of_term(self, term: m.Class, clause: Clause) -> Stated | None:
        tag, values = clause.tag, clause.values
        if tag not in _BETWEEN_CLASSES and (tag != "relationship" or self._is_metadata(values[0])):
            return None
        qualifiers = dict(clause.qualifiers)
        subject: m.ClassExpression = term
        if "gci_relation" in qualifiers or "gci_filler" in qualifiers:
            for name, other in (_CONTEXT, _CONTEXT[::-1]):
                if not qualifiers.get(other):
                    raise Unreadable(f"expected {other} together with {name}", name)
            context = self.restriction(qualifiers["gci_relation"], qualifiers["gci_filler"], {})
            subject = m.ObjectIntersectionOf((term, context))
        if tag == "relationship":
            restriction = self.restriction(values[0], values[1], qualifiers)
            return m.SubClassOf(subject, restriction), self._annotations(clause, _CONTEXT + _QUANTIFIERS)
        axiom = _BETWEEN_CLASSES[tag](subject, m.Class(self.ids[values[0]]))
        return axiom, self._annotations(clause, _CONTEXT)

    def _of_typedef(self, relation: Any, clause: Clause) -> Stated | None:
        tag, values, kind = clause.tag, clause.values, type(relation)
        axiom: m.Axiom
        if (kind, tag) in _OF_PROPERTIES:
            build, sort = _OF_PROPERTIES[kind, tag]
            axiom = build(relation, sort(self.ids[values[0]]))
        elif kind is m.ObjectProperty and tag in v.CHARACTERISTICS and values[0] == "true":
            axiom = v.CHARACTERISTICS[tag](relation)
        elif kind is m.DataProperty and tag == "is_functional" and values[0] == "true":
            axiom = m.FunctionalDataProperty(relation)
        elif kind is m.ObjectProperty and tag in ("holds_over_chain", "equivalent_to_chain"):
            chain = tuple(m.ObjectProperty(self.ids[link]) for link in values if link is not None)
            axiom = m.SubPropertyChainOf(chain, relation)
            if tag == "equivalent_to_chain":
                return axiom, (Annotation((), v.REVERSIBLE, v.string("true")), *self._annotations(clause))
        elif tag in ("intersection_of", "union_of"):
            raise Inexpressible("OWL has no intersection or union of relations")
        elif tag == "relationship" and not self._is_metadata(values[0]):
            raise Inexpressible("only a relation with is_metadata_tag can hold between relations in OWL")
        else:
            return None
        return axiom, self._annotations(clause)

    def _of_instance(self, instance: m.NamedIndividual, clause: Clause) -> Stated | None:
        if clause.tag == "instance_of":
            return m.ClassAssertion(m.Class(self.ids[clause.values[0]]), instance), self._annotations(clause)
        if clause.tag not in ("relationship", "property_value"):
            return None
        remark = self.remarks.of_clause(clause, STANZAS["Instance"])
        iri, value = remark.property.iri, remark.value
        kind = self.kinds.get(iri, m.ObjectProperty if clause.tag == "relationship" else m.AnnotationProperty)
        if kind is m.AnnotationProperty:
            return None
        if kind is m.ObjectProperty and isinstance(value, str):
            link = m.ObjectPropertyAssertion(m.ObjectProperty(iri), instance, m.NamedIndividual(value))
            return link, remark.annotations
        if kind is m.DataProperty and isinstance(value, m.Literal):
            return m.DataPropertyAssertion(m.DataProperty(iri), instance, value), remark.annotations
        raise Inexpressible("a relation of OWL leads either to instances or to data, and this is the other")


def _quantified(side: str, prop: object, filler: object, qualifiers: dict[str, str]) -> m.ClassExpression:
    """`side` is "Object" or "Data". The first case that fits decides."""

    def make(name: str, *parts: object) -> m.ClassExpression:
        made: m.ClassExpression = getattr(m, side + name)(*parts)
        return made

    exactly, least, most = (_count(qualifiers, name) for name in _COUNTS)
    if exactly:
        return make("ExactCardinality", exactly, prop, filler)
    if 0 in (exactly, most):
        return make("AllValuesFrom", prop, make("ComplementOf", filler))
    bounds = (("MinCardinality", least), ("MaxCardinality", most))
    parts = [make(name, count, prop, filler) for name, count in bounds if count is not None]
    if not parts:
        only = _flag(qualifiers, "all_only")
        parts += [make("SomeValuesFrom", prop, filler)] * (_flag(qualifiers, "all_some") or not only)
        parts += [make("AllValuesFrom", prop, filler)] * only
    return parts[0] if len(parts) == 1 else m.ObjectIntersectionOf(tuple(parts))


def _count(qualifiers: dict[str, str], name: str) -> int | None:
    text = qualifiers.get(name)
    if text is not None and not (text.isascii() and text.isdigit()):
        raise Unreadable(f"expected a whole number for {name}, found {text[:40]!r}", name)
    if text is not None and len(text) > MAX_DIGITS:
        raise Unreadable(LONG_CARDINALITY, name, limit=True)
    return None if text is None else int(text)


def _flag(qualifiers: dict[str, str], name: str) -> bool:
    text = qualifiers.get(name, "false").lower()
    if text not in ("true", "false"):
        raise Unreadable(f"expected true or false for {name}, found {text[:40]!r}", name)
    return text == "true"
