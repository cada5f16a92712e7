"""Terms as Oxigraph stores them, and as SPARQL writes them."""

import re
from collections.abc import Iterable, Iterator
from operator import attrgetter
from typing import Final

import pyoxigraph
from pyoxigraph import Literal, NamedNode, Quad, Triple

from owlk_store.owl import ill_typed
from owlk_store.owl.vocabulary import OWL, XSD
from owlk_store.store.graphs import Term
from owlk_store.store.notices import warn

_BATCH: Final = 50_000
_OBJECT: Final = attrgetter("object")
#: The commonest typed literals, in the spelling that Oxigraph keeps.
_KEPT: Final = re.compile(
    rf'"(?:0|-?[1-9][0-9]*)"\^\^<{XSD}integer>|"[1-9][0-9]{{3}}-[0-9]{{2}}-[0-9]{{2}}"\^\^<{XSD}date>'
)
_INTEGER: Final = NamedNode(XSD + "integer")
_NON_NEGATIVE_INTEGER: Final = NamedNode(XSD + "nonNegativeInteger")
_CARDINALITIES: Final = frozenset(
    NamedNode(OWL + name)
    for name in (
        "cardinality",
        "minCardinality",
        "maxCardinality",
        "qualifiedCardinality",
        "minQualifiedCardinality",
        "maxQualifiedCardinality",
    )
)


def as_stored(quads: Iterable[Quad], *, incoming: bool = False) -> list[Quad]:
    """The quads as Oxigraph would give them back: `"01"^^xsd:int` becomes `"1"^^xsd:integer`.

    If they are `incoming`, a warning tells of an ill-typed literal that this hides.
    """
    given = list(quads)
    kept = _KEPT.fullmatch
    values = {
        value
        for value in {each for each in map(_OBJECT, given) if type(each) is not NamedNode}
        if (kind := type(value)) is Triple
        or (kind is Literal and (text := str(value))[-1] == ">" and not kept(text))
    }
    if not values:
        return given
    if incoming:
        warn(ill_typed.notices(ill_typed.altered(values), given))
    stored: list[Quad] = []
    doubtful: list[Quad] = []
    for quad in given:
        (doubtful if quad.object in values else stored).append(quad)
    for start in range(0, len(doubtful), _BATCH):
        scratch = pyoxigraph.Store()
        scratch.extend(doubtful[start : start + _BATCH])
        stored.extend(scratch)
    return stored


def as_quads(given: Quad | Triple | Iterable[Quad | Triple], *, incoming: bool = False) -> list[Quad]:
    """What a caller adds or removes, as stored."""
    quads = []
    for each in [given] if isinstance(given, Quad | Triple) else given:
        if not isinstance(each, Quad | Triple):
            raise TypeError(f"expected a pyoxigraph Quad or Triple, not {type(each).__name__}")
        quads.append(each if isinstance(each, Quad) else Quad(each.subject, each.predicate, each.object))
    return as_stored(quads, incoming=incoming)


def as_exported(quads: Iterable[Quad]) -> Iterator[Quad]:
    """Give cardinalities back the `xsd:nonNegativeInteger` that OWL asks for and Oxigraph drops."""
    for quad in quads:
        if quad.predicate in _CARDINALITIES:
            count = quad.object
            if isinstance(count, Literal) and count.datatype == _INTEGER and count.value.isdigit():
                restored = Literal(count.value, datatype=_NON_NEGATIVE_INTEGER)
                quad = Quad(quad.subject, quad.predicate, restored, quad.graph_name)
        yield quad


def written(term: Term) -> str:
    """The term in the syntax that SPARQL, Turtle and TSV results share."""
    return f"<<( {term} )>>" if isinstance(term, Triple) else str(term)
