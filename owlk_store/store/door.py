"""The reads and writes that a store and a transaction have in common."""

import os
from abc import abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from itertools import chain
from typing import IO, TYPE_CHECKING, Any

from pyoxigraph import BlankNode, NamedNode, Quad, RdfFormat, Triple, Variable

from owlk_store.constraints import Guard, Report
from owlk_store.constraints.implied.facts import Facts, by_predicate
from owlk_store.errors import InputError
from owlk_store.monitor import Monitor, Progress
from owlk_store.owl import ill_typed
from owlk_store.store.access import Access, check_service
from owlk_store.store.asking import Asking, StrPath
from owlk_store.store.draft import RULE
from owlk_store.store.graphs import INFERRED, Graph, GraphName, Term, as_graph
from owlk_store.store.judging import check
from owlk_store.store.notices import warn
from owlk_store.store.outcomes import Outcome
from owlk_store.store.pending import Pending
from owlk_store.store.reading import View, match, run_plain_query, run_query, user_graphs
from owlk_store.store.results import Result, letting_go
from owlk_store.store.sparql.queries import Dataset, read_query
from owlk_store.store.sparql.updates import read_update
from owlk_store.store.terms import as_exported, as_quads

if TYPE_CHECKING:
    from owlk_store.constraints import Key
    from owlk_store.constraints.rules.listing import StoredRule
    from owlk_store.formats import Document

Graphs = Iterable[Graph | str] | None


class Door(Asking):
    """On a store each write is a transaction of its own. On a transaction it is one step, all or nothing."""

    #: What LOAD and SERVICE may reach.
    access: Access

    @abstractmethod
    def _write(self, work: Callable[[Pending], object], monitor: Monitor) -> Outcome:
        """Do some work on the transaction in hand, or on one of its own."""

    @letting_go
    def load(
        self,
        source: StrPath | Iterable[StrPath] = (),
        *,
        data: str | bytes | None = None,
        format: str | RdfFormat | None = None,
        graph: Graph | str | None = None,
        base: str | None = None,
        imports: Mapping[str, StrPath] | None = None,
        encoding: str | None = None,
        lenient: bool = False,
        timeout: float | None = None,
        progress: Progress | None = None,
    ) -> Outcome:
        """Add one file or several, or the text `data`, with what they import. All or nothing."""
        from owlk_store.formats import read

        if source == () and data is None:
            raise InputError("nothing to load: give a path, or data=")
        monitor = Monitor(timeout, progress)
        if data is None and graph is None and not lenient:
            source = [source] if isinstance(source, str | os.PathLike) else list(source)
            if (outcome := self._fill(source, format, base, encoding, monitor)) is not None:
                return outcome
        document = read(
            source,
            data=data,
            format=format,
            base=base,
            graph=graph,
            imports=imports,
            known=self._has_ontology,
            declarations=self._declarations,
            encoding=encoding,
            lenient=lenient,
            monitor=monitor,
        )
        return self._load(document, monitor)

    @letting_go
    def update(
        self,
        text: str,
        *,
        base: str | None = None,
        prefixes: Mapping[str, str] | None = None,
        graph: Graph | str | None = None,
        asserted: bool = False,
        union: bool = False,
        default_graphs: Graphs = None,
        named_graphs: Graphs = None,
        substitutions: Mapping[Variable, Term] | None = None,
        timeout: float | None = None,
        progress: Progress | None = None,
    ) -> Outcome:
        """Run a SPARQL update. Each WHERE sees what `query` would, given the same options.

        `graph` takes the place of the default graph, for reading and for writing.
        """
        if graph is not None and default_graphs is None:
            default_graphs = [graph]
        operations, prologue = read_update(text, self._prologue().given(base, prefixes))
        if "^^" in text:
            warn(ill_typed.notices(ill_typed.altered(ill_typed.written_in(text.encode(), prologue.prefixes))))
        monitor = Monitor(timeout, progress)
        view = View(monitor, asserted, union, _dataset(default_graphs, named_graphs), _bound(substitutions))
        if graph is not None:
            view = view._replace(home=as_graph(graph))
        return self._write(lambda pending: pending.update(operations, prologue, view, self.access), monitor)

    @letting_go
    def add(self, quads: Quad | Triple | Iterable[Quad | Triple]) -> Outcome:
        """Assert a quad or several. A triple goes to the default graph."""
        stored = as_quads(quads, incoming=True)
        return self._write(lambda pending: pending.draft.insert(stored), Monitor())

    @letting_go
    def remove(self, quads: Quad | Triple | Iterable[Quad | Triple]) -> Outcome:
        """Retract a quad or several. One that is not asserted is passed over."""
        stored = as_quads(quads)
        return self._write(lambda pending: pending.draft.delete(stored), Monitor())

    @letting_go
    def add_graph(self, graph: GraphName | str) -> Outcome:
        """Make an empty named graph, unless it is there."""
        name: Any = as_graph(graph)
        return self._write(lambda pending: pending.draft.create(name), Monitor())

    @letting_go
    def remove_graph(self, graph: Graph | str) -> Outcome:
        """Retract all that a graph holds, and forget the graph."""
        return self._write(lambda pending: pending.draft.clear(as_graph(graph), drop=True), Monitor())

    @letting_go
    def query(
        self,
        text: str,
        *,
        base: str | None = None,
        prefixes: Mapping[str, str] | None = None,
        asserted: bool = False,
        union: bool = False,
        reason: bool = False,
        ignore_unsupported: bool = False,
        default_graphs: Graphs = None,
        named_graphs: Graphs = None,
        substitutions: Mapping[Variable, Term] | None = None,
        timeout: float | None = None,
        progress: Progress | None = None,
    ) -> Result:
        """Run a SPARQL query on the asserted default graph and the inferences.

        `union` adds the named graphs, and `asserted` leaves the inferences out. `reason` reasons for this
        one query where reasoning is off. `default_graphs` and `named_graphs` replace FROM and FROM NAMED.
        `timeout` limits the reasoning that the query needs.
        """
        if (
            not (prefixes or asserted or union or reason or ignore_unsupported or substitutions)
            and base is default_graphs is named_graphs is None
            and self.access.service
            and self._pending() is None
        ):
            return run_plain_query(self._database, text, timeout, progress)
        query = read_query(text, self._prologue().given(base, prefixes))
        check_service(self.access, query)
        dataset = _dataset(default_graphs, named_graphs)
        view = View(Monitor(timeout, progress), asserted, union, dataset, _bound(substitutions))
        if (reason or ignore_unsupported) and view.reads_inferences(query):
            return run_query(self._reasoned_state(reason, ignore_unsupported), query, view)
        pending = self._pending()
        return run_query(self._database, query, view) if pending is None else pending.query(query, view)

    @letting_go
    def quads(
        self,
        subject: NamedNode | BlankNode | None = None,
        predicate: NamedNode | None = None,
        object: Term | None = None,
        graph: Graph | str | None = None,
        *,
        inferred: bool = False,
    ) -> Iterator[Quad]:
        """The asserted quads that match; None matches anything. `inferred` adds the inferred graph."""
        name = None if graph is None else as_graph(graph)
        inferred = name == INFERRED or (inferred and name is None)
        pending = self._pending()
        if pending is not None and not (inferred and self._database.record.reasoning != "off"):
            # A list, so that the caller may change the draft while reading.
            return iter(list(pending.draft.quads(subject, predicate, object, name)))
        return match(self._state(), (subject, predicate, object, name), inferred, Monitor())

    @letting_go
    def _quads_in(self, pattern: tuple[Any, Any, Any], graphs: list[Graph]) -> Iterator[Quad]:
        """The quads that match in several graphs, all as one commit left them."""
        database = self._database
        plans = database.plans
        parts = [self.quads(*pattern, graph) for graph in graphs]
        if len(parts) > 1 and (plans is None or database.plans is not plans):
            with database.lock:
                parts = [self.quads(*pattern, graph) for graph in graphs]
        return chain.from_iterable(parts)

    def graphs(self) -> list[GraphName]:
        """The named graphs of asserted data, empty ones included."""
        pending = self._pending()
        return user_graphs(self._database.attached().oxigraph) if pending is None else pending.draft.graphs()

    @letting_go
    def check(
        self,
        *,
        reason: bool = False,
        ignore_unsupported: bool = False,
        first: bool = False,
        closed: Iterable[str] = (),
        endpoints: Iterable[str] = (),
        timeout: float | None = None,
        progress: Progress | None = None,
    ) -> Report:
        """Check all the data, whatever the guard setting. `reason` is implied by `reasoning on-commit`.

        Rules see the inferences under `on-query` too. `closed` reads these kinds of axiom as constraints.
        The data at the registered sites is checked too, and that at the SPARQL `endpoints`.
        """
        database, record = self._state(), self._database.record
        monitor = Monitor(timeout, progress)
        sites = [*record.sites, *([endpoints] if isinstance(endpoints, str) else endpoints)]
        if sites and reason:
            raise InputError(
                "the reasoner needs all the data in one place, so it cannot be used with sites. Leave out"
                " --reason: what the schema plainly implies is seen without it."
            )
        with database.lock:
            reason = reason or record.reasoning == "on-commit"
            names = self._prologue().names
            state = database.state(monitor, ignore_unsupported, names) if reason else None
            known = None
            if state is None and record.reasoning != "off":
                known = partial(self._known, ignore_unsupported, bool(sites), monitor)
            switches = [closed] if isinstance(closed, str) else list(closed)
            return check(
                database.oxigraph,
                record.missing,
                names,
                state,
                monitor,
                first=first,
                closed=switches,
                known=known,
                sites=sites,
            )

    def _known(self, ignore_unsupported: bool, has_sites: bool, monitor: Monitor, facts: Facts) -> Facts:
        """The facts with the inferred graph, brought up to date as for a query."""
        database = self._reasoned_state(False, ignore_unsupported)
        database.current_mark(monitor)
        if has_sites:
            return facts.changed(
                by_predicate(database.oxigraph.quads_for_pattern(None, None, None, INFERRED))
            )
        return Facts(database.oxigraph, inferred=True)

    @letting_go
    def rules(self, *, closed: Iterable[str] = ()) -> "list[StoredRule]":
        """The constraint rules, those of the switches too, each with its text and its SPARQL."""
        database = self._state()
        with database.lock:
            return Guard(database.oxigraph).rules(self._prologue().names, closed)

    @letting_go
    def remove_rules(self, names: str | Iterable[str]) -> Outcome:
        """Retract the rule with this name, or several. An unknown name raises `InputError`."""
        from owlk_store.store.rules import remove_rules

        listed = [names] if isinstance(names, str) else list(names)
        return self._write(lambda pending: remove_rules(pending.draft, listed), Monitor())

    def switches(self) -> tuple[str, ...]:
        """The closed-world switches that are on."""
        from owlk_store.store.rules import switches

        return switches(self.quads(predicate=RULE))

    @letting_go
    def set_switches(
        self, names: str | Iterable[str], *, timeout: float | None = None, progress: Progress | None = None
    ) -> Outcome:
        """Have just these closed-world switches on. It is a write, and judged as one that adds rules."""
        from owlk_store.store.rules import set_switches

        return self._write(lambda pending: set_switches(pending.draft, names), Monitor(timeout, progress))

    @letting_go
    def keys(self) -> "list[Key]":
        """The keys, each with its description and the SPARQL that finds its violations."""
        database = self._state()
        with database.lock:
            return Guard(database.oxigraph).keys(self._database.prologue.names)

    @letting_go
    def export(
        self,
        output: IO[bytes] | StrPath | None = None,
        format: str | RdfFormat | None = None,
        *,
        inferred: bool = False,
        ignore_unsupported: bool = False,
        union: bool = False,
        timeout: float | None = None,
        progress: Progress | None = None,
    ) -> bytes | None:
        """Write the asserted quads to a path or a stream, or return them. `union` merges the graphs.

        `inferred` adds the inferences: as their own graph, if the format has graphs. A warning tells what
        the format cannot hold.
        """
        from owlk_store.store.exporting import export

        database = self._reasoned_state(True, ignore_unsupported) if inferred else self._state()
        quads = match(database, (None, None, None, None), inferred, Monitor(timeout, progress))
        record = self._database.record
        return export(as_exported(quads), output, format, record.prefixes, union, record.missing)

    def _fill(
        self,
        paths: list[StrPath],
        format: str | RdfFormat | None,
        base: str | None,
        encoding: str | None,
        monitor: Monitor,
    ) -> Outcome | None:
        """Load large files by a faster way, if there is one."""
        return None

    def _load(self, document: "Document", monitor: Monitor) -> Outcome:
        warn(document.warnings)
        return self._write(lambda pending: pending.load(document.quads, document.prefixes), monitor)


def _dataset(default: Graphs, named: Graphs) -> Dataset | None:
    if default is None and named is None:
        return None
    graphs: Any = [
        None if given is None else tuple(map(as_graph, _listed(given))) for given in (default, named)
    ]
    return Dataset(*graphs)


@letting_go
def add_document(door: Door, document: "Document") -> Outcome:
    """Add the quads and the prefixes of what `formats.read` has read. No method: a document is not public."""
    return door._load(document, Monitor())


def _listed(graphs: Any) -> Iterable[Graph | str]:
    return graphs if isinstance(graphs, Iterable) and not isinstance(graphs, str) else [graphs]


def _bound(substitutions: Mapping[Variable, Term] | None) -> dict[Variable, Term] | None:
    return dict(substitutions) if substitutions else None
