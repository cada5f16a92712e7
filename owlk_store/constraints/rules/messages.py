"""From the bindings that break a rule to violations."""

import re
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import chain, combinations, repeat
from operator import attrgetter, eq, itemgetter
from typing import Any

from pyoxigraph import BlankNode, NamedNode

from owlk_store.constraints.report import Violation
from owlk_store.constraints.rules.scans import Cell, Terms
from owlk_store.owl.names import Names
from owlk_store.owl.rules import PLACEHOLDER, Rule

_NODES = frozenset({NamedNode, BlankNode})


def violations_of(
    rule: Rule, rows: Iterable[Sequence[Cell]], names: Names | None, terms: Terms | None = None
) -> list[Violation]:
    """A violation for each row of terms for `rule.variables`, in the order of their messages.

    With `terms`, the rows are of cells.
    """
    listed, template = list(rows), _template(rule)
    if not listed or not rule.variables:
        return [Violation("rule", rule.severity, rule.name, (), (), template.format()) for _ in listed]
    columns: list[Any] = [list(map(itemgetter(place), listed)) for place in range(len(rule.variables))]
    written = [_written(column, names or Names()) for column in columns]
    messages = list(map(template.format, *written))
    if terms is not None:
        columns = list(map(terms.of, columns))
    individuals = list(zip(*columns, strict=True))
    values: Iterable[Any] = repeat(())
    if not _NODES.issuperset(map(type, chain.from_iterable(columns))):
        values = [tuple([term for term in row if type(term) not in _NODES]) for row in individuals]
        individuals = [tuple([term for term in row if type(term) in _NODES]) for row in individuals]
    if any(any(map(eq, one, other)) for one, other in combinations(written, 2)):
        individuals = list(map(tuple, map(dict.fromkeys, individuals)))
    kinds, severities, constraints = map(repeat, ("rule", rule.severity, rule.name))
    violations = list(map(Violation, kinds, severities, constraints, individuals, values, messages))
    if rule.message is not None:  # which may leave out some variables
        keys = list(zip(*written, strict=True))
        violations = [violations[place] for place in sorted(range(len(keys)), key=keys.__getitem__)]
    return sorted(violations, key=attrgetter("message"))


def _written(column: Sequence[Cell], names: Names) -> list[str]:
    """As `names.term` writes them. A cell whose IRI has no prefix is that text already."""
    prefixed, short = tuple(f"<{namespace}" for namespace in names.prefixes.values()), cache(names.short)
    return [
        names.term(cell)
        if type(cell) is not str
        else short(cell[1:-1])
        if cell.startswith(prefixed)
        else cell
        for cell in column
    ]


def _template(rule: Rule) -> str:
    """The message for `str.format`, with a field for each variable."""
    fields = {name: f"{{{place}}}" for place, name in enumerate(rule.variables)}
    if rule.message is None:
        binding = ", ".join(f"{name} = {field}" for name, field in fields.items())
        return f"rule [{_escaped(rule.name)}] is broken" + f" by {binding}" * bool(binding)
    parts = re.split(PLACEHOLDER, rule.message)
    return "".join(fields[part] if place % 2 else _escaped(part) for place, part in enumerate(parts))


def _escaped(text: str) -> str:
    return text.replace("{", "{{").replace("}", "}}")
