"""Whole classes and properties as they are stated, in columns of terms.

Most of the cost of reading is in making terms. A query makes only those that are asked for, and a probe makes
all four of each quad. So a query is used wherever it sees the same triples.
"""

from collections.abc import Collection
from operator import itemgetter
from typing import Any

from pyoxigraph import NamedNode

from owlk_store.constraints.implied.facts import OBJECT, SUBJECT, Facts
from owlk_store.constraints.terms import TYPE, Node, Term

Column = list[Term]


class Scans:
    """A triple may be given twice."""

    def __init__(self, facts: Facts) -> None:
        self._facts, self._queryable = facts, facts.queryable()
        self._added_members: dict[Term, Column] = {}
        for each in self._added(TYPE):
            self._added_members.setdefault(each.object, []).append(each.subject)

    def instances(self, classes: Collection[Node]) -> Column:
        found: Column = []
        for each in classes:
            if self._queryable is not None and isinstance(each, NamedNode):
                found += map(itemgetter(0), self._select("?s", f"?s a {each}"))
                found += self._added_members.get(each, ())
            else:
                found += self._facts.neighbours(each, TYPE, True)
        return found

    def ends(self, predicate: NamedNode, objects: bool) -> Column:
        """The subjects of a predicate, or its objects."""
        end = OBJECT if objects else SUBJECT
        if self._queryable is None:
            return list(map(end, self._facts.statements(predicate)))
        rows = self._select("DISTINCT ?o" if objects else "DISTINCT ?s", f"?s {predicate} ?o")
        return [*map(itemgetter(0), rows), *map(end, self._added(predicate))]

    def pairs(self, predicate: NamedNode) -> tuple[Column, Column]:
        """The subjects and the objects of a predicate, in step."""
        if self._queryable is None:
            rows, more = [], self._facts.statements(predicate)
        else:
            rows, more = list(self._select("?s ?o", f"?s {predicate} ?o")), self._added(predicate)
        subjects, objects = map(itemgetter(0), rows), map(itemgetter(1), rows)
        return [*subjects, *map(SUBJECT, more)], [*objects, *map(OBJECT, more)]

    def _added(self, predicate: NamedNode) -> list[Any]:
        return [] if self._queryable is None else self._queryable[2].get(predicate, [])

    def _select(self, variables: str, pattern: str) -> Any:
        assert self._queryable is not None
        store, graphs, _ = self._queryable
        return store.query(f"SELECT {variables} {{ {pattern} }}", default_graph=graphs)
