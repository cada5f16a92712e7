"""Whole classes and properties as they are stated, in columns of cells.

A cell is a term, except that an IRI is its text, in angle brackets. Oxigraph writes a scan as TSV several
times faster than it makes terms, and text is faster to join. So only reported IRIs are made into terms.
"""

from collections.abc import Collection, Iterable
from contextlib import suppress
from itertools import filterfalse
from operator import itemgetter
from typing import Any, Final

from pyoxigraph import NamedNode, QueryResultsFormat, parse_query_results

from owlk_store.constraints.implied.facts import OBJECT, SUBJECT, Facts
from owlk_store.constraints.terms import TYPE, Node, Term

Cell = str | Term
Column = list[Cell]
_INSIDE: Final = itemgetter(slice(1, -1))


def cell_of(term: Term) -> Cell:
    return f"<{term.value}>" if type(term) is NamedNode else term


class Terms(dict[Cell, Term]):
    """The term of each cell, made when it is first asked for."""

    def __init__(self, facts: Facts) -> None:
        self._facts = facts

    def of(self, cells: Column) -> list[Term]:
        with suppress(ValueError):
            iris = [
                cell for cell in dict.fromkeys(filterfalse(self.__contains__, cells)) if type(cell) is str
            ]
            self.update(zip(iris, map(NamedNode, map(_INSIDE, iris)), strict=True))
        return list(map(self.__getitem__, cells))

    def __missing__(self, cell: Cell) -> Term:
        try:
            term = self[cell] = NamedNode(cell[1:-1]) if isinstance(cell, str) else cell
        except ValueError:  # Another program has stored a malformed IRI, which only the store can give back.
            ends = (end for each in self._facts.matching() for end in (each.subject, each.object))
            self.update((cell_of(end), end) for end in ends if type(end) is NamedNode)
            term = dict(self)[cell]
        return term


class Scans:
    """A triple may be given twice."""

    def __init__(self, facts: Facts) -> None:
        self._facts, self._queryable = facts, facts.queryable()
        self._added = {} if self._queryable is None else self._queryable[2]
        self._added_members: dict[Term, Column] = {}
        for each in self._added.get(TYPE, ()):
            self._added_members.setdefault(each.object, []).append(cell_of(each.subject))

    def instances(self, classes: Collection[Node]) -> Column:
        found: Column = []
        for each in classes:
            stored = self._select("?s", f"?s a {each}") if isinstance(each, NamedNode) else None
            if stored is None:
                found += map(cell_of, self._facts.neighbours(each, TYPE, True))
            else:
                found += stored + self._added_members.get(each, [])
        return found

    def ends(self, predicate: NamedNode, objects: bool) -> Column:
        """The subjects of a predicate, or its objects."""
        stored = self._select("DISTINCT ?o" if objects else "DISTINCT ?s", f"?s {predicate} ?o")
        others = self._others(predicate, stored)
        return [*(stored or ()), *map(cell_of, map(OBJECT if objects else SUBJECT, others))]

    def pairs(self, predicate: NamedNode) -> tuple[Column, Column]:
        """The subjects and the objects of a predicate, in step."""
        stored = self._select("?s ?o", f"?s {predicate} ?o")
        others, cells = self._others(predicate, stored), stored or []
        subjects, objects = map(cell_of, map(SUBJECT, others)), map(cell_of, map(OBJECT, others))
        return [*cells[::2], *subjects], [*cells[1::2], *objects]

    def _others(self, predicate: NamedNode, stored: Column | None) -> Iterable[Any]:
        return self._facts.statements(predicate) if stored is None else self._added.get(predicate, ())

    def _select(self, variables: str, pattern: str) -> Column | None:
        """The cells row after row, or None if a query cannot give them."""
        if self._queryable is not None:
            store, graphs, _ = self._queryable
            with suppress(SyntaxError):
                rows: Any = store.query(f"SELECT {variables} {{ {pattern} }}", default_graph=graphs)
                return _cells(rows.serialize(format=QueryResultsFormat.TSV), variables.count("?"))
        return None


def _cells(table: bytes, width: int) -> Column:
    """Raises `SyntaxError` if a malformed term has broken the table."""
    text = table.replace(b"\t", b"\n")
    cells: list[Any] = text.decode().split("\n")[width:-1]
    if len(cells) != width * (table.count(b"\n") - 1):
        raise SyntaxError("a term holds a tab or a line break")
    if b'"' not in text and b" " not in text and text.count(b"<") == len(cells):  # nothing but IRIs
        return cells
    others = [cell for cell in set(cells) if cell[:1] != "<" or cell[:2] == "<<"]
    rows: Any = parse_query_results("\n".join(["?term", *others, ""]), QueryResultsFormat.TSV)
    terms = {cell: row[0] for cell, row in zip(others, rows, strict=True)}
    return list(map(terms.get, cells, cells))
