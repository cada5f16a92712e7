"""Makes the syntax tree from the tokens that either parser finds."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from typing import Final, NamedTuple

from pyoxigraph import Literal, NamedNode, RdfFormat, parse

from owlk_store.errors import InputError, LimitError
from owlk_store.owl.rules.program import Program
from owlk_store.owl.rules.tokens import TITLES
from owlk_store.owl.rules.tree import (
    Argument,
    Arithmetic,
    Atom,
    Cardinality,
    Comparison,
    Condition,
    Constant,
    Expression,
    Place,
    Rule,
    Variable,
)
from owlk_store.owl.rules.vocabulary import switches_in
from owlk_store.owl.sizes import LONG_NAMESPACE, MAX_NAMESPACE
from owlk_store.owl.vocabulary import PREFIXES

#: How deep arithmetic may nest.
MAX_DEPTH: Final = 25
_OPERATORS: Final = {"<>": "!=", "≠": "!=", "≤": "<=", "≥": ">="}


class Token(NamedTuple):
    kind: str
    text: str
    offset: int


class Call(NamedTuple):
    """A predicate with its arguments, before it is known what it stands for."""

    predicate: Token
    arguments: Sequence[Token]


class Builder:
    def __init__(self, text: str, source: str, base: str | None = None) -> None:
        self._text, self._source, self._base = text, source, base
        self._line_starts = [0, *(found.end() for found in re.finditer("\n", text))]
        self._prefixes: dict[str, str] = {}
        self._rules: list[Rule] = []
        self._closed: list[str] = []
        #: What the statement in hand relies on, by "@base" or "@prefix p:".
        self._used: dict[str, str] = {}
        self._anonymous = 0

    def place(self, offset: int) -> Place:
        line = bisect_right(self._line_starts, offset)
        return Place(self._source, line, offset - self._line_starts[line - 1] + 1)

    def expected(self, what: str, offset: int) -> InputError:
        ahead = self._text[offset : offset + 20].split()
        found = repr(ahead[0]) if ahead else "the end of the text"
        return self.place(offset).error(f"expected {TITLES.get(what, repr(what))}, but found {found}")

    def too_deep(self, offset: int) -> LimitError:
        reason = f"arithmetic is nested more than {MAX_DEPTH} deep, which is the limit"
        return LimitError(str(self.place(offset).error(reason)))

    def prefix(self, name: Token, iri: Token) -> None:
        self._prefixes[name.text[:-1]] = self._namespace(iri)
        self._used = {}

    def base(self, iri: Token) -> None:
        self._base = self._namespace(iri)
        self._used = {}

    def _namespace(self, token: Token) -> str:
        iri = self._constant(token).value
        if len(iri) > MAX_NAMESPACE:
            raise LimitError(str(self.place(token.offset).error(LONG_NAMESPACE)))
        return iri

    def switch(self, name: Token) -> None:
        try:
            self._closed += switches_in(name.text)
        except InputError as error:
            raise self.place(name.offset).error(str(error)) from None

    def term(self, token: Token) -> Argument:
        text, place = token.text, self.place(token.offset)
        if token.kind == "group":
            raise place.error(f"{text} groups, which only the head of a rule can do")
        if not text.isidentifier() or text in ("true", "false"):
            return self._constant(token)
        if text == "_":
            self._anonymous += 1
            return Variable(f"_{self._anonymous}", place)
        if not text[0].isupper():
            raise place.error(
                f"{text} is neither a variable nor a constant. A variable starts with a capital, "
                f"and a name needs a prefix, as in :{text}."
            )
        return Variable(text, place)

    def _constant(self, token: Token) -> Constant:
        """Oxigraph reads it, so it means just what it would in Turtle."""
        text, place = token.text, self.place(token.offset)
        name = text
        if text[0] in "\"'":
            typed = re.search(r"""["']\^\^([^"]*[^"'])\Z""", text)
            name = typed[1] if typed else ""
        prologue = ""
        if name.startswith("<"):
            if not re.match(r"<[A-Za-z][\w+.-]*:", name):
                if self._base is None:
                    raise place.error(f"{name} is a relative IRI, and there is no @base")
                self._used["@base"] = self._base
        elif ":" in name:
            prefix = name.partition(":")[0]
            namespace = self._prefixes.get(prefix, PREFIXES.get(prefix))
            if namespace is None:
                raise place.error(f"the prefix {prefix}: is not declared. Add @prefix {prefix}: <...> .")
            self._used[f"@prefix {prefix}:"] = namespace
            prologue = f"@prefix {prefix}: <{namespace}> ."
        try:
            (quad,) = parse(f"{prologue} <a:s> <a:p> {text} .", RdfFormat.TURTLE, base_iri=self._base)
        except (SyntaxError, ValueError) as error:
            reason = re.sub(r"^Parser error (at|between) [^:]*: ", "", str(error.args[0]))
            raise place.error(f"{text} is not a valid term: {reason}") from None
        term: object = quad.object
        assert isinstance(term, NamedNode | Literal)
        if isinstance(term, Literal) and name and name != text:
            _require_well_typed(term, place)
        return term

    def arithmetic(self, left: Expression, operator: Token, right: Expression) -> Arithmetic:
        made = Arithmetic(operator.text, left, right, self.place(operator.offset))
        if made.depth > MAX_DEPTH:
            raise self.too_deep(operator.offset)
        return made

    def negative(self, minus: Token, operand: Expression) -> Arithmetic:
        return self.arithmetic(Literal(0), minus, operand)

    def comparison(self, left: Expression, operator: Token, right: Expression) -> Comparison:
        return Comparison(
            _OPERATORS.get(operator.text, operator.text), left, right, self.place(operator.offset)
        )

    def condition(self, marks: Sequence[Token], part: Call | Comparison) -> list[Condition]:
        kinds = {mark.kind: self.place(mark.offset) for mark in marks if mark.kind != "K"}
        if isinstance(part, Comparison) or part.predicate.text == "cardinality":
            for kind, place in kinds.items():
                raise place.error(f"{kind} cannot go before a comparison or cardinality, only before an atom")
            return [part] if isinstance(part, Comparison) else self._cardinality(part)
        predicate, place = self._predicate(part), self.place(part.predicate.offset)
        if "asserted" in kinds and isinstance(predicate, str):
            raise place.error(
                f"{predicate} is a helper predicate: only a class or a property can be asserted"
            )
        arguments = tuple(map(self.term, part.arguments))
        return [Atom(predicate, arguments, "not" in kinds, "asserted" in kinds, kinds.get("not", place))]

    def _cardinality(self, call: Call) -> list[Condition]:
        place, arguments = self.place(call.predicate.offset), list(map(self.term, call.arguments))
        if len(arguments) != 2 or not isinstance(arguments[0], Variable):
            raise place.error("cardinality takes a set and its size, as in cardinality(S, N)")
        if isinstance(arguments[1], Variable):
            return [Cardinality(arguments[0], arguments[1], place)]
        size = self.term(Token("term", "_", call.predicate.offset))
        assert isinstance(size, Variable)
        return [Cardinality(arguments[0], size, place), Comparison("=", size, arguments[1], place)]

    def _predicate(self, call: Call) -> NamedNode | str:
        text, place = call.predicate.text, self.place(call.predicate.offset)
        if ":" not in text and not text.startswith("<"):
            if not text[0].islower():
                raise place.error(
                    f"{text} cannot be a predicate. A class or a property needs a prefix, as in :{text}, "
                    "and a helper predicate starts with a small letter."
                )
            return text
        if len(call.arguments) not in (1, 2):
            raise place.error(
                f"{text} has {len(call.arguments)} arguments, but a class takes one and a property two"
            )
        return NamedNode(self._constant(call.predicate).value)

    def helper(self, head: Call, body: Sequence[Condition], start: int, end: int) -> None:
        predicate, place = self._predicate(head), self.place(head.predicate.offset)
        if not isinstance(predicate, str) or predicate == "cardinality":
            raise place.error(
                f"{head.predicate.text} cannot be the head of a rule. Rules check data and never add to it, "
                "so a head is a helper predicate: a bare name of your own."
            )
        groups = [index for index, token in enumerate(head.arguments) if token.kind == "group"]
        if len(groups) > 1:
            raise self.place(head.arguments[groups[1]].offset).error("a head can group only one variable")
        arguments = tuple(
            self.term(
                Token("term", token.text.strip("<> \t\r\n"), token.offset + 1) if index in groups else token
            )
            for index, token in enumerate(head.arguments)
        )
        atom = Atom(predicate, arguments, place=place)
        self._add(Rule(atom, tuple(body), groups[0] if groups else None), start, end)

    def constraint(self, label: Sequence[Token], body: Sequence[Condition], start: int, end: int) -> None:
        given: dict[str, str] = {}
        for token in label:
            if token.kind in given:
                what = "message" if token.kind == "string" else token.kind
                raise self.place(token.offset).error(f"a rule has one {what} only")
            given[token.kind] = self._constant(token).value if token.kind == "string" else token.text
        name, severity = given.get("label", ""), given.get("severity", "error")
        self._add(Rule(None, tuple(body), None, name, severity, given.get("string")), start, end)

    def _add(self, rule: Rule, start: int, end: int) -> None:
        text, context = self._text[start:end], tuple(sorted(self._used.items()))
        self._rules.append(rule.changed(text=text, place=self.place(start), context=context))
        self._used, self._anonymous = {}, 0

    def program(self) -> Program:
        return Program(self._rules, self._prefixes, self._closed)


def _require_well_typed(literal: Literal, place: Place) -> None:
    from owlk_store.owl.values import IllTypedLiteral, value_of

    try:
        value_of(literal.value, literal.datatype.value)
    except IllTypedLiteral as error:
        raise place.error(str(error)) from None
