"""Accepting the commonest write at the cost of two probes: a few new triples that plainly break no key.

It serves where the triples that name an individual say all that the keys ask about it. It never finds fault:
whatever is not plainly harmless is left to a `Judgement`.
"""

from collections.abc import Collection
from itertools import islice
from typing import Final, NamedTuple

from pyoxigraph import BlankNode, Literal, NamedNode, Quad, Store

from owlk_store.constraints import index
from owlk_store.constraints.change import Change
from owlk_store.constraints.implied.facts import ByPredicate, is_own
from owlk_store.constraints.implied.rules import Some, Sources
from owlk_store.constraints.schema import CompiledKey, Schema
from owlk_store.constraints.terms import INDEX_GRAPH, SAME_AS, TYPE, Node, Term, canonical, why_ill_typed

#: The most quads that a change, or one of its subjects, may have.
MOST_QUADS: Final = 200

_Values = dict[NamedNode, list[Term]]


class _PlainKey(NamedTuple):
    """An instance has one of `classes`, or a value for one of `domains`, or is a value of one of `ranges`.

    Each role is some predicates.
    """

    fingerprint: NamedNode
    is_owlk: bool
    classes: Collection[Term]
    domains: set[NamedNode]
    ranges: set[NamedNode]
    roles: list[list[NamedNode]]


class Shortcut:
    def __init__(self, schema: Schema, keys: list[_PlainKey]) -> None:
        self._questions = schema.questions
        self._keys = keys
        self._predicates = {name for key in keys for names in (key.domains, *key.roles) for name in names}
        self._ranges = {name for key in keys for name in key.ranges}
        if keys:
            self._predicates.add(TYPE)

    def entries(self, store: Store, change: Change) -> set[Quad] | None:
        """The index entries that go with a change that only adds. None unless it surely breaks no key."""
        if len(change.added) > MOST_QUADS:
            return None
        groups: ByPredicate = {}
        subjects: dict[Term, _Values] = {}
        for quad in change.added:
            predicate = quad.predicate
            groups.setdefault(predicate, []).append(quad)
            if predicate in self._predicates:
                subjects.setdefault(quad.subject, {}).setdefault(predicate, []).append(quad.object)
        if SAME_AS in groups or self._questions.concern(groups):
            return None
        pointers: dict[Term, set[NamedNode]] = {}
        if self._ranges:
            for predicate in self._ranges.intersection(groups):
                for statement in groups[predicate]:
                    pointers.setdefault(statement.object, set()).add(predicate)
                    subjects.setdefault(statement.object, {})
        entries: dict[tuple[NamedNode, int], Quad] = {}
        for subject, values in subjects.items():
            if not isinstance(subject, (NamedNode, BlankNode)):
                return None
            stored: list[Quad] = []
            if subject not in change.strangers:
                stored += islice(store.quads_for_pattern(subject, None, None), MOST_QUADS + 1)
            if len(stored) > MOST_QUADS:
                return None
            for quad in stored:
                if not is_own(graph := quad.graph_name) or graph == INDEX_GRAPH:
                    values.setdefault(quad.predicate, []).append(quad.object)
            for key in self._keys:
                is_instance = _is_instance(store, key, subject, values, pointers.get(subject, ()))
                if is_instance and not _admits(store, key, subject, values, entries):
                    return None
        return set(entries.values())


def _is_instance(
    store: Store, key: _PlainKey, subject: Node, values: _Values, pointers: Collection[NamedNode]
) -> bool:
    """`pointers` are the predicates of the new triples whose object it is."""
    for stated in values.get(TYPE, ()):
        if stated in key.classes:
            return True
    if not key.domains.isdisjoint(values) or not key.ranges.isdisjoint(pointers):
        return True
    return any(
        not is_own(quad.graph_name)
        for predicate in key.ranges
        for quad in store.quads_for_pattern(None, predicate, subject)
    )


def _admits(
    store: Store, key: _PlainKey, subject: Node, values: _Values, entries: dict[tuple[NamedNode, int], Quad]
) -> bool:
    """True if the key passes over this instance, or it has one sound tuple that is not newly shared."""
    if not key.is_owlk and type(subject) is not NamedNode:
        return True
    texts = []
    for predicates in key.roles:
        terms: list[Term] = []
        for predicate in predicates:
            terms += values.get(predicate, ())
        if len(terms) != 1:
            return False
        term = terms[0]
        if type(term) is Literal:
            if why_ill_typed(term) is not None:
                return False
            term = canonical(term)
        elif type(term) is BlankNode and not key.is_owlk:
            return False
        texts.append(str(term))
    [number] = index.digests_of(["\n".join(texts)])
    digest, fingerprint = Literal(number), key.fingerprint
    if fingerprint in values:
        return values[fingerprint] == [digest]
    if (fingerprint, number) in entries:
        return False
    entries[fingerprint, number] = Quad(subject, fingerprint, digest, INDEX_GRAPH)
    return next(store.quads_for_pattern(None, fingerprint, digest, INDEX_GRAPH), None) is None


def shortcut_for(schema: Schema, states: index.States, absent: Collection[NamedNode]) -> Shortcut | None:
    """None if it cannot serve this state of the store."""
    if not schema.is_sound or states != {key.fingerprint: True for key in schema.keys}:
        return None
    if schema.keys and (
        schema.rules.singletons or any(name not in absent for name in schema.rules.same_as())
    ):
        return None
    keys = [plain for plain in map(_plain, schema.keys) if plain is not None]
    return Shortcut(schema, keys) if len(keys) == len(schema.keys) else None


def _plain(key: CompiledKey) -> _PlainKey | None:
    definition = key.rules.definition(key.on_class)
    domains = []
    for rule in definition.rules:
        if not isinstance(rule, Some) or rule.filler is not None or rule.value is not None:
            return None
        domains.append(key.rules.sources(rule.role))
    roles = [key.rules.sources(role) for role in key.roles]
    if any(each.given or each.received for each in domains) or not all(map(_is_own_business, roles)):
        return None
    return _PlainKey(
        key.fingerprint,
        key.is_owlk,
        definition.classes,
        {name for sources in domains for name, backwards in sources.stated if not backwards},
        {name for sources in domains for name, backwards in sources.stated if backwards},
        [[name for name, _ in sources.stated] for sources in roles],
    )


def _is_own_business(sources: Sources) -> bool:
    return not (sources.given or sources.received or any(backwards for _, backwards in sources.stated))
