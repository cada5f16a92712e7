"""The class hierarchy as the page's tree takes it."""

from collections import defaultdict
from collections.abc import Iterable

from pyoxigraph import Literal, NamedNode

from owlk_store.owl.names import Names
from owlk_store.owl.vocabulary import NOTHING, OWL, RDF, RDFS, THING
from owlk_store.server.page_terms import LABEL, Json
from owlk_store.store import Store

Edges = set[tuple[str, str]]


def asserted_hierarchy(store: Store) -> tuple[set[str], Edges]:
    """The declared classes, and the edges that are stated between named ones."""
    classes = {
        quad.subject.value
        for kind in (OWL + "Class", RDFS + "Class")
        for quad in store.quads(None, NamedNode(RDF + "type"), NamedNode(kind))
        if isinstance(quad.subject, NamedNode)
    }

    def pairs(predicate: str) -> Edges:
        return {
            (quad.subject.value, quad.object.value)
            for quad in store.quads(None, NamedNode(predicate))
            if isinstance(quad.subject, NamedNode) and isinstance(quad.object, NamedNode)
        }

    equivalent = pairs(OWL + "equivalentClass")
    return classes, pairs(RDFS + "subClassOf") | equivalent | {(b, a) for a, b in equivalent}


def tree(store: Store, classes: Iterable[str], edges: Edges) -> Json:
    """`nodes` name their `children` by position. Classes with an edge each way share a node."""
    names = Names(store.prefixes)
    labels: dict[str, list[str]] = defaultdict(list)
    for quad in store.quads(None, LABEL):
        if isinstance(quad.subject, NamedNode) and isinstance(quad.object, Literal):
            labels[quad.subject.value].append(quad.object.value)
    named = set(classes).union(*edges) - {THING, NOTHING}
    groups = {iri: {iri} for iri in (*named, THING, NOTHING)}
    for sub, parent in edges:
        if (parent, sub) in edges and groups[sub] is not groups[parent]:
            groups[sub] |= groups[parent]
            groups.update(dict.fromkeys(groups[parent], groups[sub]))
    distinct = {id(group): sorted(group) for group in groups.values()}.values()
    lines = [
        (
            ", ".join(sorted({label for iri in group for label in labels.get(iri, ())})),
            " = ".join(map(names.short, group)),
            group,
        )
        for group in distinct
    ]
    lines.sort(key=lambda line: ((line[0] or line[1]).casefold(), line[1]))
    position = {iri: index for index, (*_, group) in enumerate(lines) for iri in group}
    top, bottom = position[THING], position[NOTHING]
    children: list[set[int]] = [set() for _ in lines]
    for sub, parent in edges:
        if position[sub] not in (position[parent], top, bottom):
            children[position[parent]].add(position[sub])
    _adopt_orphans(children, top, bottom)
    nodes = [
        {"id": group[0], "text": text, "label": label, "children": sorted(below)}
        for (label, text, group), below in zip(lines, children, strict=True)
    ]
    roots = [top, bottom] if children[bottom] and bottom != top else [top]
    return {"nodes": nodes, "roots": roots, "classes": len(named)}


def _adopt_orphans(children: list[set[int]], top: int, bottom: int) -> None:
    """Put under the top each node with no parent, and one node of each cycle that nothing leads to."""
    parented = set().union(*children)
    reached: set[int] = set()
    for start in (top, bottom, *sorted(range(len(children)), key=parented.__contains__)):
        if start not in reached and start not in (top, bottom):
            children[top].add(start)
        pending = [start]
        while pending:
            if (node := pending.pop()) not in reached:
                reached.add(node)
                pending += children[node]
