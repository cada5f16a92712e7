"""A rule as users see it."""

from typing import Any

from owlk_store.constraints.implied.facts import Facts
from owlk_store.constraints.rules.reach import Reach
from owlk_store.constraints.rules.sparql import compile_query
from owlk_store.owl.immutable import immutable
from owlk_store.owl.names import Names
from owlk_store.owl.rules import Program


@immutable
class StoredRule:
    """`name` is what its violations give as their `constraint`."""

    name: str
    severity: str
    #: The rule with its prefixes and helper predicates, as a file that can be loaded.
    text: str
    #: A standard SPARQL query with a row for each violation.
    sparql: str
    #: Where that query falls short.
    caveats: tuple[str, ...]

    def __str__(self) -> str:
        return self.text

    def to_json(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "severity": self.severity,
            "text": self.text,
            "sparql": self.sparql,
            "caveats": list(self.caveats),
        }


def describe(program: Program, facts: Facts, names: Names | None) -> list[StoredRule]:
    reach, described = Reach(program, facts), []
    for rule in sorted(program.constraints, key=lambda rule: rule.name):
        query = compile_query(program, rule, facts, names, reach=reach)
        text = program.source(rule, (names or Names()).term)
        described.append(StoredRule(rule.name, rule.severity, text, query.text, query.caveats))
    return described
