"""The triples of all asserted graphs together, as they are or as a change would leave them."""

import sys
from collections.abc import Collection, Iterable, Iterator
from itertools import chain, islice
from operator import attrgetter
from typing import Final

from pyoxigraph import BlankNode, DefaultGraph, NamedNode, Quad, Store, Triple

from owlk_store.constraints.terms import (
    INDEX_GRAPH,
    INFERRED_GRAPH,
    OWN,
    REASONED_GRAPH,
    SUB_CLASS_OF,
    SUB_PROPERTY_OF,
    Node,
    Term,
)

#: A table size that every predicate is within: for work on the whole store.
EVERYTHING: Final = sys.maxsize - 1
#: A subject with at most this many quads is read in one probe.
_RECORD_SIZE: Final = 48
#: Searching a table the wrong way round this often costs about as much as making the right one.
_SEARCHES: Final = 16
#: A query reads each graph on its own, so with more graphs than this a probe of them all is faster.
_FEW_GRAPHS: Final = 32
#: The inferred graph may have the square of their number, so they are read from the other graphs one by one.
_CLOSED: Final = frozenset([SUB_CLASS_OF, SUB_PROPERTY_OF])

SUBJECT: Final = attrgetter("subject")
OBJECT: Final = attrgetter("object")

Statement = Quad | Triple
ByPredicate = dict[NamedNode, list[Statement]]
_Table = dict[Term, list[Term]]


def by_predicate(statements: Iterable[Statement]) -> ByPredicate:
    groups: ByPredicate = {}
    for statement in statements:
        group = groups.get(statement.predicate)
        if group is None:
            groups[statement.predicate] = [statement]
        else:
            group.append(statement)
    return groups


def is_own(graph: object) -> bool:
    return type(graph) is NamedNode and graph.value.startswith(OWN)


class Facts:
    """Look-ups in a store that does not change meanwhile. A triple in two graphs may be given twice.

    A predicate with at most `table_size` quads is read whole at its first use, which beats probing when many
    individuals will be asked about. `absent` predicates are known to have no quads. The key index is visible
    too, under predicates of its own, and with `reasoned` so are the inferences that are kept for the guard.
    With `inferred`, the inferred graph counts as asserted.
    """

    def __init__(
        self,
        store: Store,
        table_size: int = 0,
        absent: Collection[NamedNode] = (),
        reasoned: bool = False,
        inferred: bool = False,
    ) -> None:
        self._shown = reasoned, inferred
        self._own: tuple[NamedNode, ...] = (INDEX_GRAPH, REASONED_GRAPH) if reasoned else (INDEX_GRAPH,)
        if inferred:
            self._own += (INFERRED_GRAPH,)
        self._store = store
        self._table_size = table_size
        self._absent = absent
        self._searches = 0
        self._added: ByPredicate = {}
        self._removed: Collection[Quad] = ()
        self._records: dict[Term, dict[NamedNode, list[Quad]] | None] = {}
        # For each direction and predicate: what is held in memory, and whether that is all there is.
        self._tables: tuple[dict[NamedNode, tuple[_Table, bool]], ...] = ({}, {})

    def changed(self, added: ByPredicate, removed: Collection[Quad] = ()) -> "Facts":
        """These facts with more triples and without some quads."""
        other = type(self)(self._store, self._table_size, self._absent, *self._shown)
        other._records = self._records
        other._removed = {*self._removed, *removed} if self._removed else removed
        other._added = dict(self._added)
        for predicate, statements in added.items():
            earlier = self._added.get(predicate)
            other._added[predicate] = earlier + statements if earlier else statements
        return other

    def whole(self, table_size: int = EVERYTHING) -> "Facts":
        """The same facts, prepared for questions about every individual, or with tables up to some size."""
        if self._table_size >= table_size:
            return self
        other = Facts(self._store, table_size, self._absent, *self._shown).changed(self._added, self._removed)
        for ours, theirs in zip(self._tables, other._tables, strict=True):
            theirs.update((predicate, held) for predicate, held in ours.items() if held[1])
        return other

    def statements(self, predicate: NamedNode) -> list[Statement]:
        """All those with a predicate. The list must not be changed."""
        added = self._added.get(predicate, [])
        if predicate in self._absent:
            return added
        stored = list(self._visible(self._find(None, predicate, None)))
        return [*added, *stored] if stored else added

    def queryable(self) -> tuple[Store, list[NamedNode | BlankNode | DefaultGraph], ByPredicate] | None:
        """The store, its few graphs that are shown, and what is added, if a query of those misses nothing."""
        graphs = None if self._removed else self._few_graphs()
        return None if graphs is None else (self._store, graphs, self._added)

    def _few_graphs(self) -> list[NamedNode | BlankNode | DefaultGraph] | None:
        if type(self._store) is not Store:
            return None
        graphs = list(islice(self._store.named_graphs(), _FEW_GRAPHS + 1))
        shown = [graph for graph in graphs if not is_own(graph) or graph in self._own]
        return [DefaultGraph(), *shown] if len(graphs) <= _FEW_GRAPHS else None

    def _find(self, subject: Node | None, predicate: NamedNode, value: Term | None) -> Iterator[Quad]:
        find = self._store.quads_for_pattern
        if predicate in _CLOSED and INFERRED_GRAPH not in self._own and (graphs := self._few_graphs()):
            return chain.from_iterable(find(subject, predicate, value, graph) for graph in graphs)
        return find(subject, predicate, value)

    def neighbours(self, term: Term, predicate: NamedNode, backwards: bool = False) -> Iterable[Term]:
        """The objects of a subject or, backwards, the subjects of an object. Long answers come lazily."""
        table, complete = self._tables[backwards].get(predicate) or self._load(predicate, backwards)
        held = table.get(term, ())
        if complete:
            return held
        if backwards:
            quads = self._find(None, predicate, term)
            return chain(held, (quad.subject for quad in self._visible(quads)))
        if not isinstance(term, NamedNode | BlankNode):
            return held
        record = self._record(term)
        if record is None:
            quads = self._find(term, predicate, None)
            return chain(held, (quad.object for quad in self._visible(quads)))
        stored = record.get(predicate)
        return [*held, *(quad.object for quad in self._visible(stored))] if stored else held

    def objects_once(self, subject: Term, predicate: NamedNode) -> Iterable[Term]:
        """`neighbours`, for a caller with too few questions to make a table worth while."""
        table, complete = self._tables[True].get(predicate, ({}, False))
        if not complete or predicate in self._tables[False] or self._searches >= _SEARCHES:
            return self.neighbours(subject, predicate)
        self._searches += 1
        return [value for value, subjects in table.items() if subject in subjects]

    def has(self, subject: Term, predicate: NamedNode, value: Term) -> bool:
        table, complete = self._tables[False].get(predicate) or self._load(predicate, False)
        if value in table.get(subject, ()):
            return True
        if complete or not isinstance(subject, NamedNode | BlankNode):
            return False
        return any(True for _ in self._visible(self._store.quads_for_pattern(subject, predicate, value)))

    def matching(
        self, subject: Node | None = None, predicate: NamedNode | None = None, value: Term | None = None
    ) -> Iterator[Statement]:
        """The statements that fit a pattern, lazily."""
        groups = self._added.values() if predicate is None else [self._added.get(predicate, [])]
        for statement in chain.from_iterable(groups):
            if (subject is None or statement.subject == subject) and (
                value is None or statement.object == value
            ):
                yield statement
        if predicate not in self._absent:
            yield from self._visible(self._store.quads_for_pattern(subject, predicate, value))

    def is_known_unused(self, predicate: NamedNode) -> bool:
        """True only if no triple has the predicate. It costs no probe."""
        table, complete = self._tables[False].get(predicate) or self._load(predicate, False)
        return complete and not table

    def _visible(self, quads: Iterable[Quad]) -> Iterator[Quad]:
        removed = self._removed
        for quad in quads:
            graph = quad.graph_name
            shown = type(graph) is not NamedNode or not is_own(graph) or graph in self._own
            if shown and not (removed and quad in removed):
                yield quad

    def _record(self, subject: Node) -> dict[NamedNode, list[Quad]] | None:
        if subject in self._records:
            return self._records[subject]
        quads = list(islice(self._store.quads_for_pattern(subject, None, None), _RECORD_SIZE + 1))
        record: dict[NamedNode, list[Quad]] | None = None
        if len(quads) <= _RECORD_SIZE:
            record = {}
            for quad in quads:
                record.setdefault(quad.predicate, []).append(quad)
        self._records[subject] = record
        return record

    def _load(self, predicate: NamedNode, backwards: bool) -> tuple[_Table, bool]:
        statements: Iterable[Statement] = self._added.get(predicate, ())
        complete = predicate in self._absent
        if self._table_size and not complete:
            stored: Iterable[Quad] = self._find(None, predicate, None)
            complete = self._table_size == EVERYTHING
            if not complete:
                stored = list(islice(stored, self._table_size + 1))
                complete = len(stored) <= self._table_size
            if complete:
                statements = chain(statements, self._visible(stored))
        table: _Table = {}
        if backwards:
            for statement in statements:
                table.setdefault(statement.object, []).append(statement.subject)
        else:
            for statement in statements:
                table.setdefault(statement.subject, []).append(statement.object)
        self._tables[backwards][predicate] = table, complete
        return table, complete
