"""The guard of one Oxigraph store."""

from __future__ import annotations

from typing import TYPE_CHECKING

from pyoxigraph import Store

from owlk_store.constraints import index
from owlk_store.constraints.change import Change, Verdict
from owlk_store.constraints.implied.facts import Facts, by_predicate
from owlk_store.constraints.judgement import Judgement, Memory
from owlk_store.constraints.key import Key, describe
from owlk_store.constraints.notices import notices
from owlk_store.constraints.schema import Schema
from owlk_store.constraints.shortcut import Shortcut, shortcut_for
from owlk_store.errors import InputError
from owlk_store.monitor import Monitor
from owlk_store.owl.collector import collector_paused

if TYPE_CHECKING:
    from collections.abc import Callable, Iterable

    from owlk_store.constraints.reasoned import Inferred
    from owlk_store.constraints.report import Report
    from owlk_store.constraints.rules.listing import StoredRule
    from owlk_store.constraints.terms import Node
    from owlk_store.owl.names import Names


class Guard:
    """Judges changes before they are made, and checks whole stores. It never writes.

    Every write to the asserted graphs must go with the bookkeeping of `judge` or of `unguarded`. `missing` is
    warn, error or off. `names` says how messages write IRIs. A malformed key raises `InputError`.
    """

    def __init__(self, oxigraph: Store) -> None:
        self._store = oxigraph
        self._memory: Memory | None = None
        self._shortcut: tuple[Memory, Shortcut | None] | None = None
        self._rulebook: object = None
        self._may_have_notes = True

    def judge(
        self,
        change: Change,
        *,
        missing: str = "warn",
        names: Names | None = None,
        reasoned: Change | None = None,
        monitor: Monitor | None = None,
    ) -> Verdict:
        """The violations that the change would bring to the store as it is. Those it has are left out.

        `reasoned` is the change to `REASONED_GRAPH` that goes with it. Without one, that graph must be empty.
        If the verdict `has_rules`, they are still to be judged, by `rules.guard`.
        """
        if self._memory is None:
            self._memory = Memory.read(self._store)
        verdict, schema = None, self._memory.schema
        had_rules = schema.has_rules
        if reasoned is None and not change.removed and _level(missing):
            verdict = self._by_shortcut(self._memory, change)
        if verdict is None:
            with collector_paused():
                judgement = Judgement(
                    self._store, self._memory, change, reasoned, _level(missing), names, monitor or Monitor()
                )
                verdict, schema = judgement.run(), judgement.schema
        if schema.has_rules:
            if had_rules and self._rulebook is None:
                from owlk_store.constraints.rules.guard import read_rulebook

                self._rulebook = read_rulebook(Facts(self._store), Facts(self._store, inferred=True))
            verdict.had_rules, verdict.has_rules, verdict.rulebook = had_rules, True, self._rulebook
        elif had_rules:
            verdict.bookkeeping.removed |= index.spelling_notes(self._store)
        return verdict

    def _by_shortcut(self, memory: Memory, change: Change) -> Verdict | None:
        if self._shortcut is None or (self._shortcut[0] is not memory and self._shortcut[0] != memory):
            self._shortcut = memory, shortcut_for(*memory)
        shortcut = self._shortcut[1]
        entries = None if shortcut is None else shortcut.entries(self._store, change)
        if entries is None:
            return None
        verdict = Verdict()
        verdict.bookkeeping.added, verdict.memory = entries, memory
        return verdict

    def committed(self, verdict: Verdict) -> None:
        """Take note that a judged change and its bookkeeping are in the store."""
        self._memory = verdict.memory if isinstance(verdict.memory, Memory) else None
        self._rulebook, self._may_have_notes = verdict.rulebook, True

    def forget_rules(self) -> None:
        """Take note that the inferred graph has changed, and the rules did not see it."""
        self._rulebook = None

    def unguarded(self, change: Change) -> Change:
        """The bookkeeping for a change that is not judged: the next `judge` then rebuilds the index."""
        self._memory = self._rulebook = None
        states = index.read_states(self._store)
        bookkeeping = Change()
        if self._may_have_notes:
            bookkeeping.removed = index.spelling_notes(self._store)
            self._may_have_notes = bool(bookkeeping.removed)
        index.write_states(states, dict.fromkeys(states, False), bookkeeping)
        return bookkeeping

    def check(
        self,
        *,
        missing: str = "warn",
        first: bool = False,
        names: Names | None = None,
        inferences: Inferred | None = None,
        known: Callable[[Facts], Facts] | None = None,
        closed: Iterable[str] = (),
        monitor: Monitor | None = None,
    ) -> Report:
        """Every violation, found without the index. With `first`: one error, or else one warning.

        Keys see `inferences`. If there are rules, `known` is asked to add what is inferred to the facts.
        `closed` are switches for this check only.
        """
        from owlk_store.constraints.check import add_rules, check

        schema, monitor = self._sound_schema(names), monitor or Monitor()
        with collector_paused():
            report = check(self._store, schema, _level(missing), first, names, inferences, monitor)
        if report.conforms or not first:
            add_rules(report, Facts(self._store), known, closed, first, names, monitor)
        return report

    def rules(self, names: Names | None = None, closed: Iterable[str] = ()) -> list[StoredRule]:
        """The constraint rules, with the SPARQL that they compile to."""
        from owlk_store.constraints.rules import listing
        from owlk_store.owl.rules import read_program

        facts = Facts(self._store)
        return listing.describe(read_program(facts.matching, closed), facts, names)

    def keys(self, names: Names | None = None) -> list[Key]:
        """The keys, with the SPARQL that they compile to."""
        schema, facts = self._sound_schema(names), Facts(self._store)
        return [describe(schema, key, facts, names) for key in schema.keys]

    def notices(self, names: Names | None = None) -> list[str]:
        """Warnings about keys that guard less than they seem to."""
        facts = Facts(self._store)
        return notices(Schema(facts), facts, names)

    def reasoned_terms(self, change: Change | None = None) -> tuple[list[Node], set[str]]:
        """The classes of the keys and the IRIs of their properties, as the change would leave them."""
        if self._memory is None:
            self._memory = Memory.read(self._store)
        schema = self._memory.schema
        if change:
            added = by_predicate(change.in_order)
            if schema.questions.concern(added) or schema.questions.concern(by_predicate(change.removed)):
                schema = Schema(Facts(self._store).changed(added, change.removed))
        classes = sorted({key.on_class for key in schema.keys}, key=str)
        return classes, {role.property.value for key in schema.keys for role in key.roles}

    def _sound_schema(self, names: Names | None) -> Schema:
        schema = Schema(Facts(self._store))
        schema.require_sound(names)
        return schema


def _level(missing: str) -> str:
    if missing not in ("warn", "error", "off"):
        raise InputError(f"missing must be warn, error or off, not {missing!r}")
    return missing
