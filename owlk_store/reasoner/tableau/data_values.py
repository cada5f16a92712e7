"""Whether the data values of an individual can differ as they must."""

from __future__ import annotations

from owlk_store.monitor import Monitor
from owlk_store.owl.values import Value
from owlk_store.reasoner.datatypes import Problem, ValueSet
from owlk_store.reasoner.normal.roles import are_disjoint
from owlk_store.reasoner.normal.symbols import DATA, NOT_ATOM, Concept
from owlk_store.reasoner.tableau.graph import Graph
from owlk_store.reasoner.tableau.node import UNCHECKED, Node
from owlk_store.reasoner.tableau.reasons import GIVEN, Why, join


class Inequalities:
    """A problem over data nodes that remembers why each of its constraints holds."""

    def __init__(self, monitor: Monitor) -> None:
        self.problem = Problem(monitor)
        self._variables: dict[Node, int] = {}
        self._constraints: list[tuple[list[Node], Why]] = []

    def variable(self, node: Node) -> int:
        variable = self._variables.get(node)
        if variable is None:
            assert node.values is not None
            variable = self._variables[node] = self.problem.variable(node.values)
        return variable

    def add_owner(self, owner: Node) -> None:
        """Add the inequalities between the values of one individual."""
        for nodes, why in _inequalities(owner):
            self.problem.all_different([self.variable(node) for node in nodes])
            self._constraints.append((nodes, why))

    def conflict(self) -> tuple[set[Node], Why] | None:
        """Nodes that cannot all have a value, and why, as far as their ranges and owners go."""
        variables = self.problem.conflict() if self._variables else None
        if variables is None:
            return None
        nodes = list(self._variables)
        involved = {nodes[variable] for variable in variables}
        why = GIVEN
        for variable in variables:
            why = join(why, nodes[variable].values_why)
        for members, reason in self._constraints:
            if sum([member in involved for member in members]) > 1:
                why = join(why, reason)
        return involved, why


def check_values(graph: Graph, owner: Node, monitor: Monitor) -> None:
    graph.set_flags(owner, owner.flags & ~UNCHECKED)
    children = data_children(owner)
    total = sum([1 + child.copies for child in children])
    peeled = False
    for child in children:
        size = size_of(child) if child.copies else None
        if size is not None and size < total:
            shortage = _shortage(owner, child)
            if shortage is not None:
                graph.fail(shortage)
                return
            # Its copies may run short of values, so the problem must see each of them.
            while child.copies:
                monitor.check()
                child = graph.peel(child)
            peeled = True
    if not peeled:
        inequalities = Inequalities(monitor)
        inequalities.add_owner(owner)
        conflict = inequalities.conflict()
        if conflict is not None:
            graph.fail(conflict[1])


def _shortage(owner: Node, child: Node) -> Why | None:
    """Why the ranges that hold for every copy of a value leave too few for them, if they do."""
    origin = child.origin
    assert origin is not None
    values, why = range_of(owner, origin, False)
    size = values.size()
    return why if size is not None and size < origin.count else None


def range_of(owner: Node, some: Concept, certain: bool) -> tuple[ValueSet, Why]:
    """What holds for every value that an existential calls for; if `certain`, without any choice."""
    why = owner.label[some]
    ranges = [some.filler, *some.role.ranges]
    for universal in owner.alls:
        if universal.role in some.role.supers and not (certain and owner.label[universal].level):
            ranges.append(universal.filler)
            why = join(why, owner.label[universal])
    values = ValueSet.everything()
    for concept in ranges:
        if concept.kind == DATA:
            values = values.intersect(concept.value_set())
    return values, why


def data_children(owner: Node) -> list[Node]:
    return [child for child in owner.children if child.is_data and child.alive]


def size_of(node: Node) -> int | None:
    """How many values a data node may take; None for no end."""
    return None if node.values is None else node.values.size()


def constant_of(node: Node) -> tuple[Value, Why] | None:
    """The value of a data node, if there is no choice about it."""
    for concept, why in node.label.items():
        if concept.constant is not None:
            return concept.constant, why
    values = node.values
    if values is not None and values.size() == 1:
        return values.sample(1)[0], node.values_why
    return None


def _inequalities(owner: Node) -> list[tuple[list[Node], Why]]:
    """Lists of values that must all differ: by a lower bound, disjoint properties, or an unknown range."""
    children = data_children(owner)
    groups: dict[int, list[Node]] = {}
    for child in children:
        for group in child.groups:
            groups.setdefault(group, []).append(child)
    found: list[tuple[list[Node], Why]] = []
    for group, members in groups.items():
        if len(members) > 1:
            why = GIVEN
            for member in members:
                why = join(why, member.groups[group])
            found.append((members, why))
    for child in children:
        for concept, why in child.label.items():
            if concept.kind == NOT_ATOM:
                for other in children:
                    if concept.neg in other.label:
                        found.append(([child, other], join(why, other.label[concept.neg])))
    exclusive = [role for role in owner.edges if role.is_data and role.disjoint]
    for index, role in enumerate(exclusive):
        for other_role in exclusive[:index]:
            if are_disjoint(role, other_role):
                for child, why in owner.edges[role].items():
                    for other, other_why in owner.edges[other_role].items():
                        if child.alive and other.alive:
                            found.append(([child, other], join(why, other_why)))
    return found
