"""The violations that a change to a store brings to the store and its sites together."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import partial
from itertools import chain
from typing import NamedTuple

from pyoxigraph import Literal, NamedNode, Store, Triple

from owlk_store.constraints.change import Change, Verdict
from owlk_store.constraints.findings import Finding, Row, duplicates, held_before, own_faults, rows_of
from owlk_store.constraints.implied.facts import ByPredicate, Facts, by_predicate
from owlk_store.constraints.implied.view import View
from owlk_store.constraints.messages import errors_first, violations_of
from owlk_store.constraints.report import Violation
from owlk_store.constraints.rules.clauses import Clause
from owlk_store.constraints.rules.judgement import RuleJudgement, Side
from owlk_store.constraints.rules.known import Hierarchy, Known
from owlk_store.constraints.rules.source import Relation
from owlk_store.constraints.rules.spellings import Spellings
from owlk_store.constraints.schema import CompiledKey
from owlk_store.constraints.sites.address import Address
from owlk_store.constraints.sites.axioms import fetch_axioms
from owlk_store.constraints.sites.federation import Federation
from owlk_store.constraints.sites.globe import Globe, Layers, spelt_anywhere
from owlk_store.constraints.terms import Term
from owlk_store.errors import InputError, LimitError
from owlk_store.monitor import Monitor
from owlk_store.owl.names import Names


class Step(NamedTuple):
    """A change, with those that it makes to the inferences that keys see and that rules see."""

    change: Change
    reasoned: Change | None = None
    inferences: Change | None = None
    #: What the inferred graph should hold before the change, if it is stale.
    overdue: list[Triple] | None = None
    #: Whether old violations count as new.
    afresh: bool = False

    def before(self, facts: Callable[..., Facts]) -> Layers:
        layers = self._stored(facts)
        if self.overdue is None:
            return layers
        return layers._replace(for_rules=layers.stated.changed(by_predicate(self.overdue)))

    def after(self, facts: Callable[..., Facts]) -> Layers:
        layers = []
        for layer, derived in zip(self._stored(facts), (None, self.reasoned, self.inferences), strict=True):
            removed = self.change.removed | derived.removed if derived else self.change.removed
            layers.append(layer.changed(self.triples(derived)[0], removed))
        return Layers(*layers)

    def triples(self, derived: Change | None) -> tuple[ByPredicate, ByPredicate]:
        """Those that come and those that go."""
        added, removed = (derived.added, derived.removed) if derived else ((), ())
        return by_predicate(chain(self.change.in_order, added)), by_predicate(
            chain(self.change.removed, removed)
        )

    def _stored(self, facts: Callable[..., Facts]) -> Layers:
        reasoned, inferred = self.reasoned is not None, self.inferences is not None
        return Layers(facts(), facts(reasoned=reasoned), facts(inferred=inferred))


def judge_sites(
    store: Store,
    urls: Iterable[str],
    step: Step,
    spellings: Spellings,
    missing: str,
    names: Names | None,
    monitor: Monitor,
) -> tuple[Verdict, frozenset[str]]:
    """The verdict, and the terms to watch from then on. A site that fails raises `UndecidedError`."""
    federation = Federation(store, map(Address, urls), monitor)
    fetch_axioms(federation)
    judgement = _Judgement(federation, step, spellings, missing, names)
    judgement.after.constraints.schema.require_sound(names)
    judgement.after.constraints.survey()
    verdict = Verdict()
    verdict.violations = errors_first([each for found in federation.settle(judgement.plan) for each in found])
    old, new = judgement.before.constraints, judgement.after.constraints
    earlier = judgement.earlier_rules()
    unread = [] if earlier is None else earlier.book.program.unread
    verdict.notices = new.notices(names, None if step.afresh else old.schema)
    verdict.notices += [note for note in new.book.program.unread if note not in unread]
    return verdict, new.terms


class _Judgement:
    """The sites are read once, and are taken to be the same before and after."""

    def __init__(
        self, federation: Federation, step: Step, spellings: Spellings, missing: str, names: Names | None
    ) -> None:
        self.before, self.after = Globe(federation, step.before), Globe(federation, step.after)
        self._step, self._spelt = step, spelt_anywhere(federation, spellings)
        self._missing, self._names, self._monitor = missing, names, federation.monitor
        self._key_changes = step.triples(step.reasoned)
        self._rule_changes = step.triples(step.inferences) if step.overdue is None else None

    def plan(self) -> list[Callable[[], list[Violation]]]:
        earlier = {} if self._step.afresh else {key.axiom: key for key in self.before.constraints.schema.keys}
        keys = self.after.constraints.schema.keys
        return [
            *(partial(self._key, key, earlier.get(key.axiom)) for key in keys),
            *(partial(self._rule, clause) for clause in self._rules().affected()),
        ]

    def earlier_rules(self) -> Side | None:
        with suppress(InputError, LimitError):  # The change may be the one that mends a malformed rule.
            return None if self._step.afresh else _side(self.before)
        return None

    def _rules(self) -> RuleJudgement:
        sides = self.earlier_rules(), _side(self.after)
        return RuleJudgement(*sides, self._rule_changes, self._spelt, self._names, self._monitor)

    def _rule(self, clause: Clause) -> list[Violation]:
        return self._rules().violations(clause)

    def _key(self, key: CompiledKey, earlier: CompiledKey | None) -> list[Violation]:
        view = View(self.after.everywhere.for_keys, key.rules)
        old = None if earlier is None else View(self.before.everywhere.for_keys, earlier.rules)
        touched = None
        if earlier is not None and earlier.fingerprint == key.fingerprint:
            touched = key.impact.touched(
                self._key_changes, View(self.before.everywhere.for_keys, key.rules), view
            )
        rows = rows_of(view, key, touched, self._monitor)
        findings: list[Finding] = list(own_faults(key, rows, self._missing != "off"))
        if touched is not None:
            rows |= rows_of(view, key, set(self._rivals(view, key, rows.values())), self._monitor)
        findings += (
            each
            for each in duplicates(key, rows)
            if touched is None or not touched.isdisjoint(each.individuals)
        )
        if earlier is not None and old is not None:
            findings = [each for each in findings if not held_before(each, earlier, old)]
        return violations_of(
            findings,
            key,
            view,
            missing=self._missing,
            names=self._names,
            monitor=self._monitor,
            proposed=True,
            plain=View(self.after.everywhere.stated, key.rules),
        )

    def _rivals(self, view: View, key: CompiledKey, rows: Iterable[Row]) -> Iterator[Term]:
        """For each complete row, all who share a value of one property: that which looks the rarest."""
        known = Known(view, view.facts, Hierarchy(key.rules, ()), self._spelt)
        for row in filter(all, rows):
            (name, backwards), values = max(
                zip(key.roles, row, strict=True), key=lambda pair: _rarity(pair[1])
            )
            assert isinstance(name, NamedNode)
            for value in values:
                pattern = (value, None) if backwards else (None, value)
                yield from (fact[backwards] for fact in known.facts(Relation(name), pattern))


def _side(globe: Globe) -> Side:
    return Side(globe.constraints.book, globe.everywhere.stated, globe.everywhere.for_rules)


def _rarity(values: Iterable[Term]) -> int:
    """An individual may be a hub, and a short literal a mere code."""
    return min(len(value.value) if type(value) is Literal else 0 for value in values)
