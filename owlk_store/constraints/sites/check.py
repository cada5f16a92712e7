"""The check of a store and some sites together, as if all their triples were in one store."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial

from pyoxigraph import Store

from owlk_store.constraints.findings import duplicates, own_faults, rows_of
from owlk_store.constraints.implied.facts import Facts
from owlk_store.constraints.implied.view import View
from owlk_store.constraints.messages import errors_first, violations_of
from owlk_store.constraints.report import Report, Violation
from owlk_store.constraints.rules import messages
from owlk_store.constraints.rules.clauses import Clause
from owlk_store.constraints.rules.evaluation import Evaluator
from owlk_store.constraints.schema import CompiledKey
from owlk_store.constraints.sites.address import Address
from owlk_store.constraints.sites.axioms import fetch_axioms
from owlk_store.constraints.sites.delegation import Delegation, Seeds
from owlk_store.constraints.sites.federation import Federation
from owlk_store.constraints.sites.globe import Constraints, Data
from owlk_store.constraints.sites.site import Site
from owlk_store.constraints.terms import Term
from owlk_store.monitor import Monitor
from owlk_store.owl.names import Names

Task = Callable[[], list[Violation]]


def check_sites(
    store: Store,
    urls: Iterable[str],
    *,
    missing: str,
    names: Names | None,
    monitor: Monitor,
    first: bool = False,
    closed: Sequence[str] = (),
    reasoned: bool = False,
    inferred: bool = False,
) -> Report:
    """Keys see the store's `reasoned` graph, and rules its `inferred` one. A site that fails raises."""
    federation = Federation(store, map(Address, urls), monitor)
    fetch_axioms(federation)
    check = _Check(federation, Data.of(federation, reasoned, inferred), closed, missing, names)
    check.delegate(Facts(store, reasoned=reasoned, inferred=inferred))
    violations = errors_first([each for found in federation.settle(check.plan) for each in found])
    constraints = check.constraints
    return Report(violations[: 1 if first else None], constraints.notices(names) + constraints.program.unread)


class _Check:
    """What a site finds by a whole query is confirmed from look-ups, which also give it its wording."""

    def __init__(
        self, federation: Federation, data: Data, closed: Sequence[str], missing: str, names: Names | None
    ) -> None:
        self._federation, self._data, self._closed = federation, data, closed
        self._missing, self._names, self._monitor = missing, names, federation.monitor
        self._labelling = federation.labelling
        self.constraints = Constraints(federation, Facts(federation.local), closed)
        self.constraints.schema.require_sound(names)
        self._suspects: dict[object, set[Term] | None] = {}
        self._seeds: dict[str, Seeds | None] = {}

    def delegate(self, local: Facts) -> None:
        """Send each constraint that involves one site to that site."""
        federation, constraints = self._federation, self.constraints
        constraints.survey()
        delegation = Delegation(federation, constraints, local)
        requests: list[tuple[Site, Callable[[], None]]] = []

        def ask_of_key(site: Site, key: CompiledKey) -> None:
            missing = self._missing != "off"
            self._suspects[key.axiom] = delegation.key(site, key, constraints.of_keys[key], missing)

        def ask_of_rule(site: Site, clause: Clause) -> None:
            self._seeds[clause.rule.name] = delegation.rule(site, clause, constraints.of_rules[clause])

        for key, footprint in constraints.of_keys.items():
            if site := delegation.only_site(footprint):
                requests.append((site, partial(ask_of_key, site, key)))
        for clause, footprint in constraints.of_rules.items():
            if site := delegation.only_site(footprint):
                requests.append((site, partial(ask_of_rule, site, clause)))
        federation.in_parallel(requests)
        answers = [*self._suspects.values(), *self._seeds.values()]
        if sum(each is not None for each in answers) < len(constraints.footprints):
            federation.fetch((name, False, None) for name in constraints.schema.rules.same_as())

    def plan(self) -> list[Task]:
        federation = self._federation
        if self._labelling != federation.labelling:
            self._labelling = federation.labelling
            self.constraints = Constraints(federation, Facts(federation.local), self._closed)
        keys: list[Task] = [partial(self._key, key) for key in self.constraints.of_keys]
        return keys + [partial(self._rule, clause) for clause in self.constraints.of_rules]

    def _key(self, key: CompiledKey) -> list[Violation]:
        view = View(self._data.for_keys, key.rules)
        rows = rows_of(view, key, self._suspects.get(key.axiom), self._monitor)
        findings = [*duplicates(key, rows), *own_faults(key, rows, self._missing != "off")]
        plain = View(self._data.stated, key.rules)
        return violations_of(
            findings, key, view, missing=self._missing, names=self._names, monitor=self._monitor, plain=plain
        )

    def _rule(self, clause: Clause) -> list[Violation]:
        constraints = self.constraints
        view = View(self._data.for_rules, constraints.reach.rules)
        evaluator = Evaluator(constraints.clauses, self._data.known(constraints, view), self._monitor)
        seeds = self._seeds.get(clause.rule.name)
        rows = {
            row
            for seed in ([frozenset()] if seeds is None else seeds)
            for row in evaluator.heads(clause, {name: view.identify(term) for name, term in seed})
        }
        return messages.violations_of(clause.rule, rows, self._names)
