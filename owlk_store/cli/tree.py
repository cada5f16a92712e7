"""Drawing a class hierarchy as an indented tree."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

from owlk_store.owl.names import Names
from owlk_store.owl.vocabulary import NOTHING, THING


def draw(
    classes: Iterable[str],
    edges: Iterable[tuple[str, str]],
    names: Names,
    root: str = THING,
    labels: Mapping[str, str] | None = None,
) -> Iterator[str]:
    """The lines of the tree, for direct `edges` that go each way between equivalent classes.

    Equivalent classes share a line. A class with several parents is under each, but its own
    subclasses are drawn only once, since the whole could otherwise grow exponentially.
    """

    def title(iri: str) -> str:
        label = labels.get(iri) if labels else None
        return names.short(iri) if label is None else f"{names.short(iri)}  {label!r}"

    pairs = set(edges)
    unsatisfiable = {sub for sub, parent in pairs if parent == NOTHING}
    pairs = {(sub, parent) for sub, parent in pairs if parent != NOTHING}
    members = {name: {name} for name in set(classes).union(*pairs) - unsatisfiable - {THING, NOTHING}}
    for sub, parent in pairs:
        if (parent, sub) in pairs and members[sub] is not members[parent]:
            members[sub] |= members[parent]
            members.update(dict.fromkeys(members[parent], members[sub]))
    line = {name: " = ".join(sorted(map(title, group))) for name, group in members.items()}
    children: dict[str, set[str]] = defaultdict(set)
    for sub, parent in pairs:
        if line[sub] != line[parent]:
            children[line[parent]].add(line[sub])
    top, bottom = names.short(THING), names.short(NOTHING)
    children[top] = set(line.values()).difference(*children.values())
    if root not in (NOTHING, *unsatisfiable):
        yield from _lines(line.get(root, top), children)
    if unsatisfiable:
        yield from _lines(bottom, {bottom: set(map(title, unsatisfiable))})


def _lines(root: str, children: dict[str, set[str]]) -> Iterator[str]:
    drawn: set[str] = set()
    pending = [(root, 0)]
    while pending:
        line, depth = pending.pop()
        below = children.get(line, ())
        if below and line in drawn:
            yield f"{'  ' * depth}{line} (see above)"
            continue
        drawn.add(line)
        yield "  " * depth + line
        pending += [(child, depth + 1) for child in sorted(below, reverse=True)]
