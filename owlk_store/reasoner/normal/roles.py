"""The role box: the hierarchy of properties, their chains, and which are disjoint."""

from __future__ import annotations

from owlk_store.reasoner.normal.symbols import Concept, Role


class Roles:
    """Collects role axioms; `close` then works out what follows from them."""

    def __init__(self) -> None:
        self.all: list[Role] = []
        self.objects: dict[str, Role] = {}
        self.data: dict[str, Role] = {}
        self.chains: list[tuple[list[Role], Role]] = []  # closed under inversion
        self._parents: dict[Role, list[Role]] = {}
        self._disjoint: list[tuple[Role, Role]] = []
        self._told_ranges: dict[Role, list[Concept]] = {}
        self._conjunctions: dict[frozenset[Role], Role] = {}

    def fresh(self, name: str, is_data: bool) -> Role:
        """A new role, with its inverse."""
        role = Role(len(self.all), name, is_data)
        inverse = Role(len(self.all) + 1, "", is_data)
        role.inverse = inverse
        inverse.inverse = role
        role.supers.add(role)
        inverse.supers.add(inverse)
        self.all.append(role)
        self.all.append(inverse)
        return role

    def named(self, iri: str, is_data: bool) -> Role:
        table = self.data if is_data else self.objects
        role = table.get(iri)
        if role is None:
            role = table[iri] = self.fresh(iri, is_data)
        return role

    def add_inclusion(self, sub: Role, sup: Role) -> None:
        self._parents.setdefault(sub, []).append(sup)
        self._parents.setdefault(sub.inverse, []).append(sup.inverse)

    def add_chain(self, chain: list[Role], sup: Role) -> None:
        if len(chain) == 1:
            self.add_inclusion(chain[0], sup)
        else:
            self.chains.append((chain, sup))
            self.chains.append(([role.inverse for role in reversed(chain)], sup.inverse))

    def add_disjoint(self, first: Role, second: Role) -> None:
        self._disjoint.append((first, second))
        self._disjoint.append((first.inverse, second.inverse))

    def add_range(self, role: Role, concept: Concept) -> None:
        self._told_ranges.setdefault(role, []).append(concept)

    def close(self) -> None:
        """Work out the super-roles, the simple roles and the disjoint pairs."""
        for role in self.all:
            todo = [role]
            while todo:
                for parent in self._parents.get(todo.pop(), []):
                    if parent not in role.supers:
                        role.supers.add(parent)
                        todo.append(parent)
        for _, sup in self.chains:
            for role in sup.supers:
                role.simple = False
        for first, second in self._disjoint:
            below_first, below_second = self.subs(first), self.subs(second)
            for role in below_first:
                role.disjoint.update(below_second)
            for role in below_second:
                role.disjoint.update(below_first)

    def close_ranges(self) -> None:
        """Give each role the ranges of its super-roles. Absorption adds to them, so this comes last."""
        for role in self.all:
            found: dict[Concept, None] = {}
            for sup in in_order(role.supers):
                for concept in self._told_ranges.get(sup, []):
                    found[concept] = None
            role.ranges = list(found)

    def subs(self, role: Role) -> list[Role]:
        return [sub for sub in self.all if role in sub.supers]

    def conjoin(self, first: Role, second: Role) -> Role:
        """The role of an edge that is in both."""
        if second in first.supers:
            return first
        if first in second.supers:
            return second
        key = frozenset(sup for sup in first.supers | second.supers if sup.name or sup.inverse.name)
        both = self._conjunctions.get(key)
        if both is None:
            both = self.fresh("", first.is_data)
            self._conjunctions[key] = both
            self._conjunctions[frozenset(sup.inverse for sup in key)] = both.inverse
        for part in (first, second):
            _inherit(both, part)
            _inherit(both.inverse, part.inverse)
        return both


def _inherit(role: Role, part: Role) -> None:
    role.supers |= part.supers
    role.disjoint |= part.disjoint
    role.ranges = list(dict.fromkeys(role.ranges + part.ranges))
    role.in_key = role.in_key or part.in_key


def _number(role: Role) -> int:
    return role.number


def in_order(roles: set[Role]) -> list[Role]:
    """A set's order depends on addresses; this one is the same in every run."""
    return sorted(roles, key=_number)


def are_disjoint(first: Role, second: Role) -> bool:
    """Whether no pair can be in both roles."""
    return bool(first.disjoint) and not first.disjoint.isdisjoint(second.supers)
