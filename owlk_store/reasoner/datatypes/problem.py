"""Whether variables can take values that keep given inequalities."""

from collections import Counter
from collections.abc import Iterator
from math import prod

from owlk_store.monitor import Monitor
from owlk_store.owl.values import Value
from owlk_store.reasoner.datatypes.matching import Domain, Group, Row, unmatched
from owlk_store.reasoner.datatypes.search import Search
from owlk_store.reasoner.datatypes.sets import ValueSet


class Problem:
    """Variables over sets of values, with inequalities between them and between rows of them."""

    def __init__(self, monitor: Monitor | None = None) -> None:
        self._monitor = monitor or Monitor()
        self._sets: list[ValueSet] = []
        self._tables: list[list[tuple[int, tuple[int, ...]]]] = []

    def variable(self, values: ValueSet) -> int:
        self._sets.append(values)
        return len(self._sets) - 1

    def all_different(self, variables: list[int]) -> None:
        self.distinct_rows([(place, (variable,)) for place, variable in enumerate(variables)])

    def distinct_rows(self, rows: list[tuple[int, tuple[int, ...]]]) -> None:
        """Rows of different owners must differ somewhere. All have equally many variables."""
        if len(rows) > 1:
            self._tables.append(list(rows))

    def conflict(self) -> list[int] | None:
        """None if there is a solution. Else variables whose inequalities among themselves have none."""
        for variable, values in enumerate(self._sets):
            if values.is_empty():
                return [variable]
        rows = _Solver(self._sets, self._monitor).conflict(self._tables) if self._tables else None
        return None if rows is None else sorted({variable for row in rows for variable in row.variables})


class _Solver:
    """One run of the steps, cheapest first. Each sees only what those before it left open."""

    def __init__(self, sets: list[ValueSet], monitor: Monitor) -> None:
        self._sets = sets
        self._monitor = monitor
        self._constants: dict[Value, int] = {}
        self._domains: dict[int, Domain] = {}

    def conflict(self, tables: list[list[tuple[int, tuple[int, ...]]]]) -> Group | None:
        terms = [self._term(variable, values) for variable, values in enumerate(self._sets)]
        groups: list[Group] = []
        for table in tables:
            self._monitor.check()
            seen: dict[tuple[int, ...], Row] = {}
            for owner, variables in table:
                row = Row(owner, tuple([terms[variable] for variable in variables]), variables)
                twin = seen.setdefault(row.terms, row)
                if twin.owner != owner:
                    return [twin, row]
            groups += _split(list(seen.values()), set())
        groups = self._without_roomy_variables(groups)
        for group in groups:
            if crowd := self._crowd(group):
                return crowd
        self._list_domains(groups)
        groups = [self._without_far_rows(group) for group in groups]
        for group in groups:
            if shortage := unmatched(group, self._domain, self._monitor):
                return shortage
        for linked in _components(groups):
            if not _is_matching(linked) and not Search(linked, self._domains, self._monitor).succeeds():
                return [row for group in linked for row in group]
        return None

    def _constant(self, value: Value) -> int:
        return self._constants.setdefault(value, -1 - len(self._constants))

    def _term(self, variable: int, values: ValueSet) -> int:
        return self._constant(values.sample(1)[0]) if values.size() == 1 else variable

    def _without_roomy_variables(self, groups: list[Group]) -> list[Group]:
        """A variable with more values than rivals can choose last, and differ from all of them."""
        while True:
            self._monitor.check()
            rivals: Counter[int] = Counter()
            for group in groups:
                for column in zip(*(row.terms for row in group), strict=True):
                    present = set(column)
                    for term in present:
                        if term >= 0:
                            rivals[term] += len(present) - 1
            sizes = ((variable, self._sets[variable].size()) for variable in rivals)
            roomy = {variable for variable, size in sizes if size is None or size > rivals[variable]}
            if roomy:
                groups = [part for group in groups for part in _split(group, roomy)]
            # Each round may free a few more, but a long chain is quicker to search than to peel.
            if 16 * len(roomy) <= len(rivals):
                return groups

    def _crowd(self, group: Group) -> Group | None:
        """More owners over the same sets than those have tuples, found without listing a value."""
        alike: dict[tuple[ValueSet, ...], dict[int, Row]] = {}
        for row in group:
            alike.setdefault(tuple([self._sets[variable] for variable in row.variables]), {})[row.owner] = row
        for sets, rows in alike.items():
            room = prod(values.size() or len(rows) for values in sets)
            if room < len(rows):
                return list(rows.values())[: room + 1]
        return None

    def _list_domains(self, groups: list[Group]) -> None:
        """The variables that are left have no more values than they had rivals, so these lists are short."""
        listed: dict[ValueSet, Domain] = {}
        shared: dict[Domain, Domain] = {}
        for variable in _open_terms(groups):
            values = self._sets[variable]
            if values not in listed:
                self._monitor.check()
                domain = frozenset(map(self._constant, values.sample(values.size() or 0)))
                listed[values] = shared.setdefault(domain, domain)
            self._domains[variable] = listed[values]

    def _domain(self, term: int) -> Domain:
        return self._domains[term] if term >= 0 else frozenset([term])

    def _without_far_rows(self, group: Group) -> Group:
        """Leave out the rows of constants that no open row can come to equal."""
        columns = zip(*(row.terms for row in group if max(row.terms) >= 0), strict=True)
        reach = [frozenset[int]().union(*set(map(self._domain, column))) for column in columns]
        return [
            row for row in group if max(row.terms) >= 0 or all(map(frozenset.__contains__, reach, row.terms))
        ]


def _open_terms(groups: list[Group]) -> list[int]:
    return [term for group in groups for row in group for term in row.terms if term >= 0]


def _split(group: Group, roomy: set[int]) -> Iterator[Group]:
    """The parts of a group within which rows may yet be equal, without the columns that they agree on.

    Rows differ if they have different constants in a column, or if only one has a certain roomy variable.
    """
    columns = list(zip(*(row.terms for row in group), strict=True))
    constant = [max(column) < 0 for column in columns]
    if all(constant):
        return
    parts: dict[tuple[int | None, ...], Group] = {}
    for row in group:
        pairs = zip(row.terms, constant, strict=True)
        parts.setdefault(
            tuple([term if fixed or term in roomy else None for term, fixed in pairs]), []
        ).append(row)
    for agreed, rows in parts.items():
        if any(row.owner != rows[0].owner for row in rows):
            kept = [column for column, term in enumerate(agreed) if term is None]
            part = [
                Row(row.owner, tuple([row.terms[column] for column in kept]), row.variables) for row in rows
            ]
            if _open_terms([part]):
                yield part


def _components(groups: list[Group]) -> Iterator[list[Group]]:
    """The groups, gathered by the variables that they share."""
    homes: dict[int, list[int]] = {}
    for number, group in enumerate(groups):
        for variable in _open_terms([group]):
            homes.setdefault(variable, []).append(number)
    seen: set[int] = set()
    for first in range(len(groups)):
        if first in seen:
            continue
        seen.add(first)
        linked = [first]
        for number in linked:
            for variable in _open_terms([groups[number]]):
                fresh = set(homes.pop(variable, ())) - seen
                seen |= fresh
                linked += fresh
        yield [groups[number] for number in linked]


def _is_matching(linked: list[Group]) -> bool:
    """Whether a matching is all there is to it: one group, no variable twice, no owner with two open rows."""
    variables = _open_terms(linked)
    owners = [row.owner for row in linked[0] if max(row.terms) >= 0]
    return len(linked) == 1 and len(set(variables)) == len(variables) and len(set(owners)) == len(owners)
