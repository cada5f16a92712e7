"""Running the reasoner on a state of the store, and the change that this makes to the inferred graph."""

from collections.abc import Iterable
from itertools import islice
from time import monotonic
from typing import TYPE_CHECKING, Any, Final

import pyoxigraph
from pyoxigraph import BlankNode, Literal, NamedNode, Quad, Triple

from owlk_store.constraints import Change
from owlk_store.monitor import Monitor
from owlk_store.owl.names import Names
from owlk_store.store.graphs import DEFAULT, INFERRED, Graph, is_reserved
from owlk_store.store.outcomes import Reasoning
from owlk_store.store.terms import as_stored

if TYPE_CHECKING:
    from owlk_store.inference import Entailment, Explanation, Hierarchy, Inferences

#: A change of more triples than this is no hint as to where an inconsistency lies.
_SMALL_CHANGE: Final = 200


class State:
    """The asserted triples of all graphs together, as a change would leave them."""

    def __init__(
        self,
        oxigraph: pyoxigraph.Store,
        change: Change,
        names: Names,
        monitor: Monitor,
        *,
        ignore_unsupported: bool,
    ) -> None:
        self.monitor = monitor
        self.begun = monotonic()
        self._added = change.added
        self._options: dict[str, Any] = {
            "names": names,
            "ignore_unsupported": ignore_unsupported,
            "monitor": monitor,
        }
        self._results: dict[bool, Reasoning] = {}
        #: What the reasoner has had to say.
        self.warnings: dict[str, None] = {}
        self._quads = _asserted(oxigraph, change, monitor)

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
        triples += dict.fromkeys(quad.triple for quad in as_stored(valued))
        return Reasoning(True, inferences.unsatisfiable, triples, inferences.complete)

    def for_guard(self, classes: list[NamedNode | BlankNode]) -> "Inferences | None":
        """What follows without the keys, since a key never excuses itself. None if that is of no use."""
        if not classes:
            return None
        inferences = self._infer(keys=False, anonymous=True, members_of=classes)
        return inferences if inferences.consistent else None

    def classify(self, **options: Any) -> "Hierarchy":
        """The class hierarchy."""
        from owlk_store.inference import classify

        hierarchy = classify(self._quads, **self._options, **options)
        self.warnings.update(dict.fromkeys(hierarchy.warnings))
        return hierarchy

    def entails(self, conclusion: Iterable[Quad | Triple], **options: Any) -> "Entailment":
        """Whether the conclusion follows."""
        from owlk_store.inference import entails

        return entails(self._quads, conclusion, **self._options | options)

    def explain(self, triple: Triple | None, **options: Any) -> "Explanation":
        """Why a triple holds, or why there is no model. The search starts near what the change added."""
        from owlk_store.inference import explain

        added = self._added if len(self._added) <= _SMALL_CHANGE else ()
        focus: list[Any] = sorted({quad.subject for quad in added}, key=str)
        return explain(self._quads, triple, focus=focus, **self._options | options)

    def _infer(self, **options: Any) -> "Inferences":
        from owlk_store.inference import infer

        inferences = infer(self._quads, **self._options, **options)
        self.warnings.update(dict.fromkeys(inferences.warnings))
        return inferences


def _asserted(oxigraph: pyoxigraph.Store, change: Change, monitor: Monitor) -> list[Quad]:
    graphs: list[Graph] = [DEFAULT, *(g for g in oxigraph.named_graphs() if not is_reserved(g))]
    quads: list[Quad] = []
    for graph in graphs:
        stored = oxigraph.quads_for_pattern(None, None, None, graph)
        while batch := list(islice(stored, 8192)):
            monitor.check()
            quads += [quad for quad in batch if quad not in change.removed] if change.removed else batch
    quads += change.added
    return quads


def inferred_change(oxigraph: pyoxigraph.Store, triples: list[Triple]) -> Change:
    """The change that makes the inferred graph hold just these triples."""
    wanted = {Quad(triple.subject, triple.predicate, triple.object, INFERRED) for triple in triples}
    held = set(oxigraph.quads_for_pattern(None, None, None, INFERRED))
    return Change(wanted - held, held - wanted) if held else Change(wanted)
