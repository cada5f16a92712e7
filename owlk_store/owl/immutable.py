"""Classes with a few fields that compare by value.

`dataclasses` would do, but takes longer to make the model's classes than pizza takes to classify.
"""

from collections.abc import Callable
from functools import cache
from operator import attrgetter
from typing import Any, TypeVar, dataclass_transform

T = TypeVar("T")


@dataclass_transform(frozen_default=True)
def immutable(outline: type[T]) -> type[T]:
    """Make a class from its annotations, as `dataclass(frozen=True, slots=True)` does.

    Only the type checker keeps the fields from being assigned to.
    """
    body = {name: value for name, value in vars(outline).items() if name not in ("__dict__", "__weakref__")}
    fields = tuple(outline.__annotations__)  # from Python 3.14 on, they are not in the body
    defaults = tuple(body.pop(field) for field in fields if field in body)
    parts = attrgetter(*fields)
    body.update(
        __slots__=fields,
        __match_args__=fields,
        __init__=_constructor(fields, defaults),
        __eq__=lambda self, other: type(other) is type(self) and parts(self) == parts(other),
        __hash__=lambda self: hash(parts(self)),
        __repr__=_show,
    )
    return type(outline.__name__, outline.__bases__, body)


def parts_of(value: object) -> tuple[Any, ...]:
    """The fields of an instance, in order. Anything else has none."""
    return tuple([getattr(value, field) for field in getattr(type(value), "__match_args__", ())])


@cache
def _constructor(fields: tuple[str, ...], defaults: tuple[object, ...]) -> Callable[..., None]:
    made: dict[str, Any] = {}
    exec(f"def __init__(self, {', '.join(fields)}): " + "; ".join(f"self.{f} = {f}" for f in fields), made)
    constructor: Callable[..., None] = made["__init__"]
    constructor.__defaults__ = defaults or None
    return constructor


def _show(value: Any) -> str:
    fields = ", ".join(f"{field}={getattr(value, field)!r}" for field in value.__match_args__)
    return f"{type(value).__name__}({fields})"
