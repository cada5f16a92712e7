"""Deciding on a change before it is written: the guard's verdict, and the inferences that go with it."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING

import pyoxigraph

from owlk_store.constraints import REASONED_GRAPH, Change, ConstraintViolation, Guard, Report
from owlk_store.constraints.implied.facts import Facts, by_predicate
from owlk_store.constraints.terms import RULE
from owlk_store.monitor import Monitor
from owlk_store.owl.names import Names
from owlk_store.store.decision import Decision
from owlk_store.store.explaining import inconsistency
from owlk_store.store.graphs import is_reserved
from owlk_store.store.inferring import State
from owlk_store.store.record import RECORD_GRAPH, Record

if TYPE_CHECKING:
    from owlk_store.store.upkeep import Upkeep


def judge(
    decision: Decision,
    oxigraph: pyoxigraph.Store,
    guard: Guard,
    upkeep: "Upkeep | None",
    change: Change,
    names: Names,
    monitor: Monitor,
) -> None:
    """Accept a change to the asserted quads, or raise `ConstraintViolation`. No upkeep: reasoning is off."""
    record = decision.record
    reasoned = upkeep.for_guard(guard) if upkeep is not None and record.guard_reasons else None
    everything = _everything(oxigraph, change) if record.foreign else None
    if everything is None:
        _guard(decision, guard, change, reasoned, names, monitor)
    else:
        _guard_afresh(decision, oxigraph, everything, reasoned, names, monitor)
    verdict = decision.verdict if decision.verdict is not None and decision.verdict.has_rules else None
    if record.sites and record.guard == "off" and record.watched is not None:
        decision.record = decision.record._replace(watched=None)
    if upkeep is not None:
        _refuse_errors(decision)
        _infer(decision, upkeep, verdict is not None)
    if record.sites and record.guard != "off":
        from owlk_store.store.spanning import judge_with_sites

        judge_with_sites(decision, record, oxigraph, change, reasoned, names, monitor)
    elif verdict is not None:
        from owlk_store.store.ruling import rule

        rule(decision, verdict, oxigraph, change, record.mark is not None, names, monitor, everything)
    if everything is not None:
        _replace_bookkeeping(decision, oxigraph, reasoned is not None)
    _refuse_errors(decision)


def _infer(decision: Decision, upkeep: "Upkeep", has_rules: bool) -> None:
    record = decision.record
    if record.reasoning == "on-commit":
        if (clash := upkeep.materialise(refusable=record.guard == "enforce")) and record.guard != "off":
            decision.violations.insert(0, inconsistency("the ontology would be inconsistent", clash))
            _refuse_errors(decision)
    elif not has_rules:
        upkeep.defer()
    elif upkeep.materialise():
        decision.notices.append("the ontology is inconsistent, so the rules were checked without inferences")


def remark_on_rules(
    decision: Decision,
    oxigraph: pyoxigraph.Store,
    upkeep: "Upkeep",
    old: Record,
    names: Names,
    monitor: Monitor,
) -> None:
    """Warn of the violations of rules that come with switching reasoning on or off."""
    was_on, new = old.reasoning != "off", decision.record
    if (
        was_on != (new.reasoning != "off")
        and new.guard != "off"
        and any(Facts(oxigraph).matching(None, RULE))
    ):
        from owlk_store.store.ruling import remark_on_switch

        remark_on_switch(decision, oxigraph, was_on, lambda: upkeep.state.reason().triples, names, monitor)


def reconfigure(
    decision: Decision,
    oxigraph: pyoxigraph.Store,
    upkeep: "Upkeep",
    old: Record,
    names: Names,
    monitor: Monitor,
) -> None:
    """Bring what is derived into line with the settings of a decision, which were those of `old`."""
    new = decision.record
    if new.unsupported != old.unsupported and not upkeep.is_complete:
        upkeep.afresh = "the setting `unsupported` changed"
        decision.record = new._replace(mark=None)
    if new.reasoning == "off":
        upkeep.clear()
    elif new.reasoning == "on-commit" and decision.record.mark is None:
        upkeep.materialise()
    elif upkeep.afresh:
        upkeep.defer()
    if new.guard_reasons == old.guard_reasons:
        return
    guard = Guard(oxigraph)
    reasoned = upkeep.clear_for_guard() if old.guard_reasons else upkeep.for_guard(guard)
    if new.guard == "off" or new.foreign:
        decision.bookkeeping = guard.unguarded(Change())
    elif reasoned:
        decision.bookkeeping = guard.judge(
            Change(), names=names, reasoned=reasoned, monitor=monitor
        ).bookkeeping


def check_setting(
    decision: Decision, oxigraph: pyoxigraph.Store, upkeep: "Upkeep | None", names: Names, monitor: Monitor
) -> None:
    """Raise `ConstraintViolation` unless the whole store conforms under the settings of a decision."""
    record = decision.record

    def known(facts: Facts) -> Facts:
        return facts if upkeep is None else facts.changed(by_predicate(upkeep.state.reason().triples))

    state = upkeep.state if upkeep is not None and record.reasoning == "on-commit" else None
    report = check(oxigraph, record.missing, names, state, monitor, known=known, sites=record.sites)
    if not report.conforms:
        raise ConstraintViolation(report.violations)
    decision.notices += report.notices


def check(
    oxigraph: pyoxigraph.Store,
    missing: str,
    names: Names,
    state: State | None,
    monitor: Monitor,
    *,
    first: bool = False,
    closed: Iterable[str] = (),
    known: Callable[[Facts], Facts] | None = None,
    sites: Sequence[str] = (),
) -> Report:
    """Check a whole store, with the reasoner if there is a `state`. If not, rules see what is `known`."""
    guard = Guard(oxigraph)
    whole: Callable[..., Report] = guard.check
    if sites:
        from owlk_store.constraints.sites.check import check_sites

        whole = partial(check_sites, oxigraph, sites)
    run = partial(whole, missing=missing, first=first, names=names, closed=closed, monitor=monitor)
    if state is None:
        return run(known=known)
    report = run(
        inferences=state.for_guard(guard.reasoned_terms()[0]),
        known=lambda facts: facts.changed(by_predicate(state.reason().triples)),
    )
    if (report.conforms or not first) and not state.reason().consistent:
        report.violations.insert(0, inconsistency("the ontology is inconsistent", state))
        if first:
            del report.violations[1:]
    report.notices += state.warnings
    return report


def _guard(
    decision: Decision, guard: Guard, change: Change, reasoned: Change | None, names: Names, monitor: Monitor
) -> None:
    record = decision.record
    if record.guard == "off":
        decision.bookkeeping = guard.unguarded(change)
        return
    verdict = guard.judge(change, missing=record.missing, names=names, reasoned=reasoned, monitor=monitor)
    decision.verdict = verdict
    decision.bookkeeping = verdict.bookkeeping
    if not record.sites:  # With them, the store's own data is not all that counts.
        decision.violations += verdict.violations
        decision.notices += verdict.notices


def _everything(oxigraph: pyoxigraph.Store, change: Change) -> Change:
    kept = (quad for quad in oxigraph if quad not in change.removed and not is_reserved(quad.graph_name))
    return Change({*kept, *change.added})


def _guard_afresh(
    decision: Decision,
    oxigraph: pyoxigraph.Store,
    everything: Change,
    reasoned: Change | None,
    names: Names,
    monitor: Monitor,
) -> None:
    """Judge all the data as if it were loaded now."""
    if reasoned is not None:
        known = set(oxigraph.quads_for_pattern(None, None, None, REASONED_GRAPH))
        reasoned = Change(known - reasoned.removed | reasoned.added)
    _guard(decision, Guard(pyoxigraph.Store()), everything, reasoned, names, monitor)


def _replace_bookkeeping(decision: Decision, oxigraph: pyoxigraph.Store, guard_reasons: bool) -> None:
    """Put the bookkeeping for all the data in the place of whatever there is."""
    from owlk_store.store.derived import DERIVED

    spared = {RECORD_GRAPH, *(() if decision.record.reasoning == "off" else DERIVED)}
    if not guard_reasons:
        spared.discard(REASONED_GRAPH)
    hidden = [graph for graph in oxigraph.named_graphs() if is_reserved(graph) and graph not in spared]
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
