"""From the bindings that break a rule to violations."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import repeat
from typing import Any

from pyoxigraph import BlankNode, NamedNode

from owlk_store.constraints.report import Violation
from owlk_store.constraints.terms import Term
from owlk_store.owl.names import Names
from owlk_store.owl.rules import PLACEHOLDER, Rule

_NODES = frozenset({NamedNode, BlankNode})


def violation_of(rule: Rule, binding: Mapping[str, Term], names: Names | None) -> Violation:
    """`binding` has a term for each of `rule.variables`."""
    return violations_of(rule, [tuple(binding[name] for name in rule.variables)], names)[0]


def violations_of(rule: Rule, rows: Iterable[Sequence[Term]], names: Names | None) -> list[Violation]:
    """A violation for each row of terms for `rule.variables`, in the order of their text."""
    listed: list[Any] = list(rows)
    write, template = (names or Names()).term, _template(rule)
    columns = []
    for column in zip(*listed, strict=True):
        texts = {term: write(term) for term in set(column)}
        columns.append(map(texts.__getitem__, column))
    written = list(zip(*columns, strict=True) if columns else repeat((), len(listed)))
    severity, name = rule.severity, rule.name
    violations = []
    for place in sorted(range(len(listed)), key=written.__getitem__):
        row = listed[place]
        individuals = tuple(row if len(row) < 2 else dict.fromkeys(row))
        values: tuple[Any, ...] = ()
        if not _NODES.issuperset(map(type, row)):
            individuals = tuple(term for term in individuals if type(term) in _NODES)
            values = tuple(term for term in row if type(term) not in _NODES)
        message = template.format(*written[place])
        violations.append(Violation("rule", severity, name, individuals, values, message))
    return violations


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
