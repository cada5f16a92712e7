"""Solving rules over one state of the data, from the question down, so that only what bears on it is read.

The order of a join is chosen as it runs. Tests come as soon as their variables have values. The atoms that
share a variable with what is bound are then read in turns, and the first to end is followed: a hub costs no
more than the smallest alternative.
"""

from collections.abc import Callable, Collection, Iterable, Iterator
from itertools import islice
from typing import Final

from pyoxigraph import Literal

from owlk_store.constraints.rules.clauses import (
    Binding,
    Clause,
    Clauses,
    Goal,
    Predicate,
    Slot,
    Step,
    Steps,
    Test,
)
from owlk_store.constraints.rules.fixpoint import Recursion
from owlk_store.constraints.rules.operators import calculate, compare
from owlk_store.constraints.rules.source import Fact, Pattern, Source
from owlk_store.constraints.terms import Term
from owlk_store.monitor import Monitor
from owlk_store.owl.rules import Arithmetic, Expression, Variable, variables_of

#: How many facts of an atom are read at its first turn. Each turn reads twice as many.
_TURN: Final = 2

_Question = tuple[Predicate, Pattern]
#: Takes over a partial solution that has come to an atom of the recursion in hand.
_Suspend = Callable[[Goal, Binding, Steps], None]


class Evaluator:
    """Remembers its answers, so the source must not change meanwhile."""

    def __init__(self, clauses: Clauses, source: Source, monitor: Monitor | None = None) -> None:
        self.clauses, self.source = clauses, source
        self.monitor = monitor or Monitor()
        self.answers: dict[_Question, Collection[Fact]] = {}
        self._exists: dict[_Question, bool] = {}

    def violations(self, constraint: Clause, given: Binding | None = None) -> list[Binding]:
        """The distinct bindings of a constraint's variables, or those that agree with some given values."""
        found = dict.fromkeys(self.heads(constraint, given or {}))
        return [dict(zip(constraint.rule.variables, fact, strict=True)) for fact in found]

    def heads(self, clause: Clause, given: Binding) -> Iterator[Fact]:
        """The head of each solution that extends a binding, perhaps with repeats."""
        solutions = self.solve(clause.steps, given)
        for binding in islice(solutions, 1) if clause.outputs <= given.keys() else solutions:
            yield self.fill(clause.head, binding)  # type: ignore[misc]

    def fill(self, slots: Iterable[Slot], binding: Binding) -> Pattern:
        identify = self.source.identify
        return tuple([binding.get(slot) if isinstance(slot, str) else identify(slot) for slot in slots])

    def unify(self, slots: Iterable[Slot], values: Pattern, binding: Binding) -> Binding | None:
        """A new binding, extended so that the slots have the values that are not None."""
        binding = dict(binding)
        for slot, value in zip(slots, values, strict=True):
            if value is not None:
                held = (
                    binding.setdefault(slot, value) if isinstance(slot, str) else self.source.identify(slot)
                )
                if held != value:
                    return None
        return binding

    def exists(self, predicate: Predicate, pattern: Pattern) -> bool:
        found = self._exists.get((predicate, pattern))
        if found is None:
            position = self.clauses.groups.get(predicate) if isinstance(predicate, str) else None
            if isinstance(predicate, str) and position is not None and pattern[position] is None:
                facts: Iterable[Fact] = self._derived(predicate, pattern)
            else:
                facts = self.facts(predicate, pattern)
            found = self._exists[predicate, pattern] = any(True for _ in facts)
        return found

    def facts(self, predicate: Predicate, pattern: Pattern, largest: int | None = None) -> Iterable[Fact]:
        """Lazily, where that can be done. Groups larger than `largest` may be left out."""
        if not isinstance(predicate, str):
            return self.source.facts(predicate, pattern)
        known = self.answers.get((predicate, pattern))
        if known is not None:
            return known
        if predicate in self.clauses.cycles:
            Recursion(self, self.clauses.cycles[predicate]).answer(predicate, pattern)
            return self.answers[predicate, pattern]
        if predicate in self.clauses.groups:
            return self._groups(predicate, pattern, largest)
        return self._remembered(predicate, pattern)

    def _remembered(self, name: str, pattern: Pattern) -> Iterator[Fact]:
        found = []
        for fact in self._derived(name, pattern):
            found.append(fact)
            yield fact
        self.answers[name, pattern] = found

    def _derived(self, name: str, pattern: Pattern) -> Iterator[Fact]:
        seen: set[Fact] = set()
        for clause in self.clauses.helpers[name]:
            given = self.unify(clause.head, pattern, {})
            for fact in () if given is None else self.heads(clause, given):
                if fact not in seen:
                    seen.add(fact)
                    yield fact

    def _groups(self, name: str, pattern: Pattern, largest: int | None) -> list[Fact]:
        at = self.clauses.groups[name]
        before, after = pattern[:at], pattern[at + 1 :]
        is_one = None not in before + after
        sizes: dict[Fact, int] = {}
        for member in self._derived(name, (*before, None, *after)):
            key = member[:at] + member[at + 1 :]
            sizes[key] = sizes.get(key, 0) + 1
            if is_one and largest is not None and sizes[key] > largest:
                return []
        groups = [(*key[:at], Literal(size), *key[at:]) for key, size in sizes.items()]
        self.answers[name, pattern] = found = [each for each in groups if pattern[at] in (None, each[at])]
        return found

    def solve(
        self, steps: Steps, given: Binding, cycle: Collection[str] = (), suspend: _Suspend | None = None
    ) -> Iterator[Binding]:
        """The ways to extend a binding. Those that come to a predicate of the `cycle` go to `suspend`."""
        stack: list[tuple[Iterator[Binding], Steps]] = [(iter([dict(given)]), steps)]
        while stack:
            bindings, steps = stack[-1]
            binding = next(bindings, None)
            if binding is None:
                stack.pop()
                continue
            self.monitor.check()
            rest = self._tested(steps, binding, cycle) if steps else []
            if rest is None:
                continue
            if not rest:
                yield binding
                continue
            goal, facts = self._choose(rest, binding)
            others = tuple([step for step in rest if step is not goal])
            if suspend is not None and goal.predicate in cycle:
                suspend(goal, binding, others)
                continue
            if facts is None:
                facts = self.facts(goal.predicate, self.fill(goal.slots, binding), goal.largest)
            stack.append((self._extended(goal, facts, binding), others))

    def _extended(self, goal: Goal, facts: Iterable[Fact], binding: Binding) -> Iterator[Binding]:
        wanted = [
            (at, name) for at, name in enumerate(goal.slots) if name in goal.needs and name not in binding
        ]
        seen: set[Fact] = set()
        for fact in facts:
            values = tuple([fact[at] for at, _ in wanted])
            if values not in seen:
                seen.add(values)
                extended = dict(binding)
                if all(extended.setdefault(name, fact[at]) == fact[at] for at, name in wanted):  # type: ignore[arg-type]
                    yield extended

    def _tested(self, steps: Steps, binding: Binding, cycle: Collection[str]) -> list[Step] | None:
        """Take every step that needs no choice, and give the others. None if one fails."""
        rest = list(steps)
        while True:
            size, waiting, costly = len(binding), rest, []
            rest = []
            for step in waiting:
                if not binding.keys() >= step.needs:
                    rest.append(step)
                elif isinstance(step, Test):
                    if not self._passes(step, binding):
                        return None
                elif step.predicate in cycle:
                    rest.append(step)
                elif isinstance(step.predicate, str):
                    costly.append(step)
                elif self.exists(step.predicate, self.fill(step.slots, binding)) == step.negated:
                    return None
            for goal in costly:
                if self.exists(goal.predicate, self.fill(goal.slots, binding)) == goal.negated:
                    return None
            if len(binding) == size:
                return rest

    def _passes(self, test: Test, binding: Binding) -> bool:
        right = self._value(test.right, binding)
        if right is None:
            return False
        if test.target is not None:
            return binding.setdefault(test.target, right) == right
        left = self._value(test.left, binding)
        return left is not None and compare(test.operator, left, right)

    def _value(self, expression: Expression, binding: Binding) -> Term | None:
        if isinstance(expression, Variable):
            return binding[expression.name]
        if not isinstance(expression, Arithmetic):
            return self.source.identify(expression)
        left, right = self._value(expression.left, binding), self._value(expression.right, binding)
        return None if left is None or right is None else calculate(expression.operator, left, right)

    def _choose(self, steps: list[Step], binding: Binding) -> tuple[Goal, Iterable[Fact] | None]:
        """The atom to follow next, and its facts if choosing has read them."""
        self._equate(steps, binding)
        goals = [step for step in steps if isinstance(step, Goal) and not step.negated]
        goals = [goal for goal in goals if goal.predicate not in self.clauses.ranges]
        joined = [
            goal for goal in goals if any(not isinstance(slot, str) or slot in binding for slot in goal.slots)
        ]
        eager = (self.clauses.cycles, self.clauses.groups)
        lazy = [goal for goal in joined or goals if not any(goal.predicate in each for each in eager)]
        if len(lazy) < 2 or not joined:
            return (lazy or joined or goals)[0], None
        readers = [(goal, iter(self.facts(goal.predicate, self.fill(goal.slots, binding)))) for goal in lazy]
        read: list[list[Fact]] = [[] for _ in readers]
        wanted = _TURN
        while True:
            self.monitor.check()
            for (goal, reader), facts in zip(readers, read, strict=True):
                facts += islice(reader, wanted - len(facts))
                if len(facts) < wanted:
                    return goal, facts
            wanted *= 2

    def _equate(self, steps: list[Step], binding: Binding) -> None:
        """Let an `=` with one known side give the other its value, so that it is a probe and not a filter."""
        for step in steps:
            if isinstance(step, Test) and step.operator == "=":
                for side, other in ((step.left, step.right), (step.right, step.left)):
                    if isinstance(side, Variable) and side.name not in binding:
                        is_known = all(each.name in binding for each in variables_of(other))
                        if is_known and (value := self._value(other, binding)) is not None:
                            binding[side.name] = value
