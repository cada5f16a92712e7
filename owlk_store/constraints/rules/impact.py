"""The violations that a change brings, found from the facts that it changes.

    a solution holds after and not before
    ─────────────────────────────────────────────────────
    it uses a gained fact, or is free of a lost one by `not`

So each such fact is tried in each atom that it fits, and the rest of the rule is solved around it. The same
gives what a helper predicate gains, and with the states exchanged what it loses.
"""

from collections.abc import Callable, Collection, Iterable, Iterator

from owlk_store.constraints.rules.clauses import Clause, Goal, Predicate
from owlk_store.constraints.rules.evaluation import Evaluator
from owlk_store.constraints.rules.source import Fact, Pattern, Relation

#: The facts that a class or a property gains or, with False, loses.
Differences = Callable[[Relation, bool], Collection[Fact]]


class RuleImpact:
    """Both evaluators have the same rules, and identify each of their constants alike."""

    def __init__(self, old: Evaluator, new: Evaluator, differences: Differences) -> None:
        self._states = {True: (new, old), False: (old, new)}
        self._clauses, self._differences = new.clauses, differences
        self._changed: dict[tuple[Predicate, bool], Collection[Pattern]] = {}

    def suspects(self, constraint: Clause) -> set[Fact]:
        """Violations of the new state, among which are all that the old one lacks."""
        return set(self._around(constraint, True, self._changes_for))

    def _changes_for(self, goal: Goal, gained: bool) -> Collection[Pattern]:
        """The changed facts that may let an atom hold in the new state or, with False, in the old."""
        predicate, gained = goal.predicate, gained != goal.negated
        if (predicate, gained) not in self._changed:
            if not isinstance(predicate, str):
                self._changed[predicate, gained] = self._differences(predicate, gained)
            elif predicate in self._clauses.groups:
                self._changed[predicate, True] = self._changed[predicate, False] = self._groups(predicate)
            else:
                self._derive(self._clauses.cycles.get(predicate) or [predicate], gained)
        return self._changed[predicate, gained]

    def _around(
        self, clause: Clause, gained: bool, changes: Callable[[Goal, bool], Collection[Pattern]]
    ) -> Iterator[Fact]:
        """The heads of the solutions, in one state, that depend on a changed fact."""
        here, there = self._states[gained]
        tried = set()
        for goal in clause.goals:
            for pattern in changes(goal, gained):
                here.monitor.check()
                matched = here.unify(goal.slots, pattern, {})
                if matched is None:
                    continue
                given = {name: term for name, term in matched.items() if name in goal.needs}
                # Where any value will do, one more makes no difference.
                is_open = len(matched) > len(given) == len(goal.needs) and not goal.negated
                if is_open and there.exists(goal.predicate, there.fill(goal.slots, given)):
                    continue
                if (seed := frozenset(given.items())) not in tried:
                    tried.add(seed)
                    yield from here.heads(clause, given)

    def _groups(self, name: str) -> set[Pattern]:
        """The groups that may have changed, with their sizes left open."""
        at, (clause,) = self._clauses.groups[name], self._clauses.helpers[name]
        members = (
            fact for gained in (True, False) for fact in self._around(clause, gained, self._changes_for)
        )
        return {(*fact[:at], None, *fact[at + 1 :]) for fact in members}

    def _derive(self, names: Collection[str], gained: bool) -> None:
        """What some helper predicates gain or lose: by what is below them, and then by each other."""
        there = self._states[gained][1]
        found: dict[str, set[Pattern]] = {name: set() for name in names}
        latest: dict[str, set[Pattern]] | None = None

        def changes(goal: Goal, gained: bool) -> Collection[Pattern]:
            if isinstance(goal.predicate, str) and goal.predicate in found:
                return latest[goal.predicate] if latest else ()
            return () if latest else self._changes_for(goal, gained)

        def fresh(name: str) -> Iterable[Pattern]:
            for clause in self._clauses.helpers[name]:
                for fact in self._around(clause, gained, changes):
                    if fact not in found[name] and not there.exists(name, fact):
                        found[name].add(fact)
                        yield fact

        while latest is None or any(latest.values()):
            latest = {name: set(fresh(name)) for name in names}
        self._changed.update(((name, gained), facts) for name, facts in found.items())
