"""A key as users see it."""

from typing import Any

from owlk_store.constraints.implied.facts import Facts
from owlk_store.constraints.implied.gaps import gaps
from owlk_store.constraints.implied.reader import SchemaReader
from owlk_store.constraints.implied.wording import Wording
from owlk_store.constraints.report import bare
from owlk_store.constraints.schema import CompiledKey, Schema
from owlk_store.constraints.terms import Node, Role
from owlk_store.owl.immutable import immutable
from owlk_store.owl.names import Names

_REASONS_SHOWN = 5


@immutable
class Key:
    """`name` is what its violations give as their `constraint`. `kind` is owlk:ICAssertion or owl:hasKey."""

    name: str
    kind: str
    on_class: Node
    properties: tuple[Role, ...]
    #: One line for the key, and more if it needs the reasoner.
    description: str
    #: A standard SPARQL query for each kind of violation.
    queries: dict[str, str]
    #: The axioms that bear on the key and that only the reasoner can use.
    reasons: tuple[str, ...]

    def __str__(self) -> str:
        return self.description

    @property
    def needs_reasoner(self) -> bool:
        return bool(self.reasons)

    @property
    def sparql(self) -> str:
        """All its queries, with an empty line between them and none inside."""
        return "\n\n".join(self.queries.values())

    def to_json(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "kind": self.kind,
            "class": bare(self.on_class),
            "properties": ["^" * role.backwards + bare(role.property) for role in self.properties],
            "needs_reasoner": self.needs_reasoner,
            "reasons": list(self.reasons),
            "queries": self.queries,
        }


def describe(schema: Schema, key: CompiledKey, facts: Facts, names: Names | None) -> Key:
    from owlk_store.constraints.sparql.queries import KeyQueries

    words = Wording(schema.rules, names)
    reasons = sorted(set(map(words.gap, gaps(SchemaReader(facts), schema.rules, key.on_class, key.roles))))
    lines = [f"{key.title(words)}, by {', '.join(map(words.role, key.roles))}"]
    if reasons:
        lines.append("needs the reasoner (check --reason, or reasoning on-commit):")
        lines += [f"  {reason}" for reason in reasons[:_REASONS_SHOWN]]
    if len(reasons) > _REASONS_SHOWN:
        lines.append(f"  ... and {len(reasons) - _REASONS_SHOWN:,} more")
    queries = KeyQueries(key, facts, words).printed(needs_reasoner=bool(reasons))
    kind = "owlk:ICAssertion" if key.is_owlk else "owl:hasKey"
    return Key(key.name, kind, key.on_class, key.roles, "\n  ".join(lines), queries, tuple(reasons))
