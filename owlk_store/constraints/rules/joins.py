"""Rules evaluated bottom up, a whole relation at a time: hash joins, and a semi-naive fixpoint.

The cost follows the rows that go in and come out, whatever order the conditions are written in.
"""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from itertools import compress, filterfalse, islice
from operator import itemgetter, not_
from typing import Any, Final

from pyoxigraph import Literal, NamedNode

from owlk_store.constraints.rules.extents import Extents, Row, Rows
from owlk_store.constraints.rules.operators import calculate, compare
from owlk_store.constraints.terms import TYPE
from owlk_store.errors import LimitError
from owlk_store.monitor import Monitor
from owlk_store.owl.rules import (
    Argument,
    Arithmetic,
    Assignment,
    Atom,
    Cardinality,
    Comparison,
    Condition,
    Expression,
    Program,
    Rule,
    Variable,
    variables_of,
)

#: A rule with more rows than this, at any step, is given up before it exhausts the memory.
MOST_ROWS = 20_000_000
_BATCH: Final = 1 << 16


class Relation:
    """A set of rows, with the indexes that joins have asked for."""

    def __init__(self, rows: Rows) -> None:
        self.rows = rows
        self._indexes: dict[tuple[int, ...], dict[Row, list[Row]]] = {}
        self._used: set[tuple[int, ...]] = set()

    def index(self, places: tuple[int, ...]) -> dict[Row, list[Row]]:
        if places not in self._indexes:
            self._indexes[places] = {}
            _enter(self._indexes[places], places, self.rows)
        return self._indexes[places]

    def is_first_use(self, places: tuple[int, ...]) -> bool:
        """One pass over the rows costs less than an index that is used once."""
        is_first = places not in self._used and places not in self._indexes
        self._used.add(places)
        return is_first

    def extend(self, fresh: Rows) -> None:
        self.rows |= fresh
        for places, index in self._indexes.items():
            _enter(index, places, fresh)


class Solver:
    """A helper predicate is worked out once, when a constraint first needs it. A set is held as its size."""

    def __init__(self, program: Program, extents: Extents, monitor: Monitor) -> None:
        self._program, self._extents, self._monitor = program, extents, monitor
        self._relations: dict[object, Relation] = {}
        self._constraint = ""

    def bindings(self, constraint: Rule) -> Collection[Row]:
        """The distinct terms for `constraint.variables` with which its body holds."""
        return [tuple(map(self._extents.terms.__getitem__, row)) for row in self.cells(constraint)]

    def cells(self, constraint: Rule) -> Collection[Row]:
        """The same as cells."""
        self._constraint = constraint.name
        needed = set(self._program.needed_by(constraint)).difference(self._relations)
        for stratum in self._program.strata if needed else ():
            if stratum[0] in needed:
                self._derive(stratum)
        return self._solve(constraint, [Variable(name) for name in constraint.variables])

    def _derive(self, stratum: tuple[str, ...]) -> None:
        """Each round joins only what the round before it found."""
        rules = [(name, rule) for name in stratum for rule in self._program.helpers[name]]
        self._relations.update((name, Relation({})) for name in stratum)
        work: list[tuple[str, Rule, tuple[int, Relation] | None]] = [
            (name, rule, None) for name, rule in rules if all(a.predicate not in stratum for a in rule.atoms)
        ]
        while work:
            fresh = {name: Relation({}) for name in stratum}
            for name, rule, start in work:
                assert rule.head is not None
                rows = self._solve(rule, rule.head.arguments, start)
                rows = rows if rule.group is None else _grouped(rows, rule.group)
                fresh[name].extend(dict.fromkeys(filterfalse(self._relations[name].rows.__contains__, rows)))
            for name in stratum:
                self._relations[name].extend(fresh[name].rows)
                self._limit(len(self._relations[name].rows))
            work = [
                (name, rule, (place, fresh[part.predicate]))
                for name, rule in rules
                for place, part in enumerate(rule.body)
                if isinstance(part, Atom) and isinstance(part.predicate, str) and part.predicate in fresh
                if fresh[part.predicate].rows
            ]

    def _solve(
        self, rule: Rule, head: Sequence[Argument], start: tuple[int, Relation] | None = None
    ) -> Collection[Row]:
        """The rows are distinct after every step."""
        left: list[Condition] = list(rule.body)
        columns: list[Variable] = []
        rows: Collection[Row] = [()]
        if start is not None:
            first = left.pop(start[0])
            assert isinstance(first, Atom)
            rows = self._join(rows, columns, first, start[1])
        while left and rows:
            self._monitor.check()
            part = left.pop(self._next(left, set(columns)))
            if isinstance(part, Atom):
                rows = self._apply(rows, columns, part)
            else:
                rows = self._compute(rows, columns, part)
            needed = {*head, *(variable for each in left for variable in variables_of(each))}
            if not needed.issuperset(columns):
                kept = [place for place, variable in enumerate(columns) if variable in needed]
                rows, columns = dict.fromkeys(_pick(kept, rows)), [columns[place] for place in kept]
        if not rows or list(head) == columns:
            return rows
        return list(self._fill(head, columns, rows))

    def _next(self, left: list[Condition], bound: set[Variable]) -> int:
        """Whatever only filters comes first, then the smallest relation that shares a variable."""
        choices = []
        for place, part in enumerate(left):
            variables = list(variables_of(part))
            if not isinstance(part, Atom):
                inputs = variables[1:] if isinstance(part, Assignment) else variables
                if bound.issuperset([part.set] if isinstance(part, Cardinality) else inputs):
                    return place
            elif all(each in bound or (part.negated and each.anonymous) for each in variables):
                return place
            elif not part.negated:
                choices.append((self._extents.range_of(part) is not None, bound.isdisjoint(variables), place))
        best = min(choices)[:2]
        sizes = [(len(self._relation(left[each[2]]).rows), each[2]) for each in choices if each[:2] == best]
        return min(sizes)[1]

    def _relation(self, atom: Any) -> Relation:
        if atom.is_helper:
            return self._relations[atom.predicate]
        rows = self._extents.rows(atom)
        return self._relations.setdefault(id(rows), Relation(rows))

    def _apply(self, rows: Collection[Row], columns: list[Variable], atom: Atom) -> Collection[Row]:
        kind, first = self._extents.range_of(atom), atom.arguments[:1]
        if kind is not None and (first[0] in columns or not isinstance(first[0], Variable)):
            tests = (
                self._extents.holds(term, kind) != atom.negated
                for (term,) in self._fill(first, columns, rows)
            )
            return list(compress(rows, tests))
        return self._join(rows, columns, atom, self._relation(atom))

    def _join(
        self, rows: Collection[Row], columns: list[Variable], atom: Atom, relation: Relation
    ) -> Collection[Row]:
        """Extends `columns` by the variables that the atom binds."""
        arguments = atom.arguments
        if atom.predicate == TYPE and isinstance(arguments[-1], NamedNode):
            arguments = arguments[:1]
        given = tuple(
            p for p, each in enumerate(arguments) if not isinstance(each, Variable) or each in columns
        )
        keys = self._fill([arguments[place] for place in given], columns, rows)
        if atom.negated or len(given) == len(arguments):
            held: Collection[Row] = relation.rows if len(given) == len(arguments) else relation.index(given)
            if not held:
                return rows if atom.negated else []
            tests = map(held.__contains__, keys)
            return list(compress(rows, map(not_, tests) if atom.negated else tests))
        new = [place for place in range(len(arguments)) if place not in given]
        joined: Collection[Row]
        if not given and not columns:
            joined = relation.rows
        elif [arguments[place] for place in given] == columns and relation.is_first_use(given):
            # The rows are nothing but keys, so they only choose among those of the relation.
            key = itemgetter(*given)
            wanted = set(map(itemgetter(0), rows) if len(given) == 1 else rows)
            chosen = compress(relation.rows, map(wanted.__contains__, map(key, relation.rows)))
            order = [*given, *new]
            joined = list(chosen if order == sorted(order) else _pick(order, chosen))
        else:
            index = relation.index(given)
            matches = [index.get(each, ()) for each in keys]
            self._limit(sum(map(len, matches)))
            pick = _picker(new)
            pairs = (row + pick(match) for row, found in zip(rows, matches, strict=True) for match in found)
            joined = listed = []
            while batch := list(islice(pairs, _BATCH)):
                self._monitor.check()
                listed += batch
        for variable in (arguments[place] for place in new):
            assert isinstance(variable, Variable)
            if variable in columns:
                earlier, later = columns.index(variable), len(columns)
                joined = [row[:later] + row[later + 1 :] for row in joined if row[earlier] == row[later]]
            else:
                columns.append(variable)
        return joined

    def _compute(
        self, rows: Collection[Row], columns: list[Variable], part: Comparison | Assignment | Cardinality
    ) -> list[Row]:
        if isinstance(part, Comparison):
            sides = zip(
                self._values(part.left, columns, rows), self._values(part.right, columns, rows), strict=True
            )
            tests = (a is not None and b is not None and compare(part.operator, a, b) for a, b in sides)
            return list(compress(rows, tests))
        target, source = (
            (part.count, part.set) if isinstance(part, Cardinality) else (part.variable, part.expression)
        )
        values = self._values(source, columns, rows)
        columns.append(target)
        return [(*row, value) for row, value in zip(rows, values, strict=True) if value is not None]

    def _values(self, expression: Expression, columns: list[Variable], rows: Collection[Row]) -> list[Any]:
        """A cell for each row, or None on a type error."""
        if isinstance(expression, Variable):
            return list(map(itemgetter(columns.index(expression)), rows))
        if isinstance(expression, Arithmetic):
            left, right = (
                self._values(expression.left, columns, rows),
                self._values(expression.right, columns, rows),
            )
            self._monitor.check()
            return [
                None if a is None or b is None else calculate(expression.operator, a, b)
                for a, b in zip(left, right, strict=True)
            ]
        return [self._extents.identify(expression)] * len(rows)

    def _fill(
        self, arguments: Sequence[Argument], columns: list[Variable], rows: Collection[Row]
    ) -> Iterable[Row]:
        if list(arguments) == columns:
            return rows
        if not arguments:
            return [()] * len(rows)
        return zip(*[self._values(each, columns, rows) for each in arguments], strict=True)

    def _limit(self, count: int) -> None:
        if count > MOST_ROWS:
            raise LimitError(
                f"rule [{self._constraint}] needs more than {MOST_ROWS:,} rows at one step. Look for atoms "
                "that share no variable, or a recursion that joins everything with everything."
            )


def _grouped(rows: Iterable[Row], place: int) -> list[Row]:
    sizes = Counter(row[:place] + row[place + 1 :] for row in rows)
    return [(*key[:place], Literal(size), *key[place:]) for key, size in sizes.items()]


def _picker(places: Sequence[int]) -> Callable[[Row], Row]:
    if len(places) > 1:
        return itemgetter(*places)
    return itemgetter(slice(places[0], places[0] + 1) if places else slice(0))


def _pick(places: Sequence[int], rows: Iterable[Row]) -> Iterable[Row]:
    return map(_picker(places), rows)


def _enter(index: dict[Row, list[Row]], places: Sequence[int], rows: Rows) -> None:
    for key, row in zip(_pick(places, rows), rows, strict=True):
        index.setdefault(key, []).append(row)
