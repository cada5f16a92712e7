"""A transaction in hand: its draft, and reading the store as that draft leaves it."""

from collections.abc import Collection, Mapping
from itertools import islice
from typing import Final

from pyoxigraph import Quad

from owlk_store.constraints import REASONED_GRAPH, Change
from owlk_store.monitor import Monitor
from owlk_store.store.access import Access
from owlk_store.store.database import Database
from owlk_store.store.decision import Decision
from owlk_store.store.draft import Draft
from owlk_store.store.graphs import INFERRED, is_reserved
from owlk_store.store.outcomes import Outcome
from owlk_store.store.reading import View, match, run_query, user_graphs
from owlk_store.store.replay import replay
from owlk_store.store.results import Result
from owlk_store.store.settings import is_prefix
from owlk_store.store.sparql.prologue import Prologue
from owlk_store.store.sparql.queries import Query
from owlk_store.store.sparql.updates import Operation
from owlk_store.store.terms import as_stored
from owlk_store.store.updating import Updater
from owlk_store.store.writing import Write

#: This many quads are replayed before a copy is first considered.
FREE_REPLAY: Final = 2000

Savepoint = tuple[int, Mapping[str, str]]


class Pending:
    """An empty draft is read from the store itself, and any other by replay or from a copy in memory.

    Each replay costs what the draft holds. Once the replays have cost as much as a copy of the store, the
    copy is made, so a long transaction never costs more than a few times the better of the two.
    """

    def __init__(self, database: Database) -> None:
        self.draft = Draft(database.attached().oxigraph)
        self._database = database
        self._prefixes: Mapping[str, str] = {}
        self._prologue = database.prologue
        self._copy: Database | None = None
        self._copied_steps = 0
        self._replayed = 0
        self._allowance = FREE_REPLAY

    def load(self, quads: list[Quad], prefixes: Mapping[str, str]) -> None:
        """Add a document."""
        self.draft.load(as_stored(quads, incoming=True))
        usable = {prefix: iri for prefix, iri in prefixes.items() if is_prefix(prefix, iri)}
        self._prefixes = {**usable, **self._prefixes}
        self._prologue = Prologue({**self._prologue.prefixes, **usable})

    def update(self, operations: list[Operation], prologue: Prologue, view: View, access: Access) -> None:
        """Carry out the operations of one request, in order."""
        self._prologue = prologue

        def inferences() -> list[Quad]:
            return list(match(self.state(), (None, None, None, INFERRED), not view.asserted, view.monitor))

        updater = Updater(self.draft, view, access, self.query, inferences)
        for operation in operations:
            updater.apply(operation)

    def prologue(self) -> Prologue:
        """What a request may take for declared: the store's prefixes, and those of files loaded so far."""
        database = self._database
        if not self._prefixes:
            return database.prologue
        return database.prologue.given(None, {**self._prefixes, **database.record.prefixes})

    def savepoint(self) -> Savepoint:
        """A place to go back to."""
        return len(self.draft.steps), self._prefixes

    def undo(self, savepoint: Savepoint) -> None:
        """Go back to a savepoint."""
        steps, self._prefixes = savepoint
        self.draft.undo(steps)
        if steps < self._copied_steps:
            self._copy = None

    def since(self, savepoint: Savepoint) -> Outcome:
        """The net counts of the steps after a savepoint."""
        net = Draft(self.draft.base)
        for step in self.draft.steps[savepoint[0] :]:
            net.apply(step)
        return Outcome(len(net.added), len(net.removed))

    def commit(self, monitor: Monitor) -> Outcome:
        """Judge the draft and write it. Messages use the prefixes of the latest request."""
        return self._database.commit(self.draft, self._prefixes, self._prologue.names, monitor)

    def query(self, query: Query, view: View) -> Result:
        """Answer a query."""
        if self.draft and self._may_replay(query, view):
            with self._database.lock:
                result = replay(self.draft, query, view.dataset or query.dataset)
            if result is not None:
                return result
        return run_query(self.state(), query, view)

    def state(self) -> Database:
        """A database that holds what the draft would leave. It is only to be read."""
        if not self.draft:
            return self._database
        if self._copy is not None and self._copy.record.unsupported != self._database.record.unsupported:
            self._copy = None
        copy, self._copy = self._copy, None  # If this is interrupted, no half-made copy stays.
        if copy is None:
            copy, self._copied_steps = copy_of(self._database, self._reasoning()), 0
        net = Draft(copy.oxigraph)
        for step in self.draft.steps[self._copied_steps :]:
            net.apply(step)
        reasoning = self._reasoning()
        unsupported, prefixes = self._database.record.unsupported, self.prologue().prefixes
        record = copy.record._replace(reasoning=reasoning, unsupported=unsupported, prefixes=prefixes)
        if net or record != copy.record:
            decision = Decision(record)
            if reasoning != "off":
                copy.upkeep(decision, Change(net.added, net.removed), copy.prologue.names, Monitor()).defer()
            copy.write(decision, Write([net.added], [net.removed], net.created, net.dropped))
        self._copy, self._copied_steps = copy, len(self.draft.steps)
        return copy

    def _reasoning(self) -> str:
        return "off" if self._database.record.reasoning == "off" else "on-query"

    def _may_replay(self, query: Query, view: View) -> bool:
        if self._copy is not None or view.union or view.substitutions:
            return False
        if self._database.record.reasoning != "off" and view.reads_inferences(query):
            return False
        self._replayed += len(self.draft.added) + len(self.draft.removed)
        if self._replayed > self._allowance:
            if next(islice(self.draft.base, self._replayed, None), None) is None:
                return False
            self._allowance = 2 * self._replayed
        return True


def copy_of(database: Database, reasoning: str = "off", ignore_unsupported: bool = False) -> Database:
    """The asserted quads in a private database in memory, with no guard.

    What the reasoner has derived comes too, if it will serve, so that the copy can follow changes from there.
    """
    copy = Database(None)
    with database.lock:
        source = database.record
        kept: Collection[object] = ()
        if "off" not in (reasoning, source.reasoning) and not source.foreign and not ignore_unsupported:
            from owlk_store.store.derived import DERIVED

            kept = set(DERIVED) - {REASONED_GRAPH}
        quads = [
            quad for quad in database.oxigraph if not is_reserved(graph := quad.graph_name) or graph in kept
        ]
        graphs = user_graphs(database.oxigraph)
    unsupported = "ignore" if ignore_unsupported else source.unsupported
    record = copy.record._replace(
        guard="off",
        reasoning=reasoning,
        unsupported=unsupported,
        prefixes=source.prefixes,
        mark=source.mark if kept else None,
    )
    copy.write(Decision(record), Write([quads], [()], graphs))
    return copy
