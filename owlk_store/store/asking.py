"""The questions that a store and a transaction put to the reasoner. None of them changes anything."""

import os
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from pyoxigraph import BlankNode, NamedNode, Quad, RdfFormat, Triple

from owlk_store.errors import InputError
from owlk_store.monitor import Monitor, Progress
from owlk_store.owl.names import Names
from owlk_store.owl.vocabulary import OWL, RDF
from owlk_store.store.database import Database
from owlk_store.store.graphs import Term
from owlk_store.store.inferring import State
from owlk_store.store.notices import warn
from owlk_store.store.outcomes import Reasoning
from owlk_store.store.pending import Pending, copy_of
from owlk_store.store.results import letting_go
from owlk_store.store.sparql.prologue import Prologue

if TYPE_CHECKING:
    from owlk_store.inference import Entailment, Explanation, Hierarchy

StrPath = str | os.PathLike[str]

_TYPE = NamedNode(RDF + "type")
_ONTOLOGY = NamedNode(OWL + "Ontology")
_VERSION_IRI = NamedNode(OWL + "versionIRI")


class Asking(ABC):
    """`keys=False` leaves the keys out. An axiom that the reasoner cannot use raises `UndecidedError`.

    With `ignore_unsupported`, or the setting `unsupported ignore`, it is left out with a warning instead.
    """

    _database: Database

    @abstractmethod
    def _pending(self) -> Pending | None:
        """The transaction in hand."""

    @abstractmethod
    def quads(
        self,
        subject: NamedNode | BlankNode | None = None,
        predicate: NamedNode | None = None,
        object: Term | None = None,
    ) -> Iterator[Quad]:
        """The asserted quads that match."""

    @letting_go
    def reason(
        self,
        *,
        keys: bool = True,
        ignore_unsupported: bool = False,
        timeout: float | None = None,
        progress: Progress | None = None,
    ) -> Reasoning:
        """Run the reasoner and report. Nothing changes."""
        state = self._triples(Monitor(timeout, progress), ignore_unsupported)
        reasoning = state.reason(keys=keys)
        warn(state.warnings)
        return reasoning

    @letting_go
    def classify(
        self,
        *,
        labels: bool = False,
        keys: bool = True,
        ignore_unsupported: bool = False,
        timeout: float | None = None,
        progress: Progress | None = None,
    ) -> "Hierarchy":
        """The class hierarchy, with `labels` for its drawings. With no model, an `InconsistentError`."""
        state = self._triples(Monitor(timeout, progress), ignore_unsupported)
        hierarchy = state.classify(keys=keys, labels=labels)
        warn(state.warnings)
        return hierarchy

    @letting_go
    def entails(
        self,
        conclusion: StrPath | Triple | Quad | Iterable[StrPath | Triple | Quad] = (),
        *,
        data: str | bytes | None = None,
        format: str | RdfFormat | None = None,
        base: str | None = None,
        imports: Mapping[str, StrPath] | None = None,
        encoding: str | None = None,
        lenient: bool = False,
        keys: bool = True,
        ignore_unsupported: bool = False,
        timeout: float | None = None,
        progress: Progress | None = None,
    ) -> "Entailment":
        """Whether every axiom follows of some triples, or of files or `data`, which are read as by `load`."""
        from owlk_store.formats import read

        if conclusion == () and data is None:
            raise InputError("there is no conclusion: give a path, triples, or data=")
        given: list[Any] = (
            [conclusion] if isinstance(conclusion, str | os.PathLike | Triple | Quad) else list(conclusion)
        )
        triples = [one for one in given if isinstance(one, Triple | Quad)]
        paths = [one for one in given if not isinstance(one, Triple | Quad)]
        monitor = Monitor(timeout, progress)
        document = read(
            paths,
            data=data,
            format=format,
            base=base,
            imports=imports,
            known=self._has_ontology,
            declarations=self._declarations,
            encoding=encoding,
            lenient=lenient,
            monitor=monitor,
        )
        warn(document.warnings)
        names = Names({**document.prefixes, **self._prologue().prefixes})
        state = self._triples(monitor, ignore_unsupported)
        entailment = state.entails([*triples, *document.quads], keys=keys, names=names)
        warn(entailment.warnings)
        return entailment

    @letting_go
    def explain(
        self,
        triple: str | Triple | Quad | None = None,
        *,
        base: str | None = None,
        prefixes: Mapping[str, str] | None = None,
        labels: bool = False,
        keys: bool = True,
        ignore_unsupported: bool = False,
        timeout: float | None = None,
        progress: Progress | None = None,
    ) -> "Explanation":
        """A minimal set of axioms from which a triple follows, or with no triple, that has no model.

        As text, the triple is Turtle with the store's prefixes. `labels` writes things by their rdfs:label.
        """
        from owlk_store.store.questions import as_triple

        prologue = self._prologue().given(base, prefixes)
        asked = None if triple is None else as_triple(triple, prologue)
        state = self._triples(Monitor(timeout, progress), ignore_unsupported)
        explanation = state.explain(asked, keys=keys, labels=labels, names=prologue.names)
        warn(explanation.warnings)
        return explanation

    def _prologue(self) -> Prologue:
        pending = self._pending()
        return self._database.attached().prologue if pending is None else pending.prologue()

    def _state(self) -> Database:
        pending = self._pending()
        return self._database.attached() if pending is None else pending.state()

    def _reasoned_state(self, reason: bool, ignore_unsupported: bool) -> Database:
        """The state to read inferences from: a copy, if the store's own settings would not make them."""
        database = self._state()
        record = database.record
        if record.reasoning == "off":
            copied = reason
        else:
            copied = ignore_unsupported and record.unsupported != "ignore" and record.mark is None
        return copy_of(database, "on-query", ignore_unsupported) if copied else database

    def _triples(self, monitor: Monitor, ignore_unsupported: bool) -> State:
        return self._state().state(monitor, ignore_unsupported, self._prologue().names)

    def _declarations(self) -> list[Quad]:
        from owlk_store.formats.closure import KINDS

        return [quad for kind in KINDS for quad in self.quads(None, _TYPE, kind)]

    def _has_ontology(self, iri: str) -> bool:
        try:
            name = NamedNode(iri)
        except ValueError:
            return False
        return any(self.quads(name, _TYPE, _ONTOLOGY)) or any(self.quads(None, _VERSION_IRI, name))
