"""The test of whether a literal is in a datatype, or in a restriction of one."""

from typing import TYPE_CHECKING, Final

from pyoxigraph import Literal, NamedNode

from owlk_store.constraints.implied.reader import SchemaReader
from owlk_store.constraints.implied.rules import Gap, InRange
from owlk_store.constraints.terms import DATATYPE, TYPE, Node, is_datatype, owl, why_ill_typed
from owlk_store.errors import InputError, UndecidedError
from owlk_store.owl.vocabulary import RDF, XSD

if TYPE_CHECKING:
    from owlk_store.owl.model import DatatypeRestriction

_ON_DATATYPE: Final = owl("onDatatype")
_FACETS: Final = [
    *(NamedNode(XSD + name) for name in ("minInclusive", "minExclusive", "maxInclusive", "maxExclusive")),
    *(NamedNode(XSD + name) for name in ("length", "minLength", "maxLength", "pattern")),
    NamedNode(RDF + "langRange"),
]


def range_rule(read: SchemaReader, concept: Node) -> InRange | Gap | None:
    """None if the node is neither a datatype nor a restriction of one."""
    built_in = isinstance(concept, NamedNode) and is_datatype(concept)
    restricts = not built_in and bool(read.objects(concept, _ON_DATATYPE))
    if not (
        built_in or restricts or (isinstance(concept, NamedNode) and DATATYPE in read.objects(concept, TYPE))
    ):
        return None

    from owlk_store.owl import model
    from owlk_store.owl.values import value_of

    undecided = Gap("the guard cannot decide the data range {}", (concept,))
    data_range = _restriction(read, concept) if restricts else model.Datatype(concept.value)
    if data_range is None:
        return undecided
    if not built_in and not restricts:
        return InRange(concept, data_range, lambda literal: literal.datatype == concept)

    from owlk_store.reasoner.datatypes import DataRanges

    try:
        values = DataRanges({}).values(data_range)
    except (InputError, UndecidedError):
        return undecided

    def contains(literal: Literal) -> bool:
        if why_ill_typed(literal) is not None:
            return False
        return values.contains(value_of(literal.value, literal.datatype.value, literal.language or ""))

    return InRange(concept, data_range, contains)


def _restriction(read: SchemaReader, concept: Node) -> "DatatypeRestriction | None":
    from owlk_store.owl import model

    bases, lists = read.objects(concept, _ON_DATATYPE), read.objects(concept, owl("withRestrictions"))
    items = read.items(lists[0]) if len(lists) == 1 else None
    if not items or not isinstance(bases[0], NamedNode) or not is_datatype(bases[0]):
        return None
    facets = [
        (facet.value, model.Literal(bound.value, bound.datatype.value, bound.language or ""))
        for item in items
        for facet in _FACETS
        for bound in read.objects(item, facet)
        if isinstance(bound, Literal)
    ]
    if len(facets) != len(items):
        return None
    return model.DatatypeRestriction(model.Datatype(bases[0].value), tuple(facets))
