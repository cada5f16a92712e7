"""Running the reasoner on a state of the store, and the change that this makes to the inferred graph."""

from typing import TYPE_CHECKING, Any

import pyoxigraph
from pyoxigraph import BlankNode, Literal, NamedNode, Quad, Triple

from owlk_store.constraints import Change, Violation
from owlk_store.monitor import Monitor
from owlk_store.store.graphs import DEFAULT, INFERRED, Graph, is_reserved
from owlk_store.store.outcomes import Reasoning
from owlk_store.store.terms import as_stored

if TYPE_CHECKING:
    from owlk_store.inference import Hierarchy, Inferences


class State:
    """The asserted triples of all graphs together, as a change would leave them."""

    def __init__(self, oxigraph: pyoxigraph.Store, change: Change, monitor: Monitor) -> None:
        self._oxigraph = oxigraph
        self._monitor = monitor
        self._triples: dict[Triple, None] = {}
        self._results: dict[bool, Reasoning] = {}
        #: What the reasoner has had to say.
        self.warnings: dict[str, None] = {}
        graphs: list[Graph] = [DEFAULT, *(g for g in oxigraph.named_graphs() if not is_reserved(g))]
        for graph in graphs:
            for count, quad in enumerate(oxigraph.quads_for_pattern(None, None, None, graph)):
                if not count % 8192:
                    monitor.check()
                if quad not in change.removed:
                    self._triples[quad.triple] = None
        self._triples.update(dict.fromkeys(quad.triple for quad in change.added))

    def reason(self, *, keys: bool = True) -> Reasoning:
        """All that is entailed about named things and not asserted, spelt as Oxigraph stores it."""
        if keys not in self._results:
            self._results[keys] = self._reason(keys)
        return self._results[keys]

    def _reason(self, keys: bool) -> Reasoning:
        inferences = self._infer(keys=keys)
        if not inferences.consistent:
            return Reasoning(False)
        triples = [triple for triple in inferences.triples if type(triple.object) is not Literal]
        valued = (Quad(*t) for t in inferences.triples if type(t.object) is Literal)
        triples += (quad.triple for quad in as_stored(valued))
        new = [triple for triple in dict.fromkeys(triples) if triple not in self._triples]
        return Reasoning(True, sorted(inferences.unsatisfiable), new)

    def for_guard(self, classes: list[NamedNode | BlankNode]) -> "Inferences | None":
        """What follows without the keys, since a key never excuses itself. None if that is of no use."""
        if not classes:
            return None
        inferences = self._infer(keys=False, anonymous=True, members_of=classes)
        return inferences if inferences.consistent else None

    def classify(self, *, keys: bool = True) -> "Hierarchy":
        """The class hierarchy."""
        from owlk_store.inference import classify

        hierarchy = classify(self._triples.keys(), keys=keys, monitor=self._monitor)
        self.warnings.update(dict.fromkeys(hierarchy.warnings))
        return hierarchy

    def _infer(self, **options: Any) -> "Inferences":
        from owlk_store.inference import infer

        inferences = infer(self._triples.keys(), monitor=self._monitor, **options)
        self.warnings.update(dict.fromkeys(inferences.warnings))
        return inferences


def inferred_change(oxigraph: pyoxigraph.Store, triples: list[Triple]) -> Change:
    """The change that makes the inferred graph hold just these triples."""
    wanted = {Quad(triple.subject, triple.predicate, triple.object, INFERRED) for triple in triples}
    held = set(oxigraph.quads_for_pattern(None, None, None, INFERRED))
    return Change(wanted - held, held - wanted)


def inconsistency(message: str) -> Violation:
    """The violation that stands for an ontology with no model."""
    return Violation("inconsistent", "error", "consistency", (), (), message)
