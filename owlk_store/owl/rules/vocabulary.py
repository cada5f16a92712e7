"""The names that rules are stored under, and the switches that stand for rules."""

from collections.abc import Iterable
from typing import Final

from pyoxigraph import NamedNode

from owlk_store.errors import InputError
from owlk_store.owl.vocabulary import OWL, OWLK, RDFS

#: Its value is the text of a constraint, with the prefixes and the helper predicates that it needs.
RULE: Final = NamedNode(OWLK + "rule")
SWITCHES: Final = ("domain", "range", "cardinality", "subclass", "specific-type", "redundant-type")

_READ_BY_SWITCHES: Final = (
    "equivalentClass intersectionOf unionOf onProperty onClass inverseOf someValuesFrom allValuesFrom "
    "hasValue cardinality minCardinality maxCardinality qualifiedCardinality minQualifiedCardinality "
    "maxQualifiedCardinality onDataRange disjointUnionOf oneOf complementOf datatypeComplementOf hasSelf "
    "equivalentProperty onDatatype withRestrictions"
)
#: `RULE`, and the predicates of the axioms that switches read. These also read lists, facets, and
#: the rdf:type triples that make a property functional or symmetric, or a name a datatype.
RULE_PREDICATES: Final = frozenset(
    [RULE]
    + [NamedNode(RDFS + name) for name in ("domain", "range", "subClassOf", "subPropertyOf")]
    + [NamedNode(OWL + name) for name in _READ_BY_SWITCHES.split()]
)


def switches_in(chosen: str | Iterable[str]) -> tuple[str, ...]:
    """The switches of a list, or of a text with commas, in their usual order. `off` is none."""
    names = [name for each in ([chosen] if isinstance(chosen, str) else chosen) for name in each.split(",")]
    names = [name.strip().lower() for name in names]
    if names == ["off"]:
        return ()
    for name in names:
        if name not in SWITCHES:
            raise InputError(f"there is no switch {name!r}. The switches are {', '.join(SWITCHES)}.")
    return tuple(name for name in SWITCHES if name in names)
