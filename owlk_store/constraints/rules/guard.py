"""The guard's part for rules: it sets up the two sides of a change to one Oxigraph store."""

from collections.abc import Iterable
from itertools import chain, islice

from pyoxigraph import Store, Triple

from owlk_store.constraints.change import Change, Verdict
from owlk_store.constraints.implied.facts import Facts, by_predicate
from owlk_store.constraints.index import spelling_notes
from owlk_store.constraints.rules.judgement import RuleJudgement, Side
from owlk_store.constraints.rules.rulebook import Rulebook
from owlk_store.constraints.rules.spellings import Spellings
from owlk_store.constraints.terms import SAME_AS
from owlk_store.errors import InputError, LimitError
from owlk_store.monitor import Monitor
from owlk_store.owl.names import Names

#: A change of this many quads is checked whole, unless the store is more than `SHARE` times its size.
LARGE = 256
SHARE = 16


def read_rulebook(asserted: Facts, known: Facts) -> Rulebook | None:
    """None if a rule is malformed, since the change in hand may be the one that mends it."""
    try:
        return Rulebook(asserted, known)
    except (InputError, LimitError):
        return None


def judge_rules(
    store: Store,
    old: Rulebook | None,
    change: Change,
    inferences: Change | None,
    overdue: Iterable[Triple] | None,
    names: Names | None,
    monitor: Monitor,
) -> Verdict:
    """What the rules say of a change. `old` is the book of the store as it is, if that is at hand.

    `inferences` changes the inferred graph. If that graph is stale, `overdue` is what it should hold.
    """
    verdict = Verdict()
    absent = () if any(store.quads_for_pattern(None, SAME_AS, None)) else (SAME_AS,)
    added, size = by_predicate(change.in_order), len(change)
    asserted = known = Facts(store, absent=absent)
    asserted_after = known_after = asserted.changed(added, change.removed)
    removed = change.removed
    if inferences is not None:
        known, size = Facts(store, absent=absent, inferred=True), size + len(inferences)
        added, removed = by_predicate(chain(change.in_order, inferences.added)), removed | inferences.removed
        known_after = known.changed(added, removed)
    changes = added, by_predicate(removed)
    if overdue is not None:
        known, old = asserted.changed(by_predicate(overdue)), None
    if old is None:
        old = read_rulebook(asserted, known)
    book = old
    if book is None or overdue is not None or any(map(book.is_outdated_by, changes)):
        book = Rulebook(asserted_after, known_after)
        verdict.notices += [note for note in book.program.unread if not old or note not in old.program.unread]
    spellings = Spellings(store, [known] if overdue is None else [known, known_after], added, overdue is None)
    judgement = RuleJudgement(
        None if old is None else Side(old, asserted, known),
        Side(book, asserted_after, known_after),
        changes if overdue is None else None,
        spellings.of,
        names,
        monitor,
        whole=size >= LARGE and not any(islice(store, size * SHARE, None)),
    )
    affected = judgement.affected()
    for done, constraint in enumerate(affected):
        if size >= LARGE:
            monitor.report("checking rules", done, len(affected))
        verdict.violations += judgement.violations(constraint)
    if overdue is None:
        if book is not old and not verdict.errors:  # Now, so that no small change has to read them whole.
            spellings.survey(book.searched() - (old.searched() if old else set()))
        spellings.record(verdict.bookkeeping)
    else:
        verdict.bookkeeping.removed |= spelling_notes(store)
    verdict.rulebook = book
    return verdict
