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
        self.heads: dict[Role, dict[Term | None, list[Node]]] = {}
        self.closures: dict[frozenset[Node], set[Node]] = {}
        self.ancestors: dict[Node, set[Node]] = {}
        self.by_filler: dict[Role, dict[Node, list[Node]]] = {}
        self.compiled = set(rules.below)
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
                    if rule.filler is None:
                        self.heads.setdefault(role, {}).setdefault(rule.value, []).append(rule.head)
                    else:
                        self.by_filler.setdefault(role, {}).setdefault(rule.filler, []).append(rule.head)
        self.conjuncts = set(self.conjunctions)
        self.fillers = {role: set(heads) for role, heads in self.by_filler.items()}

    def up_from(self, concept: Node) -> set[Node]:
        """All that plain subsumptions lead to. Uppers come first, so that their sets can be taken whole."""
        known, above = self.ancestors, self.above
        if concept in known:
            return known[concept]
        entered = {concept}
        stack = [(concept, iter(above.get(concept, ())))]
        while stack:
            lower, uppers = stack[-1]
            for upper in uppers:
                if upper not in known and upper not in entered:
                    entered.add(upper)
                    stack.append((upper, iter(above.get(upper, ()))))
                    break
            else:
                stack.pop()
                known[lower] = self._gather(lower)
        return known[concept]

    def _gather(self, concept: Node) -> set[Node]:
        known, above = self.ancestors, self.above
        uppers = above.get(concept, ())
        largest = max([known[upper] for upper in uppers if upper in known], key=len, default=set())
        if concept in largest:
            return largest
        found, pending = largest | {concept}, [concept]
        while pending:
            for upper in above.get(pending.pop(), ()):
                if upper not in found:
                    if upper in known:
                        found |= known[upper]
                    else:  # it is on a cycle
                        found.add(upper)
                        pending.append(upper)
        return found

    def closure(self, seeds: Iterable[Node]) -> set[Node]:
        """The compiled concepts that hold of whatever is in all the seeds. The set must not be changed."""
        start = frozenset(seeds)
        if start not in self.closures:
            found: set[Node] = set()
            pending = [THING, *start]
            waiting: list[All] = []
            while pending:
                fresh: set[Node] = set()
                for concept in pending:
                    if concept not in fresh:
                        fresh |= self.up_from(concept)
                fresh -= found
                found |= fresh
                for concept in fresh & self.conjuncts:
                    waiting += self.conjunctions[concept]
                waiting = [rule for rule in waiting if rule.head not in found]
                pending = [rule.head for rule in waiting if found.issuperset(rule.operands)]
            self.closures[start] = found & self.compiled
        return self.closures[start]

    def consequences(self, existential: Some) -> set[Node]:
        heads = self.heads.get(existential.role, {})
        seeds = list(self.heads.get(existential.role.inverse(), {}).get(None, ()))
        found = set(heads.get(None, ()))
        if existential.filler is not None:
            seeds.append(existential.filler)
        if existential.value is not None:
            seeds.extend(self.listing.get(existential.value, ()))
            found.update(heads.get(existential.value, ()))
        by_filler = self.by_filler.get(existential.role)
        if by_filler:
            for concept in self.closure(seeds) & self.fillers[existential.role]:
                found.update(by_filler[concept])
        return found
