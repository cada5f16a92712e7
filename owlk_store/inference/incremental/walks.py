"""The paths of a non-simple property that a change can make or break."""

from collections.abc import Iterable, Iterator

from owlk_store.inference.incremental.region import Region, roles_at
from owlk_store.inference.incremental.source import Node
from owlk_store.reasoner.incremental import Influence, Route
from owlk_store.reasoner.normal.symbols import Role

#: An individual, and a state of the property's automaton.
Spot = tuple[Node, int]


class Moves:
    """The moves of a route's automaton that are open to each role. Where it has jumps, all states are one."""

    def __init__(self, route: Route, influence: Influence) -> None:
        self._automaton = route.automaton
        self._influence = influence
        self.jumps = route.jumps
        self.states = range(1 if route.jumps else len(route.automaton.moves))
        self._known: dict[Role, list[tuple[int, int]]] = {}

    def on(self, role: Role) -> list[tuple[int, int]]:
        found = self._known.get(role)
        if found is None:
            above = self._influence.traits(role).above
            found = [
                (state, following)
                for state, moves in enumerate(self._automaton.moves)
                for label, following in moves
                if label in above
            ]
            found = self._known[role] = [(0, 0)] if found and self.jumps else found
        return found

    def accepts(self, state: int) -> bool:
        return self.jumps or self._automaton.accepting[state]


class _Walk:
    """All that some spots lead to, or with `backwards` all that leads to them."""

    def __init__(self, walker: "Walker", starts: Iterable[Spot], backwards: bool) -> None:
        self.spots = dict.fromkeys(starts)
        self.edges: list[tuple[Node, Node]] = []
        self.steps = self._steps(walker, backwards)

    def _steps(self, walker: "Walker", backwards: bool) -> Iterator[None]:
        region, moves = walker.region, walker.moves
        todo = list(self.spots)
        while todo:
            node, state = todo.pop()
            region.check()
            place = region.surroundings.place(node)
            reached = [(other, state) for other in walker.kin.get(node, ())]
            for way, role in roles_at(place):
                if backwards:
                    states = [before for before, after in moves.on(role.inverse) if after == state]
                else:
                    states = [after for before, after in moves.on(role) if before == state]
                if not states:
                    continue
                enough = 1
                while way in place.unread:  # A hub is read by degrees, since the other walk may end first.
                    enough *= 2
                    region.surroundings.ends(place, way, enough)
                    region.check()
                    yield from [None] * enough
                self.edges += [(node, end) for end in place.ways[way]]
                reached += [(end, following) for end in place.ways[way] for following in states]
            for spot in reached:
                if spot not in self.spots:
                    self.spots[spot] = None
                    todo.append(spot)
            yield None

    def finish(self) -> "_Walk":
        for _ in self.steps:
            pass
        return self


class Walker:
    """`kin` has, for an individual, those that it is or may be the same as."""

    def __init__(self, region: Region, moves: Moves, kin: dict[Node, list[Node]]) -> None:
        self.region = region
        self.moves = moves
        self.kin = kin

    def cover(self, edges: list[tuple[Node, Role, Node]], nodes: list[Node], may_break: bool) -> None:
        """Include the paths through these edges and individuals. If those may break, include any others
        between the same ends too.
        """
        moves = self.moves
        before = [(node, state) for node in nodes for state in moves.states]
        after = list(before)
        for source, role, target in edges:
            for start, direction, end in ((source, role, target), (target, role.inverse, source)):
                for state, following in moves.on(direction):
                    before.append((start, state))
                    after.append((end, following))
        if not before:
            return
        walks = [_Walk(self, before, True).finish(), _Walk(self, after, False).finish()]
        if may_break:
            sources = [spot for spot in walks[0].spots if spot[1] == 0]
            targets = [spot for spot in walks[1].spots if moves.accepts(spot[1])]
            walks.append(_shorter(_Walk(self, sources, False), _Walk(self, targets, True)))
        for walk in walks:
            for first, second in walk.edges:
                self.region.join(first, second)


def _shorter(first: _Walk, second: _Walk) -> _Walk:
    """The walk that ends first when they take turns."""
    while True:
        for walk in (first, second):
            if next(walk.steps, walk) is walk:
                return walk
