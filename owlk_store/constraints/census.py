"""All the instances of a key at once, read a property at a time.

Nearly every instance has one sound value for each property, and shares its tuple with nobody. Such an
instance needs only its digest. Rows are made for the rest, which alone can have a part in a finding.
"""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import compress
from typing import Any, Final, NamedTuple

from pyoxigraph import BlankNode, Literal, NamedNode

from owlk_store.constraints import index
from owlk_store.constraints.findings import Row, rows_of
from owlk_store.constraints.implied.facts import OBJECT, SUBJECT
from owlk_store.constraints.implied.rules import Some
from owlk_store.constraints.implied.view import View
from owlk_store.constraints.schema import CompiledKey
from owlk_store.constraints.terms import TYPE, Node, Role, Term, canonical, why_ill_typed
from owlk_store.monitor import Monitor
from owlk_store.owl.vocabulary import XSD

_USUAL_INTEGER: Final = re.compile(rf'"(?:0|-?[1-9][0-9]{{0,17}})"\^\^<{re.escape(XSD)}integer>')


class Census(NamedTuple):
    """`rows` has every instance with a part in a finding. `entries` is None if the key cannot be indexed."""

    rows: dict[Node, Row]
    entries: index.Listing | None


def census(view: View, key: CompiledKey, monitor: Monitor) -> Census:
    sources = [view.rules.sources(role) for role in key.roles]
    if view.has_aliases or any(each.given or each.received for each in sources):
        return one_by_one(view, key, monitor)
    members = _members(view, key)
    columns: list[_Column] = []
    for role in key.roles:
        monitor.report("checking keys", len(columns), len(key.roles))
        columns.append(_Column(view, role, key.is_owlk))
    texts = [column.texts(members) for column in columns]
    usual = list(map(all, zip(*texts, strict=True)))
    rows = {
        member: [column.values(member) for column in columns]
        for member, is_usual in zip(members, usual, strict=True)
        if not is_usual
    }
    monitor.check()
    names = list(compress(members, usual))
    digests = index.digests_of(map("\n".join, compress(zip(*texts, strict=True), usual)))
    entries = index.entries_of(rows)
    if entries is None:
        return one_by_one(view, key, monitor)
    others = index.listing_of(entries)
    names += others.names
    digests += others.digests
    if len(set(digests)) < len(digests):
        counts = Counter(digests)
        for name, digest in zip(names, digests, strict=True):
            if counts[digest] > 1 and name not in rows:
                rows[name] = [column.values(name) for column in columns]
    return Census(rows, index.Listing(names, digests))


def one_by_one(view: View, key: CompiledKey, monitor: Monitor) -> Census:
    """The census of any key, with a row for every instance."""
    rows = rows_of(view, key, None, monitor)
    entries = index.entries_of(rows)
    return Census(rows, None if entries is None else index.listing_of(entries))


def _members(view: View, key: CompiledKey) -> list[Node]:
    definition = view.rules.definition(key.on_class)
    found: list[Any] = []
    for rule in definition.rules:
        if isinstance(rule, Some) and rule.filler is None and rule.value is None:
            sources = view.rules.sources(rule.role)
            if not sources.given and not sources.received:
                for predicate, backwards in sources.stated:
                    found += map(OBJECT if backwards else SUBJECT, view.facts.statements(predicate))
                continue
        found = list(view.members(key.on_class))
        break
    else:
        for stated in definition.classes:
            found += view.facts.neighbours(stated, TYPE, True)
    kinds = (NamedNode, BlankNode) if key.is_owlk else (NamedNode,)
    return [each for each in dict.fromkeys(found) if type(each) in kinds]


class _Column:
    """The stated values of one role. `blanks` says whether a blank node counts as a value."""

    def __init__(self, view: View, role: Role, blanks: bool) -> None:
        self._blanks = blanks
        holders: list[Term] = []
        terms: list[Term] = []
        for predicate, backwards in view.rules.sources(role).stated:
            statements = view.facts.statements(predicate)
            holders += map(OBJECT if backwards else SUBJECT, statements)
            terms += map(SUBJECT if backwards else OBJECT, statements)
        self._one: dict[Term, Term] = dict(zip(holders, terms, strict=True))
        self._several: dict[Term, list[Term]] = {}
        if len(self._one) < len(holders):
            self._several = {holder: [] for holder, count in Counter(holders).items() if count > 1}
            for holder, term in zip(holders, terms, strict=True):
                if holder in self._several:
                    self._several[holder].append(term)
                    self._one.pop(holder, None)

    def texts(self, members: Iterable[Node]) -> list[str]:
        """For each member its value as a digest takes it, or nothing unless it has just one, a sound one."""
        terms = list(map(self._one.get, members))
        texts = list(map(str, terms))
        respelt = {
            text: self._text(term)
            for text, term in dict(zip(texts, terms, strict=True)).items()
            if type(term) is not NamedNode
            and (type(term) is not Literal or (text[-1] == ">" and not _USUAL_INTEGER.fullmatch(text)))
        }
        return list(map(respelt.get, texts, texts)) if respelt else texts

    def _text(self, term: Term | None) -> str:
        if type(term) is Literal:
            return str(canonical(term)) if why_ill_typed(term) is None else ""
        return "" if term is None or (type(term) is BlankNode and not self._blanks) else str(term)

    def values(self, member: Node) -> dict[Term, Term]:
        terms = [self._one[member]] if member in self._one else self._several.get(member, [])
        return {
            canonical(term) if type(term) is Literal else term: term
            for term in terms
            if self._blanks or type(term) is not BlankNode
        }
