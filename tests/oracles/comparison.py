"""Puts the same questions to the reasoner and to z3, and shrinks an ontology on which they disagree."""

import contextlib
import dataclasses
import traceback
from itertools import combinations

from owlk_store.errors import TimeLimitError, UndecidedError
from owlk_store.monitor import Monitor
from owlk_store.owl import model as m
from owlk_store.owl.immutable import parts_of
from owlk_store.owl.values import literal_of

from . import signature as s
from .model_search import INCONSISTENT, QUESTIONS, entailments, first_order_entails


@dataclasses.dataclass
class Outcome:
    """`verdict` is agree, undecided, timeout, crash, unsound or incomplete, unless z3 left a question open.

    Then it is `open` if the reasoner said no, as it should where only an infinite model shows that, and
    `unconfirmed` if it said yes.
    """

    verdict: str
    question: m.Axiom | None = None
    detail: str = ""

    @property
    def is_fault(self):
        return self.verdict in ("crash", "unsound", "incomplete")


def _hierarchy(taxonomy, entity, axiom, names, bottom):
    for name in taxonomy.unsatisfiable:
        yield from (axiom(entity(name), other) for other in [*names, bottom] if other.iri != name)
    for name, supers in taxonomy.supers.items():
        yield from (axiom(entity(name), entity(other)) for other in supers)


def reasoned(axioms, timeout):
    """The axioms that the reasoner says follow, in the form that QUESTIONS has them."""
    from owlk_store.reasoner import Reasoner

    reasoner = Reasoner([*s.DECLARATIONS, *axioms], Monitor(timeout))
    if not reasoner.is_consistent():
        return {INCONSISTENT}
    classes = reasoner.classify()
    roles, attributes = reasoner.classify_object_properties(), reasoner.classify_data_properties()
    found = {
        *_hierarchy(classes, m.Class, m.SubClassOf, s.CLASSES, s.NOTHING),
        *_hierarchy(roles, m.ObjectProperty, m.SubObjectPropertyOf, s.ROLES, s.BOTTOM_ROLE),
        *_hierarchy(
            attributes, m.DataProperty, m.SubDataPropertyOf, s.DATA_PROPERTIES, s.BOTTOM_DATA_PROPERTY
        ),
    }
    facts = reasoner.realise()
    named = {place: one for place, one in enumerate(facts.individuals) if one != s.ANONYMOUS}
    found |= {m.ClassAssertion(m.Class(name), named[x]) for x in named for name in facts.types[x]}
    for group in facts.same:
        members = sorted((named[x] for x in group if x in named), key=s.INDIVIDUALS.index)
        found |= set(map(m.SameIndividual, combinations(members, 2)))
    for name, pairs in facts.links.items():
        role = m.ObjectProperty(name)
        found |= {
            m.ObjectPropertyAssertion(role, named[x], named[y]) for x, y in pairs if {x, y} <= set(named)
        }
    for name, pairs in facts.values.items():
        attribute = m.DataProperty(name)
        found |= {m.DataPropertyAssertion(attribute, named[x], literal_of(v)) for x, v in pairs if x in named}
    return found


def compare(axioms, timeout=10, questions=QUESTIONS, reason=reasoned):
    try:
        claimed = reason(axioms, timeout)
    except UndecidedError as error:
        return Outcome("timeout" if isinstance(error, TimeLimitError) else "undecided", detail=str(error))
    except Exception:
        return Outcome("crash", detail=traceback.format_exc(limit=-3))
    answers = entailments(axioms, questions)
    for question, answer in answers.items():
        if answer is not None and answer != (question in claimed):
            return Outcome("incomplete" if answer else "unsound", question)
    # No ontology here can single out a value that is not among the constants.
    for stray in sorted(claimed - set(QUESTIONS), key=repr):
        return Outcome("unsound", stray)
    for question, answer in answers.items():
        if answer is None and question in claimed and not _confirmed(axioms, question, timeout, reason):
            return Outcome("unconfirmed", question)
    return Outcome("open" if None in answers.values() else "agree")


def _confirmed(axioms, question, timeout, reason):
    """Whether z3 proves a claim from just the axioms that the reasoner needs for it, which is easier."""
    needed = list(axioms)
    for axiom in axioms:
        rest = [other for other in needed if other != axiom]
        with contextlib.suppress(UndecidedError):
            if question in reason(rest, timeout):
                needed = rest
    return first_order_entails(needed, [question])


def _simpler(node):
    """Variants of an axiom or expression with one part replaced by a part of its own, or left out."""
    if isinstance(node, m.ObjectInverseOf):
        yield node.property
    if isinstance(node, m.ClassExpression) and node != s.THING:
        yield s.THING
    if isinstance(node, m.DataRange) and node != s.ANY_VALUE:
        yield s.ANY_VALUE
    if not parts_of(node) or isinstance(node, m.DatatypeRestriction):
        return
    family = m.ClassExpression if isinstance(node, m.ClassExpression) else m.DataRange
    fields = parts_of(node)
    for index, old in enumerate(fields):
        before, after = fields[:index], fields[index + 1 :]
        parts = old if isinstance(old, tuple) else (old,)
        if isinstance(node, family):
            yield from (part for part in parts if isinstance(part, family))
        shortest = 1 if isinstance(node, m.ObjectOneOf | m.DataOneOf | m.ICAssertion | m.HasKey) else 2
        for place, part in enumerate(parts):
            if len(parts) > shortest:
                yield type(node)(*before, parts[:place] + parts[place + 1 :], *after)
            for variant in _simpler(part):
                new = (*parts[:place], variant, *parts[place + 1 :]) if isinstance(old, tuple) else variant
                yield type(node)(*before, new, *after)


def shrink(axioms, still_fails):
    """An ontology that still fails, from which no axiom can go and in which none can be made simpler."""
    axioms = list(axioms)
    previous = None
    while previous != axioms:
        previous = list(axioms)
        for place in reversed(range(len(axioms))):
            if still_fails(axioms[:place] + axioms[place + 1 :]):
                del axioms[place]
        for place, axiom in enumerate(axioms):
            variants = (v for v in _simpler(axiom) if still_fails([*axioms[:place], v, *axioms[place + 1 :]]))
            axioms[place] = next(variants, axiom)
    return axioms


def functional(node):
    """An axiom in a short form of the functional syntax."""
    if isinstance(node, tuple):
        return " ".join(map(functional, node))
    if isinstance(node, m.Literal):
        return f'"{node.lexical}"^^{functional(node.datatype)}'
    if isinstance(node, m.Entity):
        return functional(node.iri)
    if parts := parts_of(node):
        return f"{type(node).__name__}({functional(tuple(part for part in parts if part is not None))})"
    return str(node).removeprefix(s.NAMESPACE).rpartition("#")[2]


def report(axioms, outcome, timeout=10, reason=reasoned):
    """The outcome in words, with a minimal ontology that has it."""
    questions = [outcome.question] if outcome.question in QUESTIONS else [INCONSISTENT]

    def rerun(candidate):
        return compare(candidate, timeout, questions, reason)

    smallest = shrink(axioms, lambda candidate: rerun(candidate).verdict == outcome.verdict)
    last = rerun(smallest)
    about = functional(last.question) if last.question else last.detail.strip()
    return "\n".join([f"{last.verdict}: {about}", *(f"    {functional(axiom)}" for axiom in smallest)])
