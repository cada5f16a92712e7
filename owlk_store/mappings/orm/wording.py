"""The parts of a model in words, with the model's own names."""

import re
from collections.abc import Iterable

from owlk_store.mappings.orm.model import Constraint, FactType, Range, Reading, Role, RoleSequence

PLACE = re.compile(r"\{(\d{1,4})\}")


def reading_text(reading: Reading) -> str:
    def player(found: re.Match[str]) -> str:
        place = int(found[1])
        return reading.roles[place].player.name if place < len(reading.roles) else ""

    # A hyphen beside a space only binds an adjective to its object type.
    unbound = re.sub(r"(?<=\w)-(?=\s|\{)|(?<=[\s}])-(?=\w)", " ", reading.text)
    return " ".join(PLACE.sub(player, unbound).split())


def fact_text(fact: FactType) -> str:
    if fact.readings:
        return reading_text(fact.readings[0])
    return " … ".join(role.player.name for role in fact.roles) + " …" * (len(fact.roles) == 1)


def player_text(role: Role) -> str:
    """The player, and which role is meant if it plays several in the fact type."""
    fact = role.fact
    if role is fact.itself or sum(other.player is role.player for other in fact.roles) == 1:
        return role.player.name
    order = fact.readings[0].roles if fact.readings else fact.roles
    return f"{role.player.name} ({role.name or f'role {order.index(role) + 1}'})"


def role_text(role: Role) -> str:
    return f'{player_text(role)} in "{fact_text(role.fact)}"'


def listed(things: Iterable[str], word: str = "and") -> str:
    *first, last = things
    return f"{', '.join(first)} {word} {last}" if first else last


def ranges_text(ranges: list[Range]) -> str:
    def one(each: Range) -> str:
        if each.low == each.high:
            return each.low
        return "(" * each.low_open + f"{each.low}..{each.high}" + ")" * each.high_open

    return "{" + ", ".join(map(one, ranges)) + "}"


def constraint_text(constraint: Constraint) -> str:
    roles, kind = constraint.roles, constraint.kind
    if kind in ("value", "cardinality"):
        subject = constraint.on_type.name if constraint.on_type else role_text(roles[0])
        if kind == "value":
            return f"the possible values of {subject} are {ranges_text(constraint.ranges)}"
        return f"the number of instances of {subject} is in {ranges_text(constraint.ranges)}"
    if kind in ("mandatory", "exclusion") and all(role.fact.is_subtyping for role in roles):
        subtypes = [role.fact.roles[0].player.name for role in roles]
        if kind == "exclusion":
            return f"{listed(subtypes)} are exclusive subtypes"
        return f"each {roles[0].player.name} is {listed(subtypes, 'or')}"
    if kind == "mandatory":
        if len(roles) == 1:
            return f"the role of {role_text(roles[0])} is mandatory"
        return f"one of the roles of {listed(map(role_text, roles), 'or')} is mandatory"
    if kind == "comparison":
        return f" {constraint.operator} ".join(map(role_text, roles))
    sequences = [_sequence_text(sequence) for sequence in constraint.sequences]
    if kind in ("uniqueness", "frequency"):
        return f"each {sequences[0]} occurs {_times(constraint.least, constraint.most)}"
    if kind == "ring":
        whole = len(roles[0].fact.roles) == 2 and roles[0].fact is roles[-1].fact
        return (
            f'"{fact_text(roles[0].fact)}"' if whole else sequences[0]
        ) + f" is {listed(constraint.rings)}"
    if kind == "subset":
        return f"each {sequences[0]} is also {' and '.join(sequences[1:])}"
    return f"{listed(sequences)} " + ("are the same" if kind == "equality" else "exclude each other")


def _sequence_text(sequence: RoleSequence) -> str:
    roles = sequence.roles
    if len(roles) == 1:
        return role_text(roles[0])
    if all(role.fact is roles[0].fact for role in roles):
        return f'({", ".join(map(player_text, roles))}) in "{fact_text(roles[0].fact)}"'
    return f"({', '.join(map(role_text, roles))})"


def _times(least: int, most: int) -> str:
    if not most:
        return f"at least {least} times"
    if least <= 1:
        return "at most once" if most == 1 else f"at most {most} times"
    return f"exactly {most} times" if least == most else f"from {least} to {most} times"
