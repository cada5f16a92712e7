"""The violations of rules that one change brings."""

from collections.abc import Collection, Sequence
from functools import cached_property
from itertools import product
from math import prod
from typing import NamedTuple

from owlk_store.constraints.implied.facts import ByPredicate, Facts
from owlk_store.constraints.implied.view import View
from owlk_store.constraints.report import Violation
from owlk_store.constraints.rules.clauses import Clause
from owlk_store.constraints.rules.differences import Differences
from owlk_store.constraints.rules.evaluation import Evaluator
from owlk_store.constraints.rules.extents import Extents
from owlk_store.constraints.rules.impact import RuleImpact
from owlk_store.constraints.rules.joins import Solver
from owlk_store.constraints.rules.known import Known, Spelt
from owlk_store.constraints.rules.messages import violations_of
from owlk_store.constraints.rules.rulebook import Rulebook
from owlk_store.constraints.rules.source import Fact
from owlk_store.monitor import Monitor
from owlk_store.owl.names import Names

#: To tell which of more bindings than this were violations already, the old state is checked whole.
MOST_PROBES = 2_000


class Side(NamedTuple):
    """The data before or after a change. `known` is `asserted`, with the inferences if there are any."""

    book: Rulebook
    asserted: Facts
    known: Facts


class _Reading:
    """One side, and the two ways to solve rules over it."""

    def __init__(self, side: Side, spelt: Spelt, monitor: Monitor) -> None:
        self.book, self._side, self._spelt, self._monitor = side.book, side, spelt, monitor

    @cached_property
    def known(self) -> Known:
        view = View(self._side.known, self.book.rules)
        return Known(view, self._side.asserted, self.book.hierarchy, self._spelt)

    @cached_property
    def evaluator(self) -> Evaluator:
        return Evaluator(self.book.clauses, self.known, self._monitor)

    @cached_property
    def solver(self) -> Solver:
        book, asserted, known = self._side
        return Solver(book.program, Extents(asserted, known, book.reach, self._monitor), self._monitor)


class RuleJudgement:
    """`changes` has all the triples by which the sides differ. With None, every rule is checked whole.

    `before` is None if there were no rules. With `whole`, the affected rules are checked whole.
    Only the facts are read, so they may be those of several stores.
    """

    def __init__(
        self,
        before: Side | None,
        after: Side,
        changes: Sequence[ByPredicate] | None,
        spelt: Spelt,
        names: Names | None,
        monitor: Monitor,
        whole: bool = False,
    ) -> None:
        self._before, self._changes, self._whole = before, changes, whole
        self._spelt, self._names, self._monitor = spelt, names, monitor
        self._book, self._new = after.book, _Reading(after, spelt, monitor)
        self._old = None if before is None else _Reading(before, spelt, monitor)
        #: The constraints that are new, and those whose part of the schema differs.
        self._fresh: set[str] = set()
        self._stirred: set[str] = set()
        if before is None or before.book is not after.book:
            for name in self._book.constraints:
                if before is not None and before.book.has_alike(name, after.book):
                    if before.book.axioms(name) != after.book.axioms(name):
                        self._stirred.add(name)
                elif before is not None and before.book.has_forerunner(name, after.book):
                    self._stirred.add(name)
                else:
                    self._fresh.add(name)

    def affected(self) -> list[Clause]:
        """The constraints that the change may break, errors first."""
        book = self._book
        names = set(book.constraints) if self._changes is None else book.affected(self._changes)
        found = [book.constraints[name] for name in names | self._fresh | self._stirred]
        return sorted(found, key=lambda each: (each.rule.severity != "error", each.rule.name))

    def violations(self, constraint: Clause) -> list[Violation]:
        """Those that the change brings."""
        rows: Collection[Fact]
        if self._can_follow(constraint):
            rows = self._impact.suspects(constraint)
        else:
            rows = self._new.solver.bindings(constraint.rule)
        if rows and constraint.rule.name not in self._fresh:
            rows = self._new_only(constraint.rule.name, rows)
        return violations_of(constraint.rule, rows, self._names) if rows else []

    def _can_follow(self, constraint: Clause) -> bool:
        name, book = constraint.rule.name, self._book
        if self._whole or self._changes is None or name in self._fresh or name in self._stirred:
            return False
        if not book.can_probe(constraint):
            return False
        renamed = self._differences.renamed
        clauses = book.clauses.with_helpers(constraint) if renamed else ()
        return all(renamed.isdisjoint(clause.individuals) for clause in clauses)

    @cached_property
    def _earlier(self) -> _Reading:
        """The old data under the new book, which means the same by each constraint that is followed."""
        assert self._before is not None
        assert self._old is not None
        if self._before.book is self._book:
            return self._old
        return _Reading(self._before._replace(book=self._book), self._spelt, self._monitor)

    @cached_property
    def _differences(self) -> Differences:
        return Differences(self._book, self._changes or (), self._earlier.known, self._new.known)

    @cached_property
    def _impact(self) -> RuleImpact:
        return RuleImpact(self._earlier.evaluator, self._new.evaluator, self._differences)

    def _new_only(self, name: str, rows: Collection[Fact]) -> list[Fact]:
        """A violation is old if it was one before, by any of the names that its individuals now have."""
        old = self._old
        assert old is not None
        constraint, names, identify = (
            old.book.constraints[name],
            self._new.known.view.names,
            old.known.identify,
        )
        choices = {row: [{identify(each) for each in names(term)} for term in row] for row in rows}
        sizes = {row: prod(map(len, terms)) for row, terms in choices.items()}
        if old.book.can_probe(constraint) and sum(sizes.values()) <= MOST_PROBES:
            variables = constraint.rule.variables

            def held(row: Fact) -> bool:
                given = (dict(zip(variables, each, strict=True)) for each in product(*choices[row]))
                return any(old.evaluator.violations(constraint, binding) for binding in given)
        else:
            earlier = set(old.solver.bindings(constraint.rule))

            def held(row: Fact) -> bool:
                if sizes[row] <= len(earlier):
                    return not earlier.isdisjoint(product(*choices[row]))
                return any(all(map(set.__contains__, choices[row], each)) for each in earlier)

        return [row for row in rows if not held(row)]
