"""Rules as triples. A constraint is one triple, so it comes and goes whole, with its helper predicates:

<urn:owlk:rule:NAME>      owlk:rule  "@prefix ... helper rules ... [NAME] :- ... ."
<urn:owlk:closed:SWITCH>  owlk:rule  "@closed SWITCH ."
"""

from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import Any

from pyoxigraph import Literal, NamedNode, Triple

from owlk_store.errors import InputError
from owlk_store.owl.rules.program import Program
from owlk_store.owl.rules.tree import Atom, Rule
from owlk_store.owl.rules.vocabulary import RULE, switches_in

#: Gives the asserted triples or quads that fit a subject, a predicate and an object. None fits any.
Matching = Callable[[Any, Any, Any], Iterable[Any]]


def rule_node(name: str) -> NamedNode:
    from urllib.parse import quote

    return NamedNode("urn:owlk:rule:" + quote(name, safe=""))


def switch_triple(name: str) -> Triple:
    return Triple(NamedNode("urn:owlk:closed:" + name), RULE, Literal(f"@closed {name} ."))


def program_triples(program: Program) -> list[Triple]:
    """A triple for each constraint and each switch. A helper that no constraint uses is left out."""
    written = [rule for rule in program.constraints if rule.name not in program.generated]
    triples = [Triple(rule_node(rule.name), RULE, Literal(program.source(rule))) for rule in written]
    return triples + list(map(switch_triple, program.closed))


def stored_program(subject: object, text: object) -> Program:
    """What one owlk:rule triple says."""
    if not isinstance(text, Literal):
        raise InputError(f"the rule {subject} is malformed: owlk:rule takes its text in quotes, not {text}")
    program = _read(text.value, f"the rule {subject}")
    if len(program.constraints) + bool(program.closed) != 1:
        raise InputError(
            f"the rule {subject} is malformed: its text has {len(program.constraints)} constraints. "
            "Each owlk:rule has one constraint with its helper predicates, or else one @closed."
        )
    return program


@lru_cache(maxsize=1024)
def _read(text: str, source: str) -> Program:
    from owlk_store.owl.rules.quick import read_text

    return read_text(text, source)


def read_program(matching: Matching, closed: str | Iterable[str] = ()) -> Program:
    """The stored rules, and those that the stored switches and `closed` stand for.

    Raises `InputError` if a rule is malformed, unsafe or not stratified.
    """
    found = sorted(
        {(each[0], each[2]) for each in matching(None, RULE, None)}, key=lambda p: tuple(map(str, p))
    )
    parts = [stored_program(subject, text) for subject, text in found]
    named: dict[str, Program] = {}
    for part, rule in ((each, rule) for each in parts for rule in each.constraints):
        if named.setdefault(rule.name, part) != part:
            raise InputError(
                f"two different rules are named [{rule.name}]. Rename one, or load just one: "
                "it then replaces whatever has that name in the store."
            )
    switches = switches_in([*switches_in(closed), *(name for part in parts for name in part.closed)])
    if not switches:
        return merged(parts)
    from owlk_store.owl.rules.closed import closed_world

    return merged([*parts, closed_world(matching, switches, {r.name for p in parts for r in p.constraints})])


def merged(parts: list[Program]) -> Program:
    """All the constraints. Helper predicates are shared if they are defined alike, and else kept apart."""
    rules: list[Rule] = []
    prefixes: dict[str, str] = {}
    sources: dict[str, str] = {}
    given: dict[object, dict[str, str]] = {}
    taken: set[str] = set()
    for part in parts:
        prefixes = part.prefixes | prefixes
        names: dict[str, str] = {}
        needed = {name for rule in part.constraints for name in part.needed_by(rule)}
        for stratum in (stratum for stratum in part.strata if stratum[0] in needed):
            own = [rule for name in stratum for rule in part.helpers[name]]
            below = {
                (a.predicate, names[str(a.predicate)]) for r in own for a in r.atoms if a.predicate in names
            }
            meaning = (frozenset(own), frozenset(below))
            is_new = meaning not in given
            if is_new:
                given[meaning] = {name: _fresh(name, taken) for name in stratum}
            names |= given[meaning]
            if is_new:
                rules += [_renamed(rule, names) for rule in own]
        rules += [_renamed(rule, names) for rule in part.constraints]
        sources |= {r.name: part.source(r) for r in part.constraints if r.name not in part.generated}
    whole = Program(rules, prefixes, [name for part in parts for name in part.closed])
    whole.sources = sources
    whole.generated = {name: switch for part in parts for name, switch in part.generated.items()}
    whole.unread = [note for part in parts for note in part.unread]
    return whole


def _fresh(name: str, taken: set[str]) -> str:
    fresh, number = name, 1
    while fresh in taken:
        number += 1
        fresh = f"{name}_{number}"
    taken.add(fresh)
    return fresh


def _renamed(rule: Rule, names: dict[str, str]) -> Rule:
    def atom(old: Atom) -> Atom:
        if not isinstance(old.predicate, str):
            return old
        return Atom(names[old.predicate], old.arguments, old.negated, old.asserted, old.place)

    body = tuple(atom(part) if isinstance(part, Atom) else part for part in rule.body)
    return rule.changed(head=rule.head and atom(rule.head), body=body)
