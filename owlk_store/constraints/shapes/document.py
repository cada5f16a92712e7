"""The Turtle text of the shapes: a node shape for each key, with a constraint for each kind of violation."""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import Final

from pyoxigraph import Literal, NamedNode, Store

from owlk_store.constraints.implied.facts import Facts
from owlk_store.constraints.implied.wording import Wording
from owlk_store.constraints.report import SH
from owlk_store.constraints.schema import CompiledKey, Schema
from owlk_store.constraints.shapes.members import SUPPLIED, Members
from owlk_store.constraints.sparql.text import Lines, Vocabulary, local_name
from owlk_store.constraints.terms import Role
from owlk_store.formats.document import LeftOut
from owlk_store.owl.names import Names

_PREAMBLE: Final = """\
# Keys as SHACL shapes. The schema is unfolded into them, so export them again when it changes.
# They compare literals as terms: 1 and 1.0 are two values here, and one for `owlk check`.
"""
_SEVERITIES: Final = {"warn": "sh:Warning", "error": "sh:Violation"}
#: The variables that SHACL gives a meaning, and ours.
_TAKEN: Final = "this value path PATH failure message currentShape shapesGraph other"
_JOINED: Final = "the names that an owl:oneOf with one member joins"


def key_shapes(data: Store, names: Names, missing: str = "warn") -> tuple[str, list[LeftOut]]:
    """The shapes of the keys in `data`, and what they do not cover. `missing` is as the setting."""
    facts = Facts(data)
    schema = Schema(facts)
    schema.require_sound(names)
    names = Names({name: iri for name, iri in names.prefixes.items() if iri != SH} | {"sh": SH})
    aliases = any(any(facts.matching(predicate=name)) for name in schema.rules.same_as())
    shapes, left_out = [], []
    for key in schema.keys:
        shape = _Shape(key, facts, names, aliases)
        shapes.append("\n".join(shape.lines(missing)))
        left_out += [
            LeftOut(f"from the shape of {shape.title}, {what}", "SHACL cannot say it. `owlk check` is exact.")
            for what in shape.shortfalls()
        ]
    if schema.has_rules:
        left_out.append(LeftOut("the constraint rules", "only keys become shapes"))
    body = "\n\n".join(sorted(shapes)) or "# There are no keys."
    prefixes = "".join(f"@prefix{line[6:]} .\n" for line in Vocabulary(names).declarations([body]))
    return f"{_PREAMBLE}{prefixes}\n{body}\n", left_out


class _Shape:
    def __init__(self, key: CompiledKey, facts: Facts, names: Names, aliases: bool) -> None:
        self._key = key
        self._words = Wording(key.rules, names)
        self.title = key.title(self._words)
        self._vocabulary = vocabulary = Vocabulary(names)
        for taken in _TAKEN.split():
            vocabulary.variable(taken)
        self._members = members = Members(key.rules, facts, vocabulary, aliases)
        self._variables = [vocabulary.variable(local_name(role.property) + "Value") for role in key.roles]
        self._targets, self._exact = members.targets(key.on_class)
        #: Keeps, of the targets, those that are instances.
        self._instance = [] if self._exact else self._is_instance("$this")

    def shortfalls(self) -> list[str]:
        rules = self._key.rules
        supplied = any(sources.given or sources.received for sources in map(rules.sources, self._key.roles))
        found = [*self._members.shortfalls, *[SUPPLIED] * supplied, *[_JOINED] * bool(rules.singletons)]
        return list(dict.fromkeys(found))

    def lines(self, missing: str) -> Iterator[str]:
        key, term = self._key, self._vocabulary.term
        yield f"{term(key.axiom.node) if isinstance(key.axiom.node, NamedNode) else '[]'} a sh:NodeShape ;"
        for kind, group in groupby(sorted(self._targets, key=str), lambda target: target[0]):
            yield f"    sh:{kind} {' , '.join(term(value) for _, value in group)} ;"
        shared = " and ".join(map(self._words.role, key.roles))
        yield from self._constraint(f"duplicate: another instance has the same {shared}", self._duplicate())
        for number, role in enumerate(key.roles if key.is_owlk else ()):
            name = self._words.role(role)
            yield from self._constraint(f"multiple: it has several values for {name}", self._multiple(number))
            if missing in _SEVERITIES:
                yield from self._missing(role, f"missing: it has no value for {name}", _SEVERITIES[missing])
        yield f"    rdfs:label {Literal(self.title)} ."

    def _is_instance(self, variable: str) -> Lines:
        test = self._members.test(self._key.on_class, variable)
        return f"FILTER(!isLiteral({variable}) && ({test}))".split("\n")

    def _values(self, individual: str) -> Lines:
        paths = map(self._members.path, self._key.roles)
        return [f"{individual} {path} {value} ." for path, value in zip(paths, self._variables, strict=True)]

    def _differ(self, one: str, other: str) -> Lines:
        return [
            f"FILTER(!sameTerm({one}, {other}))",
            f"FILTER(isLiteral({one}) || NOT EXISTS {{ {one} {self._members.same} {other} }})",
        ]

    def _duplicate(self) -> Lines:
        lines = [*self._values("$this"), *self._values("?other"), *self._differ("$this", "?other")]
        if not self._key.is_owlk:  # which speaks of named individuals only
            named = " && ".join(f"!isBlank({each})" for each in ("$this", "?other", *self._variables))
            lines.append(f"FILTER({named})")
        return [*lines, *self._instance, *self._is_instance("?other")]

    def _multiple(self, number: int) -> Lines:
        second = f"$this {self._members.path(self._key.roles[number])} ?other ."
        return [
            *self._values("$this"),
            second,
            *self._differ(self._variables[number], "?other"),
            *self._instance,
        ]

    def _missing(self, role: Role, message: str, severity: str) -> Iterator[str]:
        term = self._vocabulary.term
        stated = self._key.rules.sources(role).stated
        steps = [
            f"[ sh:inversePath {term(name)} ]" if backwards else term(name) for name, backwards in stated
        ]
        path = steps[0] if len(steps) == 1 else f"[ sh:alternativePath ( {' '.join(steps)} ) ]"
        yield "    sh:property ["
        yield f"        sh:path {path} ;"
        if self._exact:
            yield "        sh:minCount 1 ;"
            yield f"        sh:message {self._message(message)} ;"
        else:
            lacks = f"FILTER NOT EXISTS {{ $this {self._members.path(role)} ?other }}"
            yield from ("    " + line for line in self._constraint(message, [lacks, *self._instance]))
        yield f"        sh:severity {severity}"
        yield "    ] ;"

    def _constraint(self, message: str, body: Lines) -> Iterator[str]:
        query = ["SELECT DISTINCT $this WHERE {", *("  " + line for line in body), "}"]
        yield "    sh:sparql ["
        yield f"        sh:message {self._message(message)} ;"
        yield '        sh:select """'
        for line in (*self._vocabulary.declarations(query), *query):
            yield " " * 12 + line.replace("\\", "\\\\").replace('"""', '\\"\\"\\"')
        yield '        """'
        yield "    ] ;"

    def _message(self, text: str) -> Literal:
        """SHACL takes `{?name}` in a message for a variable."""
        return Literal(re.sub(r"\{(?=[?$])", "{ ", f"{text} ({self.title})"))
