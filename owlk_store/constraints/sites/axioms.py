"""The axioms that the sites hold about classes and properties. Their keys and rules are not read."""

from typing import Final

from pyoxigraph import NamedNode

from owlk_store.constraints.implied.facts import ByPredicate, Statement
from owlk_store.constraints.sites.federation import Federation
from owlk_store.constraints.terms import (
    DATATYPE,
    DOMAIN,
    FIRST,
    RANGE,
    REST,
    SAME_AS,
    SUB_CLASS_OF,
    SUB_PROPERTY_OF,
    TYPE,
    owl,
)
from owlk_store.owl.vocabulary import XSD


def _owl(names: str) -> list[NamedNode]:
    return [owl(name) for name in names.split()]


_LISTS: Final = _owl("intersectionOf unionOf disjointUnionOf oneOf withRestrictions propertyChainAxiom")
_FACETS: Final = [
    NamedNode(XSD + name)
    for name in (
        *("minInclusive", "minExclusive", "maxInclusive", "maxExclusive"),
        *("length", "minLength", "maxLength", "pattern"),
    )
]
_PREDICATES: Final = [
    *(SUB_CLASS_OF, SUB_PROPERTY_OF, DOMAIN, RANGE, *_LISTS),
    *_owl("equivalentClass equivalentProperty inverseOf complementOf datatypeComplementOf onDatatype"),
    *_owl("onProperty someValuesFrom allValuesFrom hasValue hasSelf onClass onDataRange"),
    *_owl("minCardinality maxCardinality cardinality"),
    *_owl("minQualifiedCardinality maxQualifiedCardinality qualifiedCardinality"),
]
_KINDS: Final = [
    DATATYPE,
    *_owl("SymmetricProperty TransitiveProperty FunctionalProperty InverseFunctionalProperty"),
    *_owl("ObjectProperty DatatypeProperty"),
]


def fetch_axioms(federation: Federation) -> None:
    federation.survey([*_PREDICATES, TYPE, SAME_AS])
    federation.fetch([*((p, False, None) for p in _wanted(federation)), *((TYPE, True, k) for k in _KINDS)])


def axioms(federation: Federation) -> ByPredicate:
    """Those that `fetch_axioms` got, with the labels that their blank nodes have now."""
    matching = federation.fetched.quads_for_pattern
    found: dict[NamedNode, list[Statement]] = {p: list(matching(None, p, None)) for p in _wanted(federation)}
    found[TYPE] = [quad for kind in _KINDS for quad in matching(None, TYPE, kind)]
    return {predicate: quads for predicate, quads in found.items() if quads}


def _wanted(federation: Federation) -> list[NamedNode]:
    lists = [FIRST, REST] if any(map(federation.is_held, _LISTS)) else []
    return [*_PREDICATES, *lists, *(_FACETS if federation.is_held(owl("withRestrictions")) else ())]
