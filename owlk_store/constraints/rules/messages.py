"""From the bindings that break a rule to violations."""

import re
from collections.abc import Iterable, Sequence
from itertools import chain, combinations, repeat
from operator import eq
from typing import Any

from pyoxigraph import BlankNode, NamedNode

from owlk_store.constraints.report import Violation
from owlk_store.constraints.terms import Term
from owlk_store.owl.names import Names
from owlk_store.owl.rules import PLACEHOLDER, Rule

_NODES = frozenset({NamedNode, BlankNode})


def violations_of(rule: Rule, rows: Iterable[Sequence[Term]], names: Names | None) -> list[Violation]:
    """A violation for each row of terms for `rule.variables`, in the order of their messages."""
    listed: list[Any] = list(map(tuple, rows))
    if not listed:
        return []
    columns = list(zip(*listed, strict=True))
    names, template = names or Names(), _template(rule)
    written = [_written(column, names) for column in columns]
    messages = list(map(template.format, *written)) if columns else [template.format()] * len(listed)
    individuals = listed
    values: list[Any] = [()] * len(listed)
    if not _NODES.issuperset(map(type, chain.from_iterable(columns))):
        individuals = [tuple([term for term in row if type(term) in _NODES]) for row in listed]
        values = [tuple([term for term in row if type(term) not in _NODES]) for row in listed]
    if any(any(map(eq, one, other)) for one, other in combinations(written, 2)):
        individuals = list(map(tuple, map(dict.fromkeys, individuals)))
    same = map(repeat, ("rule", rule.severity, rule.name))
    violations = list(map(Violation, *same, individuals, values, messages))
    # A rule's own message may leave out some variables.
    keys: list[Any] = messages if rule.message is None else list(zip(messages, *written, strict=True))
    return list(map(violations.__getitem__, sorted(range(len(keys)), key=keys.__getitem__)))


def _written(column: Sequence[Term], names: Names) -> list[str]:
    """As `names.term` writes them. Most IRIs of data have no prefix, which is seen at once."""
    prefixed = tuple(f"<{namespace}" for namespace in names.prefixes.values())
    return [
        text if type(term) is NamedNode and not text.startswith(prefixed) else names.term(term)
        for term, text in zip(column, map(str, column), strict=True)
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
