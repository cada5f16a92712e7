"""The names of graphs: which are the user's, which one holds the inferences, and which are hidden."""

from typing import Final, TypeAlias

from pyoxigraph import BlankNode, DefaultGraph, Literal, NamedNode, Triple

from owlk_store.errors import InputError

Term: TypeAlias = NamedNode | BlankNode | Literal | Triple
GraphName: TypeAlias = NamedNode | BlankNode
Graph: TypeAlias = NamedNode | BlankNode | DefaultGraph

#: A graph whose name starts with this is the store's own, and never asserted data.
RESERVED: Final = "urn:owlk:"
DEFAULT: Final = DefaultGraph()
INFERRED: Final = NamedNode(RESERVED + "inferred")
#: What lets the inferences follow a change: see `derived`.
FOOTING: Final = NamedNode(RESERVED + "footing")
ADDED: Final = NamedNode(RESERVED + "added")
REMOVED: Final = NamedNode(RESERVED + "removed")


def is_reserved(graph: Graph) -> bool:
    """Whether the graph is the inferred graph or a hidden one."""
    return type(graph) is NamedNode and graph.value.startswith(RESERVED)


def require_writable(graph: Graph) -> None:
    """Raise `InputError` unless users may write to the graph."""
    if not is_reserved(graph):
        return
    if graph == INFERRED:
        raise InputError(f"the graph {graph} is read-only: the reasoner writes it. Nothing was changed.")
    raise InputError(
        f"cannot write to {graph}: graph names that start with {RESERVED} are reserved. Nothing was changed."
    )


def as_graph(name: Graph | str) -> Graph:
    """The graph that a caller names by a term or by an IRI."""
    if not isinstance(name, str):
        return name
    try:
        return NamedNode(name)
    except ValueError as error:
        raise InputError(f"the graph name {name!r} is not an absolute IRI: {error}") from None
