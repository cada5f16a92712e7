"""Reads the triples of axioms for the switches, and puts them into words."""

import re
from collections.abc import Iterator
from functools import cached_property
from typing import Any, Final, NamedTuple

from pyoxigraph import BlankNode, Literal, NamedNode

from owlk_store.owl.names import Names
from owlk_store.owl.rules.stored import Matching
from owlk_store.owl.rules.tree import TYPE, Argument, Atom
from owlk_store.owl.vocabulary import OWL, PREFIXES, RDF, RDFS

Term = NamedNode | BlankNode | Literal

#: How deep a class expression may nest.
MAX_DEPTH: Final = 25
THING: Final = NamedNode(OWL + "Thing")
LITERAL: Final = NamedNode(RDFS + "Literal")
_NIL: Final = NamedNode(RDF + "nil")
_LISTS: Final = {"intersectionOf": "and", "unionOf": "or", "disjointUnionOf": "or", "oneOf": "one of"}
_FILLED: Final = {"someValuesFrom": "some", "allValuesFrom": "only", "hasValue": "value", "hasSelf": "self"}
_COUNTED: Final = {
    "minCardinality": "min",
    "maxCardinality": "max",
    "cardinality": "exactly",
    "minQualifiedCardinality": "min",
    "maxQualifiedCardinality": "max",
    "qualifiedCardinality": "exactly",
}
_WORDS: Final = 80


class UnreadableError(Exception):
    """Says why an axiom cannot be a constraint."""


class Role(NamedTuple):
    property: NamedNode
    backwards: bool = False

    def atom(self, holder: Argument, value: Argument, asserted: bool = False) -> Atom:
        return Atom(self.property, (value, holder) if self.backwards else (holder, value), asserted=asserted)

    def __str__(self) -> str:
        return "inverse " * self.backwards + local_name(self.property)


class Form(NamedTuple):
    """What a node is built as. `kind` is the word of the Manchester syntax, or `facets`."""

    kind: str
    parts: tuple[Term, ...]
    role: Role | None = None
    number: int = 0


def local_name(name: NamedNode) -> str:
    return re.split("[#/:]", name.value.rstrip("#/:"))[-1]


class Axioms:
    """Each predicate is read once, whole. Answers come in a fixed order."""

    def __init__(self, matching: Matching) -> None:
        self._matching = matching
        self._tables: dict[str, tuple[dict[Term, list[Term]], dict[Term, list[Term]]]] = {}
        self._words: dict[Term, str] = {}

    def _table(self, name: str) -> tuple[dict[Term, list[Term]], dict[Term, list[Term]]]:
        """`name` has a standard prefix, or none for owl."""
        if name not in self._tables:
            prefix, _, local = name.rpartition(":")
            found = self._matching(None, NamedNode(PREFIXES[prefix or "owl"] + local), None)
            forwards, backwards = self._tables[name] = ({}, {})
            for subject, value in sorted(
                {(each[0], each[2]) for each in found}, key=lambda p: [*map(str, p)]
            ):
                forwards.setdefault(subject, []).append(value)
                backwards.setdefault(value, []).append(subject)
        return self._tables[name]

    def pairs(self, name: str) -> list[tuple[Term, Term]]:
        return [(subject, value) for subject, values in self._table(name)[0].items() for value in values]

    def objects(self, subject: Term, name: str) -> list[Term]:
        return self._table(name)[0].get(subject, [])

    def subjects(self, name: str, value: Term) -> list[Term]:
        return self._table(name)[1].get(value, [])

    def instances(self, kind: str) -> list[Term]:
        return sorted({each[0] for each in self._matching(None, TYPE, NamedNode(kind))}, key=str)

    def _one(self, subject: Term, predicate: str) -> Any:
        """By a probe, since lists may be data, and many."""
        if not isinstance(subject, NamedNode | BlankNode):
            return None
        found = {each[2] for each in self._matching(subject, NamedNode(predicate), None)}
        return found.pop() if len(found) == 1 else None

    def items(self, head: Term) -> tuple[Term, ...]:
        members: dict[Term, Term] = {}
        while head != _NIL:
            first, rest = self._one(head, RDF + "first"), self._one(head, RDF + "rest")
            if first is None or rest is None or head in members:
                raise UnreadableError("a list in it forks, loops or stops short")
            members[head], head = first, rest
        return tuple(members.values())

    def role(self, term: Term) -> Role:
        if isinstance(term, NamedNode):
            return Role(term)
        inverses = self.objects(term, "inverseOf")
        if len(inverses) != 1 or not isinstance(inverses[0], NamedNode):
            raise UnreadableError("its property is neither a name nor the inverse of one")
        return Role(inverses[0], True)

    def forms(self, node: Term) -> list[Form]:
        """A blank node has one as a rule. OWL 1 lets a named class have some too."""
        forms = [Form(kind, self.items(h)) for name, kind in _LISTS.items() for h in self.objects(node, name)]
        for name in ("complementOf", "datatypeComplementOf"):
            forms += [Form("not", (other,)) for other in self.objects(node, name)]
        for base in self.objects(node, "onDatatype"):
            forms += [Form("facets", (base, *self.items(h))) for h in self.objects(node, "withRestrictions")]
        for role in map(self.role, self.objects(node, "onProperty")):
            for name, kind in _FILLED.items():
                forms += [Form(kind, (filler,), role) for filler in self.objects(node, name)]
            fillers = [*self.objects(node, "onClass"), *self.objects(node, "onDataRange"), THING]
            for name, kind in _COUNTED.items():
                forms += [Form(kind, (fillers[0],), role, _number(n)) for n in self.objects(node, name)]
        if not forms and not isinstance(node, NamedNode):
            raise UnreadableError("a part of it is no class expression or data range")
        return forms

    def facet(self, node: Term, names: list[str]) -> tuple[str, Literal] | None:
        found = ((name, bound) for name in names for bound in self.objects(node, "xsd:" + name))
        return next(((name, bound) for name, bound in found if isinstance(bound, Literal)), None)

    @cached_property
    def _lowers(self) -> dict[Term, list[Term]]:
        pairs = [
            *self.pairs("rdfs:subClassOf"),
            *self.pairs("equivalentClass"),
            *self._operands("intersectionOf"),
        ]
        turned = (
            *self.pairs("equivalentClass"),
            *self._operands("unionOf"),
            *self._operands("disjointUnionOf"),
        )
        lowers: dict[Term, list[Term]] = {}
        for lower, upper in (*pairs, *((b, a) for a, b in turned)):
            lowers.setdefault(upper, []).append(lower)
        return lowers

    def uppers(self) -> list[Term]:
        """The concepts that have something below them."""
        return list(self._lowers)

    def below(self, concept: Term) -> list[Term]:
        """The concept, and those that subclass, equivalence, intersection and union put under it."""
        found, seen = [concept], {concept}
        for upper in found:
            for lower in self._lowers.get(upper, ()):
                if lower not in seen:
                    seen.add(lower)
                    found.append(lower)
        return found

    def _operands(self, name: str) -> Iterator[tuple[Term, Term]]:
        for owner, head in self.pairs(name):
            try:
                yield from ((owner, operand) for operand in self.items(head))
            except UnreadableError:
                continue  # It says nothing of who is below whom.

    def roles_below(self, role: Role) -> list[Role]:
        found: list[tuple[Term, bool]] = [role]
        for upper, backwards in found:
            steps = [(lower, backwards) for lower in self.subjects("rdfs:subPropertyOf", upper)]
            for name, flips in (("equivalentProperty", False), ("inverseOf", True)):
                others = (*self.subjects(name, upper), *self.objects(upper, name))
                steps += [(other, backwards != flips) for other in others]
            steps += [(upper, not backwards)] * (upper in self.instances(OWL + "SymmetricProperty"))
            found += [step for step in dict.fromkeys(steps) if step not in found]
        return [Role(name, backwards) for name, backwards in found if isinstance(name, NamedNode)]

    def words(self, term: Term, depth: int = 0) -> str:
        """Short text in the manner of the Manchester syntax."""
        if isinstance(term, NamedNode):
            return local_name(term)
        if not isinstance(term, BlankNode):
            return Names().term(term)
        if depth > MAX_DEPTH:
            return "..."
        if term not in self._words:
            self._words[term] = "..."
            try:
                text = " and ".join(self.form_words(form, depth + 1) for form in self.forms(term))
            except UnreadableError:
                text = "..."
            self._words[term] = f"({text if len(text) <= _WORDS else text[:_WORDS] + '...'})"
        return self._words[term]

    def form_words(self, form: Form, depth: int = 0) -> str:
        if form.kind == "facets":
            return f"a restricted {self.words(form.parts[0], depth)}"
        parts = [self.words(part, depth) for part in form.parts]
        if form.kind in ("and", "or"):
            return f" {form.kind} ".join(parts)
        if form.kind in _COUNTED.values():
            parts = [str(form.number), *parts[: form.parts[0] != THING]]
        elif form.kind == "self":
            parts = []
        return " ".join([*([str(form.role)] if form.role else []), form.kind, *parts])


def _number(term: Term) -> int:
    if not isinstance(term, Literal) or not re.fullmatch(r"\+?[0-9]{1,18}", term.value.strip()):
        raise UnreadableError(f"the cardinality {Names().term(term)} is not a whole number of 0 or more")
    return int(term.value)
