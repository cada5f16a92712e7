"""Which graph of the store each of rdflib's contexts is."""

from typing import Any

import rdflib
from rdflib.graph import DATASET_DEFAULT_GRAPH_ID

from owlk_store.plugin.terms import to_oxigraph, to_rdflib
from owlk_store.store.graphs import DEFAULT, INFERRED, Graph


class Contexts:
    """A lone `rdflib.Graph` gets a new blank name in each run, yet must find its triples again.

    So that name, `own`, stands for the default graph, as the default graph of a `Dataset` does.
    """

    def __init__(self, creator: object) -> None:
        lone = isinstance(creator, rdflib.Graph) and not isinstance(creator, rdflib.ConjunctiveGraph)
        self.own: Any = creator.identifier if isinstance(creator, rdflib.Graph) and lone else None
        self._adopts = not lone and not isinstance(creator, rdflib.Dataset)

    def graph(self, context: rdflib.Graph) -> Graph:
        if isinstance(context, rdflib.ConjunctiveGraph):
            return DEFAULT
        return self.named(context.identifier, self._adopts and context.namespace_manager.graph is context)

    def named(self, identifier: Any, stands_alone: bool = True) -> Graph:
        """Where the store was made apart from its graph, the first blank name to turn up alone is taken."""
        if identifier == DATASET_DEFAULT_GRAPH_ID:
            return DEFAULT
        if isinstance(identifier, rdflib.BNode):
            if self._adopts and stands_alone:
                self.own, self._adopts = identifier, False
            if identifier == self.own:
                return DEFAULT
        graph: Graph = to_oxigraph(identifier)
        return graph

    def identifier(self, graph: Graph) -> Any:
        if graph not in (DEFAULT, INFERRED):
            return to_rdflib(graph)
        return self.own if isinstance(self.own, rdflib.BNode) else DATASET_DEFAULT_GRAPH_ID

    def sees_inferences(self, graph: Graph) -> bool:
        return graph == DEFAULT or self.identifier(graph) == self.own
