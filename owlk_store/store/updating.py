"""What each operation of SPARQL Update does to a draft."""

from collections.abc import Callable

from pyoxigraph import NamedNode, Quad, QuerySolutions

from owlk_store.errors import InputError, LimitError
from owlk_store.owl.immutable import immutable
from owlk_store.store.access import Access, AccessError, check_service, load_quads
from owlk_store.store.draft import Draft
from owlk_store.store.folder import raise_if_fault
from owlk_store.store.graphs import DEFAULT, INFERRED, Graph, require_writable
from owlk_store.store.notices import warn
from owlk_store.store.reading import View
from owlk_store.store.results import Result
from owlk_store.store.sparql.queries import Dataset, Query
from owlk_store.store.sparql.templates import Row
from owlk_store.store.sparql.updates import Clear, Create, Data, Load, Modify, Operation, Transfer
from owlk_store.store.terms import as_stored


@immutable
class Updater:
    """`answer` and `inferences` read the store as the draft leaves it."""

    draft: Draft
    view: View
    access: Access
    answer: Callable[[Query, View], Result]
    inferences: Callable[[], list[Quad]]

    def apply(self, operation: Operation) -> None:
        """Carry out one operation."""
        match operation:
            case Data(insert=True):
                self.draft.insert(self._at_home(operation.quads))
            case Data():
                self.draft.delete(self._at_home(operation.quads))
            case Modify():
                self._modify(operation)
            case Load():
                self._load(operation)
            case Create():
                self._create(operation)
            case Clear():
                self._clear(operation)
            case Transfer():
                self._transfer(operation)

    def _graph(self, graph: Graph) -> Graph:
        return self.view.home if graph == DEFAULT else graph

    def _at_home(self, quads: list[Quad]) -> list[Quad]:
        if self.view.home is DEFAULT:
            return quads
        return [Quad(q.subject, q.predicate, q.object, self._graph(q.graph_name)) for q in quads]

    def _modify(self, operation: Modify) -> None:
        delete, insert = operation.delete, operation.insert
        for template in (delete, insert):
            for graph in template.fixed_graphs() if template else ():
                require_writable(graph)
        view = self.view
        if operation.dataset != Dataset():
            if view.dataset is not None and view.home == DEFAULT:
                raise InputError("an update with WITH or USING cannot be given a dataset as well")
            view = view._replace(dataset=operation.dataset)
        if operation.plain:
            view = view._replace(asserted=True)
        check_service(self.access, operation.where)
        solutions = self.answer(operation.where, view)
        assert isinstance(solutions, QuerySolutions)
        variables = [variable.value for variable in solutions.variables]
        given = {name.value: term for name, term in (view.substitutions or {}).items()}
        unread = [name for name in given if name not in variables]
        variables += unread
        constants = tuple(given[name] for name in unread)
        rows: list[Row] = []
        try:
            for solution in solutions:
                if not len(rows) % 1024:
                    view.monitor.check()
                rows.append(tuple(solution) + constants)
        except (OSError, RuntimeError) as error:
            if isinstance(error, TimeoutError):
                raise
            raise_if_fault(error)
            raise InputError(f"the update failed: {error}") from None
        if delete:
            # As with DROP ALL, what `GRAPH ?g` finds among the inferences stays.
            found = self._at_home(as_stored(delete.fill(variables, rows)))
            self.draft.delete(quad for quad in found if quad.graph_name != INFERRED)
        if insert:
            self.draft.insert(self._at_home(as_stored(insert.fill(variables, rows), incoming=True)))

    def _load(self, operation: Load) -> None:
        require_writable(operation.target)
        try:
            quads = load_quads(self.access, operation.source, operation.target, self.view.monitor)
        except (InputError, LimitError) as error:
            if not operation.silent:
                raise
            if isinstance(error, AccessError):
                warn([str(error)])
        else:
            self.draft.load(self._at_home(as_stored(quads, incoming=True)))

    def _create(self, operation: Create) -> None:
        require_writable(operation.graph)
        if self.draft.has_graph(operation.graph) and not operation.silent:
            raise InputError(f"the graph {operation.graph} already exists. CREATE SILENT allows that.")
        self.draft.create(operation.graph)

    def _clear(self, operation: Clear) -> None:
        graphs: list[Graph]
        if isinstance(operation.target, str):
            graphs = [*self.draft.graphs(), *([self.view.home] if operation.target == "ALL" else [])]
        else:
            graphs = [self._graph(operation.target)]
            self._require(operation.target, operation.silent)
        for graph in graphs:
            self.draft.clear(graph, drop=operation.drop)

    def _transfer(self, operation: Transfer) -> None:
        source, target = self._graph(operation.source), self._graph(operation.target)
        require_writable(target)
        if source == target:
            return
        if operation.verb == "MOVE":
            self._require(source, operation.silent)
        quads = self.inferences() if source == INFERRED else list(self.draft.quads(graph=source))
        if operation.verb != "ADD":
            self.draft.clear(target, drop=True)
        self.draft.insert(Quad(q.subject, q.predicate, q.object, target) for q in quads)
        if operation.verb == "MOVE":
            self.draft.clear(source, drop=True)

    def _require(self, graph: Graph, silent: bool) -> None:
        require_writable(graph)
        if isinstance(graph, NamedNode) and not silent and not self.draft.has_graph(graph):
            raise InputError(f"the graph {graph} does not exist. SILENT allows that.")
