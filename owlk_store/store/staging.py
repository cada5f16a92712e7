"""Writing a huge change to the inferred graph ahead of its commit, in pieces.

Oxigraph holds a transaction in memory, at about a kilobyte a quad. The inferred graph is read only under
its mark, and followed only from its footing. With those taken away first, the pieces are seen by nobody,
and if the commit never comes, the next run of the reasoner is a fresh one that puts the graph right.
"""

from collections.abc import Iterable, Iterator
from itertools import islice

import pyoxigraph
from pyoxigraph import Quad

from owlk_store.constraints import Change
from owlk_store.store.decision import Decision
from owlk_store.store.derived import Derived
from owlk_store.store.graphs import INFERRED
from owlk_store.store.record import Record
from owlk_store.store.writing import Write


def unsettle(oxigraph: pyoxigraph.Store, record: Record, decision: Decision) -> Record:
    """Commit that the inferences are not current, and return that record. The decision will undo it."""
    footing = Derived(oxigraph, INFERRED).unsettled().removed
    unmarked = record._replace(mark=None)
    Write([()], [footing, record.quads() - unmarked.quads()]).commit(oxigraph)
    decision.derived.append(Change(footing.difference(*(each.removed for each in decision.derived))))
    new = decision.record
    if new.mark is not None:  # A reader that holds the old mark must not find it again.
        decision.record = new._replace(mark=None).marked(not new.inconsistent, not new.incomplete)
    return unmarked


def write_ahead(oxigraph: pyoxigraph.Store, change: Change, size: int) -> Change:
    """Write all of a change but one piece, which is returned."""
    rest = Change()
    for piece in _pieces(change, size):
        if rest:
            _write_piece(oxigraph, rest)
        rest = piece
    return rest


def _write_piece(oxigraph: pyoxigraph.Store, piece: Change) -> None:
    """Neither way leaves the piece in RocksDB's write buffers, which would grow to gigabytes."""
    if piece.added:
        oxigraph.bulk_extend(piece.added)
    else:
        Write([()], [piece.removed]).commit(oxigraph)
        oxigraph.flush()


def _pieces(change: Change, size: int) -> Iterator[Change]:
    yield from (Change(removed=quads) for quads in _batches(change.removed, size))
    yield from map(Change, _batches(change.added, size))


def _batches(quads: Iterable[Quad], size: int) -> Iterator[set[Quad]]:
    rest = iter(quads)
    while batch := set(islice(rest, size)):
        yield batch
