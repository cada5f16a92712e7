"""YAML to a tree. It is built from PyYAML's events, so that nothing is typed and nothing recurses."""

import re
from collections.abc import Callable, Iterator
from typing import Any, Final

import yaml

from owlk_store.formats.scanning import Fault
from owlk_store.formats.sof.tree import (
    MAX_NESTING,
    TOO_DEEP,
    Map,
    Node,
    Sequence,
    Text,
    items_of,
    note_repeats,
    unexpected,
)

#: Aliases may stand for this many characters in all, or for `_GROWTH` times the text if that is more.
_EXPANSION: Final = 1_000_000
_GROWTH: Final = 10
_LOADER: Final = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_CORE: Final = "tag:yaml.org,2002:"
_TAGS: Final = {_CORE + name for name in ("str", "seq", "map", "set", "omap", "pairs")} | {"!"}
_BARE_TAGS: Final = {_CORE + name for name in ("int", "float", "bool", "null")}
_UNPRINTABLE: Final = r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x84\x86-\x9f\ufffe\uffff]"


class _Open:
    """A collection or a map that has begun, with the size and the height of what it holds so far."""

    def __init__(self, anchor: str | None, start: int) -> None:
        self.anchor, self.start = anchor, start
        self.children: list[Node] = []
        self.size = self.height = 1


def yaml_tree(text: str, repeated: list[Text], report: Callable[[int], None]) -> Node:
    """Adds to `repeated` each key that its map has twice."""
    if found := re.search(_UNPRINTABLE, text):
        escape = f"\\u{ord(found[0]):04x}"
        raise Fault(f'invalid YAML: a control character. Write it as "{escape}", in quotes.', found.start())
    try:
        return _built(yaml.parse(text, _LOADER), max(_EXPANSION, _GROWTH * len(text)), repeated, report)
    except yaml.MarkedYAMLError as error:
        offset = min(error.problem_mark.index if error.problem_mark else 0, len(text))
        message = _explained(error, text, offset)
        raise Fault(message, offset, limit=message == TOO_DEEP) from None
    except yaml.YAMLError as error:
        raise Fault(f"invalid YAML: {error}", 0) from None


def _explained(error: yaml.MarkedYAMLError, text: str, offset: int) -> str:
    if "nesting depth" in (error.problem or ""):  # the scanner looks ahead, and has a limit of its own
        return TOO_DEEP
    problem = (error.problem or "").replace("did not find expected", "expected")
    if error.context and error.context_mark:
        problem += f", {error.context} that starts on line {error.context_mark.line + 1}"
    if text[offset : offset + 1] == "\t":
        return f"invalid YAML: {problem}. Indent with spaces, not tabs."
    if text[offset : offset + 1] not in ("", "-"):
        problem += ". Check the indentation, and put quotes around a text that has YAML's punctuation."
    return f"invalid YAML: {problem}"


def _built(events: Iterator[Any], limit: int, repeated: list[Text], report: Callable[[int], None]) -> Node:
    stack = [_Open(None, 0)]
    anchors: dict[str, tuple[Node, int, int] | None] = {}
    expansion = 0
    node: Node
    for count, event in enumerate(events):
        kind, start = type(event), event.start_mark.index
        if not count & 0xFFF:
            report(start)
        if kind is yaml.ScalarEvent:
            bare = not event.style if event.tag is None else _tag(event) in _BARE_TAGS
            node = Text(event.value, bare, start, event.end_mark.index)
            anchor, size, height = event.anchor, 1 + len(event.value), 0
        elif kind is yaml.MappingStartEvent or kind is yaml.SequenceStartEvent:
            if len(stack) > MAX_NESTING:
                raise Fault(TOO_DEEP, start, limit=True)
            if event.tag is not None:
                _tag(event)
            if event.anchor:
                anchors[event.anchor] = None
            stack.append(_Open(event.anchor, start))
            continue
        elif kind is yaml.MappingEndEvent or kind is yaml.SequenceEndEvent:
            top = stack.pop()
            node = _map(top, repeated) if kind is yaml.MappingEndEvent else Sequence(top.children, top.start)
            anchor, size, height = top.anchor, top.size, top.height
        elif kind is yaml.AliasEvent:
            anchor, (node, size, height) = None, _aliased(event.anchor, anchors, start)
            expansion += size
            if expansion > limit:
                raise Fault(
                    f"the aliases stand for more than {limit:,} characters, which is the limit",
                    start,
                    limit=True,
                )
            if len(stack) + height > MAX_NESTING + 1:
                raise Fault(TOO_DEEP, start, limit=True)
        else:
            continue
        if anchor:
            anchors[anchor] = node, size, height
        top = stack[-1]
        top.children.append(node)
        top.size += size
        if height >= top.height:
            top.height = height + 1
    documents = [one for one in stack[0].children if items_of(one)]
    if len(documents) > 1:
        raise Fault("expected one YAML document, found a second", documents[1].start)
    return documents[0] if documents else Map([], 0)


def _tag(event: Any) -> str:
    tag: str = event.tag
    if tag not in _TAGS and tag not in _BARE_TAGS:
        raise Fault(f"the YAML tag {tag.replace(_CORE, '!!')} has no meaning here", event.start_mark.index)
    return tag


def _aliased(
    name: str, anchors: dict[str, tuple[Node, int, int] | None], start: int
) -> tuple[Node, int, int]:
    found = anchors.get(name)
    if found is None:
        why = "is inside what it stands for" if name in anchors else f"has no anchor &{name} before it"
        raise Fault(f"the alias *{name} {why}", start)
    return found


def _map(top: _Open, repeated: list[Text]) -> Map:
    """The key `<<` brings in the bindings of other maps, for the keys that this one lacks."""
    node = Map([], top.start)
    merged: list[Node] = []
    for key, value in zip(top.children[::2], top.children[1::2], strict=True):
        if type(key) is Text and key.value == "<<" and key.bare:
            merged += items_of(value)
        else:
            node.pairs.append((key, value))
    if len(node.pairs) > 1:
        note_repeats(node, repeated)
    taken = {getattr(key, "value", key) for key, _ in node.pairs} if merged else set()
    for other in merged:
        if not isinstance(other, Map):
            raise unexpected("a map to merge", other)
        node.pairs += [pair for pair in other.pairs if getattr(pair[0], "value", pair[0]) not in taken]
        taken.update(getattr(key, "value", key) for key, _ in other.pairs)
    return node
