"""What follows for an instance of a union, or of an existential whose value has no name.

    A ⊑ C    B ⊑ C        S ⊑ R    D ⊓ range(S) ⊑ F
    ──────────────        ─────────────────────────
      A ⊔ B ⊑ C                ∃S.D ⊑ ∃R.F

An enumeration is the union of its members. The second rule is the completion rule of EL with ranges. Each
conclusion becomes a plain subsumption.
"""

from collections.abc import Iterable

from owlk_store.constraints.implied.rules import All, OneOf, Rules, Some
from owlk_store.constraints.terms import THING, Node, Role, Term


def saturate(rules: Rules, existentials: list[Some], unions: list[tuple[Node, tuple[Node, ...]]]) -> None:
    """Add the conclusions to `rules.below`, until no more follow."""
    # The list under owl:Thing names some of its instances, not all.
    closed = (into for concept, into in rules.into.items() if concept != THING)
    enumerations = [rule for into in closed for rule in into if isinstance(rule, OneOf)]
    if not existentials and not unions and not enumerations:
        return
    schema = _Upward(rules)
    grown = True
    while grown:
        grown = False
        for union, operands in unions:
            common = set.intersection(*(schema.closure([operand]) for operand in operands))
            grown |= schema.add(union, common)
        for enumeration, members in enumerations:
            common = set.intersection(*(schema.closure(schema.listing[member]) for member in members))
            grown |= schema.add(enumeration, common)
        for existential in existentials:
            grown |= schema.add(existential.head, schema.consequences(existential))


class _Upward:
    """The rules, indexed by their premises."""

    def __init__(self, rules: Rules) -> None:
        self.rules = rules
        self.above: dict[Node, list[Node]] = {}
        self.conjunctions: dict[Node, list[All]] = {}
        self.listing: dict[Term, list[Node]] = {}
        self.heads: dict[tuple[Role, Node | None, Term | None], list[Node]] = {}
        for upper, below in rules.below.items():
            for lower in below:
                self.above.setdefault(lower, []).append(upper)
        for rule in (rule for into in rules.into.values() for rule in into):
            if isinstance(rule, All):
                for operand in rule.operands:
                    self.conjunctions.setdefault(operand, []).append(rule)
            elif isinstance(rule, OneOf):
                for member in rule.members:
                    self.listing.setdefault(member, []).append(rule.head)
            elif isinstance(rule, Some):
                for role in rules.roles_below(rule.role):
                    self.heads.setdefault((role, rule.filler, rule.value), []).append(rule.head)

    def closure(self, seeds: Iterable[Node]) -> set[Node]:
        """The concepts that hold of whatever is in all the seeds."""
        found: set[Node] = set()
        pending = [THING, *seeds]
        while pending:
            concept = pending.pop()
            if concept not in found:
                found.add(concept)
                pending.extend(self.above.get(concept, ()))
                for rule in self.conjunctions.get(concept, ()):
                    if found.issuperset(rule.operands):
                        pending.append(rule.head)
        return found

    def consequences(self, existential: Some) -> set[Node]:
        role, filler, value = existential.role, existential.filler, existential.value
        seeds = list(self.heads.get((role.inverse(), None, None), ()))
        found = set(self.heads.get((role, None, None), ()))
        if filler is not None:
            seeds.append(filler)
        if value is not None:
            seeds.extend(self.listing.get(value, ()))
            found.update(self.heads.get((role, None, value), ()))
        for concept in self.closure(seeds):
            found.update(self.heads.get((role, concept, None), ()))
        return found

    def add(self, lower: Node, uppers: set[Node]) -> bool:
        new = sorted(uppers - self.closure([lower]), key=str)
        for upper in new:
            self.rules.below[upper][lower] = None
            self.above.setdefault(lower, []).append(upper)
        return bool(new)
