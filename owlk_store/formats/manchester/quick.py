"""The grammar by recursive descent, with no backtracking."""

import re
from collections.abc import Callable, Iterator
from typing import Final

from owlk_store.formats.functional import MAX_NESTING
from owlk_store.formats.functional.tokens import GAP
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
from owlk_store.formats.scanning import Fault, token_pattern
from owlk_store.owl.sizes import LONG_CARDINALITY, MAX_DIGITS

_TOKEN: Final = token_pattern(GAP, TERMINALS)
_COUNT: Final = re.compile(COUNT)
TOO_DEEP: Final = f"this is nested more than {MAX_NESTING} deep, which is the limit"


class Mismatch(Exception):
    """The token at `offset` does not fit. The rule named `rule`, begun at `start`, runs into it."""

    def __init__(self, offset: int, rule: str, start: int) -> None:
        self.offset = offset
        self.rule = rule
        self.start = start


def depth(node: Node) -> int:
    """How many operators stand above the deepest leaf."""
    levels, level = 0, node.parts
    while level:
        levels, level = levels + 1, tuple([part for one in level for part in one.parts])
    return levels


class Parser:
    """Raises `Mismatch` or `Fault`."""

    def __init__(self, text: str, tick: Callable[[int], None] = lambda offset: None) -> None:
        self._tokens = self._scan(text, tick)
        self._kind, self._text, self._offset = next(self._tokens)
        self._next = next(self._tokens)
        self._rule = "document", 0
        self._brackets = self._operators = 0

    def document(self) -> list[Clause]:
        clauses = []
        while self._kind != "end":
            keyword, offset = self._text[:-1], self._offset
            if self._kind != "keyword" or keyword not in SHAPES:
                raise self._mismatch()
            self._rule = "document", offset
            self._take()
            clauses.append(Clause(keyword, offset, tuple(getattr(self, "_" + SHAPES[keyword])())))
        return clauses

    def alone(self) -> Node:
        """A text that is one expression or one literal."""
        self._rule = "alone", 0
        node = self._leaf() if self._kind == "string" else self._expression()
        if self._kind != "end":
            raise self._mismatch()
        return node

    # Tokens

    @staticmethod
    def _scan(text: str, tick: Callable[[int], None]) -> Iterator[tuple[str, str, int]]:
        for count, match in enumerate(_TOKEN.finditer(text), 1):
            kind = match.lastgroup or ""
            if not count & 0xFFFF:
                tick(match.end())
            yield kind, match[kind], match.start(kind)
        while True:
            yield "end", "", len(text)

    def _take(self) -> None:
        self._kind, self._text, self._offset = self._next
        self._next = next(self._tokens)

    def _took(self, text: str) -> bool:
        if self._text != text:
            return False
        self._take()
        return True

    def _need(self, text: str) -> None:
        if not self._took(text):
            raise self._mismatch()

    def _mismatch(self) -> Mismatch:
        return Mismatch(self._offset, *self._rule)

    def _leaf(self, other: str = "string") -> Node:
        """A word, or a token of the `other` kind."""
        if self._kind != "word" and self._kind != other:
            raise self._mismatch()
        node = Node(self._kind, self._offset, self._text)
        self._take()
        return node

    def _separated(self, part: Callable[[], Node], separator: str = ",") -> list[Node]:
        parts = [part()]
        while self._took(separator):
            parts.append(part())
        return parts

    def _deeper(self) -> None:
        self._operators += 1
        if self._operators > MAX_NESTING + 1:
            raise Fault(TOO_DEEP, self._offset, limit=True)

    # Clauses

    def _prefix(self) -> list[Item]:
        return [Item((), (self._leaf("keyword"), self._leaf("word")))]

    def _names(self) -> list[Item]:
        names = []
        while self._kind == "word" and not self._text.endswith(":"):
            names.append(self._leaf())
        return [Item((), tuple(names))]

    def _annotations(self) -> tuple[Item, ...]:
        if not self._took("Annotations:"):
            return ()
        self._deeper()
        remarks = self._remarks()
        self._operators -= 1
        return tuple(remarks)

    def _remarks(self) -> list[Item]:
        items: list[Item] = []
        while not items or self._took(","):
            items.append(Item(self._annotations(), (self._leaf("word"), self._leaf())))
        return items

    def _items(self, parts: Callable[[], list[Node]]) -> list[Item]:
        items: list[Item] = []
        while not items or self._took(","):
            items.append(Item(self._annotations(), tuple(parts())))
        return items

    def _subject(self) -> list[Item]:
        return [Item(self._annotations(), (self._expression(),))]

    def _each(self) -> list[Item]:
        return self._items(lambda: [self._expression()])

    def _group(self) -> list[Item]:
        return [Item(self._annotations(), tuple(self._separated(self._expression)))]

    def _key(self) -> list[Item]:
        annotations, parts = self._annotations(), [self._atom()]
        while self._took(",") or self._kind == "word" or self._text == "(":
            parts.append(self._atom())
        return [Item(annotations, tuple(parts))]

    def _chains(self) -> list[Item]:
        return self._items(lambda: self._separated(self._atom, "o"))

    def _facts(self) -> list[Item]:
        return self._items(self._fact)

    def _fact(self) -> list[Node]:
        offset = self._offset
        negated = self._took("not")
        return [Node("not" if negated else "fact", offset, "", (self._atom(), self._leaf()))]

    def _rule_side(self) -> list[Node]:
        atoms: list[Node] = []
        more = self._kind == "word" or self._text in ("(", "{")
        while more:
            offset, predicate = self._offset, self._shallow(self._primary())
            self._need("(")
            atoms.append(Node("atom", offset, "", (predicate, *self._separated(self._leaf))))
            self._need(")")
            more = self._took(",") or self._took("^")
        return atoms

    def _implication(self) -> list[Item]:
        annotations, body, offset = self._annotations(), self._rule_side(), self._offset
        self._need("->")
        sides = Node("body", offset, "", tuple(body)), Node("head", offset, "", tuple(self._rule_side()))
        return [Item(annotations, sides)]

    # Expressions

    def _expression(self) -> Node:
        return self._shallow(self._disjunction())

    @staticmethod
    def _shallow(node: Node) -> Node:
        if node.parts and depth(node) > MAX_NESTING:
            raise Fault(TOO_DEEP, node.offset, limit=True)
        return node

    def _disjunction(self) -> Node:
        """Both connectives are read here, to spare the stack."""
        groups = [[self._primary()]]
        while (operator := INFIX.get(self._text)) in ("and", "or"):
            self._take()
            if operator == "or":
                groups.append([])
            groups[-1].append(self._primary())
        return joined("or", [joined("and", group) for group in groups])

    def _primary(self) -> Node:
        offset, text = self._offset, self._text
        if text == "not" or (text in PREFIX and self._is_operand(*self._next[:2])):
            self._take()
            self._deeper()
            node = Node(PREFIX.get(text, text), offset, "", (self._primary(),))
            self._operators -= 1
            return node
        first = self._bracketed() if text == "(" else self._atom()
        kind = INFIX.get(self._text)
        if kind is None or kind in ("and", "or"):
            return first
        self._take()
        self._deeper()
        count, parts = "", [first]
        if kind in COUNTS:
            count = self._text
            if len(count) > MAX_DIGITS and count.isdigit():
                raise Fault(LONG_CARDINALITY, self._offset, limit=True)
            if not _COUNT.fullmatch(count):
                raise self._mismatch()
            self._take()
            if self._is_operand(self._kind, self._text) or INFIX.get(self._text, "or") not in ("and", "or"):
                parts.append(self._primary())
        elif kind == "value":
            parts.append(self._leaf())
        elif kind == "onlysome" and self._took("["):
            while len(parts) == 1 or self._took(","):
                parts.append(self._disjunction())
            self._need("]")
        elif kind != "Self":
            parts.append(self._primary())
        self._operators -= 1
        return Node(kind, offset, count, tuple(parts))

    @staticmethod
    def _is_operand(kind: str, text: str) -> bool:
        return text in ("(", "{") or (kind == "word" and text not in INFIX)

    def _bracketed(self) -> Node:
        outer, self._rule = self._rule, ("atom", self._offset)
        self._brackets += 1
        if self._brackets > MAX_NESTING + 1:
            raise Fault(TOO_DEEP, self._offset, limit=True)
        self._take()
        node = self._disjunction()
        self._need(")")
        self._rule = outer
        self._brackets -= 1
        return node

    def _atom(self) -> Node:
        offset, text = self._offset, self._text
        if text == "(":
            return self._bracketed()
        if text == "inverse" or (text in ("inv", "INVERSE") and self._next[1] == "("):
            self._take()
            self._deeper()
            node = Node("inverse", offset, "", (self._atom(),))
            self._operators -= 1
            return node
        if self._took("{"):
            members = [self._leaf()]
            while self._took(",") or self._kind in ("word", "string"):
                members.append(self._leaf())
            self._need("}")
            return Node("set", offset, "", tuple(members))
        name = self._leaf("word")
        if not self._took("["):
            return name
        parts = [name]
        while len(parts) == 1 or self._took(","):
            parts += self._leaf("bound"), self._leaf()
        self._need("]")
        return Node("facets", offset, "", tuple(parts))


def joined(kind: str, parts: list[Node]) -> Node:
    return parts[0] if len(parts) == 1 else Node(kind, parts[0].offset, "", tuple(parts))
