"""Rules at commit. They see the inferred graph, so it is brought up to date first, under on-query too."""

from collections.abc import Callable, Iterable
from contextlib import suppress

import pyoxigraph
from pyoxigraph import Triple

from owlk_store.constraints import Change, Verdict
from owlk_store.constraints.implied.facts import Facts, by_predicate
from owlk_store.constraints.rules.guard import judge_rules
from owlk_store.constraints.rules.judgement import RuleJudgement, Side
from owlk_store.constraints.rules.rulebook import Rulebook
from owlk_store.constraints.rules.spellings import Spellings
from owlk_store.errors import InputError, TimeLimitError, UndecidedError
from owlk_store.monitor import Monitor
from owlk_store.owl.collector import collector_paused
from owlk_store.owl.names import Names
from owlk_store.store.decision import Decision
from owlk_store.store.graphs import INFERRED
from owlk_store.store.inferring import State, asserted


def rule(
    decision: Decision,
    verdict: Verdict,
    oxigraph: pyoxigraph.Store,
    change: Change,
    was_current: bool,
    names: Names,
    monitor: Monitor,
    everything: Change | None = None,
) -> None:
    """Add what the rules say to a decision that has its inferences.

    `everything` is all the data, if it is judged as if it were loaded now.
    """
    reasons = decision.record.reasoning != "off"
    inferences, overdue = decision.inferences if reasons else None, None
    old = verdict.rulebook if isinstance(verdict.rulebook, Rulebook) else None
    if everything is not None:
        if inferences is not None:
            held = set(oxigraph.quads_for_pattern(None, None, None, INFERRED))
            inferences = Change(held - inferences.removed | inferences.added)
        oxigraph, change = pyoxigraph.Store(), everything
    elif reasons and not was_current:
        overdue = overdue_inferences(oxigraph, decision, names, monitor) if verdict.had_rules else []
    with collector_paused():
        found = judge_rules(oxigraph, old, change, inferences, overdue, names, monitor)
    verdict.rulebook = found.rulebook
    decision.bookkeeping.added |= found.bookkeeping.added
    decision.bookkeeping.removed |= found.bookkeeping.removed
    decision.violations += found.violations
    decision.violations.sort(key=lambda violation: violation.severity != "error")
    decision.notices += found.notices


def remark_on_switch(
    decision: Decision,
    oxigraph: pyoxigraph.Store,
    was_on: bool,
    inferred: Callable[[], Iterable[Triple]],
    names: Names,
    monitor: Monitor,
) -> None:
    """Say which rules are newly broken when reasoning is switched on or off, since `K` then changes."""
    plain = Facts(oxigraph)
    try:
        reasoned = plain.changed(by_predicate(inferred()))
        sides = [Side(Rulebook(plain, known), plain, known) for known in (plain, reasoned)]
        before, after = sides[::-1] if was_on else sides
        spellings = Spellings(oxigraph, [reasoned], {}, trusted=False)
        judgement = RuleJudgement(before, after, None, spellings.of, names, monitor)
        counts = {each.rule.name: len(judgement.violations(each)) for each in judgement.affected()}
    except TimeLimitError:
        raise
    except (InputError, UndecidedError) as error:
        decision.notices.append(f"the rules could not be checked under the new setting: {error}")
        return
    decision.notices += [
        f"rule [{name}] has {count:,} more violation{'s' * (count != 1)}"
        f" {'without' if was_on else 'with'} the inferences. `owlk check` lists them."
        for name, count in counts.items()
        if count
    ]


def overdue_inferences(
    oxigraph: pyoxigraph.Store, decision: Decision, names: Names, monitor: Monitor
) -> list[Triple]:
    """The inferences of the store as it is. It has none if the reasoner cannot tell."""
    ignores = decision.record.unsupported == "ignore"
    with suppress(UndecidedError):
        quads = asserted(oxigraph, Change(), monitor)
        return State(quads, names, monitor, ignore_unsupported=ignores).reason().triples
    monitor.check()
    return []
