"""Successors that need no node, because a model for them is known.

A successor is fixed by its role and its *core*: the filler, and what the parent passes down. The
saturation says what it passes back up, and often gives a whole model of it. Otherwise an earlier
run of the tableau may have built one.
"""

from __future__ import annotations

from typing import Final, final

from owlk_store.reasoner.contexts import Context
from owlk_store.reasoner.normal.roles import are_disjoint
from owlk_store.reasoner.normal.symbols import Concept, Role
from owlk_store.reasoner.saturation import Saturation
from owlk_store.reasoner.tableau.arithmetic import Arithmetic
from owlk_store.reasoner.tableau.node import Node

#: How many models are kept for one successor.
MAX_MODELS: Final = 4


@final
class Successor:
    def __init__(self, role: Role, context: Context) -> None:
        back = role.inverse.supers
        self.context = context
        self.possible = not context.unsatisfiable and not are_disjoint(role, role)
        self.implied = [universal.filler for universal in context.alls if universal.role in back]
        self.saturated = not context.critical and all(
            context.load(most) < most.count for most in context.mosts if most.role in back
        )
        self.models: list[list[Concept]] = []  # for each known model, what it needs of the parent

    def fits(self, parent: Node) -> bool:
        """Whether a model that the tableau built can hang below this parent."""
        label = parent.label
        for needs in self.models:
            for concept in needs:
                if concept not in label:
                    break
            else:
                return True
        return False


@final
class Successors:
    def __init__(self, saturation: Saturation, arithmetic: Arithmetic) -> None:
        self.arithmetic = arithmetic
        self._saturation = saturation
        self._known: dict[tuple[Role, frozenset[Concept]], Successor] = {}

    def of(self, some: Concept, passed_down: list[Concept]) -> Successor:
        """The successor for an existential. `passed_down` are the parent's universals on its role."""
        role = some.role
        core = [universal.filler for universal in passed_down]
        core.append(some.filler)
        key = (role, frozenset(core))
        successor = self._known.get(key)
        if successor is None:
            context = self._saturation.context(core + role.ranges, role.is_data)
            successor = self._known[key] = Successor(role, context)
        return successor

    def learn(self, node: Node) -> None:
        """Keep the tree at a node of a finished graph as a model. It must not depend on any root."""
        parent, origin = node.parent, node.origin
        assert parent is not None and origin is not None
        role = origin.role
        back = role.inverse.supers
        if any(each not in back for each in node.roles_to(parent)):
            return
        if any(most.role in back and most.filler not in parent.label for most in node.mosts):
            return  # Another parent might count, and be one too many.
        successor = self.of(origin, universals_on(parent, role))
        if successor.saturated or successor.fits(parent):
            return
        needs = [universal.filler for universal in node.alls if universal.role in back]
        needs += [some.filler for some in node.somes if some.role in back and some.filler in parent.label]
        successor.models.insert(0, [concept for concept in needs if concept not in successor.implied])
        del successor.models[MAX_MODELS:]


def universals_on(node: Node, role: Role) -> list[Concept]:
    supers = role.supers
    return [universal for universal in node.alls if universal.role in supers]
