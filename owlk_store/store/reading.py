"""What a reader sees of a database: one commit's state, current inferences, and none of the hidden graphs.

A reader takes no lock. It notes what its choice of graphs rests on, lets Oxigraph take its snapshot, and
then looks whether those facts still hold. Only if a commit has got in between does it wait for its turn, and
try again while commits are held off.
"""

from collections.abc import Iterator
from time import monotonic
from typing import Any, Final, NamedTuple

import pyoxigraph
from pyoxigraph import BlankNode, NamedNode, Quad, Variable

from owlk_store.constraints.terms import INDEX_GRAPH
from owlk_store.errors import InputError
from owlk_store.monitor import Monitor, Progress
from owlk_store.store.database import Database, Plan, Plans
from owlk_store.store.folder import raise_if_fault
from owlk_store.store.graphs import (
    ADDED,
    DEFAULT,
    FOOTING,
    INFERRED,
    REMOVED,
    Graph,
    GraphName,
    Term,
    is_reserved,
)
from owlk_store.store.record import RECORD_GRAPH
from owlk_store.store.results import Result
from owlk_store.store.sparql.binding import bound
from owlk_store.store.sparql.queries import Dataset, Query, read_query
from owlk_store.store.sparql.reach import has_fixed_predicates
from owlk_store.store.writing import is_dropped

Pattern = tuple[NamedNode | BlankNode | None, NamedNode | None, Term | None, Graph | None]

_LEAST_HOLD_SECONDS: Final = 0.25
_MOST_PLANS: Final = 256
_PLANNED_LENGTH: Final = 10_000
#: This very list stands for these two graphs where no other graph can match.
_EVERY_GRAPH: Final[list[Graph]] = [DEFAULT, INFERRED]
#: The last two have the user's predicates, but are empty while the inferences are current.
_OWN_GRAPHS: Final = frozenset([INFERRED, INDEX_GRAPH, RECORD_GRAPH, FOOTING, ADDED, REMOVED])
_UNWATCHED: Final = Monitor()


class View(NamedTuple):
    """How a request looks at the store."""

    monitor: Monitor = _UNWATCHED
    asserted: bool = False
    union: bool = False
    #: Overrides FROM and FROM NAMED.
    dataset: Dataset | None = None
    substitutions: dict[Variable, Term] | None = None
    #: The graph that an update writes where it names none.
    home: Graph = DEFAULT

    def reads_inferences(self, query: Query) -> bool:
        """Whether the answer could depend on the inferred graph."""
        dataset = self.dataset or query.dataset
        if self.asserted:
            return False
        if dataset.default is None or INFERRED in dataset.default:
            return True
        in_reach = dataset.named is None or INFERRED in dataset.named
        return in_reach and (query.graphs is None or INFERRED in query.graphs)


def run_plain_query(
    database: Database, text: str, timeout: float | None, progress: Progress | None
) -> Result:
    """Answer a query that has no options. Until the next commit, what was worked out for it holds."""
    plans = database.plans
    plan = plans.get(text) if plans and type(text) is str else None
    if plan is None and plans and (usual := plans.get(None)):
        query = read_query(text, database.prologue)
        if _names_no_graph(query):
            plan = _plan(database, query, usual[3], usual[4])
            _note(plans, text, plan)
    if plan is not None:
        body, base, prefixes, default, named = plan
        try:
            if default is _EVERY_GRAPH:
                result = database.oxigraph.query(
                    body, base_iri=base, prefixes=prefixes, use_default_graph_as_union=True
                )
            else:
                result = database.oxigraph.query(
                    body, base_iri=base, prefixes=prefixes, default_graph=default, named_graphs=named
                )
        except SyntaxError as error:
            raise read_query(text, database.prologue).placed(error) from None
        except (OSError, RuntimeError) as error:
            raise_if_fault(error)
            raise InputError(f"the query failed: {error}") from None
        if database.plans is plans:
            return result if database.path is None else database.lend(result)
    query = read_query(text, database.attached().prologue)
    return run_query(database, query, View(Monitor(timeout, progress)), plans)


def _plan(database: Database, query: Query, default: list[Graph], named: list[GraphName]) -> Plan:
    """In memory Oxigraph matches a pattern in all graphs at once faster than in two, one after the other."""
    if (
        database.path is None
        and default == _EVERY_GRAPH
        and _names_no_graph(query)
        and has_fixed_predicates(query)
        and all(map(_OWN_GRAPHS.__contains__, database.oxigraph.named_graphs()))
    ):
        default = _EVERY_GRAPH
    return query.body, query.prologue.base, query.prefixes, default, named


def _names_no_graph(query: Query) -> bool:
    return query.graphs == () and not query.clauses


def _note(plans: Plans, text: str | None, plan: Plan) -> None:
    if text is None or len(text) <= _PLANNED_LENGTH:
        if len(plans) >= _MOST_PLANS:
            plans.clear()
        plans[text] = plan


def run_query(database: Database, query: Query, view: View, plans: Plans | None = None) -> Result:
    """Answer from the committed state. A plan that may be used again is noted in `plans`."""
    wanted = view.reads_inferences(query)
    oxigraph = database.attached().oxigraph
    mark = database.current_mark(view.monitor) if wanted else None
    graphs = _graphs(oxigraph, query, view, mark is not None)
    start = monotonic()
    current = database.plans
    plan = None if plans is None or current is None else _plan(database, query, *graphs)
    result = _if_undisturbed(database, query, view, mark, graphs if plan is None else plan[3:])
    if plan is not None and plan[3] is _EVERY_GRAPH and database.plans is not current:
        result = None  # A commit may have made another graph.
    if result is not None and plans is not None and plan is not None and not database.record.incomplete:
        _note(plans, query.text, plan)
        if _names_no_graph(query):
            _note(plans, None, (*plan[:3], *graphs))
    while result is None:
        # Oxigraph may evaluate for hours before it returns, so this is never done under the lock.
        seconds = 2 * (monotonic() - start) + _LEAST_HOLD_SECONDS
        with database.lock:
            oxigraph = database.oxigraph
            mark = database.current_mark(view.monitor) if wanted else None
            graphs = default, named = _graphs(oxigraph, query, view, mark is not None)
            if not database.merger.apart(oxigraph, default):
                merged = database.merger.merged(oxigraph, default, named)
                break
            hold = database.holds.take(seconds)
        try:
            start = monotonic()
            result = _if_undisturbed(database, query, view, mark, graphs)
        finally:
            database.holds.release(hold)
    else:
        return database.lend(result)
    return _evaluate(merged, query, view, [DEFAULT], named)


def _if_undisturbed(
    database: Database,
    query: Query,
    view: View,
    mark: Quad | None,
    graphs: tuple[list[Graph], list[GraphName]],
) -> Result | None:
    """The result, unless the graphs need merging or a commit has changed what their choice rests on."""
    oxigraph, (default, named) = database.oxigraph, graphs
    if not database.merger.known_apart(default):
        return None
    result = _evaluate(oxigraph, query, view, default, named)
    if (
        _still_current(database, mark, view.reads_inferences(query))
        and database.merger.known_apart(default)
        and ((query.graphs == () and not view.union) or graphs == _graphs(oxigraph, query, view, bool(mark)))
    ):
        return result
    return None


def _still_current(database: Database, mark: Quad | None, wanted: bool) -> bool:
    """Whether the inferences are those that `mark` stood for. With no mark, whether there are still none."""
    if mark is None:
        return not wanted or database.record.reasoning == "off"
    return mark in database.oxigraph


def match(database: Database, pattern: Pattern, inferred: bool, monitor: Monitor) -> Iterator[Quad]:
    """The asserted quads that match, and with `inferred` those of the inferred graph."""
    oxigraph = database.attached().oxigraph
    mark = database.current_mark(monitor) if inferred else None
    quads = oxigraph.quads_for_pattern(*pattern)
    if not _still_current(database, mark, inferred):
        with database.lock:
            mark = database.current_mark(monitor)
            quads = oxigraph.quads_for_pattern(*pattern)
    shown = None if mark is None else INFERRED
    return database.lend(q for q in quads if not is_reserved(graph := q.graph_name) or graph == shown)


def user_graphs(oxigraph: pyoxigraph.Store) -> list[GraphName]:
    """The named graphs that hold asserted data, or could."""
    return [g for g in oxigraph.named_graphs() if not is_reserved(g) and not is_dropped(oxigraph, g)]


def _graphs(
    oxigraph: pyoxigraph.Store, query: Query, view: View, inferred: bool
) -> tuple[list[Graph], list[GraphName]]:
    """The graphs of the default graph, and those that GRAPH may read."""
    dataset = view.dataset or query.dataset
    ours = [INFERRED] if inferred else []
    default: list[Graph]
    if dataset.default is not None:
        default = [g for g in dict.fromkeys(dataset.default) if g in ours or not is_reserved(g)]
    else:
        default = [DEFAULT, *ours, *(user_graphs(oxigraph) if view.union else ())]
    if query.graphs == ():
        return default, []
    if dataset.named is not None:
        return default, [g for g in dict.fromkeys(dataset.named) if g in ours or not is_reserved(g)]
    if query.graphs is None:
        return default, [*user_graphs(oxigraph), *ours]
    return default, [
        g for g in query.graphs if g in ours or (not is_reserved(g) and oxigraph.contains_named_graph(g))
    ]


def _evaluate(
    oxigraph: pyoxigraph.Store, query: Query, view: View, default: list[Graph], named: list[GraphName]
) -> Result:
    body = query.body
    functions: Any = None
    if view.substitutions:
        body, functions = bound(body, view.substitutions)
    try:
        if default is _EVERY_GRAPH:
            return oxigraph.query(
                body, base_iri=query.prologue.base, prefixes=query.prefixes, use_default_graph_as_union=True
            )
        return oxigraph.query(
            body,
            base_iri=query.prologue.base,
            prefixes=query.prefixes,
            default_graph=default,
            named_graphs=named,
            custom_functions=functions,
        )
    except SyntaxError as error:
        if body is not query.body:
            _evaluate(pyoxigraph.Store(), query, View(), default, named)  # A fault of the text as given?
            raise InputError(f"the query cannot take these substitutions: {error}") from None
        raise query.placed(error) from None
    except (OSError, RuntimeError) as error:
        raise_if_fault(error)
        raise InputError(f"the query failed: {error}") from None
