"""The things that an axiom mentions."""

from typing import Any, Final

from owlk_store.owl import model as m
from owlk_store.owl import vocabulary as v

#: The axioms about individuals. All others are the schema.
ASSERTIONS: Final = (
    m.ClassAssertion,
    m.ObjectPropertyAssertion,
    m.DataPropertyAssertion,
    m.NegativeObjectPropertyAssertion,
    m.NegativeDataPropertyAssertion,
    m.SameIndividual,
    m.DifferentIndividuals,
    m.Declaration,
)
_BUILT_IN: Final = frozenset(
    (v.THING, v.NOTHING, v.LITERAL, v.TOP_OBJECT_PROPERTY, v.BOTTOM_OBJECT_PROPERTY, v.TOP_DATA_PROPERTY,
     v.BOTTOM_DATA_PROPERTY)
)  # fmt: skip
_LEAVES: Final = frozenset(
    (m.Class, m.Datatype, m.ObjectProperty, m.DataProperty, m.NamedIndividual, m.AnonymousIndividual)
)


def mentioned(item: object) -> list[m.Entity | m.AnonymousIndividual]:
    """The entities and anonymous individuals of an axiom or expression, as written, with repeats."""
    found: list[Any] = []
    stack: list[Any] = [item]
    while stack:
        top = stack.pop()
        kind = type(top)
        if kind in _LEAVES:
            found.append(top)
        elif kind is tuple:
            stack += top[::-1]
        elif kind is not m.Literal:
            for field in getattr(kind, "__match_args__", ())[::-1]:
                stack.append(getattr(top, field))
    return found


def symbol(thing: m.Entity | m.AnonymousIndividual) -> str:
    """A name for indexes. A punned IRI is one symbol, which at worst makes more axioms look relevant."""
    return "_:" + thing.node_id if isinstance(thing, m.AnonymousIndividual) else thing.iri


def symbols(item: object) -> list[str]:
    """The symbols that are not built in, each once."""
    return [name for name in dict.fromkeys(map(symbol, mentioned(item))) if name not in _BUILT_IN]


def individuals(item: object) -> list[m.Individual]:
    if isinstance(item, m.DataPropertyAssertion):
        return [item.subject]
    if isinstance(item, m.ObjectPropertyAssertion):
        return [item.subject, item.object]
    if isinstance(item, m.ClassAssertion) and isinstance(item.type, m.Class):
        return [item.individual]
    found = [one for one in mentioned(item) if isinstance(one, m.Individual)]
    return list(dict.fromkeys([item.individual, *found] if isinstance(item, m.ClassAssertion) else found))
