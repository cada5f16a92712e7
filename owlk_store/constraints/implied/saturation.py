"""What follows for an instance of a union, or of an existential whose value has no name.

    A ⊑ C    B ⊑ C        S ⊑ R    D ⊓ range(S) ⊑ F
    ──────────────        ─────────────────────────
      A ⊔ B ⊑ C                ∃S.D ⊑ ∃R.F

An enumeration is the union of its members. The second rule is the completion rule of EL with ranges. Each
conclusion becomes a plain subsumption.
"""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from owlk_store.constraints.implied.rules import All, OneOf, Rules, Some
from owlk_store.constraints.terms import THING, Node, Role, Term


class Union(NamedTuple):
    head: Node
    operands: tuple[Node, ...]


def saturate(rules: Rules, expressions: Iterable[Union | OneOf | Some]) -> list[Node]:
    """Add one round of conclusions to `rules.below`, and give the expressions that there were any for."""
    schema = _Upward(rules)
    grown = []
    for expression in expressions:
        if isinstance(expression, Some):
            uppers = schema.consequences(expression)
        elif isinstance(expression, Union):
            uppers = set.intersection(*(schema.closure([operand]) for operand in expression.operands))
        else:
            lists = (schema.listing.get(member, ()) for member in expression.members)
            uppers = set.intersection(*map(schema.closure, lists))
        uppers = {upper for upper in uppers if expression.head not in rules.below[upper]} - {expression.head}
        new = uppers and uppers - schema.closure([expression.head])
        for upper in new:
            rules.below[upper][expression.head] = None
        if new:
            grown.append(expression.head)
    return grown


class _Upward:
    """The rules as they stood at the start of a round, indexed by their premises."""

    def __init__(self, rules: Rules) -> None:
        self.above: dict[Node, list[Node]] = {}
        #: Each is filed under its rarest operand only.
        self.conjunctions: dict[Node, list[All]] = {}
        self.listing: dict[Term, list[Node]] = {}
        self.heads: dict[Role, dict[tuple[Node | None, Term | None], list[Node]]] = {}
        self.closures: dict[frozenset[Node], set[Node]] = {}
        self.compiled = rules.below.keys()
        for upper, below in rules.below.items():
            for lower in below:
                self.above.setdefault(lower, []).append(upper)
        everything = [rule for into in rules.into.values() for rule in into]
        uses = Counter(operand for rule in everything if isinstance(rule, All) for operand in rule.operands)
        for rule in everything:
            if isinstance(rule, All):
                self.conjunctions.setdefault(min(rule.operands, key=uses.__getitem__), []).append(rule)
            elif isinstance(rule, OneOf):
                for member in rule.members:
                    self.listing.setdefault(member, []).append(rule.head)
            elif isinstance(rule, Some):
                for role in rules.roles_below(rule.role):
                    by_filler = self.heads.setdefault(role, {})
                    by_filler.setdefault((rule.filler, rule.value), []).append(rule.head)

    def closure(self, seeds: Iterable[Node]) -> set[Node]:
        """The compiled concepts that hold of whatever is in all the seeds. The set must not be changed."""
        start = frozenset(seeds)
        if start not in self.closures:
            found: set[Node] = set()
            pending = [THING, *start]
            waiting: list[All] = []
            while pending:
                concept = pending.pop()
                if concept not in found:
                    found.add(concept)
                    pending.extend(self.above.get(concept, ()))
                    waiting.extend(self.conjunctions.get(concept, ()))
                if not pending:
                    pending = [
                        r.head for r in waiting if r.head not in found and found.issuperset(r.operands)
                    ]
            self.closures[start] = {concept for concept in found if concept in self.compiled}
        return self.closures[start]

    def consequences(self, existential: Some) -> set[Node]:
        heads = self.heads.get(existential.role, {})
        seeds = list(self.heads.get(existential.role.inverse(), {}).get((None, None), ()))
        found = set(heads.get((None, None), ()))
        if existential.filler is not None:
            seeds.append(existential.filler)
        if existential.value is not None:
            seeds.extend(self.listing.get(existential.value, ()))
            found.update(heads.get((None, existential.value), ()))
        for concept in self.closure(seeds) if heads else ():
            found.update(heads.get((concept, None), ()))
        return found
