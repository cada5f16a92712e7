"""The individuals for which a change may alter what some concepts and roles say."""

from collections.abc import Collection, Iterable, Iterator

from pyoxigraph import BlankNode, NamedNode

from owlk_store.constraints.implied.facts import ByPredicate
from owlk_store.constraints.implied.rules import Reach, Rules, Some, Typed
from owlk_store.constraints.implied.view import View
from owlk_store.constraints.terms import SAME_AS, TYPE, Node, Role, Term


class Impact:
    """Follows a change outwards, for as long as it makes a difference.

    A triple concerns its own ends. It concerns a neighbour of theirs only if it moves them into or out of a
    concept that the neighbour looks for, or changes who they are. `roles` are those whose values matter.
    """

    def __init__(self, rules: Rules, reach: Reach, roles: Collection[Role]) -> None:
        self._roles = roles
        self._classes = None if any(isinstance(rule, Typed) for rule in reach.rules) else reach.concepts
        self._same_as = rules.same_as()
        #: For each predicate, which ends it concerns: False for the subject, True for the object.
        self._ends: dict[NamedNode, set[bool]] = {name: {False, True} for name in self._same_as}
        for role in reach.roles:
            for name, backwards in rules.sources(role).stated:
                self._ends.setdefault(name, set()).add(backwards)
        restrictions = [rule for rule in reach.rules if isinstance(rule, Some)]
        self._fillers = {(rule.filler, rule.role) for rule in restrictions if rule.filler is not None}
        self._values = {
            (rule.value, rule.role) for rule in restrictions if isinstance(rule.value, NamedNode | BlankNode)
        }
        self._received = {supply for role in reach.roles for supply in rules.sources(role).received}

    def touched(self, changes: Iterable[ByPredicate], before: View, after: View) -> set[Node]:
        """Every name of every individual concerned. Both views have the same rules."""
        pending: list[Term] = []
        renames = False
        if before.joins != after.joins:
            changes = [*changes, {SAME_AS: before.joins + after.joins}]
        for changed in changes:
            for predicate, statements in changed.items():
                if predicate == TYPE:
                    classes = self._classes
                    pending += [s.subject for s in statements if classes is None or s.object in classes]
                for backwards in self._ends.get(predicate, ()):
                    pending += [s.object if backwards else s.subject for s in statements]
                    renames = renames or predicate in self._same_as
        touched: set[Node] = set()
        spreads = renames or self._fillers or self._received
        while pending:
            name = pending.pop()
            if name in touched or not isinstance(name, NamedNode | BlankNode):
                continue
            touched.add(name)
            old, new = before.names(name), after.names(name)
            for names in (old, new):
                if len(names) > 1:  # the first name brings in the others
                    pending.extend(names if names[0] == name else names[:1])
            if spreads:
                pending.extend(self._neighbours(old[0], new[0], before, after, renames))
        return touched

    def _neighbours(self, old: Term, new: Term, before: View, after: View, renames: bool) -> Iterator[Term]:
        for filler, role in self._fillers:
            if before.holds(old, filler) != after.holds(new, filler):
                yield from before.values(old, role.inverse())
                yield from after.values(new, role.inverse())
        for supply in self._received:
            if (renames and old != new) or before.holds(old, supply.concept) != after.holds(
                new, supply.concept
            ):
                yield supply.value
        if not renames:
            return
        if old != new:
            for role in self._roles:
                yield from before.values(old, role.inverse())
        for value, role in self._values:
            if (before.identify(value) == old) != (after.identify(value) == new):
                yield from before.values(old, role.inverse())
