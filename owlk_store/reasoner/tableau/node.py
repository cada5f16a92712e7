"""A node of the completion graph."""

from __future__ import annotations

from typing import Final, final

from owlk_store.reasoner.datatypes import ValueSet
from owlk_store.reasoner.normal.symbols import Concept, Role
from owlk_store.reasoner.tableau.reasons import GIVEN, Why, join

# The work that waits on a node.
UNEXPANDED: Final = 1  # its existentials need a look
CROWDED: Final = 2  # an upper bound calls for a choice
UNCHECKED: Final = 4  # its data values may be unable to differ as they must
BLOCKED: Final = 8  # it lacks successors, because another node is thought to stand for it
RELEASED: Final = 16  # that turned out wrong


@final
class Node:
    """An individual or a data value.

    A *root* has no parent: a named individual, the subject of a test, or a node that must be one of a
    kind. The others form trees below the roots, and the model may hold many copies of each.
    """

    def __init__(self, index: int, parent: Node | None, is_data: bool) -> None:
        self.index = index
        self.parent = parent
        self.is_data = is_data
        self.alive = True
        self.merged: Node | None = None
        self.merge_why = GIVEN
        self.flags = 0

        self.label: dict[Concept, Why] = {}
        self.hash = 0
        self.alls: list[Concept] = []
        self.somes: list[Concept] = []
        self.mosts: list[Concept] = []
        self.ors: list[Concept] = []
        self.ors_done = 0
        self.wishes: list[Concept] = []  # the disjunctions C ⊔ ¬C, which go before the others
        self.wishes_done = 0
        self.keys: list[Concept] = []  # the markers of the keys that bind it

        self.edges: dict[Role, dict[Node, Why]] = {}  # both ways; a dead neighbour stays, and is skipped
        self.children: list[Node] = []
        self.groups: dict[int, Why] = {}  # nodes that share a group are different
        self.expanded: dict[Concept, None] = {}  # the existentials that were given successors

        self.origin: Concept | None = None  # the existential that made it
        self.group = 0  # the group of the successors that were made with it
        self.copies = 0  # how many more of those it stands for

        self.values: ValueSet | None = None
        self.values_why = GIVEN

        self.stamp = 0  # its place in the order in which nodes got successors
        self.checked = -1  # the state in which it was last found not to be blocked
        self.generation = 0  # how many times it or an ancestor was made a root

    def next_disjunction(self) -> Concept | None:
        if self.wishes_done < len(self.wishes):
            return self.wishes[self.wishes_done]
        return self.ors[self.ors_done] if self.ors_done < len(self.ors) else None

    def current(self) -> Node:
        """The node that this one has been merged into, or itself."""
        node = self
        while node.merged is not None:
            node = node.merged
        return node

    def current_why(self) -> Why:
        node, why = self, GIVEN
        while node.merged is not None:
            why = join(why, node.merge_why)
            node = node.merged
        return why

    def certain(self) -> Node:
        """Like `current`, but only through the merges that rest on no choice."""
        node = self
        while node.merged is not None and node.merge_why.level == 0:
            node = node.merged
        return node

    def neighbours(self, role: Role) -> dict[Node, Why]:
        """The live ends of the edges of a role or its sub-roles."""
        found: dict[Node, Why] = {}
        for label, targets in self.edges.items():
            if role in label.supers:
                for target, why in targets.items():
                    if target.alive:
                        earlier = found.get(target)
                        if earlier is None or why.level < earlier.level:
                            found[target] = why
        return found

    def roles_to(self, other: Node) -> list[Role]:
        return [role for role, targets in self.edges.items() if other in targets]

    def refuter(self, concept: Concept) -> Why | None:
        """Why the label rules the concept out at once, if it does."""
        label = self.label
        why = label.get(concept.neg)
        excludes = concept.excludes
        if why is None and excludes is not None:
            for other in label:
                if other in excludes:
                    return label[other]
        return why

    def differs_from(self, other: Node) -> Why | None:
        """Why the two are known to be different, if they are."""
        few, many = (self, other) if len(self.groups) <= len(other.groups) else (other, self)
        for group, why in few.groups.items():
            shared = many.groups.get(group)
            if shared is not None:
                return join(why, shared)
        return None

    def __repr__(self) -> str:
        return f"node{self.index}"
