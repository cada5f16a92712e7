"""What the reader gives back."""

import pyoxigraph

from owlk_store.owl import model as m
from owlk_store.owl.from_rdf.graph import Graph
from owlk_store.owl.from_rdf.kinds import Kinds
from owlk_store.owl.immutable import immutable
from owlk_store.owl.names import Names

Resource = pyoxigraph.NamedNode | pyoxigraph.BlankNode


@immutable
class Skipped:
    """A triple that became no axiom, and why. `is_key` says that it was meant as a key.

    `trivial` says that it was understood, and is true in every model.
    """

    triple: pyoxigraph.Triple
    reason: str
    is_key: bool = False
    trivial: bool = False

    def describe(self, names: Names | None = None) -> str:
        return f"{(names or Names()).triple(self.triple)}: {self.reason}"


@immutable
class Reading:
    """An ontology, and an account of all that did not go into it."""

    ontology: m.Ontology
    #: Every entity of the ontology that is not built in. Each has a `Declaration` among the axioms.
    entities: list[m.Entity]
    #: Triples that state no axiom. Leaving them out changes no entailment.
    unused: list[Skipped]
    #: One triple of each statement that has a logical meaning, but none in OWL 2 DL with keys.
    unsupported: list[Skipped]
    #: Where the reader had to choose a meaning.
    warnings: list[str]
    #: The class expressions that the caller asked for.
    expressions: dict[Resource, m.ClassExpression]
    #: The triples that were read, and by node the literals that are in axioms.
    graph: Graph
    literals: dict[int, m.Literal]
    #: The IRIs whose kind nothing settles, so that it is the reader's default.
    guessed: set[str]
    kinds: Kinds
