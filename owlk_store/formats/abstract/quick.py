"""The grammar with a stack of its own: one step for each token."""

from collections.abc import Callable
from typing import Any

from owlk_store.formats.abstract.grammar import (
    DEEPEST,
    SORTS,
    TOKEN,
    Node,
    Slot,
    document_slots,
    ending,
    misfit,
)
from owlk_store.formats.functional import MAX_NESTING
from owlk_store.formats.scanning import Fault


def parse(text: str, progress: Callable[[int], None]) -> list[Node]:
    """What `plain.parse` gives or raises. `progress` is told the offset now and then."""
    slots, position, parts = document_slots(text), 0, list[Node]()
    stack: list[tuple[tuple[Slot, ...], int, list[Node], str, int]] = []
    kind: Any
    for count, match in enumerate(TOKEN.finditer(text), 1):
        kind = match.lastgroup
        offset = match.start(kind)
        if not count & 0xFFFF:
            progress(offset)
        while position < len(slots):
            name, needed, repeats = slots[position]
            sort = SORTS[name]
            position += 1
            if kind in sort.terminals:
                parts.append(Node(kind, offset, match[kind]))
            elif kind == "open" and (keyword := match["keyword"].lower()) in sort.forms:
                stack.append((slots, position - repeats, parts, keyword, offset))
                if len(stack) > DEEPEST:
                    raise Fault(
                        f"this is nested more than {MAX_NESTING} deep, which is the limit", offset, limit=True
                    )
                slots, position, parts = sort.forms[keyword], 0, []
                break
            elif kind == "name" and match[kind].lower() in sort.words:
                parts.append(Node(match[kind].lower(), offset))
            elif needed:
                raise misfit(sort.title, text, offset)
            else:
                continue
            position -= repeats
            break
        else:
            if kind != ("close" if stack else "end"):
                raise misfit(ending(slots, "')'" if stack else "the end of the file"), text, offset)
            if not stack:
                break
            inner = tuple(parts)
            slots, position, parts, keyword, offset = stack.pop()
            parts.append(Node(keyword, offset, "", inner))
    return parts
