"""The check of a store and some sites together, as if all their triples were in one store."""

from collections.abc import Callable, Collection, Iterable
from functools import partial

from pyoxigraph import Store

from owlk_store.constraints.findings import duplicates, own_faults, rows_of
from owlk_store.constraints.implied.facts import Facts
from owlk_store.constraints.implied.view import View
from owlk_store.constraints.messages import errors_first, violations_of
from owlk_store.constraints.reasoned import Inferred, with_inferences
from owlk_store.constraints.report import Report, Violation
from owlk_store.constraints.rules import messages
from owlk_store.constraints.rules.clauses import Clause
from owlk_store.constraints.rules.evaluation import Evaluator
from owlk_store.constraints.rules.extents import Extents
from owlk_store.constraints.rules.joins import Solver
from owlk_store.constraints.rules.known import Known
from owlk_store.constraints.rules.source import Fact
from owlk_store.constraints.rules.spellings import Spellings
from owlk_store.constraints.schema import CompiledKey
from owlk_store.constraints.sites.address import Address
from owlk_store.constraints.sites.axioms import fetch_axioms
from owlk_store.constraints.sites.delegation import Delegation, Seeds
from owlk_store.constraints.sites.federation import Federation
from owlk_store.constraints.sites.globe import Globe, Layers, spelt_anywhere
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
    first: bool,
    names: Names | None,
    closed: Iterable[str],
    monitor: Monitor,
    inferences: Inferred | None = None,
    known: Callable[[Facts], Facts] | None = None,
) -> Report:
    """As `Guard.check`. A site that gives no whole answer raises `UndecidedError`."""

    def recipe(facts: Callable[..., Facts]) -> Layers:
        stated = facts()
        for_keys = stated if inferences is None else with_inferences(stated, inferences)
        return Layers(stated, for_keys, stated if known is None else known(stated))

    federation = Federation(store, map(Address, urls), monitor)
    fetch_axioms(federation)
    globe = Globe(federation, recipe, closed)
    globe.constraints.schema.require_sound(names)
    check = _Check(federation, globe, missing, names)
    check.delegate()
    violations = errors_first([each for found in federation.settle(check.plan) for each in found])
    notices = globe.constraints.notices(names) + globe.constraints.book.program.unread
    return Report(violations[: 1 if first else None], notices)


class _Check:
    """What a site finds by a whole query is confirmed from look-ups, which also give it its wording."""

    def __init__(self, federation: Federation, globe: Globe, missing: str, names: Names | None) -> None:
        self._federation, self._globe, self._data = federation, globe, globe.everywhere
        self._missing, self._names, self._monitor = missing, names, federation.monitor
        local = Spellings(federation.local, [globe.local.for_rules], {}, trusted=False)
        self._spelt = spelt_anywhere(federation, local)
        self._suspects: dict[object, set[Term] | None] = {}
        self._seeds: dict[str, Seeds | None] = {}

    def delegate(self) -> None:
        """Send each constraint that involves one site to that site."""
        federation, constraints, local = self._federation, self._globe.constraints, self._globe.local
        constraints.survey()
        delegation = Delegation(federation, constraints)
        requests: list[tuple[Site, Callable[[], None]]] = []

        def ask_of_key(site: Site, key: CompiledKey) -> None:
            missing = self._missing != "off"
            self._suspects[key.axiom] = delegation.key(site, key, constraints.of_keys[key], missing)

        def ask_of_rule(site: Site, clause: Clause) -> None:
            self._seeds[clause.rule.name] = delegation.rule(site, clause, constraints.of_rules[clause])

        for key, footprint in constraints.of_keys.items():
            if not footprint.is_in(local.for_keys) and (site := delegation.only_site(footprint)):
                requests.append((site, partial(ask_of_key, site, key)))
        for clause, footprint in constraints.of_rules.items():
            if not footprint.is_in(local.for_rules) and (site := delegation.only_site(footprint)):
                requests.append((site, partial(ask_of_rule, site, clause)))
        federation.in_parallel(requests)
        answers = [*self._suspects.values(), *self._seeds.values()]
        if sum(each is not None for each in answers) < len(constraints.footprints):
            federation.fetch((name, False, None) for name in constraints.schema.rules.same_as())

    def plan(self) -> list[Task]:
        constraints = self._globe.constraints
        keys: list[Task] = [partial(self._key, key) for key in constraints.of_keys]
        return keys + [partial(self._rule, clause) for clause in constraints.of_rules]

    def _key(self, key: CompiledKey) -> list[Violation]:
        view = View(self._data.for_keys, key.rules)
        rows = rows_of(view, key, self._suspects.get(key.axiom), self._monitor)
        findings = [*duplicates(key, rows), *own_faults(key, rows, self._missing != "off")]
        plain = View(self._data.stated, key.rules)
        return violations_of(
            findings, key, view, missing=self._missing, names=self._names, monitor=self._monitor, plain=plain
        )

    def _rule(self, clause: Clause) -> list[Violation]:
        return messages.violations_of(clause.rule, self._bindings(clause), self._names)

    def _bindings(self, clause: Clause) -> Collection[Fact]:
        book, data, seeds = self._globe.constraints.book, self._data, self._seeds.get(clause.rule.name)
        if seeds is not None and not seeds:
            return ()
        if not book.can_probe(clause):
            extents = Extents(data.stated, data.for_rules, book.reach, self._monitor)
            return Solver(book.program, extents, self._monitor).bindings(clause.rule)
        view = View(data.for_rules, book.rules)
        evaluator = Evaluator(
            book.clauses, Known(view, data.stated, book.hierarchy, self._spelt), self._monitor
        )
        starts = [{}] if seeds is None else [{name: view.identify(t) for name, t in seed} for seed in seeds]
        return {row for start in starts for row in evaluator.heads(clause, start)}
