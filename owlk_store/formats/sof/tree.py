"""The data model of SOF: strings, collections and maps, each with its place in the text."""

from collections.abc import Collection, Iterator
from typing import Final

from owlk_store.formats.scanning import Fault

MAX_NESTING: Final = 200
TOO_DEEP: Final = f"collections and maps are nested more than {MAX_NESTING} deep, which is the limit"


class Node:
    """`start` and `end` count characters."""

    __slots__ = ("end", "start")
    start: int
    end: int


class Text(Node):
    """`bare` if it has no quotes. It is never a number or a truth value by itself: its place decides."""

    __slots__ = ("bare", "value")

    def __init__(self, value: str, bare: bool, start: int, end: int) -> None:
        self.value, self.bare, self.start, self.end = value, bare, start, end


class Sequence(Node):
    __slots__ = ("items",)

    def __init__(self, items: list[Node], start: int) -> None:
        self.items, self.start, self.end = items, start, start


class Map(Node):
    """A key may be any node, and may come twice."""

    __slots__ = ("pairs",)

    def __init__(self, pairs: list[tuple[Node, Node]], start: int) -> None:
        self.pairs, self.start, self.end = pairs, start, start


def is_empty(node: Node) -> bool:
    return isinstance(node, Text) and node.bare and node.value in ("", "~")


def is_null(node: Node) -> bool:
    """For the places where no name can stand, so that YAML's `null` is none."""
    return isinstance(node, Text) and node.bare and node.value in ("", "~", "null", "Null", "NULL")


def unexpected(what: str, node: Node) -> Fault:
    if isinstance(node, Text):
        short = node.value if len(node.value) <= 60 else node.value[:60] + "…"
        found = "nothing" if is_empty(node) else repr(short)
    else:
        found = "a map" if isinstance(node, Map) else "a collection"
    return Fault(f"expected {what}, found {found}", node.start)


def text_of(node: Node, what: str) -> Text:
    if not isinstance(node, Text) or is_empty(node):
        raise unexpected(what, node)
    return node


def keyword_of(node: Node, known: Collection[str], what: str) -> str:
    if isinstance(node, Text) and node.value in known:
        return node.value
    fault = unexpected(what, node)
    from difflib import get_close_matches

    near = get_close_matches(node.value[:60].lower(), known, 1, 0.75) if isinstance(node, Text) else []
    advice = f"; did you mean {near[0]!r}?" if near else ". The keys are: " + ", ".join(known)
    raise Fault(f"{fault}{advice}", node.start)


def items_of(node: Node) -> list[Node]:
    """What a collection contains. One thing stands for a collection of it."""
    if isinstance(node, Sequence):
        return node.items
    return [] if is_empty(node) or (isinstance(node, Map) and not node.pairs) else [node]


def bindings_of(node: Node) -> Iterator[tuple[Node, Node]]:
    """The bindings of a map, or of the maps in a collection. Anything else there is bound to nothing."""
    for item in () if is_null(node) else items_of(node):
        if isinstance(item, Map):
            yield from item.pairs
        else:
            yield item, Text("", True, item.start, item.start)


def note_repeats(node: Map, repeated: list[Text]) -> None:
    """Add the keys that the map has had before."""
    seen: set[str] = set()
    for key, _ in node.pairs:
        if isinstance(key, Text):
            if key.value in seen:
                repeated.append(key)
            seen.add(key.value)


def fields_of(node: Map, known: Collection[str], required: str) -> dict[str, Node]:
    """A map in which each key may come once."""
    fields: dict[str, Node] = {}
    for key, value in node.pairs:
        name = keyword_of(key, known, "a key of this map")
        if name in fields:
            raise Fault(f"the key {name!r} is given twice", key.start)
        fields[name] = value
    if required not in fields:
        raise Fault(f"expected the key {required!r} in this map", node.start)
    return fields
