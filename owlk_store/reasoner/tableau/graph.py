"""The completion graph, with the trail that undoes each change to it."""

from __future__ import annotations

from typing import Final, final

from owlk_store.reasoner.datatypes import ValueSet
from owlk_store.reasoner.normal.knowledge import Knowledge
from owlk_store.reasoner.normal.roles import are_disjoint
from owlk_store.reasoner.normal.symbols import ALL, ATOM, BOTTOM, MOST, OR, SOME, Concept, Role
from owlk_store.reasoner.tableau.node import UNCHECKED, UNEXPANDED, Node
from owlk_store.reasoner.tableau.reasons import GIVEN, Why, join

_CONCEPT: Final = 0
_EDGE: Final = 1
_NODE: Final = 2
_DEATH: Final = 3
_GROUP: Final = 4
_FLAGS: Final = 5
_OR_DONE: Final = 6
_EXPANSION: Final = 7
_COPIES: Final = 8
_VALUES: Final = 9
_STAMP: Final = 10
_POSTPONEMENT: Final = 11
_WISH_DONE: Final = 12


@final
class _Change:
    def __init__(self, kind: int, node: Node, number: int) -> None:
        self.kind = kind
        self.node = node
        self.number = number


@final
class Agenda:
    """A stack of nodes with work to do. It is never changed in place, so a choice can keep it."""

    def __init__(self, node: Node, rest: Agenda | None) -> None:
        self.node = node
        self.rest = rest


@final
class Graph:
    def __init__(self, knowledge: Knowledge) -> None:
        self.concepts = knowledge.concepts
        self._roles = knowledge.roles.all
        self._unfolding = knowledge.unfolding
        self.nodes: list[Node] = []
        self.individuals: dict[int, Node] = {}
        self.members: dict[int, list[Node]] = {}  # of each group, dead ones included
        self.keyed: list[Node] = []  # once for each key that binds the node
        self.stamped: list[Node] = []  # the tree nodes with successors, in the order that they got them
        self.postponed: list[Node] = []  # the nodes that were blocked at some time

        self.clash: Why | None = None
        self.new_nodes: list[Node] = []  # with `new_concepts`, the facts whose rules have yet to fire
        self.new_concepts: list[Concept] = []
        self.to_count: list[Node] = []
        self.agenda: Agenda | None = None

        self.settled = 0  # the nodes below this index belong to a finished model…
        self.disturbed = True  # …unless one of them has changed since
        self.model_mark = -1  # where on the trail that model was finished; -1 if there is none

        self._trail: list[_Change] = []
        self._recording = False
        self._old_values: list[tuple[ValueSet | None, Why]] = []
        self._groups = 0

    # Changes

    def _record(self, kind: int, node: Node, number: int) -> None:
        if self._recording:
            self._trail.append(_Change(kind, node, number))

    def fail(self, why: Why) -> None:
        clash = self.clash
        if clash is None or why.level < clash.level:
            self.clash = why

    def new_node(self, parent: Node | None, is_data: bool) -> Node:
        node = Node(len(self.nodes), parent, is_data)
        self.nodes.append(node)
        if parent is not None:
            parent.children.append(node)
            node.generation = parent.generation
        self._record(_NODE, node, 0)
        self.add(node, self.concepts.literal if is_data else self.concepts.top, GIVEN)
        return node

    def add(self, node: Node, concept: Concept, why: Why) -> None:
        label = node.label
        if concept in label:
            return
        kind = concept.kind
        opposite = GIVEN if kind == BOTTOM else label.get(concept.neg)
        if opposite is not None:
            self.fail(join(why, opposite))
            return
        if not concept.ready:
            self._unfolding.prepare(concept)
        label[concept] = why
        node.hash ^= concept.salt
        if kind == ATOM:
            if concept.key >= 0:
                node.keys.append(concept)
                self.keyed.append(node)
        elif kind == ALL:
            node.alls.append(concept)
        elif kind == SOME:
            node.somes.append(concept)
        elif kind == MOST:
            node.mosts.append(concept)
        elif kind == OR and not concept.passive:
            (node.wishes if concept.choice else node.ors).append(concept)
        self._record(_CONCEPT, node, 0)
        self.new_nodes.append(node)
        self.new_concepts.append(concept)
        if node.index < self.settled:
            self.disturbed = True

    def _remove_concept(self, node: Node) -> None:
        concept = node.label.popitem()[0]
        node.hash ^= concept.salt
        kind = concept.kind
        if kind == ATOM:
            if concept.key >= 0:
                node.keys.pop()
                self.keyed.pop()
        elif kind == ALL:
            node.alls.pop()
        elif kind == SOME:
            node.somes.pop()
        elif kind == MOST:
            node.mosts.pop()
        elif kind == OR and not concept.passive:
            (node.wishes if concept.choice else node.ors).pop()

    def add_edge(self, source: Node, role: Role, target: Node, why: Why) -> None:
        if not self._add_half(source, role, target, why):
            return
        self._add_half(target, role.inverse, source, why)
        if source is target:
            self.add(source, self.concepts.loop(role), why)
        if role.disjoint:
            for other in source.roles_to(target):
                if are_disjoint(role, other):
                    self.fail(join(why, source.edges[other][target]))
        if source.index < self.settled and target.index < self.settled:
            self.disturbed = True

    def _add_half(self, source: Node, role: Role, target: Node, why: Why) -> bool:
        """x : ∀S.C    R(x, y)    R ⊑ S
        ───────────────────────────
                   y : C
        """
        targets = source.edges.get(role)
        if targets is None:
            targets = source.edges[role] = {}
        elif target in targets:
            return False
        targets[target] = why
        self._record(_EDGE, source, role.number)
        for concept in role.ranges:
            self.add(target, concept, why)
        supers = role.supers
        for universal in source.alls:
            if universal.role in supers and universal.filler not in target.label:
                self.add(target, universal.filler, join(why, source.label[universal]))
        for most in source.mosts:
            if most.role in supers:
                self.recount(source)
                break
        if target.is_data and role.disjoint:
            self.schedule(source, UNCHECKED)
        return True

    def new_group(self) -> int:
        self._groups += 1
        return self._groups

    def add_to_group(self, node: Node, group: int, why: Why) -> None:
        """Make the node different from the other members. A second membership is a clash."""
        earlier = node.groups.get(group)
        if earlier is not None:
            self.fail(join(why, earlier))
            return
        node.groups[group] = why
        self.members.setdefault(group, []).append(node)
        self._record(_GROUP, node, 0)
        if node.is_data and node.parent is not None:
            self.schedule(node.parent, UNCHECKED)

    def _leave_group(self, node: Node) -> None:
        group = node.groups.popitem()[0]
        self.members[group].pop()
        if not self.members[group]:
            del self.members[group]

    def separate(self, first: Node, second: Node, why: Why) -> None:
        group = self.new_group()
        self.add_to_group(first, group, why)
        self.add_to_group(second, group, why)

    def spawn(self, parent: Node, some: Concept, group: int, copies: int) -> Node:
        """x : ≥n R.C
        ─────────────────────────────────────────
        R(x, y)    y : C    y stands for n nodes
        """
        why = parent.label[some]
        child = self.new_node(parent, some.role.is_data)
        child.origin = some
        child.group = group
        child.copies = copies
        if group:
            self.add_to_group(child, group, why)
        self.add(child, some.filler, why)
        self.add_edge(parent, some.role, child, why)
        return child

    def peel(self, node: Node) -> Node:
        """Let a new sibling stand for the copies of a node, so that the node can go its own way."""
        parent, origin = node.parent, node.origin
        assert parent is not None and origin is not None
        copies = node.copies
        self._record(_COPIES, node, copies)
        node.copies = 0
        return self.spawn(parent, origin, node.group, copies - 1)

    def kill(self, node: Node) -> None:
        node.alive = False
        self._record(_DEATH, node, 0)
        if node.index < self.settled:
            self.disturbed = True

    def set_values(self, node: Node, values: ValueSet, why: Why) -> None:
        if self._recording:
            self._old_values.append((node.values, node.values_why))
        self._record(_VALUES, node, 0)
        node.values = values
        node.values_why = why

    def mark_expanded(self, node: Node, some: Concept) -> None:
        node.expanded[some] = None
        self._record(_EXPANSION, node, 0)
        if node.stamp == 0 and node.parent is not None and not some.role.is_data:
            self.stamped.append(node)
            node.stamp = len(self.stamped)
            self._record(_STAMP, node, 0)

    def postpone(self, node: Node) -> None:
        self.postponed.append(node)
        self._record(_POSTPONEMENT, node, 0)

    def pass_disjunction(self, node: Node, disjunction: Concept) -> None:
        self._record(_WISH_DONE if disjunction.choice else _OR_DONE, node, 0)
        if disjunction.choice:
            node.wishes_done += 1
        else:
            node.ors_done += 1

    # Waiting work

    def set_flags(self, node: Node, flags: int) -> None:
        if flags != node.flags:
            self._record(_FLAGS, node, node.flags)
            node.flags = flags

    def schedule(self, node: Node, flag: int) -> None:
        self.set_flags(node, node.flags | flag)
        agenda = self.agenda
        if agenda is None or agenda.node is not node:
            self.agenda = Agenda(node, agenda)

    def recount(self, node: Node) -> None:
        """Have the node's upper bounds checked again, and the existentials that had room under them."""
        if not self.to_count or self.to_count[-1] is not node:
            self.to_count.append(node)
        if node.somes:
            self.schedule(node, UNEXPANDED)

    # Undoing

    def mark(self) -> int:
        """A point that `undo` can return to. Changes before the first are never undone."""
        self._recording = True
        return len(self._trail)

    def changed_roots(self) -> list[Node] | None:
        """The roots that have changed, or whose trees have, since the finished model. None without one."""
        if self.model_mark < 0:
            return None
        seen: set[Node] = set()
        roots: list[Node] = []
        for index in range(self.model_mark, len(self._trail)):
            node = self._trail[index].node
            while node not in seen:
                seen.add(node)
                if node.parent is None:
                    roots.append(node)
                else:
                    node = node.parent
        return roots

    def undo(self, mark: int, agenda: Agenda | None) -> None:
        trail = self._trail
        while len(trail) > mark:
            change = trail.pop()
            kind, node = change.kind, change.node
            if kind == _CONCEPT:
                self._remove_concept(node)
            elif kind == _FLAGS:
                node.flags = change.number
            elif kind == _EDGE:
                node.edges[self._roles[change.number]].popitem()
            elif kind == _OR_DONE:
                node.ors_done -= 1
            elif kind == _WISH_DONE:
                node.wishes_done -= 1
            elif kind == _NODE:
                self.nodes.pop()
                node.alive = False
                if node.parent is not None:
                    node.parent.children.pop()
            elif kind == _EXPANSION:
                node.expanded.popitem()
            elif kind == _DEATH:
                node.alive = True
                node.merged = None
            elif kind == _GROUP:
                self._leave_group(node)
            elif kind == _COPIES:
                node.copies = change.number
            elif kind == _VALUES:
                node.values, node.values_why = self._old_values.pop()
            elif kind == _STAMP:
                self.stamped.pop()
                node.stamp = 0
                node.checked = -1
            else:
                self.postponed.pop()
        self.clash = None
        self.new_nodes.clear()
        self.new_concepts.clear()
        self.to_count.clear()
        self.agenda = agenda
