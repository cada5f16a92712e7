"""Judging and indexing a store that was filled in one go, and that nobody else has seen yet."""

from contextlib import suppress

from pyoxigraph import Literal, Quad, RdfFormat, Store, parse

from owlk_store.constraints import index
from owlk_store.constraints.census import Census, census
from owlk_store.constraints.change import Change, Verdict
from owlk_store.constraints.check import MANY, Search, add_rules
from owlk_store.constraints.findings import duplicates, own_faults, rows_of
from owlk_store.constraints.implied.facts import Facts
from owlk_store.constraints.implied.view import View
from owlk_store.constraints.messages import errors_first, violations_of
from owlk_store.constraints.notices import notices
from owlk_store.constraints.report import Report
from owlk_store.constraints.schema import CompiledKey, Schema
from owlk_store.constraints.terms import INDEX_GRAPH
from owlk_store.monitor import Monitor
from owlk_store.owl.names import Names

_BATCH = 10_000


def judge_and_index(store: Store, earlier: Store, missing: str, names: Names, monitor: Monitor) -> Verdict:
    """The verdict on going to `store` from `earlier`, which has no violation. The index is written too."""
    facts, verdict = Facts(store), Verdict()
    schema = Schema(facts)
    verdict.notices += notices(schema, facts, names, Schema(Facts(earlier)))
    schema.require_sound(names)
    search = Search(store, schema, facts, monitor)
    states: index.States = {}
    bookkeeping = Change()
    for key in schema.keys:
        view = View(facts, schema.rules)
        scanned = _by_scans(search, view, key, missing != "off")
        if scanned is None:
            view = View(facts.whole(), schema.rules)
            scanned = census(view, key, monitor)
        rows, entries = scanned
        states[key.fingerprint] = entries is not None
        if entries is not None:
            pairs = zip(entries.names, entries.digests, strict=True)
            store.extend(Quad(name, key.fingerprint, Literal(number), INDEX_GRAPH) for name, number in pairs)
        findings = [*duplicates(key, rows), *own_faults(key, rows, missing != "off")]
        verdict.violations += violations_of(
            findings, key, view, missing=missing, names=names, monitor=monitor, proposed=True
        )
    index.write_states({}, states, bookkeeping)
    store.extend(bookkeeping.added)
    report = Report(errors_first(verdict.violations), verdict.notices)
    if schema.has_rules:
        add_rules(report, Facts(store), None, (), False, names, monitor)
    verdict.violations, verdict.notices = report.violations, report.notices
    return verdict


def _by_scans(search: Search, view: View, key: CompiledKey, missing: bool) -> Census | None:
    """Index those who do not stand out. Gives the rows and the entries of the rest."""
    with suppress(SyntaxError):
        joined = search.joined(key, missing)
        if joined is None:
            return None
        suspects = joined.suspects()
        if len(suspects) > MANY:
            view = View(view.facts.whole(), view.rules)
        rows = rows_of(view, key, suspects, search.monitor)
        entries = index.entries_of(rows)
        if entries is None:
            return None
        members, tuples = joined.others(blanks=key.is_owlk)
        head = f"PREFIX : {key.fingerprint} {INDEX_GRAPH} {{".encode()
        for start in range(0, len(members), _BATCH):
            search.monitor.report("checking keys", start, len(members))
            batch = slice(start, start + _BATCH)
            pairs = zip(members[batch], index.digests_of_bytes(tuples[batch]), strict=True)
            text = b"".join([head, *map(b"%b : %d . ".__mod__, pairs), b"}"])
            if b" _:" in text or b"{_:" in text:  # `load` would give blank nodes new labels
                search.store.extend(parse(text, RdfFormat.TRIG, lenient=True))
            else:
                search.store.load(text, RdfFormat.TRIG, lenient=True)
        return Census(rows, index.listing_of(entries))
    return None
