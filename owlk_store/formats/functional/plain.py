"""The grammar in pyparsing. It is slow to load and to run, but it can say what it expected."""

import re
from functools import cache, partial
from typing import Any

import pyparsing as pp

from owlk_store.formats.functional.grammar import DOCUMENT, ONTOLOGY, SORTS, Form, Leaf, Slot
from owlk_store.formats.functional.terms import Terms
from owlk_store.formats.functional.tokens import GAP, TERMINALS
from owlk_store.formats.scanning import Fault, skip
from owlk_store.owl.to_rdf.extras import AnnotatedOntology

_skip = partial(skip, re.compile(GAP))


def _token(pattern: str) -> pp.ParserElement:
    return pp.Regex(f"{GAP}(?P<token>{pattern})").leave_whitespace()


def expect(element: pp.ParserElement, title: str) -> pp.ParserElement:
    """No other reading of the text is possible, so a miss ends the parse."""

    def fail(text: str, offset: int, found: pp.ParseResults) -> None:
        raise Fault(f"expected {title}", _skip(text, offset))

    return element | pp.Empty().set_parse_action(fail, call_during_try=True)


class _Grammar:
    def __init__(self, terms: Terms) -> None:
        self._terms = terms
        self._sorts = {name: pp.Forward() for name in SORTS}
        for name, sort in SORTS.items():
            choices = [self._leaf(terminal, leaf) for terminal, leaf in sort.leaves.items()]
            self._sorts[name] <<= pp.MatchFirst(choices + [self._form(form) for form in sort.forms])
        end = expect(_token(TERMINALS["end"]).suppress(), "the end of the file")
        self.document = pp.And([*self._slots(DOCUMENT.slots), end]).parse_with_tabs()
        self.from_an_axiom = pp.And([*self._bracketed(ONTOLOGY.slots[-1:]), end])

    def _leaf(self, terminal: str, leaf: Leaf) -> pp.ParserElement:
        def act(text: str, offset: int, found: pp.ParseResults) -> list[object]:
            try:
                return [leaf(self._terms, found["token"])]
            except Fault as fault:
                raise fault.at(_skip(text, offset)) from None

        return _token(TERMINALS[terminal]).set_parse_action(act)

    def _form(self, form: Form) -> pp.ParserElement:
        def act(text: str, offset: int, found: pp.ParseResults) -> list[object]:
            values = [
                tuple(group) if slot.repeats else next(iter(group), None)
                for slot, group in zip(form.slots, found, strict=True)
            ]
            try:
                return [form.build(self._terms, _skip(text, offset), values)]
            except Fault as fault:
                raise fault.at(_skip(text, offset)) from None

        opening = _token(rf"{form.keyword}{GAP}\(").suppress()
        return pp.And([opening, *self._bracketed(form.slots)]).set_parse_action(act)

    def _bracketed(self, slots: tuple[Slot, ...]) -> list[pp.ParserElement]:
        last = slots[-1]
        more = f"{SORTS[last.sort].title} or " if last.repeats or not last.least else ""
        return [*self._slots(slots), expect(_token(TERMINALS["close"]).suppress(), more + "')'")]

    def _slots(self, slots: tuple[Slot, ...]) -> list[pp.ParserElement]:
        """A group for each slot."""
        groups: list[pp.ParserElement] = []
        for slot in slots:
            one = self._sorts[slot.sort]
            parts = [expect(one, SORTS[slot.sort].title) for _ in range(slot.least)]
            if slot.repeats or not slot.least:
                parts.append(pp.ZeroOrMore(one) if slot.repeats else pp.Opt(one))
            groups.append(pp.Group(pp.And(parts)))
        return groups


def parse(text: str, terms: Terms) -> AnnotatedOntology:
    """What `quick.parse` gives, for a text that is shallow enough for Python's stack. Raises `Fault`."""
    ontology: Any = _Grammar(terms).document.parse_string(text)[-1][0]
    return ontology  # type: ignore[no-any-return]


@cache
def _recogniser() -> _Grammar:
    return _Grammar(Terms(None, False))


def expectation(text: str, axiom: int | None) -> str | None:
    """What is expected at the first misfit, reading on from the offset of an axiom, or from the start."""
    grammar = _recogniser()
    try:
        (grammar.document if axiom is None else grammar.from_an_axiom).try_parse(text, axiom or 0)
    except Fault as fault:
        return str(fault)
    except RecursionError:  # pyparsing takes a dozen frames for each bracket
        pass
    return None
