"""The grammar in pyparsing. It is slow to load and to run, but it can say what it expected."""

import re
from collections.abc import Callable, Iterable
from functools import cache, partial
from typing import Any

import pyparsing as pp

from owlk_store.formats.functional.plain import expect
from owlk_store.formats.functional.tokens import GAP
from owlk_store.formats.manchester.quick import joined
from owlk_store.formats.manchester.tree import (
    COUNT,
    COUNTS,
    INFIX,
    PREFIX,
    SHAPES,
    TERMINALS,
    Clause,
    Item,
    Node,
)
from owlk_store.formats.scanning import Fault, skip

Element = pp.ParserElement
_skip = partial(skip, re.compile(GAP))


def _made(element: Element, make: Callable[..., object]) -> Element:
    """`make` takes the offset and the values of the parts."""

    def act(text: str, offset: int, found: pp.ParseResults) -> list[object]:
        return [make(_skip(text, offset), *found)]

    return pp.And([element]).set_parse_action(act)


def _terminal(kind: str) -> Element:
    """A token that no earlier terminal claims."""
    earlier = list(TERMINALS.values())[: list(TERMINALS).index(kind)]
    pattern = GAP + "".join(f"(?!{other})" for other in earlier) + f"(?P<token>{TERMINALS[kind]})"

    def act(text: str, offset: int, found: pp.ParseResults) -> list[Node]:
        return [Node(kind, _skip(text, offset), found["token"])]

    return pp.Regex(pattern).leave_whitespace().set_parse_action(act, call_during_try=True)


def _such(terminal: Element, test: Callable[[str], object]) -> Element:
    return terminal.copy().add_condition(lambda found: bool(test(found[0].text)), call_during_try=True)


def _node(kind: str, element: Element) -> Element:
    return _made(element, lambda offset, *parts: Node(kind, offset, "", parts))


def _several(part: Element, separator: Element) -> Element:
    return part + pp.ZeroOrMore(separator + part)


class _Grammar:
    def __init__(self) -> None:
        self._word, self._string, self._keyword = map(_terminal, ("word", "string", "keyword"))
        self._marks = _terminal("mark")
        self._comma = self._mark(",")
        self._leaf = self._word | self._string
        self._value = expect(self._leaf, "a name or a literal")
        self.atom, self._primary, self._expression = pp.Forward(), pp.Forward(), pp.Forward()
        self._atoms()
        self._expressions()
        end = _terminal("end").suppress()
        self.alone = (self._string | self._expression) + expect(end, "'and', 'or' or the end")
        self.document = self._clauses(end)
        for rule in (self.alone, self.document):
            rule.parse_with_tabs()

    def _mark(self, text: str) -> Element:
        return _such(self._marks, text.__eq__).suppress()

    def _words(self, texts: Iterable[str]) -> Element:
        return _such(self._word, frozenset(texts).__contains__)

    def _infix(self, *kinds: str) -> Element:
        return self._words(spelling for spelling, kind in INFIX.items() if kind in kinds)

    def _atoms(self) -> None:
        mark, word, comma, value = self._mark, self._word, self._comma, self._value
        inverse = self._words(["inverse"]) | self._words(["inv", "INVERSE"]) + pp.FollowedBy(mark("("))
        facet = expect(word | _terminal("bound"), "a facet, such as >= or length") + value
        facets = mark("[") + _several(facet, comma) + expect(mark("]"), "',' or ']'")
        members = value + pp.ZeroOrMore(comma + value | self._leaf)
        self.atom <<= (
            mark("(") + self._expression + expect(mark(")"), "'and', 'or' or ')'")
            | _node("inverse", inverse.suppress() + expect(self.atom, "an object property"))
            | _node("set", mark("{") + members + expect(mark("}"), "',' or '}'"))
            | _made(
                word + pp.Opt(facets), lambda at, *all: Node("facets", at, "", all) if all[1:] else all[0]
            )
        )

    def _expressions(self) -> None:
        mark, infix = self._mark, self._infix
        operand = expect(self._primary, "a name or an expression")
        ahead = pp.FollowedBy(mark("(") | mark("{") | _such(self._word, lambda text: text not in INFIX))
        count = expect(_such(self._word, re.compile(COUNT).fullmatch), "a non-negative integer")
        fillers = mark("[") + _several(self._expression, self._comma) + expect(mark("]"), "',' or ']'")
        restriction = (
            infix("some", "only") + operand
            | infix(*COUNTS) + count + pp.Opt(~infix("and", "or") + self._primary)
            | infix("value") + self._value
            | infix("onlysome") + (fillers | operand)
            | infix("Self")
        )

        def restricted(offset: int, first: Node, *rest: Node) -> Node:
            if not rest:
                return first
            kind = INFIX[rest[0].text]
            if kind in COUNTS:
                return Node(kind, offset, rest[1].text, (first, *rest[2:]))
            return Node(kind, offset, "", (first, *rest[1:]))

        self._primary <<= _made(
            (self._words(["not"]) | self._words(PREFIX) + ahead) + operand,
            lambda offset, word, inner: Node(PREFIX.get(word.text, word.text), offset, "", (inner,)),
        ) | _made(self.atom + pp.Opt(restriction), restricted)
        both = _made(_several(operand, infix("and").suppress()), lambda _, *all: joined("and", list(all)))
        self._expression <<= _made(
            _several(both, infix("or").suppress()), lambda _, *all: joined("or", list(all))
        )

    def _clauses(self, end: Element) -> Element:
        mark, word, comma, value = self._mark, self._word, self._comma, self._value
        remarks = pp.Forward()
        annotations = pp.Group(pp.Opt(_such(self._keyword, "Annotations:".__eq__).suppress() + remarks))

        def item(parts: Element) -> Element:
            return _made(annotations + parts, lambda _, notes, *rest: Item(tuple(notes), rest))

        def bare(parts: Element) -> Element:
            return _made(parts, lambda _, *rest: Item((), rest))

        remarks <<= _several(item(expect(word, "an annotation property") + value), comma)
        prop = expect(self.atom, "a property")
        fact = _node("not", self._words(["not"]).suppress() + prop + value) | _node("fact", prop + value)
        arguments = _several(expect(self._leaf, "a variable, an individual or a literal"), comma)
        call = _node(
            "atom", self._primary + expect(mark("("), "'('") + arguments + expect(mark(")"), "',' or ')'")
        )
        side = pp.Group(pp.Opt(call + pp.ZeroOrMore((comma | mark("^")) + expect(call, "an atom"))))
        arrow = expect(_such(self._marks, "->".__eq__), "',' or '->'")

        def rule(_: int, notes: Any, body: Any, at: Node, head: Any) -> Item:
            sides = Node("body", at.offset, "", tuple(body)), Node("head", at.offset, "", tuple(head))
            return Item(tuple(notes), sides)

        prefix = expect(word | self._keyword, "a prefix, as in ex:") + expect(word, "an IRI in <...>")
        # Each shape, and what else may go on with it.
        shapes = {
            "prefix": (bare(prefix), ""),
            "names": (bare(pp.ZeroOrMore(_such(word, lambda text: text[-1] != ":"))), ""),
            "subject": (item(self._expression), ""),
            "remarks": (remarks, "',', "),
            "each": (_several(item(self._expression), comma), "',', an operator such as 'and', "),
            "group": (item(_several(self._expression, comma)), "',', an operator such as 'and', "),
            "key": (item(prop + pp.ZeroOrMore(comma + prop | ~mark("{") + self.atom)), "a property, "),
            "chains": (_several(item(_several(prop, self._words("o").suppress())), comma), "'o', "),
            "facts": (_several(item(fact), comma), "',', "),
            "implication": (_made(annotations + side + arrow + side, rule), "',', "),
        }
        known = "a keyword such as Class: or SubClassOf:"
        following = pp.FollowedBy(_such(self._keyword, lambda text: text[:-1] in SHAPES) | end)

        def clause(shape: str, body: Element, more: str) -> Element:
            opening = _such(self._keyword, lambda text: SHAPES.get(text[:-1]) == shape)
            return _made(
                opening
                + body
                + expect(following, f"{more.removesuffix(', ')} or {known}" if more else known),
                lambda offset, keyword, *items: Clause(keyword.text[:-1], offset, items),
            )

        clauses = pp.MatchFirst(clause(shape, *rest) for shape, rest in shapes.items())
        return pp.ZeroOrMore(clauses) + expect(end, known)


@cache
def _grammar() -> _Grammar:
    return _Grammar()


def parse(text: str, rule: str = "document") -> list[Any]:
    """What `quick` gives, for a text that is shallow enough for Python's stack. Raises `Fault`."""
    return list(getattr(_grammar(), rule).parse_string(text))


def expectation(text: str, rule: str, start: int) -> str | None:
    """What is expected at the first misfit, reading by a rule from an offset."""
    try:
        getattr(_grammar(), rule).try_parse(text, start)
    except Fault as fault:
        return str(fault)
    except RecursionError:  # pyparsing takes two dozen frames for each bracket
        pass
    return None
