"""The quad templates of DELETE, INSERT and CONSTRUCT, and filling them from solutions."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Final

import pyoxigraph
from pyoxigraph import BlankNode, NamedNode, Quad, Triple

from owlk_store.store.graphs import DEFAULT, RESERVED, Graph, Term
from owlk_store.store.sparql.lexing import tokens
from owlk_store.store.sparql.prologue import Prologue

_VARIABLE: Final = RESERVED + "variable:"

#: One solution: a term or None for each variable.
Row = Sequence[Term | None]


class Template:
    """Oxigraph parses it, as data in which a reserved IRI stands for each variable."""

    def __init__(self, block: str, prologue: Prologue, graph: Graph = DEFAULT) -> None:
        self._variables: dict[object, str] = {}
        marks: dict[str, NamedNode] = {}
        pieces = []
        offset = 0
        for kind, text, start, end in tokens(block):
            if kind == "variable":
                mark = marks.setdefault(text[1:], NamedNode(f"{_VARIABLE}{len(marks)}"))
                self._variables[mark] = text[1:]
                pieces.append(f"{block[offset:start]} {mark} ")
                offset = end
        scratch = pyoxigraph.Store()
        scratch.update(
            f"INSERT {''.join(pieces)}{block[offset:]} WHERE {{}}",
            base_iri=prologue.base,
            prefixes=prologue.used_in(block),
        )
        self._patterns = [
            (q.subject, q.predicate, q.object, graph if q.graph_name == DEFAULT else q.graph_name)
            for q in scratch
        ]

    def __len__(self) -> int:
        return len(self._patterns)

    def fixed_graphs(self) -> set[Graph]:
        """The graphs that the template names outright."""
        return {pattern[3] for pattern in self._patterns if pattern[3] not in self._variables}

    def fill(self, variables: Sequence[str], rows: Iterable[Row]) -> Iterator[Quad]:
        """The quads for each row, with fresh blank nodes. As SPARQL says, an ill-formed one is left out."""
        columns = {name: column for column, name in enumerate(variables)}
        slots = {mark: columns.get(name) for mark, name in self._variables.items()}
        fresh: dict[BlankNode, BlankNode] = {}

        def value(term: Any, row: Row) -> Any:
            if term in slots:
                column = slots[term]
                return None if column is None else row[column]
            if type(term) is BlankNode:
                return fresh.get(term) or fresh.setdefault(term, BlankNode())
            if type(term) is Triple:
                return Triple(*(value(part, row) for part in term))
            return term

        for row in rows:
            fresh.clear()
            for subject, predicate, object_, graph in self._patterns:
                try:
                    if (name := value(graph, row)) is not None:
                        yield Quad(value(subject, row), value(predicate, row), value(object_, row), name)
                except TypeError:
                    continue
