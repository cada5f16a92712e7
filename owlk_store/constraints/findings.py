"""What a key says about some individuals: the meaning of duplicate, multiple and missing."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from pyoxigraph import BlankNode, Literal, NamedNode

from owlk_store.constraints.implied.view import View
from owlk_store.constraints.schema import CompiledKey
from owlk_store.constraints.terms import Node, Role, Term, why_ill_typed
from owlk_store.monitor import Monitor

#: For each property of a key, an instance's values: each as the view identifies it, and as it is written.
Row = list[dict[Term, Term]]


class Finding(NamedTuple):
    """A violation, not yet in words. A duplicate has a value for each role; a multiple has one role."""

    kind: str
    individuals: tuple[Node, ...]
    roles: tuple[Role, ...]
    values: tuple[Term, ...] = ()


def row_of(view: View, key: CompiledKey, individual: Term) -> Row | None:
    """None unless the key binds the individual. An owl:hasKey passes over whatever has no IRI."""
    if not view.holds(individual, key.on_class):
        return None
    return _values(view, key, individual)


def rows_of(view: View, key: CompiledKey, names: Iterable[Term] | None, monitor: Monitor) -> dict[Node, Row]:
    """The rows of the instances that have these names, or of all instances."""
    individuals: Iterable[Term]
    if names is None:
        individuals = view.members(key.on_class)
    else:
        individuals = (each for each in set(map(view.identify, names)) if view.holds(each, key.on_class))
    rows: dict[Node, Row] = {}
    for count, individual in enumerate(individuals, 1):
        if not count & 0x3FF:
            monitor.report("checking keys", count)
        row = _values(view, key, individual)
        if row is not None and isinstance(individual, NamedNode | BlankNode):
            rows[individual] = row
    return rows


def _values(view: View, key: CompiledKey, individual: Term) -> Row | None:
    row = [view.values(individual, role) for role in key.roles]
    if key.is_owlk:
        return row
    if not isinstance(individual, NamedNode):
        return None
    return [{value: term for value, term in each.items() if type(value) is not BlankNode} for each in row]


def duplicates(key: CompiledKey, rows: dict[Node, Row]) -> list[Finding]:
    """A finding for each set of individuals that is all those with some tuple of values.

    Sets are split one property at a time, so tuples are never listed: they may be very many.
    """
    groups: list[tuple[list[Node], tuple[Term, ...]]] = [([each for each in rows if all(rows[each])], ())]
    for position in range(len(key.roles)):
        smaller: dict[frozenset[Node], tuple[list[Node], tuple[Term, ...]]] = {}
        for members, shared in groups:
            holders: dict[Term, list[Node]] = {}
            for member in members:
                for value in rows[member][position]:
                    holders.setdefault(value, []).append(member)
            common = [value for value, sharers in holders.items() if len(sharers) > 1]
            for value in sorted(common, key=str):
                sharers = holders[value]
                spellings = {rows[sharer][position][value] for sharer in sharers}
                written = value if value in spellings else min(spellings, key=str)
                smaller.setdefault(frozenset(sharers), (sharers, (*shared, written)))
        groups = list(smaller.values())
    return [Finding("duplicate", tuple(sorted(each, key=str)), key.roles, shared) for each, shared in groups]


def own_faults(key: CompiledKey, rows: dict[Node, Row], missing: bool) -> Iterator[Finding]:
    """The findings that need no second individual."""
    for individual, row in rows.items():
        complete = all(row)
        if missing and key.is_owlk and not complete:
            lacking = tuple(role for role, values in zip(key.roles, row, strict=True) if not values)
            yield Finding("missing", (individual,), lacking)
        for role, values in zip(key.roles, row, strict=True):
            if len(values) > 1 and complete and key.is_owlk:
                yield Finding("multiple", (individual,), (role,), tuple(sorted(values.values(), key=str)))
            for term in values.values():
                if type(term) is Literal and why_ill_typed(term) is not None:
                    yield Finding("ill-typed", (individual,), (role,), (term,))


def held_before(finding: Finding, key: CompiledKey, before: View) -> bool:
    """Whether the same violation, or one that includes it, is in an earlier state."""
    individuals = set(map(before.identify, finding.individuals))
    rows = [row for each in individuals if (row := row_of(before, key, each)) is not None]
    if len(rows) < len(finding.individuals):
        return False
    if finding.kind == "duplicate":
        return all(set(first).intersection(*others) for first, *others in zip(*rows, strict=True))
    values = dict(zip(key.roles, rows[0], strict=True))
    if finding.kind == "missing":
        return not any(values[role] for role in finding.roles)
    known = values[finding.roles[0]].keys() & set(map(before.identify, finding.values))
    return len(known) == len(finding.values) and (finding.kind == "ill-typed" or all(rows[0]))
