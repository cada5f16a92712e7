"""The grammar in pyparsing."""

import re
from functools import cache
from typing import Final

import pyparsing as pp

from owlk_store.formats.abstract.grammar import (
    GAP,
    SORTS,
    TOKEN,
    Node,
    Slot,
    document_slots,
    ending,
    misfit,
)
from owlk_store.formats.scanning import skip

_GAP: Final = re.compile(GAP)


class _Token(pp.Token):
    """One of some terminals, perhaps with a certain spelling, after any white space and comments."""

    def __init__(self, kinds: frozenset[str], words: frozenset[str] = frozenset()) -> None:
        super().__init__()
        self._kinds = kinds
        self._words = words
        self.leave_whitespace()

    def parseImpl(self, instring: str, loc: int, do_actions: bool = True) -> tuple[int, list[Node]]:
        match = TOKEN.match(instring, loc)
        if match and match.lastgroup in self._kinds:
            kind = match.lastgroup
            if not self._words:
                return match.end(), [Node(kind, match.start(kind), match[kind])]
            word = (match["keyword"] if kind == "open" else match[kind]).lower()
            if word in self._words:
                return match.end(), [Node(word, match.start(kind))]
        raise pp.ParseException(instring, loc)


def _expect(element: pp.ParserElement, title: str) -> pp.ParserElement:
    """No other reading of the text is possible, so a miss ends the parse."""

    def fail(text: str, offset: int, found: pp.ParseResults) -> None:
        raise misfit(title, text, skip(_GAP, text, offset))

    return element | pp.Empty().set_parse_action(fail)


def _sequence(sorts: dict[str, pp.Forward], slots: tuple[Slot, ...], end: str, title: str) -> pp.And:
    parts: list[pp.ParserElement] = []
    for sort, needed, repeats in slots:
        if needed:
            parts.append(_expect(sorts[sort], SORTS[sort].title))
        else:
            parts.append(pp.ZeroOrMore(sorts[sort]) if repeats else pp.Opt(sorts[sort]))
    return pp.And([*parts, _expect(_Token(frozenset([end])).suppress(), ending(slots, title))])


def _form(text: str, offset: int, found: pp.ParseResults) -> list[Node]:
    keyword, *parts = found
    return [Node(keyword.kind, keyword.offset, "", tuple(parts))]


@cache
def _document(slots: tuple[Slot, ...]) -> pp.ParserElement:
    sorts = {name: pp.Forward() for name in SORTS}
    for name, sort in SORTS.items():
        choices: list[pp.ParserElement] = [_Token(sort.terminals)] if sort.terminals else []
        choices += [_Token(frozenset(["name"]), sort.words)] if sort.words else []
        for keyword, inner in sort.forms.items():
            opening = _Token(frozenset(["open"]), frozenset([keyword]))
            choices.append((opening + _sequence(sorts, inner, "close", "')'")).set_parse_action(_form))
        sorts[name] <<= pp.MatchFirst(choices)
    return _sequence(sorts, slots, "end", "the end of the file").parse_with_tabs()


def parse(text: str) -> list[Node]:
    """The outermost forms. Raises `Fault`, or `RecursionError`: a bracket takes a dozen frames."""
    return list(_document(document_slots(text)).parse_string(text))
