"""Class expressions and reasons, in words."""

from collections.abc import Iterator
from itertools import islice
from typing import Final

from pyoxigraph import BlankNode, NamedNode, Triple

from owlk_store.constraints.implied.rules import All, Gap, OneOf, Rules, Some
from owlk_store.constraints.implied.view import Goal, View
from owlk_store.constraints.terms import THING, TYPE, Node, Role, Term
from owlk_store.owl.names import Names

_DEEPEST_EXPRESSION: Final = 4
_MOST_PARTS: Final = 8
_MOST_REASONS: Final = 6


class Wording:
    def __init__(self, rules: Rules, names: Names | None) -> None:
        self.rules = rules
        self.names = names or Names(None)

    def term(self, term: Term, depth: int = 0) -> str:
        """A term as in Turtle, or the class expression that a blank node stands for."""
        text, parts, _ = self.rules.wording.get(term, ("", (), ()))
        if not text:
            return self.names.term(term)
        if depth >= _DEEPEST_EXPRESSION:
            return "(...)"
        words = [self.term(part, depth + 1) for part in parts[:_MOST_PARTS]]
        hidden = len(parts) - len(words)
        if hidden:  # keep one more place of the list, and its closing bracket
            pieces, closing = text.split("{}", _MOST_PARTS + 1), text[text.rindex("{}") + 2 :]
            text, words = "{}".join([*pieces[:-1], closing]), [*words, f"{hidden:,} more"]
        return text.format(*words)

    def role(self, role: Role) -> str:
        return "^" * role.backwards + self.term(role.property)

    def gap(self, gap: Gap) -> str:
        return gap.text.format(*map(self.term, gap.terms))

    def axiom(self, triple: Triple) -> str:
        verb = "a" if triple.predicate == TYPE else self.term(triple.predicate)
        return f"{self.term(triple.subject)} {verb} {self.term(triple.object)}"

    def why_member(self, view: View, individual: Term, concept: Node) -> str | None:
        """Why an individual is in a concept, or None if it is simply said to be."""
        if concept == THING or any(view.facts.has(name, TYPE, concept) for name in view.names(individual)):
            return None
        reasons = list(islice(self._reasons(view, (individual, concept)), _MOST_REASONS + 1))
        if len(reasons) > _MOST_REASONS:
            reasons[-1] = "..."
        return ", ".join(reasons) or None

    def why_value(self, view: View, individual: Term, role: Role, value: Term) -> str | None:
        """Why an individual has a value, or None if it is simply said to."""
        sources = self.rules.sources(role)
        for predicate, backwards in sources.stated:
            for name in view.names(individual):
                for term in view.facts.neighbours(name, predicate, backwards):
                    if view.identify(term) == value:
                        axioms = self.rules.roles_below(role)[Role(predicate, backwards)]
                        fact = (term, predicate, name) if backwards else (name, predicate, term)
                        reasons = [" ".join(map(self.term, fact)), *map(self.axiom, axioms)]
                        return ", ".join(reasons) if axioms else None
        members = [(individual, each) for each in sources.given if view.identify(each.value) == value]
        members += [(value, each) for each in sources.received if view.identify(each.value) == individual]
        for member, supply in members:
            if view.holds(member, supply.concept):
                because = self.why_member(view, member, supply.concept)
                return because or f"{self.term(member)} a {self.term(supply.concept)}"
        return None

    def _reasons(self, view: View, root: Goal) -> Iterator[str]:
        goals, seen = [root], {root}
        for term, concept in goals:
            stated = view.stated_class(term, concept)
            if isinstance(stated, NamedNode | BlankNode):
                axioms = list(self._path(stated, concept))
                if (term, concept) != root or not axioms:
                    yield f"{self.term(term)} a {self.term(stated)}"
                yield from axioms
            elif view.holds(term, concept):
                rule, premises, witness = view.proofs[term, concept]
                if isinstance(rule, Some) and witness is not None:
                    yield from self._by_role(term, rule, witness)
                elif isinstance(rule, OneOf):
                    yield f"{self.term(term)} is listed in {self.term(rule.head)}"
                elif not isinstance(rule, All):
                    yield f"{self.term(term)} is in {self.term(rule.head)}"
                yield from self._path(rule.head, concept)
                goals.extend(premise for premise in premises if premise not in seen)
                seen.update(premises)

    def _by_role(self, term: Term, rule: Some, witness: Term) -> Iterator[str]:
        ends = (witness, term) if rule.role.backwards else (term, witness)
        yield f"{self.term(ends[0])} {self.term(rule.role.property)} {self.term(ends[1])}"
        if rule.axiom is not None:
            yield self.axiom(rule.axiom)

    def _path(self, lower: Node, concept: Node) -> Iterator[str]:
        """The axioms that lead up from one concept to another."""
        classes = self.rules.definition(concept).classes
        while (upper := classes[lower]) is not None:
            axiom = self.rules.below[upper][lower]
            if axiom is not None:
                yield self.axiom(axiom)
            elif upper not in self.rules.wording or lower not in self.rules.wording[upper].parts:
                yield f"every {self.term(lower)} is a {self.term(upper)}"
            lower = upper
