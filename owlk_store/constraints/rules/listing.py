"""A rule as users see it."""

from itertools import chain
from typing import Any

from pyoxigraph import NamedNode

from owlk_store.constraints.implied.facts import Facts
from owlk_store.constraints.implied.gaps import gaps
from owlk_store.constraints.implied.reader import SchemaReader
from owlk_store.constraints.implied.wording import Wording
from owlk_store.constraints.rules.reach import Reach
from owlk_store.constraints.rules.sparql import compile_query
from owlk_store.constraints.terms import TYPE, Role, owl
from owlk_store.owl.immutable import immutable
from owlk_store.owl.names import Names
from owlk_store.owl.rules import Program, Rule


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
    reader, words = SchemaReader(facts), Wording(reach.rules, names)
    for rule in sorted(program.constraints, key=lambda rule: rule.name):
        query = compile_query(
            program, rule, facts, names, reach=reach, caveats=_unseen(program, rule, reach, reader, words)
        )
        text = program.source(rule, (names or Names()).term)
        described.append(StoredRule(rule.name, rule.severity, text, query.text, query.caveats))
    return described


def _unseen(program: Program, rule: Rule, reach: Reach, reader: SchemaReader, words: Wording) -> list[str]:
    """Why the reasoner may know more of the rule's classes and properties than the schema plainly implies."""
    helpers = [each for name in program.needed_by(rule) for each in program.helpers[name]]
    atoms = [
        atom for each in (rule, *helpers) for atom in each.atoms if not atom.is_helper and not atom.asserted
    ]
    roles = {Role(name) for _, name, _ in (atom.triple for atom in atoms) if name != TYPE}
    kinds = {atom.triple[2] for atom in atoms if atom.triple[1] == TYPE}
    concepts = {each for kind in kinds for each in ([kind] if isinstance(kind, NamedNode) else reach.classes)}
    found = chain(
        gaps(reader, reach.rules, owl("Nothing"), roles) if roles else (),
        *(gaps(reader, reach.rules, concept, ()) for concept in concepts),
    )
    reasons = sorted(set(map(words.gap, found)))
    if not reasons:
        return []
    more = f", and {len(reasons) - 1:,} more" * (len(reasons) > 1)
    return [f"It does not see what only the reasoner finds ({reasons[0]}{more}). `owlk check --reason` does."]
