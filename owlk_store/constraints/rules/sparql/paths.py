"""Recursion that a property path can say: a helper predicate that follows properties from end to end."""

from collections.abc import Callable

from pyoxigraph import NamedNode

from owlk_store.constraints.terms import TYPE, Role
from owlk_store.owl.rules import Atom, Rule, Variable


def as_path(name: str, rules: list[Rule], step: Callable[[Role], str | None]) -> str | None:
    """The path between the two arguments of a recursive helper predicate, if there is one."""
    bases: set[str] = set()
    before: set[str] = set()
    after: set[str] = set()
    doubles = False
    for rule in rules:
        links = _chain(rule, name, step)
        if links is None:
            return None
        if "" not in links:
            bases.add(_sequence(links))
        elif links == ["", ""]:
            doubles = True
        elif links.count("") == 1 and len(links) > 1 and "" in (links[0], links[-1]):
            (after if links[0] == "" else before).add(_sequence([link for link in links if link]))
        else:
            return None
    if not bases:
        return None
    if (doubles and before | after <= bases) or (before | after == bases and bases in (before, after)):
        return f"{_any(bases)}+"
    path = "/".join([f"{_any(before)}*"] * bool(before) + [_any(bases)] + [f"{_any(after)}*"] * bool(after))
    return f"({path})+" if doubles else path


def as_spread(
    name: str, rules: list[Rule], step: Callable[[Role], str | None]
) -> tuple[list[Rule], str] | None:
    """For a helper of one argument: the rules that it starts from, and the path that it spreads by."""
    bases, paths = [], set()
    for rule in rules:
        assert rule.head is not None
        calls = [atom for atom in rule.atoms if atom.predicate == name]
        if not calls:
            bases.append(rule)
            continue
        head = Atom(name, (*calls[0].arguments, *rule.head.arguments))
        rest = rule.changed(head=head, body=tuple(part for part in rule.body if part is not calls[0]))
        if len(calls) > 1 or (links := _chain(rest, name, step)) is None:
            return None
        paths.add(_sequence(links))
    return (bases, f"{_any(paths)}+") if bases and paths else None


def _chain(rule: Rule, name: str, step: Callable[[Role], str | None]) -> list[str] | None:
    """The steps from the head's first variable to its second. A call of the predicate itself is empty."""
    assert rule.head is not None
    if len(rule.head.arguments) != 2 or len(rule.atoms) != len(rule.body):
        return None
    here, end = rule.head.arguments
    seen, left, links = {here}, list(rule.atoms), []
    while left:
        touching = [atom for atom in left if here in atom.arguments]
        if len(touching) != 1 or not _is_link(touching[0]):
            return None
        atom = touching[0]
        backwards = atom.arguments[0] != here
        if isinstance(atom.predicate, NamedNode):
            link = step(Role(atom.predicate, backwards))
        else:
            link = "" if atom.predicate == name and not backwards else None
        here = atom.arguments[not backwards]
        if link is None or here in seen:
            return None
        seen.add(here)
        left.remove(atom)
        links.append(link)
    return links if links and here == end else None


def _is_link(atom: Atom) -> bool:
    plain = not atom.negated and not atom.asserted and atom.predicate != TYPE
    return plain and len(atom.arguments) == 2 and all(isinstance(each, Variable) for each in atom.arguments)


def _sequence(links: list[str]) -> str:
    return links[0] if len(links) == 1 and links[0][0] != "^" else f"({'/'.join(links)})"


def _any(paths: set[str]) -> str:
    return next(iter(paths)) if len(paths) == 1 else f"({'|'.join(sorted(paths))})"
