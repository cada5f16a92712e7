"""What an axiom is made of."""

from collections.abc import Iterator
from typing import Any

from owlk_store.owl import model as m

_LEAVES = (
    m.Class,
    m.Datatype,
    m.ObjectProperty,
    m.DataProperty,
    m.NamedIndividual,
    m.AnonymousIndividual,
    m.Literal,
)


def parts_of(item: object) -> Iterator[Any]:
    """The item, and every expression, entity and literal in it. A shared expression comes once."""
    todo: list[Any] = [item]
    seen: set[int] = set()
    while todo:
        part = todo.pop()
        if isinstance(part, tuple):
            todo += part
        elif isinstance(part, _LEAVES):
            yield part
        elif hasattr(part, "__match_args__") and id(part) not in seen:
            seen.add(id(part))
            yield part
            todo += [getattr(part, field) for field in part.__match_args__]


def anonymous_in(item: object) -> list[m.AnonymousIndividual]:
    return list(dict.fromkeys(part for part in parts_of(item) if isinstance(part, m.AnonymousIndividual)))


def inverse(role: m.ObjectPropertyExpression) -> m.ObjectPropertyExpression:
    return role.property if isinstance(role, m.ObjectInverseOf) else m.ObjectInverseOf(role)
