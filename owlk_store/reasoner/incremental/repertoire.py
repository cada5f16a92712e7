"""The concepts that can ever be in a label, whatever the data."""

from __future__ import annotations

from owlk_store.monitor import Monitor
from owlk_store.reasoner.normal.knowledge import Knowledge
from owlk_store.reasoner.normal.symbols import ALL, ATOM, MOST, NOMINAL, OR, SELF, SOME, Concept, Role


class Repertoire:
    """The restrictions among them, by role."""

    def __init__(self, knowledge: Knowledge, monitor: Monitor) -> None:
        self.alls: dict[Role, list[Concept]] = {}
        self.somes: dict[Role, list[Concept]] = {}
        self.mosts: dict[Role, list[Concept]] = {}
        self.loops: set[Role] = set()  # with their super-roles, in both directions
        concepts = knowledge.concepts
        todo = [concepts.top, concepts.literal, knowledge.is_named, *knowledge.names]
        todo += [concept.neg for concept in knowledge.names if concept.kind != ATOM]  # to test for them
        todo += [concept for role in knowledge.roles.all for concept in role.ranges]
        todo += dict.fromkeys([concept for _, concept in knowledge.facts.types])
        #: Whether something can be said to be, or to lead to, a certain individual.
        self.has_nominal = any(concept.kind == NOMINAL for concept in todo)
        todo += concepts.nominals.values()
        seen: set[Concept] = set()
        while todo:
            concept = todo.pop()
            if concept not in seen:
                seen.add(concept)
                if len(seen) & 4095 == 0:
                    monitor.check()
                if not concept.ready:
                    knowledge.unfolding.prepare(concept)
                self._file(concept)
                for other in _consequences(concept, seen):
                    self.has_nominal = self.has_nominal or other.kind == NOMINAL
                    todo.append(other)

    def _file(self, concept: Concept) -> None:
        kind, role = concept.kind, concept.role
        if kind == SELF:
            self.loops |= role.supers | role.inverse.supers
        elif kind in (ALL, SOME, MOST):
            table = self.alls if kind == ALL else self.somes if kind == SOME else self.mosts
            table.setdefault(role, []).append(concept)


def _consequences(concept: Concept, seen: set[Concept]) -> list[Concept]:
    kind = concept.kind
    if concept.key >= 0:  # The existentials of a key are met before it applies.
        return [implied for implied in concept.implies if implied.kind != SOME]
    found = list(concept.implies)
    for partner, results in (concept.partners or {}).items():
        if partner in seen:
            found += results
    if kind == OR:
        found += concept.operands
    elif kind in (ALL, SOME):
        found.append(concept.filler)
    return found
