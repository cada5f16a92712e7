"""Reads the text of a stored rule by recursive descent, in less time than pyparsing takes to load.

`formats.rules` has the same grammar in pyparsing, and reads the files.
"""

import re
from functools import cache

from owlk_store.owl.rules.building import MAX_DEPTH, Builder, Call, Token
from owlk_store.owl.rules.program import Program
from owlk_store.owl.rules.tokens import GAP, TOKENS
from owlk_store.owl.rules.tree import Condition, Expression

_GAP = re.compile(GAP)


def read_text(text: str, source: str) -> Program:
    return _Reader(text, Builder(text, source)).program()


@cache
def _pattern(kind: str) -> re.Pattern[str]:
    return re.compile(TOKENS[kind])


class _Reader:
    def __init__(self, text: str, build: Builder) -> None:
        self.text, self.build = text, build
        self.offset = 0
        self._skip(0)

    def _skip(self, offset: int) -> None:
        gap = _GAP.match(self.text, offset)
        self.offset = gap.end() if gap else offset

    def take(self, *kinds: str) -> Token | None:
        for kind in kinds:
            if found := _pattern(kind).match(self.text, self.offset):
                self._skip(found.end())
                return Token(kind, found[0], found.start())
        return None

    def need(self, *kinds: str, title: str = "") -> Token:
        token = self.take(*kinds)
        if token is None:
            raise self.build.expected(title or kinds[0], self.offset)
        return token

    def program(self) -> Program:
        while not self.take("end"):
            directive = self.take("@prefix", "@base", "@closed", "PREFIX", "BASE")
            if directive is None:
                self.rule()
            else:
                self.directive(directive.kind)
        return self.build.program()

    def directive(self, kind: str) -> None:
        if kind == "@closed":
            self.build.switch(self.need("switch"))
            while self.take(","):
                self.build.switch(self.need("switch"))
        elif kind in ("@base", "BASE"):
            self.build.base(self.need("iri"))
        else:
            self.build.prefix(self.need("prefix"), self.need("iri"))
        if kind.startswith("@"):
            self.need(".")

    def rule(self) -> None:
        start, label = self.offset, []
        if self.take("["):
            label.append(self.need("label"))
            while self.take(","):
                label.append(self.need("severity", "string", title="option"))
            self.need("]", title="after options")
            self.need(":-")
        if label or self.take(":-"):
            body = self.body()
            self.build.constraint(label, body, start, self.need(".", title="after conditions").offset + 1)
            return
        self.take("K")
        head = self.call()
        if head is None:
            raise self.build.expected("statement", start)
        body = self.body() if self.take(":-") else []
        stop = self.need(".", title="after conditions" if body else "after head")
        self.build.helper(head, body, start, stop.offset + 1)

    def body(self) -> list[Condition]:
        body = self.condition()
        while self.take(","):
            body += self.condition()
        return body

    def condition(self) -> list[Condition]:
        marks = [token for kind in ("K", "not", "K", "asserted") if (token := self.take(kind))]
        call = self.call()
        if call is not None:
            return self.build.condition(marks, call)
        left = self.sum(0, "condition")
        return self.build.condition(marks, self.build.comparison(left, self.need("comparison"), self.sum(0)))

    def call(self) -> Call | None:
        predicate = self.take("predicate", "proposition")
        if predicate is None:
            return None
        arguments = []
        if self.take("(") and not self.take(")"):
            arguments.append(self.need("group", "term", title="term"))
            while self.take(","):
                arguments.append(self.need("group", "term", title="term"))
            self.need(")", title="after arguments")
        return Call(predicate, arguments)

    def sum(self, depth: int, title: str = "term") -> Expression:
        left = self.product(depth, title)
        while operator := self.take("sum"):
            left = self.build.arithmetic(left, operator, self.product(depth))
        return left

    def product(self, depth: int, title: str = "term") -> Expression:
        left = self.factor(depth, title)
        while operator := self.take("product"):
            left = self.build.arithmetic(left, operator, self.factor(depth))
        return left

    def factor(self, depth: int, title: str = "term") -> Expression:
        if depth > MAX_DEPTH:
            raise self.build.too_deep(self.offset)
        token = self.need("term", "minus", "(", title=title)
        if token.kind == "term":
            return self.build.term(token)
        if token.kind == "minus":
            return self.build.negative(token, self.factor(depth + 1))
        inner = self.sum(depth + 1)
        self.need(")")
        return inner
