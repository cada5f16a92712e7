"""A text as a tree, or a fault that says what was expected and what was found."""

import re
from collections.abc import Callable

from owlk_store.formats.functional.tokens import QUOTED
from owlk_store.formats.manchester.quick import Mismatch, Parser
from owlk_store.formats.manchester.tree import INFIX, SHAPES, Clause, Node
from owlk_store.formats.scanning import Fault


def parse_expression(text: str) -> Node:
    """One name, literal, class expression, data range or property expression. Raises `Fault`."""
    try:
        return Parser(text).alone()
    except Mismatch as mismatch:
        raise _explained(text, mismatch) from None


def parse_clauses(text: str, tick: Callable[[int], None]) -> list[Clause]:
    """`tick` is told the offset now and then. Raises `Fault`."""
    try:
        return Parser(text, tick).document()
    except Mismatch as mismatch:
        raise _explained(text, mismatch) from None


def _explained(text: str, mismatch: Mismatch) -> Fault:
    from owlk_store.formats.manchester.plain import expectation

    expected = expectation(text, mismatch.rule, mismatch.start) or "this does not fit here"
    return Fault(f"{expected}, found {_found(text, mismatch.offset)}", mismatch.offset)


def _found(text: str, offset: int) -> str:
    from difflib import get_close_matches

    if offset == len(text):
        return "the end of the text"
    if text[offset] == '"' and not re.compile(QUOTED).match(text, offset):
        return "a string that is never closed"
    word = re.findall(r"[^\s(){}\[\],]+|(?s:.)", text[offset : offset + 60])[0]
    head, colon, rest = word.partition(":")
    if head in SHAPES and rest:
        return f"{word!r}; put a space after {head}:"
    known = {keyword.lower() + ":": keyword + ":" for keyword in SHAPES}
    known |= {operator: operator for operator in INFIX if operator.islower()}
    if word in known.values() or rest:
        return repr(word)
    near = get_close_matches(head.lower() + colon, known, 1, 0.8)
    return (
        f"{word!r}; did you mean {known[near[0]]}{' ' * known[near[0]].endswith(':')}?"
        if near
        else repr(word)
    )
