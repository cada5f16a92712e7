"""The grammar as a state machine with a stack of its own: one step for each token."""

import re
from collections.abc import Callable
from typing import Any, Final

from owlk_store.formats.functional.grammar import DOCUMENT, SORTS, Form, Leaf
from owlk_store.formats.functional.terms import Terms
from owlk_store.formats.functional.tokens import GAP, TERMINALS
from owlk_store.formats.scanning import Fault, token_pattern
from owlk_store.owl.to_rdf.extras import AnnotatedOntology

#: How deep expressions or annotations may nest inside an axiom.
MAX_NESTING: Final = 200

_TOKEN: Final = token_pattern(GAP, TERMINALS)
_KEYWORD: Final = re.compile("[A-Za-z]*")


class Mismatch(Exception):
    """The token at `offset` does not fit. `axiom` is the offset of the last axiom begun, if any."""

    def __init__(self, offset: int, axiom: int | None) -> None:
        self.offset = offset
        self.axiom = axiom


class _State:
    """A place in a form. A move gives the slot that it fills, whether that repeats, and the next state."""

    __slots__ = ("complete", "leaves", "openings")

    def __init__(self) -> None:
        self.complete = False
        #: By terminal.
        self.leaves: dict[str | None, tuple[int, bool, _State, Leaf, str]] = {}
        #: By keyword and bracket.
        self.openings: dict[str, tuple[int, bool, _State, _Machine, bool]] = {}


class _Machine:
    __slots__ = ("build", "empty", "repeating", "start")

    def __init__(self, form: Form) -> None:
        self.build = form.build
        self.empty: list[Any] = [() if slot.repeats else None for slot in form.slots]
        self.repeating = [index for index, slot in enumerate(form.slots) if slot.repeats]
        self.start = _State()


def _compile() -> _Machine:
    machines = {form: _Machine(form) for sort in SORTS.values() for form in sort.forms}
    machines[DOCUMENT] = _Machine(DOCUMENT)
    for form, machine in machines.items():
        # A slot is written out as the places that must be filled, and then one that may be.
        places: list[tuple[int, bool]] = []
        for index, slot in enumerate(form.slots):
            places += [(index, True)] * slot.least + [(index, False)] * (slot.repeats or not slot.least)
        states = [machine.start, *[_State() for _ in places]]
        states[-1].complete = True
        for position, (index, needed) in reversed(list(enumerate(places))):
            state, after, slot = states[position], states[position + 1], form.slots[index]
            if not needed:
                state.complete = after.complete
                state.leaves, state.openings = dict(after.leaves), dict(after.openings)
            move = index, slot.repeats, state if slot.repeats and not needed else after
            for terminal, leaf in SORTS[slot.sort].leaves.items():
                state.leaves[terminal] = (*move, leaf, slot.sort)
            for inner in SORTS[slot.sort].forms:
                state.openings[inner.keyword + "("] = (*move, machines[inner], slot.sort == "axiom")
    return machines[DOCUMENT]


_DOCUMENT: Final = _compile()


def parse(text: str, terms: Terms, progress: Callable[[int], None]) -> AnnotatedOntology:
    """Raises `Mismatch` or `Fault`. `progress` is told the offset now and then."""
    machine, state, values, start = _DOCUMENT, _DOCUMENT.start, _DOCUMENT.empty.copy(), 0
    stack: list[tuple[_Machine, _State, list[Any], int, int, bool]] = []
    known: dict[str, dict[str, object]] = {sort: {} for sort in SORTS}
    axiom: int | None = None
    kind: Any
    for count, match in enumerate(_TOKEN.finditer(text), 1):
        kind = match.lastgroup
        if not count & 0xFFFF:
            progress(match.end())
        if kind == "open":
            opening = state.openings.get(match[kind]) or state.openings.get(_tidy(match[kind]))
            if opening is None:
                break
            index, repeats, state, inner, is_axiom = opening
            stack.append((machine, state, values, start, index, repeats))
            machine, state, values, start = inner, inner.start, inner.empty.copy(), match.start(kind)
            if is_axiom:
                axiom = start
            elif len(stack) > MAX_NESTING + 2:  # the ontology and the axiom
                raise Fault(
                    f"this is nested more than {MAX_NESTING} deep, which is the limit", start, limit=True
                )
            continue
        if kind == "close":
            if not state.complete or not stack:
                break
            for index in machine.repeating:
                values[index] = tuple(values[index])
            try:
                value = machine.build(terms, start, values)
            except Fault as fault:
                raise fault.at(start) from None
            machine, state, values, start, index, repeats = stack.pop()
        else:
            step = state.leaves.get(kind)
            if step is None:
                if kind == "end" and state.complete and not stack:
                    ontology: AnnotatedOntology = values[-1]
                    return ontology
                break
            index, repeats, state, leaf, sort = step
            token = match[kind]
            value = known[sort].get(token)
            if value is None:
                try:
                    value = known[sort][token] = leaf(terms, token)
                except Fault as fault:
                    raise fault.at(match.start(kind)) from None
        if not repeats:
            values[index] = value
        elif values[index]:
            values[index].append(value)
        else:
            values[index] = [value]
    raise Mismatch(match.start(kind), axiom)


def _tidy(opening: str) -> str:
    """A keyword and its bracket, without what stands between them."""
    return "".join(_KEYWORD.findall(opening)[:1]) + "("
