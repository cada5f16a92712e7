"""A commit to a store with sites. Its own data is only a part, so their verdict replaces the local one."""

from functools import partial

import pyoxigraph

from owlk_store.constraints import Change
from owlk_store.constraints.implied.facts import Facts, by_predicate
from owlk_store.constraints.index import spelling_notes
from owlk_store.constraints.rules.spellings import Spellings
from owlk_store.constraints.sites.guard import Step, judge_sites
from owlk_store.constraints.sites.watch import may_break
from owlk_store.errors import TimeLimitError, UndecidedError
from owlk_store.monitor import Monitor
from owlk_store.owl.names import Names
from owlk_store.store.decision import Decision
from owlk_store.store.record import Record
from owlk_store.store.ruling import overdue_inferences


def judge_with_sites(
    decision: Decision,
    old: Record,
    oxigraph: pyoxigraph.Store,
    change: Change,
    reasoned: Change | None,
    names: Names,
    monitor: Monitor,
) -> None:
    """Add what keys and rules say to a decision that has its bookkeeping and its inferences."""
    verdict = decision.verdict
    assert verdict is not None
    verdict.rulebook = None
    step = Step(change, reasoned, afresh=old.foreign)
    if old.reasoning != "off" and verdict.has_rules:
        stale = old.mark is None and verdict.had_rules and not old.foreign
        overdue = overdue_inferences(oxigraph, decision, names, monitor) if stale else None
        step = step._replace(inferences=decision.inferences, overdue=overdue)
    notes_hold = old.reasoning == "off" and not old.foreign
    added = by_predicate(change.in_order)
    local = partial(Facts, oxigraph)
    states = [local()] if notes_hold else [*step.before(local)[1:], *step.after(local)[1:]]
    spellings = Spellings(oxigraph, states, added, notes_hold)
    changes = [each for each in (change, reasoned, step.inferences) if each]
    if step.afresh or step.overdue is not None or may_break(changes, old.watched):
        try:
            found, watched = judge_sites(oxigraph, old.sites, step, spellings, old.missing, names, monitor)
            decision.violations += found.violations
            decision.notices += found.notices
        except UndecidedError as error:
            if old.guard == "enforce" or isinstance(error, TimeLimitError):
                raise type(error)(f"{str(error).rstrip('.')}. Nothing was changed.") from None
            decision.notices.append(f"the change was made unchecked: {error}")
            watched = None
        if watched != old.watched:
            decision.record = decision.record._replace(watched=watched)
    if notes_hold:
        spellings.record(decision.bookkeeping)
    else:
        decision.bookkeeping.removed |= spelling_notes(oxigraph)
