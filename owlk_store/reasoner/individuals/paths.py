"""The pairs of vertices that a role connects in a model."""

from __future__ import annotations

from typing import Any, Final

from owlk_store.monitor import Monitor
from owlk_store.reasoner.individuals.detours import Detours
from owlk_store.reasoner.individuals.relations import Relations
from owlk_store.reasoner.individuals.web import Web
from owlk_store.reasoner.normal.automata import Automata
from owlk_store.reasoner.normal.symbols import Role

#: Up to this many vertices, a set of them is a bit mask. Past it, masks would be mostly zeros.
MAX_MASK: Final = 8192


def connected_pairs(web: Web, role: Role, automata: Automata, monitor: Monitor) -> list[tuple[int, int]]:
    """Each pair once. For a non-simple role, that is reachability in the product with its automaton."""
    if role.simple:
        return list(dict.fromkeys(web.pairs(role)))
    automaton = automata.of(role)
    width = len(automaton.moves)
    relations = Relations(automaton)
    arcs: dict[int, list[int]] = {}  # between places: vertex * width + state
    for label, pairs in web.edges.items():
        forward, backward = relations.step(label).moves, relations.step(label.inverse).moves
        if forward or backward:
            for source, target in pairs:
                _link(arcs, source * width, forward, target * width)
                _link(arcs, target * width, backward, source * width)
    for source, relation, target in Detours(web, relations, monitor).shortcuts():
        _link(arcs, source * width, relation.moves, target * width)
    starts = [place for place in arcs if place % width == 0]
    ends = {
        place // width for targets in arcs.values() for place in targets if automaton.accepting[place % width]
    }
    vertices = sorted(ends)
    as_masks = len(vertices) <= MAX_MASK
    alone: dict[int, Any] = {
        vertex: 1 << bit if as_masks else frozenset([vertex]) for bit, vertex in enumerate(vertices)
    }
    reach: dict[int, Any] = {}
    for component in _components(arcs, starts):
        monitor.check()
        found: Any = 0 if as_masks else set()
        for place in component:
            if automaton.accepting[place % width]:
                found |= alone[place // width]
            for following in arcs.get(place, []):
                if following in reach:
                    found |= reach[following]
        for place in component:
            reach[place] = found
    result: list[tuple[int, int]] = []
    for place in starts:
        source = place // width
        targets = _members(reach[place], vertices) if as_masks else sorted(reach[place])
        result += [(source, target) for target in targets]
    return result


def _link(arcs: dict[int, list[int]], source: int, moves: list[tuple[int, int]], target: int) -> None:
    for state, following in moves:
        if source + state != target + following:
            known = arcs.get(source + state)
            if known is None:
                arcs[source + state] = [target + following]
            else:
                known.append(target + following)


def _members(mask: int, vertices: list[int]) -> list[int]:
    digits = bin(mask)[:1:-1]
    found: list[int] = []
    bit = digits.find("1")
    while bit >= 0:
        found.append(vertices[bit])
        bit = digits.find("1", bit + 1)
    return found


def _components(arcs: dict[int, list[int]], starts: list[int]) -> list[list[int]]:
    """The strongly connected components, each after those that it leads to (Tarjan, 1972)."""
    components: list[list[int]] = []
    low: dict[int, int] = {}  # by place; -1 once its component is out
    open_places: list[int] = []
    for start in starts:
        if start in low:
            continue
        low[start] = 0
        open_places.append(start)
        path, positions, depths = [start], [0], [0]
        while path:
            place = path[-1]
            targets = arcs.get(place)
            if targets is not None and positions[-1] < len(targets):
                target = targets[positions[-1]]
                if target not in low:
                    low[target] = len(open_places)
                    path.append(target)
                    positions.append(0)
                    depths.append(len(open_places))
                    open_places.append(target)
                    continue
                if 0 <= low[target] < low[place]:
                    low[place] = low[target]
                positions[-1] += 1
                continue
            path.pop()
            positions.pop()
            depth = depths.pop()
            if low[place] == depth:
                components.append(open_places[depth:])
                del open_places[depth:]
                for member in components[-1]:
                    low[member] = -1
    return components
