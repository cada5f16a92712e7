"""The judgement of one change: the violations that it brings, and what it does to the index."""

from functools import cached_property
from itertools import islice
from typing import Final, NamedTuple

from pyoxigraph import NamedNode, Store

from owlk_store.constraints import index
from owlk_store.constraints.census import census
from owlk_store.constraints.change import Change, Verdict
from owlk_store.constraints.findings import Finding, duplicates, held_before, own_faults, rows_of
from owlk_store.constraints.implied.facts import Facts, by_predicate
from owlk_store.constraints.implied.view import View
from owlk_store.constraints.implied.wording import Wording
from owlk_store.constraints.messages import errors_first, violations_of
from owlk_store.constraints.notices import notices
from owlk_store.constraints.schema import CompiledKey, Schema
from owlk_store.constraints.terms import SAME_AS
from owlk_store.monitor import Monitor
from owlk_store.owl.names import Names

#: From this many quads on, a change is judged with tables read in one go, where those are small enough.
BULK: Final = 256


class Memory(NamedTuple):
    """What the guard knows of the committed state. `absent` predicates have no quads."""

    schema: Schema
    states: index.States
    absent: tuple[NamedNode, ...]

    @staticmethod
    def read(store: Store) -> "Memory":
        has_aliases = next(store.quads_for_pattern(None, SAME_AS, None), None) is not None
        return Memory(Schema(Facts(store)), index.read_states(store), () if has_aliases else (SAME_AS,))


class Judgement:
    def __init__(
        self,
        store: Store,
        memory: Memory,
        change: Change,
        reasoned: Change | None,
        missing: str,
        names: Names | None,
        monitor: Monitor,
    ) -> None:
        self.store, self.memory, self.missing, self.names, self.monitor = (
            store,
            memory,
            missing,
            names,
            monitor,
        )
        self.added, self.removed = by_predicate(change.in_order), by_predicate(change.removed)
        table_size = 2 * len(change) if len(change) >= BULK else 0
        self.before = Facts(store, table_size, memory.absent)
        self.after = self.before.changed(self.added, change.removed)
        # A census of everyone then costs less than probes for those whom the change touches.
        self.dwarfs_store = len(change) >= BULK and not any(islice(store, len(change) // 4, None))
        self.verdict = Verdict()
        self.schema = memory.schema
        if self.schema.questions.concern(self.added) or self.schema.questions.concern(self.removed):
            self.schema = Schema(self.after)
            self.verdict.notices += notices(self.schema, self.after, names, memory.schema)
        #: The new state without the inferences, if there are any.
        self.plain: View | None = None
        if reasoned is not None:
            self.plain = View(self.after, self.schema.rules)
            removed = change.removed | reasoned.removed
            self.added, self.removed = (
                by_predicate([*change.in_order, *reasoned.added]),
                by_predicate(removed),
            )
            self.before = Facts(store, table_size, memory.absent, reasoned=True)
            self.after = self.before.changed(self.added, removed)
        self.schema.require_sound(names)
        self.states: index.States = {}
        self.old, self.new = View(self.before, self.schema.rules), View(self.after, self.schema.rules)

    @cached_property
    def whole(self) -> View:
        """The new state, for questions about all instances."""
        return View(self.after.whole(), self.schema.rules)

    def run(self) -> Verdict:
        for key in self.schema.keys:
            indexed = self.memory.states.get(key.fingerprint) and not self.dwarfs_store
            findings = self.by_index(key) if indexed else None
            if findings is None:
                self.report(key, self.new_only(key, self.afresh(key), self.before), self.whole)
            elif findings:
                self.report(
                    key, [each for each in findings if not held_before(each, key, self.old)], self.new
                )
        bookkeeping = self.verdict.bookkeeping
        for dropped in self.memory.states.keys() - self.states.keys():
            index.rebuild(self.store, dropped, None, bookkeeping)
        index.write_states(self.memory.states, self.states, bookkeeping)
        absent = tuple(name for name in self.memory.absent if name not in self.added)
        self.verdict.memory = Memory(self.schema, self.states, absent)
        self.verdict.violations = errors_first(self.verdict.violations)
        return self.verdict

    def by_index(self, key: CompiledKey) -> list[Finding] | None:
        """The findings about the individuals that the change touches. None if the index cannot serve."""
        touched = key.impact.touched((self.added, self.removed), self.old, self.new)
        if not touched:
            self.states[key.fingerprint] = True
            return []
        rows = rows_of(self.new, key, touched, self.monitor)
        entries = index.entries_of(rows)
        if entries is None:
            return None
        self.states[key.fingerprint] = True
        index.update(self.before, key.fingerprint, touched, entries, self.verdict.bookkeeping)
        findings = list(own_faults(key, rows, self.missing != "off"))
        others = set(index.holders(self.before, key.fingerprint, entries)) - touched
        if others:
            rows |= rows_of(self.new, key, others, self.monitor)
        if len(rows) > 1:
            findings += [each for each in duplicates(key, rows) if not touched.isdisjoint(each.individuals)]
        return findings

    def afresh(self, key: CompiledKey) -> list[Finding]:
        """The findings about all instances. The key is indexed on the way."""
        rows, entries = census(self.whole, key, self.monitor)
        self.states[key.fingerprint] = entries is not None
        index.rebuild(self.store, key.fingerprint, entries, self.verdict.bookkeeping)
        return [*duplicates(key, rows), *own_faults(key, rows, self.missing != "off")]

    def new_only(self, key: CompiledKey, findings: list[Finding], before: Facts) -> list[Finding]:
        old_key = next((each for each in self.memory.schema.keys if each.axiom == key.axiom), None)
        if old_key is None or not findings:
            return findings
        view = View(before.whole() if len(findings) >= BULK else before, old_key.rules)
        new = [each for each in findings if not held_before(each, old_key, view)]
        older = sum(map(self.is_error, findings)) - sum(map(self.is_error, new))
        if older:
            self.verdict.notices.append(
                f"{key.title(Wording(key.rules, self.names))} was broken already, with {older:,}"
                f" violation{'s' * (older != 1)}. `owlk check` lists them."
            )
        return new

    def is_error(self, finding: Finding) -> bool:
        return finding.kind in ("duplicate", "multiple") or (
            finding.kind == "missing" and self.missing == "error"
        )

    def report(self, key: CompiledKey, findings: list[Finding], view: View) -> None:
        if findings:
            self.verdict.violations += violations_of(
                findings,
                key,
                view,
                missing=self.missing,
                names=self.names,
                monitor=self.monitor,
                proposed=True,
                plain=self.plain,
            )
