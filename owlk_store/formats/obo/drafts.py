"""The lines that might say a logical axiom. The writer keeps them only if they read back as that axiom."""

from collections.abc import Iterator
from typing import Any, Final

from owlk_store.formats.obo import vocabulary as v
from owlk_store.formats.obo.remarks import Annotations
from owlk_store.formats.obo.spelling import Speller, Unspellable
from owlk_store.owl import model as m
from owlk_store.owl.immutable import parts_of
from owlk_store.owl.to_rdf.extras import Annotation

_ONE_WAY: Final = {
    m.SubObjectPropertyOf: "is_a",
    m.SubAnnotationPropertyOf: "is_a",
    m.ObjectPropertyDomain: "domain",
    m.AnnotationPropertyDomain: "domain",
    m.ObjectPropertyRange: "range",
    m.AnnotationPropertyRange: "range",
}
BOTH_WAYS: Final = {
    m.EquivalentClasses: "equivalent_to",
    m.EquivalentObjectProperties: "equivalent_to",
    m.DisjointClasses: "disjoint_from",
    m.DisjointObjectProperties: "disjoint_from",
    m.InverseObjectProperties: "inverse_of",
}
_FLAGS: Final = {kind: tag for tag, kind in v.CHARACTERISTICS.items()}
_COUNTS: Final = {
    m.ObjectExactCardinality: "cardinality",
    m.ObjectMinCardinality: "minCardinality",
    m.ObjectMaxCardinality: "maxCardinality",
}
_CONNECTIVES: Final = {m.ObjectIntersectionOf: "intersection_of", m.ObjectUnionOf: "union_of"}
_REVERSIBLE: Final = Annotation((), v.REVERSIBLE, v.string("true"))

Pairs = list[tuple[str, str]]
#: What the stanza is about, and the lines.
Draft = tuple[Any, list[str]]


def drafts(axiom: m.Axiom, annotations: Annotations, speller: Speller) -> Iterator[Draft]:
    sides = parts_of(axiom)
    orders = [sides]
    if type(axiom) in BOTH_WAYS:
        sides = sides if len(sides) == 2 else sides[0]
        orders = [sides, sides[::-1]] if len(sides) == 2 else []
    for order in orders:
        try:
            yield _draft(type(axiom), order, annotations, speller)
        except Unspellable:
            continue


def _draft(kind: type, parts: tuple[Any, ...], annotations: Annotations, speller: Speller) -> Draft:
    name = speller.id
    pairs: Pairs = []
    about = parts[0]
    if kind is m.EquivalentClasses and type(parts[1]) in _CONNECTIVES:
        tag = _CONNECTIVES[type(parts[1])]
        operands = [_operand(operand, speller) for operand in parts[1].operands]
        return about, [f"{tag}: {words}{speller.qualifiers(annotations, *more)}" for words, more in operands]
    if kind in (m.SubClassOf, m.EquivalentClasses, m.DisjointClasses):
        about, context = _subject(about, speller)
        words, pairs = _operand(parts[1], speller)
        pairs = sorted(pairs + context)
        tag = BOTH_WAYS.get(kind) or ("is_a" if isinstance(parts[1], m.Class) else "relationship")
        line = f"{tag}: {words}"
    elif kind in _ONE_WAY or kind in BOTH_WAYS:
        line = f"{_ONE_WAY.get(kind) or BOTH_WAYS[kind]}: {name(parts[1])}"
    elif kind in _FLAGS:
        line = f"{_FLAGS[kind]}: true"
    elif kind is m.SubPropertyChainOf and len(parts[0]) == 2:
        (first, second), about = parts
        if _REVERSIBLE in annotations:
            annotations = tuple(one for one in annotations if one != _REVERSIBLE)
            line = f"equivalent_to_chain: {name(first)} {name(second)}"
        elif first == about:
            line = f"transitive_over: {name(second)}"
        else:
            line = f"holds_over_chain: {name(first)} {name(second)}"
    elif kind is m.ClassAssertion:
        about, line = parts[1], f"instance_of: {name(parts[0])}"
    elif kind is m.ObjectPropertyAssertion:
        about, line = parts[1], f"relationship: {name(parts[0])} {name(parts[2])}"
    else:
        raise Unspellable
    return about, [line + speller.qualifiers(annotations, *pairs) if annotations or pairs else line]


def _subject(concept: m.ClassExpression, speller: Speller) -> tuple[m.ClassExpression, Pairs]:
    """A term, perhaps narrowed by one relationship."""
    if isinstance(concept, m.ObjectIntersectionOf) and len(concept.operands) == 2:
        term, context = sorted(concept.operands, key=lambda one: not isinstance(one, m.Class))
        relation, filler, _ = _restriction(context)
        names = speller.name(relation.iri), speller.name(filler.iri)
        return term, [("gci_relation", names[0] or ""), ("gci_filler", names[1] or "")]
    return concept, []


def _operand(concept: m.ClassExpression, speller: Speller) -> tuple[str, Pairs]:
    if isinstance(concept, m.Class):
        return speller.id(concept), []
    relation, filler, pairs = _restriction(concept)
    return f"{speller.id(relation)} {speller.id(filler)}", pairs


def _restriction(concept: Any) -> tuple[m.ObjectProperty, m.Class | m.NamedIndividual, Pairs]:
    both = isinstance(concept, m.ObjectIntersectionOf) and len(concept.operands) == 2
    pairs: Pairs = []
    for one in concept.operands if both else [concept]:
        kind = type(one)
        if kind not in (*_COUNTS, m.ObjectAllValuesFrom, m.ObjectSomeValuesFrom, m.ObjectHasValue):
            raise Unspellable
        relation, filler = parts_of(one)[-2:]
        if kind in _COUNTS:
            pairs.append((_COUNTS[kind], str(one.cardinality)))
        elif kind is m.ObjectAllValuesFrom and isinstance(filler, m.ObjectComplementOf):
            filler = filler.operand
            pairs.append(("cardinality", "0"))
        elif kind is m.ObjectAllValuesFrom or both:
            pairs.append(("all_only" if kind is m.ObjectAllValuesFrom else "all_some", "true"))
    if not isinstance(relation, m.ObjectProperty) or not isinstance(filler, m.Class | m.NamedIndividual):
        raise Unspellable
    return relation, filler, sorted(pairs)
