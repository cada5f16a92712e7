"""The index on whole key tuples, kept as quads in a hidden graph and committed with the data.

    <individual>  <fingerprint>   digest    for each tuple of values of each instance of the key
    <fingerprint> urn:owlk:ready  true      or false, if the entries cannot be trusted

The index only proposes who may share a tuple; their values are then read from the data. So two tuples with
one digest do no harm.
"""

from collections.abc import Iterator
from hashlib import blake2b
from itertools import product
from math import prod
from typing import Final

from pyoxigraph import Literal, NamedNode, Quad, Store

from owlk_store.constraints.change import Change
from owlk_store.constraints.findings import Row
from owlk_store.constraints.implied.facts import Facts
from owlk_store.constraints.terms import INDEX_GRAPH, OWN, Node, Term

_READY: Final = NamedNode(OWN + "ready")
#: A composite key is not indexed while one instance has more tuples than this.
MOST_TUPLES: Final = 10_000

#: For each fingerprint that has entries, whether they can be trusted.
States = dict[NamedNode, bool]
Entries = dict[Node, set[Literal]]


def read_states(store: Store) -> States:
    quads = store.quads_for_pattern(None, _READY, None, INDEX_GRAPH)
    return {q.subject: q.object == Literal(True) for q in quads if isinstance(q.subject, NamedNode)}


def write_states(old: States, new: States, change: Change) -> None:
    if old != new:
        for quads, states, others in ((change.removed, old, new), (change.added, new, old)):
            differing = states.items() - others.items()
            quads.update(Quad(name, _READY, Literal(ready), INDEX_GRAPH) for name, ready in differing)


def entries_of(rows: dict[Node, Row]) -> Entries | None:
    """The digests of each instance, or None if one has too many."""
    entries: Entries = {}
    for individual, row in rows.items():
        if len(row) > 1 and prod(map(len, row)) > MOST_TUPLES:
            return None
        entries[individual] = {_digest(values) for values in product(*row)}
    return entries


def _digest(values: tuple[Term, ...]) -> Literal:
    """A 64-bit integer, which Oxigraph keeps inside the quad with no entry in its dictionary."""
    digest = blake2b("\n".join(map(str, values)).encode(), digest_size=8).digest()
    return Literal(int.from_bytes(digest, "big", signed=True))


def holders(facts: Facts, fingerprint: NamedNode, entries: Entries) -> Iterator[Term]:
    """The individuals that are indexed under any of these digests."""
    for digests in entries.values():
        for digest in digests:
            yield from facts.neighbours(digest, fingerprint, True)


def update(facts: Facts, fingerprint: NamedNode, names: set[Node], entries: Entries, change: Change) -> None:
    """Add to the change what it takes for these names to have just these entries."""
    for name in names:
        new = entries.get(name, set())
        old = set(facts.neighbours(name, fingerprint))
        if old:
            change.removed.update(Quad(name, fingerprint, digest, INDEX_GRAPH) for digest in old - new)
        for digest in new:
            if digest not in old:
                change.added.add(Quad(name, fingerprint, digest, INDEX_GRAPH))


def rebuild(store: Store, fingerprint: NamedNode, entries: Entries, change: Change) -> None:
    """Add to the change what it takes for the key to have just these entries."""
    old = set(store.quads_for_pattern(None, fingerprint, None, INDEX_GRAPH))
    new = {
        Quad(name, fingerprint, digest, INDEX_GRAPH)
        for name, digests in entries.items()
        for digest in digests
    }
    change.removed |= old - new
    change.added |= new - old
