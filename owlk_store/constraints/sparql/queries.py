"""The violation queries of one key. They group, and never join instances with each other."""

import textwrap
from collections.abc import Collection
from typing import Final

from pyoxigraph import NamedNode

from owlk_store.constraints.implied.facts import Facts
from owlk_store.constraints.implied.wording import Wording
from owlk_store.constraints.schema import CompiledKey
from owlk_store.constraints.sparql.patterns import Patterns, Style
from owlk_store.constraints.sparql.text import Lines, Vocabulary, block, local_name, union
from owlk_store.constraints.terms import OWN, TYPE, Role, owl

#: The function that the store's own check gives Oxigraph, for the label of a blank node.
LABEL_FUNCTION: Final = NamedNode(OWN + "label")
_PORTABLE: Final = Style()
_HOW_TO_READ: Final = (
    "Run it with all asserted graphs merged as the default graph. Of the names that owl:sameAs joins, the"
    " last stands for all."
)
_ROWS: Final = {
    "duplicate": "a row for each tuple of values that several individuals share",
    "multiple": "a row for each instance that has all its values, and several for one property",
    "missing": "a row for each instance that lacks a value",
}


class KeyQueries:
    """`spelt` are the roles whose literals need one spelling; by default, all but object properties."""

    def __init__(
        self,
        key: CompiledKey,
        facts: Facts,
        words: Wording,
        style: Style = _PORTABLE,
        spelt: Collection[Role] | None = None,
    ) -> None:
        self._key, self._words, self._style = key, words, style
        self._vocabulary = vocabulary = Vocabulary(words.names)
        for reserved in ("individual", "individuals", "count", "rows", "most", "incomplete", "isInstance"):
            vocabulary.variable(reserved)
        hints = [local_name(role.property) + "Of" * role.backwards for role in key.roles]
        self._variables = [vocabulary.variable(hint) for hint in hints]
        self._counts = [vocabulary.variable(variable[1:] + "Count") for variable in self._variables]
        self._lacks = [vocabulary.variable(variable[1:] + "Missing") for variable in self._variables]
        patterns = Patterns(key.rules, facts, vocabulary, style)
        nothing = ["VALUES ?individual { <urn:owlk:nobody> } FILTER(isBlank(?individual))"]
        self._instances = patterns.members(key.on_class, "?individual") or nothing
        self._values = []
        for role, variable in zip(key.roles, self._variables, strict=True):
            is_data = style.portable and facts.has(role.property, TYPE, owl("DatatypeProperty"))
            is_object = role.backwards or facts.has(role.property, TYPE, owl("ObjectProperty"))
            spellings = (is_data or not is_object) if spelt is None else role in spelt
            found = patterns.values(
                role, "?individual", variable, things=is_object or not is_data, spellings=spellings
            )
            self._values.append(found or nothing)
        self.caveats = list(patterns.caveats)

    def printed(self, needs_reasoner: bool) -> dict[str, str]:
        """Each query under a comment that says what it finds, and where it falls short."""
        queries = {"duplicate": self.duplicate()}
        if self._key.is_owlk:
            queries |= {"multiple": self.multiple(), "missing": self.missing()}
        notes = [_HOW_TO_READ, *self.caveats]
        if needs_reasoner:
            notes.append("It does not see what only the reasoner can find. `owlk check --reason` does.")
        remarks = [line for note in notes for line in textwrap.wrap(note, 100)]
        title = self._key.title(self._words)
        return {
            kind: "\n".join([f"# {title}", f"# {kind}: {_ROWS[kind]}.", *(f"# {r}" for r in remarks), query])
            for kind, query in queries.items()
        }

    def duplicate(self) -> str:
        label = '"[]"' if self._style.portable else f"{LABEL_FUNCTION}(?individual)"
        variables = " ".join(self._variables)
        text = f"COALESCE(STR(?individual), {label})"
        return self._query(
            f"SELECT {variables} (COUNT(DISTINCT ?individual) AS ?count)",
            f'       (GROUP_CONCAT(DISTINCT {text}; SEPARATOR=" ") AS ?individuals)',
            *block("WHERE {", self._body(optional=False)),
            f"GROUP BY {variables}",
            "HAVING (COUNT(DISTINCT ?individual) > 1)",
        )

    def multiple(self) -> str:
        counts = [f"COUNT(DISTINCT {variable})" for variable in self._variables]
        return self._query(
            _per_individual(counts, self._counts),
            *block("WHERE {", self._body(optional=False)),
            "GROUP BY ?individual",
            f"HAVING ({' || '.join(f'{count} > 1' for count in counts)})",
        )

    def missing(self) -> str:
        tests = [f"COUNT({variable}) = 0" for variable in self._variables]
        instances, *values = self._parts()
        return self._query(
            _per_individual(tests, self._lacks),
            *block("WHERE {", union([[*instances, "BIND(true AS ?isInstance)"], *values])),
            "GROUP BY ?individual",
            f"HAVING (COUNT(?isInstance) > 0 && ({' || '.join(tests)}))",
        )

    def summary(self) -> str:
        """One pass that tells which queries can have rows. A triple that matches twice only inflates it.

        It gives the `rows` of all instances, the `most` that share a tuple, and those that are `incomplete`.
        """
        variables = " ".join(self._variables)
        complete = " && ".join(f"BOUND({variable})" for variable in self._variables)
        groups = [
            f"SELECT {variables} (COUNT(*) AS ?count)",
            *block("WHERE {", self._body(optional=self._key.is_owlk)),
            f"GROUP BY {variables}",
        ]
        return self._query(
            f"SELECT (SUM(?count) AS ?rows) (MAX(IF({complete}, ?count, 0)) AS ?most)",
            f"       (SUM(IF({complete}, 0, ?count)) AS ?incomplete)",
            *block("WHERE {", groups),
        )

    def instance_count(self) -> str:
        return self._query(
            "SELECT (COUNT(DISTINCT ?individual) AS ?count)", *block("WHERE {", self._instances)
        )

    def scans(self) -> list[str]:
        """The instances, then for each property its holders and values, with nothing joined."""
        heads = ["", *self._variables]
        return [
            self._query(f"SELECT ?individual {head}", *block("WHERE {", part))
            for head, part in zip(heads, self._parts(), strict=True)
        ]

    def _parts(self) -> list[Lines]:
        """The pattern of the instances, then that of each property."""
        key, words = self._key, self._words
        parts = [[f"# the instances of {words.term(key.on_class)}", *self._instances]]
        for role, pattern in zip(key.roles, self._values, strict=True):
            parts.append([f"# the values of {words.role(role)}", *pattern])
        return parts

    def _body(self, optional: bool) -> Lines:
        lines, *values = self._parts()
        for part in values:
            lines += block("OPTIONAL {", part) if optional else part
        if not self._key.is_owlk:
            tests = ["isIRI(?individual)", *(f"!isBlank({variable})" for variable in self._variables)]
            lines += ["# owl:hasKey speaks of named individuals only", f"FILTER({' && '.join(tests)})"]
        return lines

    def _query(self, *lines: str) -> str:
        return "\n".join([*self._vocabulary.declarations(list(lines)), *lines])


def _per_individual(columns: list[str], names: list[str]) -> str:
    selected = (f"({column} AS {name})" for column, name in zip(columns, names, strict=True))
    return "SELECT ?individual " + "\n       ".join(selected)
