"""The state that the stages of one reading share."""

from collections.abc import Callable, Iterable

from owlk_store.monitor import Monitor
from owlk_store.owl import model as m
from owlk_store.owl.from_rdf import terms as t
from owlk_store.owl.from_rdf.entities import Entities
from owlk_store.owl.from_rdf.expressions import Expressions
from owlk_store.owl.from_rdf.graph import BLANK, Graph, Malformed
from owlk_store.owl.from_rdf.kinds import Kinds
from owlk_store.owl.from_rdf.reading import Skipped


class Meaningless(Exception):
    """A triple looks like an axiom, but states nothing. The message says why."""


class Trivial(Meaningless):
    """What the triple states is true in every model."""


class Context:
    def __init__(self, graph: Graph, known: Iterable[m.Entity], annotations: bool, monitor: Monitor) -> None:
        self.graph = graph
        self.annotations = annotations
        self.monitor = monitor
        self.axioms: list[m.Axiom] = []
        #: If a caller sets it, `some` notes here what each triple gave.
        self.origins: dict[tuple[int, str, int], list[m.Axiom]] | None = None
        self.unused: list[Skipped] = []
        self.unsupported: list[Skipped] = []
        self.warnings: list[str] = []
        self.kinds = Kinds(graph, known)
        self.entities = Entities(graph, self.kinds)
        self.expressions = Expressions(graph, self.kinds, self.entities, self.warnings)

    def each(self, predicate: str, read: "Callable[[Context, int, int], None]", is_key: bool = False) -> None:
        """Read every triple of a predicate."""
        self.some(predicate, self.graph.pairs(predicate), read, is_key)

    def each_instance(self, iri: str, read: "Callable[[Context, int, int], None]") -> None:
        """Read every triple that gives this type."""
        pairs = [(node, self.graph.iris[iri]) for node in self.graph.instances((iri,))]
        self.some(t.TYPE, pairs, read, False)

    def some(
        self,
        predicate: str,
        pairs: Iterable[tuple[int, int]],
        read: "Callable[[Context, int, int], None]",
        is_key: bool,
    ) -> None:
        """Read triples, and note those that fail."""
        for count, (subject, target) in enumerate(pairs):
            if not count & 0xFFF:
                self.monitor.check()
            before = len(self.axioms)
            try:
                read(self, subject, target)
                if self.origins is not None:
                    self.origins[subject, predicate, target] = self.axioms[before:]
            except Meaningless as remark:  # mypyc allows a name only one type
                self.leave(subject, predicate, target, str(remark), isinstance(remark, Trivial))
            except Malformed as error:
                self.refuse(subject, predicate, target, str(error), is_key)

    def leave(self, subject: int, predicate: str, target: int, reason: str, trivial: bool = False) -> None:
        self.unused.append(Skipped(self.graph.triple(subject, predicate, target), reason, False, trivial))

    def refuse(self, subject: int, predicate: str, target: int, reason: str, is_key: bool = False) -> None:
        graph = self.graph
        if t.is_syntax(graph.iri(subject)) and t.is_reserved(graph.iri(target)):
            self.leave(subject, predicate, target, "it describes the vocabulary of RDF or OWL itself")
            return
        self.unsupported.append(Skipped(graph.triple(subject, predicate, target), reason, is_key))
        for node in (subject, target):
            if graph.shapes[node] == BLANK or (node == subject and predicate not in t.STATEMENTS):
                graph.take_all(node)
