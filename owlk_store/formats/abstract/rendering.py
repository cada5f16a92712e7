"""The descriptions, names and values of OWL 1 as text."""

from collections import Counter
from typing import Any, Final

from owlk_store.formats.escapes import in_quotes
from owlk_store.formats.functional.rendering import Renderer
from owlk_store.owl import model as m
from owlk_store.owl.immutable import parts_of
from owlk_store.owl.vocabulary import XSD

_CONNECTIVES: Final[dict[type, str]] = {
    m.ObjectIntersectionOf: "intersectionOf",
    m.ObjectUnionOf: "unionOf",
    m.ObjectComplementOf: "complementOf",
    m.ObjectOneOf: "oneOf",
    m.DataOneOf: "oneOf",
    m.ObjectInverseOf: "inverseOf",
}
_COMPONENTS: Final[dict[type, str]] = {
    getattr(m, side + name): keyword
    for side in ("Object", "Data")
    for name, keyword in (
        ("SomeValuesFrom", "someValuesFrom"),
        ("AllValuesFrom", "allValuesFrom"),
        ("HasValue", "value"),
        ("MinCardinality", "minCardinality"),
        ("MaxCardinality", "maxCardinality"),
        ("ExactCardinality", "cardinality"),
    )
}


class Words:
    def __init__(self, prefixes: dict[str, str]) -> None:
        self.names = Renderer(prefixes)
        #: How often each anonymous individual has been written.
        self.mentions: Counter[m.AnonymousIndividual] = Counter()

    def text(self, thing: Any) -> str:
        kind = type(thing)
        if kind is tuple:
            return " ".join(map(self.text, thing))
        if kind is m.Literal:
            quoted = in_quotes(thing.lexical)
            if thing.language:
                return f"{quoted}@{thing.language}"
            return quoted if thing.datatype == XSD + "string" else f"{quoted}^^{self.text(thing.datatype)}"
        if kind is m.AnonymousIndividual:
            self.mentions[thing] += 1
            return f"_:{thing.node_id}"
        if kind is m.DataComplementOf:  # of rdfs:Literal, the only one that lowering leaves
            return "oneOf()"
        if kind in _CONNECTIVES:
            return f"{_CONNECTIVES[kind]}({self.text(parts_of(thing)[0])})"
        if kind in _COMPONENTS:
            argument = thing.cardinality if hasattr(thing, "cardinality") else self.text(parts_of(thing)[1])
            return f"restriction({self.text(thing.property)} {_COMPONENTS[kind]}({argument}))"
        return self.names.name(thing if kind is str else thing.iri)
