"""The class hierarchy of a set of triples."""

from collections.abc import Iterable

import pyoxigraph

from owlk_store.inference.premises import Premises
from owlk_store.monitor import Monitor
from owlk_store.owl.from_rdf import read_ontology
from owlk_store.owl.names import Names
from owlk_store.owl.vocabulary import NOTHING
from owlk_store.reasoner import Taxonomy


class Hierarchy:
    """The named classes in order of subsumption, by IRI. It leaves out owl:Thing."""

    def __init__(self, taxonomy: Taxonomy, warnings: list[str]) -> None:
        self._taxonomy = taxonomy
        self.unsatisfiable = sorted(taxonomy.unsatisfiable)
        #: Every named class, satisfiable or not.
        self.classes = sorted([*taxonomy.supers, *taxonomy.unsatisfiable])
        self.warnings = warnings

    def edges(self) -> list[tuple[str, str]]:
        """The direct (sub, super) pairs, sorted.

        Equivalent classes have an edge each way. An unsatisfiable class has one edge, to owl:Nothing.
        """
        return sorted({*self._taxonomy.edges(), *((iri, NOTHING) for iri in self.unsatisfiable)})


def classify(
    triples: Iterable[pyoxigraph.Triple | pyoxigraph.Quad],
    *,
    keys: bool = True,
    ignore_unsupported: bool = False,
    names: Names | None = None,
    monitor: Monitor | None = None,
) -> Hierarchy:
    """Classify the named classes. The options are those of `infer`.

    Raises `InconsistentError` if the triples have no model, and `UndecidedError` if there is no answer.
    """
    monitor = monitor or Monitor()
    reading = read_ontology(triples, names=names, monitor=monitor)
    premises = Premises(reading, keys=keys, ignore_unsupported=ignore_unsupported, monitor=monitor)
    del reading  # the triples take much memory, and are no longer needed
    taxonomy = premises.reasoner.classify()
    return Hierarchy(taxonomy, premises.warnings())
