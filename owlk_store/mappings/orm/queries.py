"""The population of a role sequence as a query, which can be a class expression or the body of a rule."""

from __future__ import annotations

import re
from typing import Final, NamedTuple

from owlk_store.mappings.orm import model as orm
from owlk_store.mappings.orm.expressions import THING, all_of, some
from owlk_store.mappings.orm.vocabulary import Property, Vocabulary, inverse
from owlk_store.owl import model as m
from owlk_store.owl.names import Names

_LONGEST: Final = 50


class Edge(NamedTuple):
    start: int
    property: Property
    end: int
    #: The roles at its ends. It starts at no role if it starts at a reified fact.
    start_role: orm.Role | None
    end_role: orm.Role


class Spoke(NamedTuple):
    """An edge as seen from one of its ends."""

    property: m.PropertyExpression
    end: int
    #: Whether it has at most one value, and whether at least one.
    is_single: bool
    is_total: bool


class Query:
    def __init__(self, join: orm.Join, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self.columns = list(join.columns)
        self.edges: list[Edge] = []
        self.classes: list[tuple[m.Class, int]] = []
        #: The most specific type that the roles of each variable have.
        self.types: dict[int, orm.ObjectType] = {}
        self._unused = 1 + max([*join.columns, *(v for use in join.uses for v in use.values())])
        self._unused = max([self._unused, *(variable + 1 for _, variable in join.types)])
        for use in join.uses:
            self._add(dict(use))
        for each, variable in join.types:
            known = self.types.get(variable)
            if each in vocabulary.classes and (known is None or each not in known.lineage()):
                self.classes.append((vocabulary.classes[each], variable))
            self._note(variable, each)

    def _fresh(self) -> int:
        self._unused += 1
        return self._unused

    def _note(self, variable: int, player: orm.ObjectType) -> None:
        if variable not in self.types or self.types[variable] in player.lineage():
            self.types[variable] = player

    def _add(self, use: dict[orm.Role, int]) -> None:
        vocabulary = self._vocabulary
        (first, variable), *_ = use.items()
        fact = first.fact
        if fact.is_subtyping:
            subtype = fact.roles[0].player
            if subtype not in vocabulary.classes:
                raise orm.Unmappable("it goes through a subtype of a value type")
            self.classes.append((vocabulary.classes[subtype], variable))
            self._note(variable, subtype)
        elif fact in vocabulary.reified:
            whole = use.pop(fact.itself) if fact.itself in use and fact.itself else self._fresh()
            self._note(whole, vocabulary.reified[fact])
            self.edges += [Edge(whole, vocabulary.links[role], end, None, role) for role, end in use.items()]
            if not use:
                self.classes.append((vocabulary.classes[vocabulary.reified[fact]], whole))
        elif len(fact.roles) == 1:
            self.classes.append((vocabulary.players[fact], variable))
        else:
            use |= {role: self._fresh() for role in fact.roles if role not in use}
            start, forward = vocabulary.properties[fact]
            self.edges.append(Edge(use[start], forward, use[fact.other(start)], start, fact.other(start)))
        for role, each in use.items():
            self._note(each, role.player)

    def is_literal(self, variable: int) -> bool:
        return self.types[variable] in self._vocabulary.datatypes

    def spokes(self, hub: int) -> list[Spoke]:
        """The edges at a variable that is no literal."""
        vocabulary, found = self._vocabulary, []
        for edge in self.edges:
            if edge.start == hub:
                total = edge.start_role is None or edge.start_role in vocabulary.mandatory
                found.append(Spoke(edge.property, edge.end, vocabulary.is_single(edge.end_role), total))
            elif edge.end == hub and (backward := inverse(edge.property)):
                single = edge.start_role is not None and vocabulary.is_single(edge.start_role)
                found.append(Spoke(backward, edge.start, single, edge.end_role in vocabulary.mandatory))
        return found

    def hub(self) -> int | None:
        """The one variable that is no column, if it has an edge to each column and there are no others."""
        rest = [variable for variable in self.types if variable not in self.columns]
        if len(rest) != 1 or self.is_literal(rest[0]) or any(at != rest[0] for _, at in self.classes):
            return None
        ends = sorted(spoke.end for spoke in self.spokes(rest[0]))
        return rest[0] if ends == sorted(set(self.columns)) and len(ends) == len(self.edges) else None

    def counted(self) -> list[int]:
        """The variables that tell two rows with the same columns apart."""
        settled = {edge.end for edge in self.edges if edge.start_role is None}
        return [
            variable for variable in self.types if variable not in self.columns and variable not in settled
        ]

    def as_property(self) -> tuple[Property, bool] | None:
        """If the two columns are just the ends of one property: it, and whether they are in its order."""
        if len(self.edges) == 1 and not self.classes and len(set(self.columns)) == len(self.columns) == 2:
            edge = self.edges[0]
            if {edge.start, edge.end} == set(self.columns):
                return edge.property, edge.start == self.columns[0]
        return None

    def as_class(self, root: int, *, typed: bool = False) -> m.ClassExpression | None:
        """The values of one variable, if the query is a tree with literals only at its leaves."""
        if self.is_literal(root) or not len(self.edges) == len(self.types) - 1 <= _LONGEST:
            return None
        seen = {root}

        def below(variable: int) -> m.ClassExpression:
            parts: list[m.ClassExpression] = [each for each, at in self.classes if at == variable]
            for spoke in self.spokes(variable):
                if spoke.end not in seen:
                    seen.add(spoke.end)
                    filler = THING if self.is_literal(spoke.end) else below(spoke.end)
                    plain = self._vocabulary.range_of(self.types[spoke.end]) if typed else None
                    parts.append(some(spoke.property, plain if filler == THING else filler))
            return all_of(parts)

        expression = below(root)
        return expression if len(seen) == len(self.types) else None

    def name(self, variable: int) -> str:
        """Its name in a rule."""
        stem = re.sub(r"^[^A-Za-z]+|[^A-Za-z]", "", self.types[variable].name) or "X"
        return f"{stem[0].upper()}{stem[1:]}{list(self.types).index(variable) + 1}"

    def head(self) -> str:
        return ", ".join(map(self.name, self.columns))

    def body(self, names: Names) -> str:
        atoms = [
            f"K {names.short(e.property.iri)}({self.name(e.start)}, {self.name(e.end)})" for e in self.edges
        ]
        return ", ".join(atoms + [f"K {names.short(each.iri)}({self.name(at)})" for each, at in self.classes])


def queries_of(sequence: orm.RoleSequence, vocabulary: Vocabulary) -> list[Query]:
    """The alternatives whose union is the population."""
    return [Query(join, vocabulary) for join in sequence.joins or [_implicit_join(sequence.roles)]]


def role_query(role: orm.Role, vocabulary: Vocabulary) -> Query:
    return Query(orm.Join([{role: 0}], [0]), vocabulary)


def _implicit_join(roles: list[orm.Role]) -> orm.Join:
    """With no path given, the fact types meet in the one object type that has another role in each."""
    uses: dict[orm.FactType, dict[orm.Role, int]] = {}
    for role in roles:
        uses.setdefault(role.fact, {})[role] = roles.index(role)
    join = orm.Join(list(uses.values()), [roles.index(role) for role in roles])
    if len(uses) == 1:
        return join
    free = {
        fact: [role for role in (*fact.roles, fact.itself) if role and role not in use] or list(use)
        for fact, use in uses.items()
    }
    for fact in (fact for fact in uses if len(fact.roles) == 1):
        free[fact] = list(dict.fromkeys([*free[fact], *fact.roles]))
    meetings = set()
    for candidate in next(iter(free.values())):
        fitting = [
            [role for role in ports if role.player.is_compatible(candidate.player)] for ports in free.values()
        ]
        if all(fitting):
            meetings.add(tuple(role for ports in fitting for role in ports))
    if len(meetings) != 1 or len(ports := meetings.pop()) != len(uses):
        raise orm.Unmappable("it has no join path, and its fact types do not meet in just one way")
    hub = len(roles)
    for role in ports:
        if (column := uses[role.fact].get(role)) is not None:
            join.columns = [hub if each == column else each for each in join.columns]
        uses[role.fact][role] = hub
    return join
