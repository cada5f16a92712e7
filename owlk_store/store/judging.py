"""Deciding on a change before it is written: the guard's verdict, and the inferences that go with it."""

from itertools import chain

import pyoxigraph

from owlk_store.constraints import Change, ConstraintViolation, Guard, Report, Verdict, Violation
from owlk_store.monitor import Monitor
from owlk_store.owl.names import Names
from owlk_store.store.explaining import inconsistency
from owlk_store.store.graphs import INFERRED, is_reserved
from owlk_store.store.inferring import State, inferred_change
from owlk_store.store.record import RECORD_GRAPH, Record


class Decision:
    """All that an accepted change brings with it into the same transaction."""

    __slots__ = ("bookkeeping", "inferences", "notices", "record", "verdict", "violations")

    def __init__(self, record: Record, inferences: Change | None = None) -> None:
        self.record = record
        self.bookkeeping = Change()
        self.inferences = Change() if inferences is None else inferences
        self.verdict: Verdict | None = None
        self.violations: list[Violation] = []
        self.notices: list[str] = []


def judge(
    oxigraph: pyoxigraph.Store, guard: Guard, record: Record, change: Change, names: Names, monitor: Monitor
) -> Decision:
    """Accept a change to the asserted quads, or raise `ConstraintViolation`."""
    decision = Decision(record)
    state = None
    if record.reasoning == "on-commit":
        state = State(oxigraph, change, names, monitor, ignore_unsupported=record.unsupported == "ignore")
    if record.foreign:
        _guard_afresh(decision, oxigraph, change, names, state, monitor)
    else:
        _guard(decision, guard, change, names, state, monitor)
    _refuse_errors(decision)
    if state is not None:
        materialise(decision, oxigraph, state)
        if decision.record.inconsistent and record.guard != "off":
            decision.violations.insert(0, inconsistency("the ontology would be inconsistent", state))
            _refuse_errors(decision)
    elif record.mark is not None:
        decision.record = decision.record._replace(mark=None)
    return decision


def materialise(decision: Decision, oxigraph: pyoxigraph.Store, state: State) -> None:
    """Add to a decision what brings the inferred graph up to date with `state`."""
    reasoning = state.reason()
    decision.inferences = inferred_change(oxigraph, reasoning.triples)
    decision.record = decision.record.marked(reasoning.consistent, reasoning.complete)
    decision.notices += state.warnings


def check(
    oxigraph: pyoxigraph.Store,
    missing: str,
    names: Names,
    state: State | None,
    monitor: Monitor,
    *,
    first: bool = False,
) -> Report:
    """Check a whole store, with the reasoner if there is a `state`."""
    guard = Guard(oxigraph)
    if state is None:
        return guard.check(missing=missing, first=first, names=names, monitor=monitor)
    inferences = state.for_guard(guard.reasoned_classes())
    report = guard.check(missing=missing, first=first, names=names, monitor=monitor, inferences=inferences)
    if (report.conforms or not first) and not state.reason().consistent:
        report.violations.insert(0, inconsistency("the ontology is inconsistent", state))
        if first:
            del report.violations[1:]
    report.notices += state.warnings
    return report


def _guard(
    decision: Decision, guard: Guard, change: Change, names: Names, state: State | None, monitor: Monitor
) -> None:
    record = decision.record
    if record.guard == "off":
        decision.bookkeeping = guard.unguarded(change)
        return
    inferences = None if state is None else state.for_guard(guard.reasoned_classes(change))
    verdict = guard.judge(change, missing=record.missing, names=names, inferences=inferences, monitor=monitor)
    decision.verdict = verdict
    decision.bookkeeping = verdict.bookkeeping
    decision.violations += verdict.violations
    decision.notices += verdict.notices


def _guard_afresh(
    decision: Decision,
    oxigraph: pyoxigraph.Store,
    change: Change,
    names: Names,
    state: State | None,
    monitor: Monitor,
) -> None:
    """Judge all the data as if it were loaded now, and replace whatever bookkeeping there is."""
    kept = (quad for quad in oxigraph if quad not in change.removed and not is_reserved(quad.graph_name))
    _guard(decision, Guard(pyoxigraph.Store()), Change({*kept, *change.added}), names, state, monitor)
    hidden = [g for g in oxigraph.named_graphs() if is_reserved(g) and g not in (INFERRED, RECORD_GRAPH)]
    held = set(chain.from_iterable(oxigraph.quads_for_pattern(None, None, None, graph) for graph in hidden))
    wanted = decision.bookkeeping.added
    decision.bookkeeping = Change(wanted - held, held - wanted)
    decision.record = decision.record._replace(foreign=False)
    decision.verdict = None


def _refuse_errors(decision: Decision) -> None:
    if (
        decision.violations
        and decision.record.guard == "enforce"
        and any(v.severity == "error" for v in decision.violations)
    ):
        raise ConstraintViolation(decision.violations)
