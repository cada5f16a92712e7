"""The class that rdflib talks to."""

import os
import shutil
import sys
import weakref
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import rdflib
import rdflib.store
from pyoxigraph import Quad, Triple
from rdflib.graph import DATASET_DEFAULT_GRAPH_ID
from rdflib.query import Result

from owlk_store.constraints import Key, Report
from owlk_store.errors import InputError
from owlk_store.plugin.contexts import Contexts
from owlk_store.plugin.namespaces import Namespaces
from owlk_store.plugin.session import Session
from owlk_store.plugin.sparql import request, to_result
from owlk_store.plugin.terms import to_pattern, to_quad, to_triple
from owlk_store.store import Outcome, Reasoning, Store, StoreError
from owlk_store.store.folder import holds_store
from owlk_store.store.graphs import DEFAULT, INFERRED, Graph
from owlk_store.store.settings import Settings

if TYPE_CHECKING:
    from owlk_store.inference import Entailment, Explanation


class OWLKStore(rdflib.store.Store):
    """An OWL-K store behind rdflib: in memory, until `open` names a folder. It is `graph.store`."""

    context_aware = True
    graph_aware = True
    transaction_aware = True
    formula_aware = False

    def __init__(
        self, configuration: Any = None, identifier: Any = None, *, autocommit: bool = False
    ) -> None:
        #: Whether each call that writes is committed at once.
        self.autocommit = autocommit
        #: Whether reads leave the inferences out.
        self.asserted = False
        # rdflib makes a plugin inside the constructor of a graph, and has no other way to say which.
        self._contexts = Contexts(sys._getframe(1).f_locals.get("self"))
        self._session = Session(Store())
        self._namespaces = Namespaces(self._session.store.prefixes)
        self._dropping_default = False
        super().__init__()
        if configuration:
            self.open(configuration, create=True)

    # What OWL-K adds

    @property
    def owlk(self) -> Store:
        """The `owlk_store.Store` underneath. It holds what has been committed."""
        return self._session.store

    @property
    def settings(self) -> Settings:
        """`guard`, `missing`, `reasoning`, `unsupported` and `sync`."""
        return self.owlk.settings

    def load(self, source: Any = (), **options: Any) -> None:
        """Add files in any format, as `Store.load` reads them. It is committed as `parse` is."""
        self._session.write(lambda door: door.load(source, **options), self.autocommit)
        with self._session.reading() as door:
            for prefix, namespace in door._prologue().prefixes.items():
                self._namespaces.bind(prefix, rdflib.URIRef(namespace), override=False)

    def keys(self) -> list[Key]:
        """The keys, each with its description and its SPARQL."""
        with self._session.reading() as door:
            return door.keys()

    def check(self, **options: Any) -> Report:
        """Check all the data, uncommitted changes included. The options are those of `Store.check`."""
        with self._session.reading() as door:
            return door.check(**options)

    def reason(self, *, keys: bool = True, **options: Any) -> Reasoning:
        """Reason, uncommitted changes included. From now on, reads see the inferences."""
        with self._session.reading() as door:
            reasoning = door.reason(keys=keys, **options)
        if keys and self.settings.reasoning == "off":
            self.settings.reasoning = "on-query"
        if keys and not reasoning.complete:
            self.settings.unsupported = "ignore"
        return reasoning

    def entails(self, conclusion: Any = (), **options: Any) -> "Entailment":
        """Whether a graph, a triple, some triples or a file follows. See `Store.entails` for the options."""
        if not isinstance(conclusion, str | os.PathLike) and conclusion != ():
            single = isinstance(conclusion, tuple) and isinstance(conclusion[0], rdflib.term.Identifier)
            conclusion = [to_quad(one[:3], DEFAULT) for one in ([conclusion] if single else conclusion)]
        with self._session.reading() as door:
            return door.entails(conclusion, **options)

    def explain(self, triple: Any = None, **options: Any) -> "Explanation":
        """Why a triple of rdflib's terms, or in text, holds. With none, why the graph is inconsistent."""
        asked = triple if triple is None or isinstance(triple, str) else to_quad(triple, DEFAULT)
        with self._session.reading() as door:
            return door.explain(asked, **options)

    # Opening, closing and transactions

    def open(self, configuration: Any, create: bool = False) -> int:
        """Use the folder `configuration`. If it is missing and not to be created, the store is closed."""
        if not self.owlk.closed:
            if self.owlk.path == os.path.abspath(configuration):
                return rdflib.store.VALID_STORE
            if self.owlk.path is not None or any(self._quads((None, None, None), None)):
                raise StoreError(
                    "this graph is in use already: open it before adding to it, or close it first"
                )
        if not create and not holds_store(os.fspath(configuration)):
            self._session.close()
            return rdflib.store.NO_STORE
        store = Store(configuration)
        if not holds_store(os.fspath(configuration)):
            store.settings.guard = store.settings.guard  # The first write makes the folder.
        self._session.close()
        self._session = Session(store)
        weakref.finalize(self, self._session.close)
        earlier, self._namespaces = self._namespaces, Namespaces(store.prefixes)
        for prefix, namespace in earlier.by_prefix.items():
            self._namespaces.bind(prefix, namespace, override=False)
        return rdflib.store.VALID_STORE

    def close(self, commit_pending_transaction: bool = False) -> None:
        """If the commit is refused, the store stays open. Without one, lost changes get a warning."""
        if commit_pending_transaction:
            self.commit()
        self._session.close()

    def destroy(self, configuration: Any) -> None:
        """Delete the store in a folder. One that is in use elsewhere, or is no store, is refused."""
        if self.owlk.path == os.path.abspath(configuration):
            self._session.rollback()
            self._session.close()
        if holds_store(os.fspath(configuration)):
            Store(configuration, create=False).close()
            shutil.rmtree(configuration)

    def commit(self) -> Outcome:  # type: ignore[override]
        """Judge the changes together. If they are refused they stay, to be mended or rolled back."""
        return self._session.commit()

    def rollback(self) -> None:
        self._session.rollback()

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """Commit at the end of the block, or roll back on an exception. Other threads wait to write."""
        with self._session.block():
            yield

    # Triples

    def add(self, triple: Any, context: rdflib.Graph, quoted: bool = False) -> None:
        if quoted:
            raise InputError("a formula cannot be stored: it is not RDF")
        self.addN([(*triple, context)])

    def addN(self, quads: Iterable[Any]) -> None:
        given = list(quads)
        self._dropping_default = False
        self._session.add(
            [to_quad(quad[:3], self._contexts.graph(quad[3])) for quad in given], self.autocommit
        )
        for quad in given:
            super().add(quad[:3], quad[3])

    def remove(self, triple: Any, context: rdflib.Graph | None = None) -> None:
        pattern = to_pattern(triple)
        if pattern is not None:
            graph = None if context is None else self._contexts.graph(context)
            self._session.write(lambda door: door.remove(door.quads(*pattern, graph)), self.autocommit)
            super().remove(triple, context)

    def triples(self, triple_pattern: Any, context: rdflib.Graph | None = None) -> Iterator[Any]:
        if context is not None:
            for quad in self._quads(triple_pattern, context):
                yield to_triple(quad), iter([context])
            return
        graphs: dict[Triple, list[Graph]] = {}
        for quad in self._quads(triple_pattern, None):
            graphs.setdefault(quad.triple, []).append(quad.graph_name)
        for triple, names in graphs.items():
            yield to_triple(triple), map(self._context, names)

    def __len__(self, context: rdflib.Graph | None = None) -> int:
        quads = self._quads((None, None, None), context)
        return len({quad.triple for quad in quads}) if context is None else sum(1 for _ in quads)

    def _quads(self, triple: Any, context: rdflib.Graph | None) -> Iterable[Quad]:
        pattern = to_pattern(triple)
        if pattern is None:
            return ()
        with self._session.reading() as door:
            if context is None:
                return door.quads(*pattern, inferred=not self.asserted)
            return door._quads_in(pattern, self._view(self._contexts.graph(context)))

    def _view(self, graph: Graph) -> list[Graph]:
        """The graphs that reading one of them reads."""
        infers = (
            not self.asserted and self._contexts.sees_inferences(graph) and self.settings.reasoning != "off"
        )
        return [graph, INFERRED] if infers else [graph]

    # Graphs

    def contexts(self, triple: Any = None) -> Any:
        if triple is None or triple == (None, None, None):
            with self._session.reading() as door:
                graphs: list[Graph] = [*([DEFAULT] if any(door.quads(graph=DEFAULT)) else []), *door.graphs()]
        else:
            graphs = [quad.graph_name for quad in self._quads(triple, None)]
        return (self._context(graph) for graph in dict.fromkeys(graphs))

    def _context(self, graph: Graph) -> rdflib.Graph:
        return rdflib.Graph(store=self, identifier=self._contexts.identifier(graph))

    def add_graph(self, graph: rdflib.Graph) -> None:
        name: Any = self._contexts.graph(graph)
        dropping, self._dropping_default = self._dropping_default, False
        if name == DEFAULT:
            if dropping:
                self._session.write(lambda door: door.remove_graph(DEFAULT), self.autocommit)
        elif name != INFERRED:
            with self._session.reading() as reader:
                known = name in reader.graphs()
            if not known:
                self._session.write(lambda door: door.add_graph(name), self.autocommit)

    def remove_graph(self, graph: rdflib.Graph) -> None:
        name = self._contexts.graph(graph)
        # rdflib's parsers of quads remove the default graph of a `Dataset` of their own, and mean no harm.
        # When a user removes it, `Dataset` adds it again at once, and only then is it emptied.
        self._dropping_default = graph.identifier == DATASET_DEFAULT_GRAPH_ID
        if not self._dropping_default:
            self._session.write(lambda door: door.remove_graph(name), self.autocommit)

    # SPARQL

    def query(
        self,
        query: Any,
        initNs: Mapping[str, Any],
        initBindings: Mapping[str, Any],
        queryGraph: Any,
        **kwargs: Any,
    ) -> Result:
        text, options = request(query, initNs, initBindings, kwargs.pop("base", None))
        options |= {"asserted": self.asserted, **self._scope(queryGraph), **kwargs}
        options.pop("graph", None)
        options.pop("DEBUG", None)
        with self._session.reading() as door:
            return to_result(door.query(text, **options))

    def update(
        self,
        update: Any,
        initNs: Mapping[str, Any],
        initBindings: Mapping[str, Any],
        queryGraph: Any,
        **kwargs: Any,
    ) -> None:
        text, options = request(update, initNs, initBindings, kwargs.pop("base", None))
        options |= {"asserted": self.asserted, **self._scope(queryGraph), **kwargs}
        self._session.write(lambda door: door.update(text, **options), self.autocommit)

    def _scope(self, identifier: Any) -> dict[str, Any]:
        if identifier == "__UNION__":
            return {"union": True}
        graph = DEFAULT if identifier is None else self._contexts.named(identifier)
        return {} if graph == DEFAULT else {"graph": graph, "default_graphs": self._view(graph)}

    # Namespaces

    def bind(self, prefix: str, namespace: rdflib.URIRef, override: bool = True) -> None:
        self._namespaces.bind(prefix, rdflib.URIRef(namespace), override)

    def prefix(self, namespace: rdflib.URIRef) -> str | None:
        return self._namespaces.by_namespace.get(rdflib.URIRef(namespace))

    def namespace(self, prefix: str) -> rdflib.URIRef | None:
        return self._namespaces.by_prefix.get(prefix)

    def namespaces(self) -> Iterator[tuple[str, rdflib.URIRef]]:
        return iter(list(self._namespaces.by_prefix.items()))
