"""A large load into a small store in memory: Oxigraph fills a new store, which is judged and takes over."""

from itertools import islice
from typing import Final

from pyoxigraph import Store

from owlk_store.constraints import ConstraintViolation, Guard, Verdict
from owlk_store.constraints.newborn import judge_and_index
from owlk_store.errors import InputError, LimitError
from owlk_store.formats import Document
from owlk_store.monitor import Monitor
from owlk_store.owl.collector import collector_paused
from owlk_store.store.database import Database
from owlk_store.store.draft import RULE
from owlk_store.store.graphs import is_reserved
from owlk_store.store.notices import warn
from owlk_store.store.outcomes import Outcome
from owlk_store.store.settings import is_prefix
from owlk_store.store.sparql.prologue import Prologue

#: A store with more quads than this is not copied.
_SMALL: Final = 10_000


def may_fill(database: Database) -> bool:
    """Whether the store is small, does not reason, and has no old violation to tell from the new ones."""
    with database.lock:
        record, oxigraph = database.record, database.oxigraph
        if record.reasoning != "off" or record.sites or any(islice(oxigraph, _SMALL, None)):
            return False
        try:
            return record.guard == "off" or not Guard(oxigraph).check(missing=record.missing).violations
        except (InputError, LimitError):
            return False


def fill(database: Database, filled: Store, document: Document, monitor: Monitor) -> Outcome | None:
    """Commit `filled`, or raise as a load would. None, with nothing done, if it takes an ordinary load."""
    with database.lock:
        if not may_fill(database) or any(map(is_reserved, filled.named_graphs())):
            return None
        if all(any(each.quads_for_pattern(None, RULE, None)) for each in (filled, database.oxigraph)):
            return None  # A rule may have to be replaced.
        warn(document.warnings)
        record, earlier, verdict = database.record, database.oxigraph, Verdict()
        kept = [quad for quad in earlier if not is_reserved(quad.graph_name)]
        filled.extend(kept)
        for graph in earlier.named_graphs():
            if not is_reserved(graph):
                filled.add_graph(graph)
        count = len(filled) - len(kept)
        prefixes = {prefix: iri for prefix, iri in document.prefixes.items() if is_prefix(prefix, iri)}
        if record.guard != "off":
            names = Prologue({**database.prologue.prefixes, **prefixes}).names
            with collector_paused():
                verdict = judge_and_index(filled, earlier, record.missing, names, monitor)
        if verdict.errors and record.guard == "enforce":
            raise ConstraintViolation(verdict.violations)
        record = record._replace(prefixes={**prefixes, **record.prefixes}, written=True)
        filled.extend(record.quads())
        monitor.check()
        database.replace(filled)
    warn(verdict.notices)
    return Outcome(count, 0, 0, 0, verdict.violations)
