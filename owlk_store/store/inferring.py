"""Running the reasoner on a state of the store."""

from collections.abc import Collection, Iterable
from itertools import islice
from time import monotonic
from typing import TYPE_CHECKING, Any, Final

import pyoxigraph
from pyoxigraph import BlankNode, Literal, NamedNode, Quad, Triple

from owlk_store.constraints import Change
from owlk_store.monitor import Monitor
from owlk_store.owl.names import Names
from owlk_store.store.graphs import DEFAULT, Graph, is_reserved
from owlk_store.store.outcomes import Reasoning
from owlk_store.store.terms import as_stored

if TYPE_CHECKING:
    from owlk_store.inference import Entailment, Explanation, Hierarchy, Inferences
    from owlk_store.inference.incremental import Footing

#: A change of more triples than this is no hint as to where an inconsistency lies.
_SMALL_CHANGE: Final = 200


class State:
    """Some asserted triples, as a rule those of all graphs together. `added` are the newest of them."""

    def __init__(
        self,
        quads: list[Any],
        names: Names,
        monitor: Monitor,
        *,
        ignore_unsupported: bool,
        added: Collection[Quad] = (),
        footing: bool = False,
    ) -> None:
        self.quads = quads
        self.monitor = monitor
        self.begun = monotonic()
        self._added = added
        self._options: dict[str, Any] = {
            "names": names,
            "ignore_unsupported": ignore_unsupported,
            "monitor": monitor,
        }
        self._wants_footing = footing
        self._results: dict[bool, Reasoning] = {}
        self._keyless: dict[tuple[NamedNode | BlankNode, ...], Inferences] = {}
        #: What the reasoner has had to say.
        self.warnings: dict[str, None] = {}
        #: Left by `reason`, if it was asked for.
        self.footing: Footing | None = None

    def reason(self, *, keys: bool = True) -> Reasoning:
        """All that is entailed about named things and not asserted, spelt as Oxigraph stores it."""
        if keys not in self._results:
            self._results[keys] = self._reason(keys)
        return self._results[keys]

    def _reason(self, keys: bool) -> Reasoning:
        inferences = self._infer(keys=keys)
        self.footing = inferences.footing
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
        inferences = self._keyless.get(tuple(classes))
        if inferences is None:
            inferences = self._infer(keys=False, anonymous=True, members_of=classes)
            self._keyless[tuple(classes)] = inferences
        return inferences if inferences.consistent else None

    def classify(self, **options: Any) -> "Hierarchy":
        """The class hierarchy."""
        from owlk_store.inference import classify

        hierarchy = classify(self.quads, **self._options, **options)
        self.warnings.update(dict.fromkeys(hierarchy.warnings))
        return hierarchy

    def entails(self, conclusion: Iterable[Quad | Triple], **options: Any) -> "Entailment":
        """Whether the conclusion follows."""
        from owlk_store.inference import entails

        return entails(self.quads, conclusion, **self._options | options)

    def explain(self, triple: Triple | None, **options: Any) -> "Explanation":
        """Why a triple holds, or why there is no model. The search starts near what the change added."""
        from owlk_store.inference import explain

        added = self._added if len(self._added) <= _SMALL_CHANGE else ()
        focus: list[Any] = sorted({quad.subject for quad in added}, key=str)
        return explain(self.quads, triple, focus=focus, **self._options | options)

    def _infer(self, **options: Any) -> "Inferences":
        from owlk_store.inference import infer

        inferences = infer(self.quads, footing=self._wants_footing, **self._options, **options)
        self.warnings.update(dict.fromkeys(inferences.warnings))
        return inferences


def asserted(oxigraph: pyoxigraph.Store, change: Change, monitor: Monitor) -> list[Quad]:
    """The quads of all asserted graphs, as a change would leave them."""
    graphs: list[Graph] = [DEFAULT, *(g for g in oxigraph.named_graphs() if not is_reserved(g))]
    quads: list[Quad] = []
    for graph in graphs:
        stored = oxigraph.quads_for_pattern(None, None, None, graph)
        while batch := list(islice(stored, 8192)):
            monitor.check()
            quads += [quad for quad in batch if quad not in change.removed] if change.removed else batch
    quads += change.added
    return quads
