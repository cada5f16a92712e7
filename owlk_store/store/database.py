"""The committed state of a store, and the one path by which it changes."""

import gc
import sys
import threading
from collections.abc import Mapping
from contextlib import suppress
from itertools import chain
from typing import TYPE_CHECKING

import pyoxigraph
from pyoxigraph import Quad

from owlk_store.constraints import Change, ConstraintViolation, Guard
from owlk_store.constraints.index import spelling_notes
from owlk_store.errors import InconsistentError
from owlk_store.monitor import Monitor
from owlk_store.owl.names import Names
from owlk_store.owl.vocabulary import PREFIXES
from owlk_store.store.decision import Decision
from owlk_store.store.draft import Draft
from owlk_store.store.folder import StoreError, explained, holds_store
from owlk_store.store.founding import found, found_with, reopen
from owlk_store.store.graphs import Graph, GraphName, is_reserved
from owlk_store.store.holds import Holds
from owlk_store.store.inferring import State, asserted
from owlk_store.store.judging import check_setting, judge, reconfigure, remark_on_rules
from owlk_store.store.merging import Merger
from owlk_store.store.notices import warn
from owlk_store.store.outcomes import Outcome, Reasoning
from owlk_store.store.record import Record, read_record
from owlk_store.store.results import Lendable, Loans
from owlk_store.store.seal import manifest_of, seal
from owlk_store.store.sparql.prologue import Prologue
from owlk_store.store.syncing import Syncer, UnsyncedError
from owlk_store.store.writing import Write, finish_dropping

if TYPE_CHECKING:
    from owlk_store.store.upkeep import Keeper, Upkeep

#: After more commits than this, closing flushes RocksDB's log, which the next opening would replay.
_SHORT_LOG = 500
#: One transaction changes at most so many inferences. More are written ahead of it.
PIECE = 100_000
_JUDGED_WHOLE = (
    "Another program may have written to this store, so all its data was judged with the change. "
    "Mend that in one update, or accept the data as it is with `owlk rebuild`."
)

#: The text, the base, the prefixes, the default graphs and the named graphs of a query.
Plan = tuple[str, str | None, dict[str, str], list[Graph], list[GraphName]]
#: By the text of a query. Under None are the graphs of every query that names none.
Plans = dict[str | None, Plan]


class Database:
    """Holds the only lasting references to Oxigraph, so that `close` can release the folder.

    `lock` is held while anything is judged and written. Until the first write makes the folder, an empty
    store in memory stands in for it.
    """

    def __init__(self, path: str | None, *, create: bool = True) -> None:
        self.path = path
        self.lock = threading.RLock()
        self.holds = Holds()
        self.record = Record()
        self.prologue = Prologue(PREFIXES)
        self.merger = Merger()
        self._oxigraph: pyoxigraph.Store | None = None
        self._guard: Guard | None = None
        self._keeper: Keeper | None = None
        self._loans = Loans()
        self._commits = 0
        self._syncer = None if path is None else Syncer(path)
        self._unsynced = False
        #: How the queries since the last commit were put to Oxigraph. None while a commit is under way.
        self.plans: Plans | None = None
        self._unborn = path is not None and not holds_store(path)
        if self._unborn and not create:
            raise StoreError(f"there is no store at {path}. The first load or update makes one.")
        self._adopt(pyoxigraph.Store() if path is None or self._unborn else reopen(path))

    @property
    def oxigraph(self) -> pyoxigraph.Store:
        """The Oxigraph store, which no caller may keep."""
        if self._oxigraph is None:
            raise StoreError("the store is closed")
        return self._oxigraph

    @property
    def closed(self) -> bool:
        """Whether `close` has been called."""
        return self._oxigraph is None

    def attached(self) -> "Database":
        """This database, having opened the folder if someone else has made it meanwhile."""
        if self._unborn and self.path is not None:
            with self.lock:
                if self._unborn and holds_store(self.path):
                    self._adopt(reopen(self.path))
                    self._unborn, self.plans = False, {}
        return self

    def lend(self, result: Lendable) -> Lendable:
        """A result that does not keep the folder locked once the store is closed."""
        return result if self.path is None else self._loans.lend(result)

    def close(self) -> None:
        """Wait for the commit in hand, force all to the disk, and release the folder."""
        with self.lock:
            self.plans = None
            self._loans.recall()
            oxigraph, self._oxigraph, self._guard = self._oxigraph, None, None
            unborn, self._unborn, self._keeper = self._unborn, False, None
            self.merger = Merger()
            if oxigraph is not None and self.path is not None and self._commits > _SHORT_LOG:
                with suppress(OSError, RuntimeError):
                    oxigraph.flush()
            if oxigraph is not None and self._unsynced:
                try:
                    self._sync(oxigraph)
                except UnsyncedError as error:
                    warn([str(error)])
            if oxigraph is not None and self.path is not None and not unborn:
                if sys.getrefcount(oxigraph) > 2:
                    gc.collect()  # A cycle of garbage may hold it.
                manifest = manifest_of(self.path)
                del oxigraph  # RocksDB may write a table until it is closed.
                seal(self.path, manifest)

    def commit(self, draft: Draft, prefixes: Mapping[str, str], names: Names, monitor: Monitor) -> Outcome:
        """Judge a draft and write it. A prefix that the store has already keeps its meaning."""
        change = Change(draft.added, draft.removed, draft.in_order(), draft.strangers)
        with self.lock:
            if draft.base is not self.oxigraph:
                if not all(is_reserved(quad.graph_name) for quad in self.oxigraph):
                    raise self._made_meanwhile()
                draft.base = self.oxigraph
            record = self.record
            if not prefixes.keys() <= record.prefixes.keys():
                record = record._replace(prefixes={**prefixes, **record.prefixes})
            decision = Decision(record)
            if change.added or change.removed:
                if self._guard is None:
                    self._guard = Guard(draft.base)
                upkeep = None if record.reasoning == "off" else self.upkeep(decision, change, names, monitor)
                try:
                    judge(decision, draft.base, self._guard, upkeep, change, names, monitor)
                except ConstraintViolation as refusal:
                    if record.foreign:
                        refusal._remarks = (_JUDGED_WHOLE,)
                    raise
            monitor.check()
            self.write(decision, Write([change.in_order], [change.removed], draft.created, draft.dropped))
        warn(decision.notices)
        inferred, withdrawn = len(decision.inferences.added), len(decision.inferences.removed)
        return Outcome(len(change.added), len(change.removed), inferred, withdrawn, decision.violations)

    def upkeep(self, decision: Decision, change: Change, names: Names, monitor: Monitor) -> "Upkeep":
        """The reasoning for a commit. The lock must be held until that is written."""
        from owlk_store.store.upkeep import Keeper, Upkeep

        self._keeper = self._keeper or Keeper()
        return Upkeep(self._keeper, self.oxigraph, decision, change, names, monitor)

    def state(self, monitor: Monitor, ignore_unsupported: bool = False, names: Names | None = None) -> State:
        """The asserted triples, for the reasoner. The setting may ignore what the caller does not."""
        with self.lock:
            ignore = ignore_unsupported or self.record.unsupported == "ignore"
            quads = asserted(self.oxigraph, Change(), monitor)
            return State(quads, names or self.prologue.names, monitor, ignore_unsupported=ignore)

    def current_mark(self, monitor: Monitor) -> Quad | None:
        """Bring the inferences up to date, and return the mark that says so. None if reasoning is off."""
        record = self.record
        if record.reasoning != "off" and record.mark is None:
            with self.lock:
                decision = Decision(self.record)
                if self.record.reasoning != "off" and self.record.mark is None:
                    self.upkeep(decision, Change(), self.prologue.names, monitor).materialise()
                    self.write(decision)
                record = self.record
            warn(decision.notices)
        elif record.incomplete:
            warn(
                ["the result may be incomplete: the inferences leave out axioms that the reasoner cannot use"]
            )
        if record.inconsistent:
            raise InconsistentError(
                "the store is inconsistent, so it has no inferences to read. Its asserted triples can still "
                "be read (--asserted, or asserted=True), and mended with DELETE DATA."
            )
        return record.mark

    def reason(self, monitor: Monitor, ignore_unsupported: bool = False) -> Reasoning:
        """Reason afresh, keep the inferences, and switch reasoning on if it is off."""
        with self.attached().lock:
            old = self.record
            decision = Decision(old._replace(unsupported="ignore") if ignore_unsupported else old)
            upkeep = self.upkeep(decision, Change(), self.prologue.names, monitor)
            upkeep.afresh = "it was asked for"
            upkeep.materialise()
            reasoning = upkeep.state.reason()
            if reasoning.complete:
                decision.record = decision.record._replace(unsupported=old.unsupported)
            elif old.unsupported != "ignore":
                decision.notices.append(
                    "the setting `unsupported` is now `ignore`, to keep these inferences current"
                )
            if old.reasoning == "off":
                decision.record = decision.record._replace(reasoning="on-query")
                remark_on_rules(decision, self.oxigraph, upkeep, old, self.prologue.names, monitor)
            monitor.check()
            self.write(decision)
        warn(decision.notices)
        return reasoning

    def configure(self, name: str, value: str, monitor: Monitor) -> None:
        """Change one setting, if the store as it is meets what the new value promises."""
        with self.attached().lock:
            oxigraph, old, names = self.oxigraph, self.record, self.prologue.names
            new = old._replace(**{name: value})  # type: ignore[arg-type]
            decision = Decision(new)
            if name == "sync":
                self.write(decision)
                return
            upkeep = None
            if "off" not in (old.reasoning, new.reasoning) or old.reasoning != new.reasoning:
                upkeep = self.upkeep(decision, Change(), names, monitor)
            if new != old and value in ("enforce", "on-commit") and new.guard == "enforce":
                check_setting(decision, oxigraph, upkeep, names, monitor)
            elif upkeep is not None:
                remark_on_rules(decision, oxigraph, upkeep, old, names, monitor)
            if upkeep is not None:
                reconfigure(decision, oxigraph, upkeep, old, names, monitor)
            self.write(decision)
        warn(dict.fromkeys(decision.notices))

    def bind(self, prefix: str, namespace: str | None) -> None:
        """Give a prefix a meaning, or with None forget it."""
        with self.attached().lock:
            prefixes = {p: iri for p, iri in {**self.record.prefixes, prefix: namespace}.items() if iri}
            self.write(Decision(self.record._replace(prefixes=prefixes)))

    def rebuild(self, monitor: Monitor) -> Outcome:
        """Derive the bookkeeping and the inferences again from the asserted quads, refusing nothing."""
        with self.attached().lock:
            guard = "off" if self.record.guard == "off" else "warn"
            decision = Decision(self.record._replace(guard=guard, foreign=True, mark=None))
            oxigraph, names = self.oxigraph, self.prologue.names
            upkeep = (
                None if self.record.reasoning == "off" else self.upkeep(decision, Change(), names, monitor)
            )
            judge(decision, oxigraph, Guard(oxigraph), upkeep, Change(), names, monitor)
            decision.record = decision.record._replace(guard=self.record.guard)
            self.write(decision)
        warn(decision.notices)
        inferred, withdrawn = len(decision.inferences.added), len(decision.inferences.removed)
        return Outcome(0, 0, inferred, withdrawn, decision.violations)

    def write(self, decision: Decision, write: Write | None = None) -> None:
        """Write the asserted change and all that the decision brings, as one Oxigraph transaction."""
        self.holds.wait()
        self.plans = None
        write = write or Write([()], [()])
        inferences = decision.inferences
        if inferences and len(inferences) > PIECE and any(self.oxigraph):
            inferences = self._write_ahead(decision)
        old, new = self.record, decision.record
        if not new.written:
            new = new._replace(written=True)
        self.merger.before_commit(self.oxigraph, write.added[0], bool(write.removed[0]))
        write.added += decision.bookkeeping.added, inferences.added
        write.removed += decision.bookkeeping.removed, inferences.removed
        if decision.verdict is None and decision.inferences:
            write.removed.append(spelling_notes(self.oxigraph))
            if self._guard is not None:
                self._guard.forget_rules()
        for derived in decision.derived:
            write.added.append(derived.added)
            write.removed.append(derived.removed)
        if new is not old:
            before, after = old.quads(), new.quads()
            write.added.append(after - before)
            write.removed.append(before - after)
        large = write.is_large()
        done = self._make_folder(write) if self._unborn else large and self._fill_memory(write)
        try:
            if not done:
                write.commit(self.oxigraph)
                if self.path is not None and large:
                    self._commits += _SHORT_LOG  # Its log is as long as that of many.
            if new is not old:
                self._remember(new)
            if self._guard is not None and decision.verdict is not None:
                self._guard.committed(decision.verdict)
            elif old.foreign or not old.written or decision.bookkeeping:
                self._guard = None
            self.plans = {}
            self._commits += 1
        except BaseException as error:
            self._recover(error)
            raise
        self._unsynced = True
        if "on-commit" in (old.sync, new.sync):
            self._sync(self.oxigraph)

    def _write_ahead(self, decision: Decision) -> Change:
        """Write most of the decision's inferences where nobody reads them yet, and return the rest."""
        from owlk_store.store.staging import unsettle, write_ahead

        try:
            self.record = unsettle(self.oxigraph, self.record, decision)
            self._sync(self.oxigraph)  # The pieces pass by the log, and must not reach the disk before it.
            return write_ahead(self.oxigraph, decision.inferences, PIECE)
        except BaseException as error:
            self._recover(error)
            raise

    def _recover(self, error: BaseException) -> None:
        """Ctrl-C may come just after a write. Whatever happened, the disk is right."""
        self._adopt(self.oxigraph)
        if isinstance(error, OSError):
            raise explained(str(self.path), "could not be written", error) from None

    def _sync(self, oxigraph: pyoxigraph.Store) -> None:
        if self._syncer is not None:
            self._syncer.sync(oxigraph)
        self._unsynced = False

    def replace(self, filled: pyoxigraph.Store) -> None:
        """Put a judged store, which has its record, in the place of the one in memory."""
        self.holds.wait()
        self.plans = None
        self._adopt(filled)

    def _adopt(self, oxigraph: pyoxigraph.Store) -> None:
        self._remember(read_record(oxigraph, self.path or "in memory"))
        with suppress(OSError):  # Readers pass over these graphs anyway.
            finish_dropping(oxigraph)
        self.merger = Merger()
        self._guard = self._keeper = None
        self._oxigraph = oxigraph
        self.plans = None if self._unborn else {}

    def _remember(self, record: Record) -> None:
        if record.prefixes != self.record.prefixes:
            self.prologue = Prologue({**PREFIXES, **record.prefixes})
        self.record = record

    def _make_folder(self, write: Write) -> bool:
        """True if the write has been made with it."""
        assert self.path is not None
        holds_store(self.path)
        if write.is_large():
            filled = found_with(self.path, chain.from_iterable(write.added), write.created)
            if filled is not None:
                self._adopt(filled)
                self._unborn = False
                return True
        self._adopt(found(self.path))
        self._unborn = False
        if self.record.written or self.record.foreign:
            raise self._made_meanwhile()
        return False

    def _fill_memory(self, write: Write) -> bool:
        """Put a full store in the place of an empty one, which spares a transaction its copy of the quads."""
        if self.path is not None or any(self.oxigraph) or any(self.oxigraph.named_graphs()):
            return False
        filled = pyoxigraph.Store()
        filled.bulk_extend(chain.from_iterable(write.added))
        for graph in write.created:
            filled.add_graph(graph)
        self._adopt(filled)
        return True

    def _made_meanwhile(self) -> StoreError:
        return StoreError(
            f"another process has just made the store {self.path}. Nothing was changed: try again."
        )
