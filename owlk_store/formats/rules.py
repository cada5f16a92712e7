"""The grammar of `.rules` files, in pyparsing."""

import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial, reduce
from typing import Any

import pyparsing as pp
from pyoxigraph import Quad

from owlk_store.errors import InputError, LimitError
from owlk_store.formats.document import Document, Source
from owlk_store.formats.iris import lenient_advice, mend_text, mending_warnings
from owlk_store.formats.scanning import skip
from owlk_store.owl.rules import Program, program_triples
from owlk_store.owl.rules.building import MAX_DEPTH, Builder, Call, Token
from owlk_store.owl.rules.quick import read_text
from owlk_store.owl.rules.tokens import GAP, TOKENS

_MANY_OPERATORS = 1000
_skip = partial(skip, re.compile(GAP))


def parse_rules(text: str, name: str = "<data>", base: str | None = None) -> Program:
    """Raises `InputError` with the line, the column and the reason."""
    if sum(map(text.count, "+-*/")) > _MANY_OPERATORS:
        with suppress(InputError):  # The grammar would read a chain to its end before it met the limit.
            read_text(text, name)
    build = Builder(text, name, base)
    try:
        _Grammar(build).document.parse_string(text)
    except RecursionError:
        raise LimitError(f"{name}: arithmetic is nested too deeply") from None
    return build.program()


def read_rules(source: Source) -> Document:
    text = source.content.decode()
    text, mended = mend_text(text) if source.lenient else (text, {})
    try:
        program = parse_rules(text, source.name, source.base)
    except InputError as error:
        raise InputError(f"{error}{lenient_advice(text)}") from None
    document = Document([Quad(*triple) for triple in program_triples(program)], program.prefixes)
    document.warnings += mending_warnings(source, mended)
    used = {name for rule in program.constraints for name in program.needed_by(rule)}
    document.warnings += [
        f"{source.name}, line {rules[0].line}: no constraint of this file uses the helper predicate {name}, "
        "so it was left out"
        for name, rules in program.helpers.items()
        if name not in used
    ]
    return document


def _token(*kinds: str) -> pp.ParserElement:
    def one(kind: str) -> pp.ParserElement:
        def act(text: str, offset: int, found: pp.ParseResults) -> list[Token]:
            start = _skip(text, offset)
            return [Token(kind, found[0][start - offset :], start)]

        return pp.Regex(f"{GAP}(?:{TOKENS[kind]})").leave_whitespace().set_parse_action(act)

    return pp.MatchFirst(map(one, kinds))


def _mark(kind: str) -> pp.ParserElement:
    return _token(kind).suppress()


def _making(element: pp.ParserElement, make: Callable[..., object]) -> pp.ParserElement:
    return pp.And([element]).add_parse_action(lambda _text, _offset, found: [make(*found)])


class _Grammar:
    """One token always tells which way to go on, so a miss ends the parse."""

    def __init__(self, build: Builder) -> None:
        self.build, self.depth = build, 0
        call = self._call()
        marks = pp.Group(pp.And([pp.Opt(_token(kind)) for kind in ("K", "not", "K", "asserted")]))
        expression = self._expression()
        operator = self._need(_token("comparison"), "comparison")
        comparison = _making(expression + operator + self._need(expression, "term"), build.comparison)
        condition = _making(marks + self._need(call | comparison, "condition"), build.condition)
        body = condition + pp.ZeroOrMore(_mark(",") + condition)
        stop = self._need(_token("."), "after conditions")

        option = self._need(_token("severity", "string"), "option")
        label = _token("[") + self._need(_token("label"), "label") + pp.ZeroOrMore(_mark(",") + option)
        named = label + self._need(_mark("]"), "after options") + self._need(_mark(":-"), ":-")
        constraint = _making(pp.Group(named | _token(":-")) + body + stop, self._constraint)
        ending = _mark(":-") + body + stop | self._need(_token("."), "after head")
        helper = _making(pp.Group(pp.Opt(_token("K")) + call) + ending, self._helper)

        statements = pp.ZeroOrMore(self._directive() | constraint | helper)
        self.document = (statements + self._need(_mark("end"), "statement")).parse_with_tabs()

    def _need(self, element: pp.ParserElement, title: str) -> pp.ParserElement:
        def fail(text: str, offset: int, found: pp.ParseResults) -> None:
            raise self.build.expected(title, _skip(text, offset))

        return element | pp.Empty().set_parse_action(fail)

    def _directive(self) -> pp.ParserElement:
        iri, stop = self._need(_token("iri"), "iri"), self._need(_mark("."), ".")
        prefix = _making(self._need(_token("prefix"), "prefix") + iri, self.build.prefix)
        base = _making(iri, self.build.base)
        switch = _making(self._need(_token("switch"), "switch"), self.build.switch)
        return (
            _mark("@prefix") + prefix + stop
            | _mark("@base") + base + stop
            | _mark("@closed") + switch + pp.ZeroOrMore(_mark(",") + switch) + stop
            | _mark("PREFIX") + prefix
            | _mark("BASE") + base
        )

    def _call(self) -> pp.ParserElement:
        argument = self._need(_token("group", "term"), "term")
        arguments = (
            argument + pp.ZeroOrMore(_mark(",") + argument) + self._need(_mark(")"), "after arguments")
        )
        call = _token("predicate") + _mark("(") + (_mark(")") | arguments) | _token("proposition")
        return _making(call, lambda predicate, *given: Call(predicate, given))

    def _expression(self) -> pp.ParserElement:
        expression, factor = pp.Forward(), pp.Forward()
        bracketed = (
            _making(_token("("), self._deeper) + self._need(expression, "term") + self._need(_mark(")"), ")")
        )
        negative = _making(_token("minus"), self._deeper) + self._need(factor, "term")
        factor <<= _making(_token("term"), self.build.term) | _making(negative | bracketed, self._shallower)
        product = _making(factor + pp.ZeroOrMore(_token("product") + self._need(factor, "term")), self._fold)
        expression <<= _making(
            product + pp.ZeroOrMore(_token("sum") + self._need(product, "term")), self._fold
        )
        return expression

    def _deeper(self, opening: Token) -> Token:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise self.build.too_deep(opening.offset)
        return opening

    def _shallower(self, opening: Token, inner: Any) -> object:
        self.depth -= 1
        return self.build.negative(opening, inner) if opening.kind == "minus" else inner

    def _fold(self, first: Any, *rest: Any) -> object:
        steps = zip(rest[::2], rest[1::2], strict=True)
        return reduce(lambda left, step: self.build.arithmetic(left, *step), steps, first)

    def _constraint(self, opening: Any, *rest: Any) -> None:
        body = [part for parts in rest[:-1] for part in parts]
        self.build.constraint(list(opening)[1:], body, opening[0].offset, rest[-1].offset + 1)

    def _helper(self, opening: Any, *rest: Any) -> None:
        body = [part for parts in rest[:-1] for part in parts]
        start = opening[0].predicate if isinstance(opening[0], Call) else opening[0]
        self.build.helper(opening[-1], body, start.offset, rest[-1].offset + 1)
