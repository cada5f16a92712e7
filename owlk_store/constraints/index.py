"""The index on whole key tuples, kept as quads in a hidden graph and committed with the data.

    <individual>  <fingerprint>   digest    for each tuple of values of each instance of the key
    <fingerprint> urn:owlk:ready  true      or false, if the entries cannot be trusted

The index only proposes who may share a tuple; their values are then read from the data. So two tuples with
one digest do no harm.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from hashlib import blake2b
from itertools import product
from math import prod
from struct import unpack
from typing import Final, NamedTuple

from pyoxigraph import Literal, NamedNode, Quad, RdfFormat, Store, parse

from owlk_store.constraints.change import Change
from owlk_store.constraints.findings import Row
from owlk_store.constraints.implied.facts import Facts
from owlk_store.constraints.terms import INDEX_GRAPH, OWN, USUAL, Node, Term

_READY: Final = NamedNode(OWN + "ready")
#: A composite key is not indexed while one instance has more tuples than this.
MOST_TUPLES: Final = 10_000
_BATCH: Final = 10_000

#: For each fingerprint that has entries, whether they can be trusted.
States = dict[NamedNode, bool]
Entries = dict[Node, set[int]]


class Listing(NamedTuple):
    """Many entries, as two columns."""

    names: list[Node]
    digests: list[int]


def read_states(store: Store) -> States:
    quads = store.quads_for_pattern(None, _READY, None, INDEX_GRAPH)
    return {q.subject: q.object == Literal(True) for q in quads if isinstance(q.subject, NamedNode)}


def spelling_notes(store: Store) -> set[Quad]:
    """The notes of `rules.spellings`. A write that the rules do not see must remove them."""
    return set(store.quads_for_pattern(None, USUAL, None, INDEX_GRAPH))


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
        entries[individual] = set(digests_of(["\n".join(map(str, each)) for each in product(*row)]))
    return entries


def listing_of(entries: Entries) -> Listing:
    names = [name for name, digests in entries.items() for _ in digests]
    return Listing(names, [digest for digests in entries.values() for digest in digests])


def digests_of(tuples: Iterable[str]) -> list[int]:
    """64-bit integers, which Oxigraph keeps inside the quad with no entry in its dictionary."""
    return digests_of_bytes(map(str.encode, tuples))


def digests_of_bytes(tuples: Iterable[bytes]) -> list[int]:
    joined = b"".join([blake2b(text, digest_size=8).digest() for text in tuples])
    return list(unpack(f">{len(joined) // 8}q", joined))


def holders(facts: Facts, fingerprint: NamedNode, entries: Entries) -> Iterator[Term]:
    """The individuals that are indexed under any of these digests."""
    for digests in entries.values():
        for digest in digests:
            yield from facts.neighbours(Literal(digest), fingerprint, True)


def update(facts: Facts, fingerprint: NamedNode, names: set[Node], entries: Entries, change: Change) -> None:
    """Add to the change what it takes for these names to have just these entries."""
    for name in names:
        new = set(map(Literal, entries.get(name, ())))
        old = set(facts.neighbours(name, fingerprint))
        if old:
            change.removed.update(Quad(name, fingerprint, digest, INDEX_GRAPH) for digest in old - new)
        for digest in new:
            if digest not in old:
                change.added.add(Quad(name, fingerprint, digest, INDEX_GRAPH))


def rebuild(store: Store, fingerprint: NamedNode, entries: Listing | None, change: Change) -> None:
    """Add to the change what it takes for the key to have just these entries."""
    old = set(store.quads_for_pattern(None, fingerprint, None, INDEX_GRAPH))
    new: set[Quad] = set()
    if entries is not None:
        for start in range(0, len(entries.names), _BATCH):
            batch = slice(start, start + _BATCH)
            new.update(_quads(fingerprint, entries.names[batch], entries.digests[batch]))
    if old:
        change.removed |= old - new
        new -= old
    if change.added:
        change.added |= new
    else:
        change.added = new


def _quads(fingerprint: NamedNode, names: list[Node], digests: list[int]) -> list[Quad]:
    """Oxigraph parses a quad in half the time that it takes to make one from its terms."""
    pairs = list(zip(names, digests, strict=True))
    body = "".join([f"{name!s} : {digest} .\n" for name, digest in pairs])
    if "\\" not in body and body.count(" ") == 3 * len(pairs):  # another program may store any IRI
        with suppress(SyntaxError):
            text = f"PREFIX : {fingerprint} {INDEX_GRAPH} {{ {body} }}"
            return list(parse(text, RdfFormat.TRIG, lenient=True))
    return [Quad(name, fingerprint, Literal(digest), INDEX_GRAPH) for name, digest in pairs]
