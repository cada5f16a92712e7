"""The class hierarchy of a set of triples."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import permutations

import pyoxigraph

from owlk_store.inference.premises import Premises
from owlk_store.monitor import Monitor
from owlk_store.owl import model as m
from owlk_store.owl.from_rdf import read_ontology
from owlk_store.owl.from_rdf.graph import LITERAL, Graph
from owlk_store.owl.names import Names
from owlk_store.owl.vocabulary import NOTHING, RDFS
from owlk_store.reasoner import Taxonomy


class Hierarchy:
    """The named classes in order of subsumption, by IRI. It leaves out owl:Thing."""

    def __init__(
        self,
        taxonomy: Taxonomy,
        warnings: list[str],
        axioms: Sequence[m.Axiom],
        names: Names,
        labels: Mapping[str, str],
    ) -> None:
        self._axioms = axioms
        self.names = names
        #: The rdfs:label of each thing that has one, if they were asked for.
        self.labels = labels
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

    @cached_property
    def asserted(self) -> set[tuple[str, str]]:
        """The (sub, super) pairs that a subclass or equivalence axiom states between named classes."""
        pairs: set[tuple[str, str]] = set()
        for axiom in self._axioms:
            if isinstance(axiom, m.SubClassOf):
                if isinstance(axiom.sub, m.Class) and isinstance(axiom.sup, m.Class):
                    pairs.add((axiom.sub.iri, axiom.sup.iri))
            elif isinstance(axiom, m.EquivalentClasses):
                pairs.update(permutations([one.iri for one in axiom.operands if isinstance(one, m.Class)], 2))
        return pairs

    def to_dot(self, root: str | None = None, depth: int | None = None) -> str:
        """A drawing for Graphviz, of `depth` levels below the class `root`. Inferred edges are dashed."""
        from owlk_store.inference.drawing import Diagram, to_dot

        return to_dot(Diagram(self, root, depth))

    def to_svg(self, root: str | None = None, depth: int | None = None) -> str:
        """The same as SVG, which needs no Graphviz."""
        from owlk_store.inference.drawing import Diagram, to_svg

        return to_svg(Diagram(self, root, depth))


def classify(
    triples: Iterable[pyoxigraph.Triple | pyoxigraph.Quad],
    *,
    keys: bool = True,
    ignore_unsupported: bool = False,
    names: Names | None = None,
    labels: bool = False,
    monitor: Monitor | None = None,
) -> Hierarchy:
    """Classify the named classes. `labels` keeps them for drawings. The other options are those of `infer`.

    Raises `InconsistentError` if the triples have no model, and `UndecidedError` if there is no answer.
    """
    monitor = monitor or Monitor()
    reading = read_ontology(triples, names=names, monitor=monitor)
    premises = Premises(reading, keys=keys, ignore_unsupported=ignore_unsupported, monitor=monitor)
    names, texts = reading.graph.names, _labels(reading.graph) if labels else {}
    del reading  # the triples take much memory, and are no longer needed
    taxonomy = premises.reasoner.classify()
    return Hierarchy(taxonomy, premises.warnings(), premises.axioms, names, texts)


def _labels(graph: Graph) -> dict[str, str]:
    """English or untagged ones first."""
    best: dict[str, tuple[bool, str, str]] = {}
    for subject, target in graph.pairs(RDFS + "label"):
        if graph.shapes[target] == LITERAL and (iri := graph.iri(subject)):
            label = graph.terms[target]
            language = label.language or "en"
            choice = (language.split("-")[0] != "en", language, label.value)
            best[iri] = min(choice, best.get(iri, choice))
    return {iri: choice[2] for iri, choice in best.items()}
