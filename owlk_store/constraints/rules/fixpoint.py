"""Answering a question about recursive helper predicates, by tabling."""

from collections.abc import Collection
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

from owlk_store.constraints.rules.clauses import Binding, Goal, Slot, Steps
from owlk_store.constraints.rules.source import Fact, Pattern

if TYPE_CHECKING:
    from owlk_store.constraints.rules.evaluation import Evaluator

_T = TypeVar("_T")


class _Table:
    """The answers to one question about a recursive predicate, each as the values of its open arguments."""

    def __init__(self, question: tuple[str, Pattern]) -> None:
        self.rows: dict[Fact, None] = {}
        #: The questions whose answers are answers to this one.
        self.asked = {question}
        self.readers: list[tuple[_Table, tuple[Slot, ...], tuple[Slot, ...], Binding, Steps]] = []


class Recursion:
    """The least fixpoint for one question. Each partial solution meets each answer that it waits for once."""

    def __init__(self, evaluator: "Evaluator", cycle: Collection[str]) -> None:
        self._evaluator, self._cycle = evaluator, cycle
        self._tables: dict[tuple[str, Pattern], _Table] = {}
        #: For whom, the slots that make its answer, the binding so far and the steps that are left.
        self._tasks: list[tuple[_Table, tuple[Slot, ...], Binding, Steps]] = []

    def answer(self, name: str, pattern: Pattern) -> None:
        """Add to the evaluator's answers this one, and all that were needed for it."""
        evaluator = self._evaluator
        self._table(name, pattern)
        while self._tasks:
            table, output, given, steps = self._tasks.pop()
            for binding in evaluator.solve(steps, given, self._cycle, partial(self._wait, table, output)):
                row: Any = evaluator.fill(output, binding)
                if row not in table.rows:
                    table.rows[row] = None
                    for reader in table.readers:
                        self._resume(*reader, row)
        for (name, pattern), table in self._tables.items():
            evaluator.answers[name, pattern] = [
                tuple([next(values) if given is None else given for given in pattern])
                for values in map(iter, table.rows)
            ]

    def _table(self, name: str, pattern: Pattern) -> _Table:
        table = self._tables.get((name, pattern))
        if table is None:
            table = self._tables[name, pattern] = _Table((name, pattern))
            known = self._evaluator.answers.get((name, pattern))
            if known is None:
                self._ask(table, name, pattern)
            else:
                table.rows = dict.fromkeys(_open(fact, pattern) for fact in known)
        return table

    def _ask(self, table: _Table, name: str, pattern: Pattern) -> None:
        for clause in self._evaluator.clauses.helpers[name]:
            given = self._evaluator.unify(clause.head, pattern, {})
            if given is not None:
                self._tasks.append((table, _open(clause.head, pattern), given, clause.steps))

    def _wait(
        self, table: _Table, output: tuple[Slot, ...], goal: Goal, binding: Binding, rest: Steps
    ) -> None:
        name, pattern = str(goal.predicate), self._evaluator.fill(goal.slots, binding)
        wanted = _open(goal.slots, pattern)
        if not rest and output and wanted == output and len(set(output)) == len(output):
            # A tail call needs no table of its own, which makes a path cost its length and not the square.
            if (name, pattern) not in table.asked:
                table.asked.add((name, pattern))
                self._ask(table, name, pattern)
            return
        other = self._table(name, pattern)
        reader = table, output, wanted, binding, rest
        other.readers.append(reader)
        for row in other.rows:
            self._resume(*reader, row)

    def _resume(
        self,
        table: _Table,
        output: tuple[Slot, ...],
        wanted: tuple[Slot, ...],
        binding: Binding,
        rest: Steps,
        row: Fact,
    ) -> None:
        extended = self._evaluator.unify(wanted, row, binding)
        if extended is not None:
            self._tasks.append((table, output, extended, rest))


def _open(items: tuple[_T, ...], pattern: Pattern) -> tuple[_T, ...]:
    return tuple([item for item, given in zip(items, pattern, strict=True) if given is None])
