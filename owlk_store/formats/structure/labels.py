"""Labels for anonymous individuals that depend on what is said of them, and not on the parser."""

from hashlib import blake2b
from typing import Final

from owlk_store.owl.from_rdf import terms as t
from owlk_store.owl.from_rdf.graph import BLANK, Graph

#: Blank nodes that look alike this far around are numbered as they come.
_ROUNDS: Final = 8


def relabel(graph: Graph) -> None:
    """Number the blank nodes that are no part of an expression or an axiom: a1, a2 and so on."""
    shapes = graph.shapes
    structural = {*graph.by_subject, *graph.instances((t.ONTOLOGY,))}
    anonymous = [node for node in graph.blanks.values() if node not in structural]
    if not anonymous:
        return
    edges: dict[int, list[tuple[str, int]]] = {node: [] for node in graph.blanks.values()}
    for predicate, pairs in graph.by_predicate.items():
        inverse = "^" + predicate
        for subject, target in pairs:
            if shapes[subject] == BLANK:
                edges[subject].append((predicate, target))
            if shapes[target] == BLANK:
                edges[target].append((inverse, subject))
    colours = dict.fromkeys(edges, "")
    for _ in range(_ROUNDS):
        colours = {node: _colour(graph, around, colours) for node, around in edges.items()}
        if len({colours[node] for node in anonymous}) == len(anonymous):
            break
    anonymous.sort(key=colours.__getitem__)
    for number, node in enumerate([*anonymous, *(node for node in edges if node in structural)], 1):
        graph.text[node] = f"a{number}"


def _colour(graph: Graph, around: list[tuple[str, int]], colours: dict[int, str]) -> str:
    lines = [f"{predicate} {colours.get(other, graph.terms[other])}" for predicate, other in around]
    return blake2b("\n".join(sorted(lines)).encode(), digest_size=8).hexdigest()
