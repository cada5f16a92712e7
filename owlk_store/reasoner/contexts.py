"""What the saturation works on: contexts, the links between them, and when they make a model."""

from __future__ import annotations

from typing import final

from owlk_store.reasoner.datatypes import ValueSet
from owlk_store.reasoner.normal.symbols import NOT_ATOM, Concept, Role


@final
class Context:
    def __init__(self) -> None:
        self.label: dict[Concept, None] = {}
        self.todo: list[Concept] = []
        self.alls: list[Concept] = []
        self.mosts: list[Concept] = []
        self.ors: list[Concept] = []
        self.loops: list[Role] = []
        self.links: list[Link] = []
        self.sources: dict[Role, list[Context]] = {}  # who links here, by the role that leads back
        self.values: ValueSet | None = None  # for a data value
        self.passed = 0  # how many of `alls` the links have been given
        self.pinned = False  # it has a nominal or a key, and so may be some other individual
        self.active = False
        self.finished = False
        self.unsatisfiable = False
        self.critical = False

    def inherit(self, base: Context) -> None:
        """Start from all that a finished context has. Its links are shared until they must change."""
        self.label = base.label.copy()
        self.alls = base.alls.copy()
        self.mosts = base.mosts.copy()
        self.ors = base.ors.copy()
        self.loops = base.loops.copy()
        self.links = base.links.copy()
        self.values = base.values
        self.passed = len(base.alls)
        self.pinned = base.pinned
        self.unsatisfiable = base.unsatisfiable

    def own(self, link: Link) -> Link:
        """One of its links, to be changed."""
        if link.owner is self:
            return link
        copy = Link(link.somes[0], self)
        copy.role, copy.somes, copy.seeds, copy.target = link.role, link.somes, link.seeds, link.target
        copy.partial = link.partial
        self.links[self.links.index(link)] = copy
        return copy

    def load(self, most: Concept) -> int:
        """How many successors count towards an upper bound."""
        total = 0
        for link in self.links:
            if link.counts_for(most):
                total += link.count
        return total


@final
class Link:
    """`count` successors over `role`, each with the concepts `seeds` and what the source passes on."""

    def __init__(self, some: Concept, owner: Context) -> None:
        self.owner = owner
        self.role = some.role
        self.count = some.count
        self.somes = [some]
        self.seeds = [some.filler]
        self.stale = True  # the target is yet to be chosen, or chosen again
        self.partial = False  # the target lacks some of what the source passes on
        self.target: Context | None = None

    def counts_for(self, most: Concept) -> bool:
        if most.role not in self.role.supers:
            return False
        if not most.filler.counted or most.filler in self.seeds:
            return True
        target = self.target
        return target is not None and most.filler in target.label


def is_critical(context: Context) -> bool:
    if has_open_disjunction(context):
        return True
    if context.values is not None:
        return any(concept.kind == NOT_ATOM for concept in context.label)
    for most in context.mosts:
        if context.load(most) > most.count or any(most.role in role.supers for role in context.loops):
            return True
    return any(is_critical_link(link) for link in context.links)


def has_open_disjunction(context: Context) -> bool:
    return not all(is_met(context, disjunction) for disjunction in context.ors)


def is_met(context: Context, disjunction: Concept) -> bool:
    label, index = context.label, disjunction.index
    if index is not None and len(label) < len(index.disjuncts):
        return not index.disjuncts.isdisjoint(label)
    return any(disjunct in label for disjunct in disjunction.operands)


def is_critical_link(link: Link) -> bool:
    """Whether the target of a link may be no model of the successors."""
    target = link.target
    if target is None or link.partial or target.critical or not has_room(target, link.role, link.count):
        return True
    for most in target.mosts:
        if most.count > 1 and most.role in link.role.inverse.supers and target.load(most) >= most.count:
            return True
    return False


def has_room(target: Context, role: Role, count: int) -> bool:
    """Whether `count` successors can be had from a context without a look at their siblings."""
    values = target.values
    if values is None:
        return True
    if role.disjoint:
        return False
    size = values.size() if count > 1 else None
    return size is None or size >= count
