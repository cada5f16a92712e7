"""Axioms that share anonymous individuals. Together they say that some such individuals exist."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Final

from owlk_store.monitor import Monitor
from owlk_store.owl import model as m
from owlk_store.owl.immutable import parts_of
from owlk_store.reasoner.entailment.claims import THING, claims_of
from owlk_store.reasoner.entailment.parts import anonymous_in, inverse
from owlk_store.reasoner.individuals.realisation import Realisation

Binding = dict[m.Individual, m.Individual]
_Edge = tuple[m.ObjectPropertyExpression, m.Individual, m.Individual]
_LINKS: Final = (m.ObjectPropertyAssertion, m.NegativeObjectPropertyAssertion)

#: How deep a tree may be. Expressions are hashed by recursion.
MAX_DEPTH: Final = 100


def connected(axioms: Mapping[m.Axiom, list[m.AnonymousIndividual]]) -> list[list[m.Axiom]]:
    """The groups of axioms that are joined by the anonymous individuals given for each."""
    users: dict[m.AnonymousIndividual, list[m.Axiom]] = {}
    for axiom, variables in axioms.items():
        for variable in variables:
            users.setdefault(variable, []).append(axiom)
    groups, seen = [], set()
    for axiom in axioms:
        if axiom not in seen:
            seen.add(axiom)
            group = [axiom]
            for member in group:  # which grows
                for variable in axioms[member]:
                    new = [other for other in users.pop(variable, []) if other not in seen]
                    seen.update(new)
                    group += new
            groups.append(group)
    return groups


def substituted(item: Any, binding: Binding) -> Any:
    """The recursion is as deep as the expression, which the readers bound."""
    if isinstance(item, m.AnonymousIndividual):
        return binding.get(item, item)
    if isinstance(item, tuple):
        return tuple([substituted(part, binding) for part in item])
    if parts := parts_of(item):
        return type(item)(*[substituted(part, binding) for part in parts])
    return item


def without_equalities(axioms: list[m.Axiom]) -> list[m.Axiom]:
    """Write one individual, a named one if there is any, for all that are said to be the same."""
    for index in range(len(axioms)):
        axiom = axioms[index]
        if isinstance(axiom, m.SameIndividual) and (variables := anonymous_in(axiom)):
            named = [one for one in axiom.individuals if isinstance(one, m.NamedIndividual)]
            binding: Binding = dict.fromkeys(variables, (named or variables)[0])
            axioms = [substituted(each, binding) for each in axioms]
    return [
        axiom
        for axiom in axioms
        if not isinstance(axiom, m.SameIndividual) or len(set(axiom.individuals)) > 1
    ]


class Pattern:
    """One connected group, as a graph of variables with a class for each."""

    def __init__(self, axioms: Iterable[m.Axiom]) -> None:
        self.axioms = list(axioms)
        self._labels: dict[m.Individual, list[m.ClassExpression]] = {
            variable: [] for variable in anonymous_in(tuple(self.axioms))
        }
        self._edges: dict[m.Individual, list[_Edge]] = {variable: [] for variable in self._labels}
        #: False once something has been left out, so that `trees` say less than the axioms.
        self.exact = True
        for axiom in self.axioms:
            self._add(axiom)
        self.trees = self._roll_up()

    def _add(self, axiom: m.Axiom) -> None:
        if isinstance(axiom, m.DifferentIndividuals):
            members = sorted(axiom.individuals, key=lambda one: isinstance(one, m.NamedIndividual))
            axiom = m.DifferentIndividuals(tuple(members))
        elif isinstance(axiom, _LINKS) and isinstance(axiom.subject, m.NamedIndividual):
            axiom = type(axiom)(inverse(axiom.property), axiom.object, axiom.subject)
        for claim in claims_of(axiom):
            match claim:
                case m.ClassAssertion(label, subject) if not anonymous_in(label):
                    self._labels.setdefault(subject, []).append(label)
                case m.ClassAssertion(m.ObjectHasValue(role, target), subject) if subject == target:
                    self._labels[subject].append(m.ObjectHasSelf(role))
                case m.ClassAssertion(m.ObjectHasValue(role, target), subject):
                    self._labels.setdefault(subject, [])
                    if (role, subject, target) not in self._edges.setdefault(subject, []):
                        self._edges[subject].append((role, subject, target))
                        self._edges[target].append((inverse(role), target, subject))
                case _:
                    self.exact = False

    def _roll_up(self) -> list[m.ClassExpression]:
        """For each tree of a spanning forest, the class of what can be its root."""
        trees: list[m.ClassExpression] = []
        depth: dict[m.Individual, int] = {}
        for root in self._labels:
            if root in depth:
                continue
            depth[root] = 0
            order, arrival, cut = [root], dict[m.Individual, _Edge](), list[_Edge]()
            for node in order:  # which grows
                for edge in self._edges.get(node, []):
                    role, _, target = edge
                    if target not in depth and depth[node] < MAX_DEPTH:
                        depth[target], arrival[target] = depth[node] + 1, edge
                        order.append(target)
                    elif edge != arrival.get(target) and (inverse(role), target, node) != arrival.get(node):
                        self.exact = False
                        cut.append(edge)
            parts = {node: list(self._labels[node]) for node in order}
            for role, source, target in cut:  # Each still leads to something like its target.
                like = m.ObjectIntersectionOf((THING, *self._labels[target]))
                parts[source].append(m.ObjectSomeValuesFrom(role, like))
            for node in reversed(order):
                if isinstance(node, m.NamedIndividual):
                    parts[node].append(m.ObjectOneOf((node,)))
                whole = m.ObjectIntersectionOf(tuple(parts[node] or [THING]))
                if node in arrival:
                    parts[arrival[node][1]].append(m.ObjectSomeValuesFrom(arrival[node][0], whole))
                elif any(part != THING for part in parts[node]):
                    trees.append(whole)
        return trees

    def bindings(self, facts: Realisation, monitor: Monitor) -> Iterator[Binding]:
        """The ways to put individuals of the premise for the variables that fit their classes and links."""
        number = {individual: index for index, individual in enumerate(facts.individuals)}
        links = {name: set(pairs) for name, pairs in facts.links.items()}
        variables = [node for node in self._labels if isinstance(node, m.AnonymousIndividual)]

        def linked(role: m.ObjectPropertyExpression, source: int, target: int | None) -> bool:
            if isinstance(role, m.ObjectInverseOf):
                return (target, source) in links.get(role.property.iri, ())
            return (source, target) in links.get(role.iri, ())

        def fits(node: m.Individual, value: int, chosen: dict[m.Individual, int]) -> bool:
            for label in self._labels[node]:
                if isinstance(label, m.Class) and label != THING and label.iri not in facts.types[value]:
                    return False
                if isinstance(label, m.ObjectHasValue) and not linked(
                    label.property, value, number.get(label.value)
                ):
                    return False
            return all(linked(role, value, chosen[to]) for role, _, to in self._edges[node] if to in chosen)

        todo: list[dict[m.Individual, int]] = [{}]
        while todo:
            monitor.check()
            chosen = todo.pop()
            rest = [node for node in variables if node not in chosen]
            if not rest:
                yield {node: facts.individuals[value] for node, value in chosen.items()}
                continue
            node = max(rest, key=lambda one: sum(edge[2] in chosen for edge in self._edges[one]))
            todo += [chosen | {node: value} for value in number.values() if fits(node, value, chosen)]


def presence(tree: m.ClassExpression) -> m.Axiom | None:
    """The claim that a class has a member, if that member hangs on a named individual."""
    if isinstance(tree, m.ObjectIntersectionOf):
        for part in tree.operands:
            if isinstance(part, m.ObjectHasValue):
                return m.ClassAssertion(m.ObjectSomeValuesFrom(inverse(part.property), tree), part.value)
    return None
