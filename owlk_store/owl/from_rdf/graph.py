"""Triples as ints, indexed for the reader. Each pyoxigraph term is looked at once, here."""

from collections.abc import Iterable
from typing import Any, Final

import pyoxigraph

from owlk_store.monitor import Monitor
from owlk_store.owl.from_rdf import terms as t
from owlk_store.owl.names import Names
from owlk_store.owl.vocabulary import RDF

# The shapes of a node
IRI: Final = 0
BLANK: Final = 1
LITERAL: Final = 2
TRIPLE_TERM: Final = 3

#: The (subject, object) pairs of one predicate: a set that keeps its order.
Pairs = dict[tuple[int, int], None]

_NAMED: Final[type] = pyoxigraph.NamedNode
_BLANK: Final[type] = pyoxigraph.BlankNode
_NO_PAIRS: Final[Pairs] = {}
_NO_PARTS: Final[dict[str, list[int]]] = {}
_NO_NODES: Final[list[int]] = []


class Malformed(Exception):
    """Triples with a logical meaning do not make an axiom of OWL 2. The message says why."""


class Graph:
    """A set of triples. A node is an index into `terms`, `text` and `shapes`."""

    def __init__(self, names: Names) -> None:
        self.names = names
        self.terms: list[Any] = []
        #: The IRI or the blank node's label; empty for other nodes.
        self.text: list[str] = []
        self.shapes: list[int] = []
        self.iris: dict[str, int] = {}
        self.blanks: dict[str, int] = {}
        self._others: dict[object, int] = {}
        self.by_predicate: dict[str, Pairs] = {}
        #: The subjects of rdf:type, by object.
        self.by_type: dict[int, list[int]] = {}
        #: For each node, the objects of the predicates that only make sense as parts of something.
        self.by_subject: dict[int, dict[str, list[int]]] = {}
        #: For each such predicate, the subjects whose triples have gone into an axiom.
        self.taken: dict[str, set[int]] = {}

    def fill(self, triples: Iterable[Any], monitor: Monitor) -> None:
        """Take in triples or quads, once; graph names and repeats are dropped."""
        iris, blanks, by_predicate = self.iris, self.blanks, self.by_predicate
        for count, triple in enumerate(triples, 1):
            term = triple.subject
            subject = (iris if type(term) is _NAMED else blanks).get(term.value, -1)
            if subject < 0:
                subject = self.node(term)
            term = triple.object
            sort = type(term)
            target = -1
            if sort is _NAMED or sort is _BLANK:
                target = (iris if sort is _NAMED else blanks).get(term.value, -1)
            if target < 0:
                target = self.node(term)
            predicate: str = triple.predicate.value
            pairs = by_predicate.get(predicate)
            if pairs is None:
                pairs = {}
                by_predicate[predicate] = pairs
                self.node(triple.predicate)
            pairs[subject, target] = None
            if not count & 0x3FFF:
                monitor.report("reading axioms", count)
        self._index()

    def _index(self) -> None:
        for subject, target in self.pairs(t.TYPE):
            self.by_type.setdefault(target, []).append(subject)
        for predicate, pairs in self.by_predicate.items():
            if predicate in t.STATEMENTS or not t.is_syntax(predicate):
                continue
            self.taken[predicate] = set()
            for subject, target in pairs:
                parts = self.by_subject.get(subject)
                if parts is None:
                    self.by_subject[subject] = {predicate: [target]}
                elif predicate in parts:
                    parts[predicate].append(target)
                else:
                    parts[predicate] = [target]

    def node(self, term: Any) -> int:
        """The node of a term, new if need be."""
        fresh = len(self.terms)
        sort = type(term)
        text = ""
        if sort is _NAMED:
            text, shape = term.value, IRI
            node = self.iris.setdefault(text, fresh)
        elif sort is _BLANK:
            text, shape = term.value, BLANK
            node = self.blanks.setdefault(text, fresh)
        else:
            shape = LITERAL if sort is pyoxigraph.Literal else TRIPLE_TERM
            node = self._others.setdefault(term, fresh)
        if node == fresh:
            self.terms.append(term)
            self.text.append(text)
            self.shapes.append(shape)
        return node

    def find(self, term: pyoxigraph.NamedNode | pyoxigraph.Literal) -> int:
        """The node of a term, or -1 if it has none."""
        if isinstance(term, pyoxigraph.NamedNode):
            return self.iris.get(term.value, -1)
        return self._others.get(term, -1)

    def iri(self, node: int) -> str:
        """The IRI of a node, or "" if it has none."""
        return self.text[node] if self.shapes[node] == IRI else ""

    def pairs(self, predicate: str) -> Pairs:
        return self.by_predicate.get(predicate, _NO_PAIRS)

    def pairs_of(self, predicates: Iterable[str]) -> list[tuple[int, int]]:
        return [pair for predicate in predicates for pair in self.pairs(predicate)]

    def instances(self, types: Iterable[str]) -> list[int]:
        """The nodes that have one of the types."""
        found = [node for iri in types for node in self.by_type.get(self.iris.get(iri, -1), _NO_NODES)]
        return list(dict.fromkeys(found))

    def parts(self, node: int) -> dict[str, list[int]]:
        return self.by_subject.get(node, _NO_PARTS)

    def take(self, node: int, predicate: str) -> list[int]:
        """The objects of a part, whose triples now count as used."""
        found = self.parts(node).get(predicate)
        if found is None:
            return _NO_NODES
        self.taken[predicate].add(node)
        return found

    def take_any(self, node: int, predicates: Iterable[str]) -> list[int]:
        """The same for a part with several spellings."""
        return list(
            dict.fromkeys([found for predicate in predicates for found in self.take(node, predicate)])
        )

    def take_one(self, node: int, predicate: str, owner: str) -> int:
        """The object of a part that `owner` must have exactly once."""
        found = self.take(node, predicate)
        if len(found) != 1:
            count = f"{len(found)} values of" if found else "no"
            raise Malformed(f"{owner} has {count} {self.names.short(predicate)}")
        return found[0]

    def take_all(self, root: int) -> None:
        """Count as used the parts of a node, and of all the blank nodes under it."""
        seen = {root}
        stack = [root]
        while stack:
            node = stack.pop()
            for predicate, targets in self.parts(node).items():
                if node in self.taken[predicate]:
                    continue
                self.taken[predicate].add(node)
                for target in targets:
                    if self.shapes[target] == BLANK and target not in seen:
                        seen.add(target)
                        stack.append(target)

    def is_list(self, node: int) -> bool:
        return t.FIRST in self.parts(node) or self.iri(node) == t.NIL

    def take_list(self, head: int) -> list[int]:
        """The members of an RDF list."""
        cells = self._cells(head)
        for cell in cells:
            self.take(cell, t.REST)
        return [self.take(cell, t.FIRST)[0] for cell in cells]

    def peek_list(self, head: int) -> list[int]:
        """The members of a list, which stays unused; none if it is malformed."""
        try:
            return [self.parts(cell)[t.FIRST][0] for cell in self._cells(head)]
        except Malformed:
            return []

    def _cells(self, head: int) -> list[int]:
        cells: dict[int, None] = {}
        node = head
        # Some exporters write the bare rdf: namespace for rdf:nil.
        while self.iri(node) != t.NIL and self.iri(node) != RDF:
            if node in cells:
                raise Malformed("a list runs in a circle")
            parts = self.parts(node)
            first, rest = parts.get(t.FIRST, _NO_NODES), parts.get(t.REST, _NO_NODES)
            if not first and not rest:
                place = "a list ends in {}, not in rdf:nil" if cells else "{} stands where a list should"
                raise Malformed(place.format(self.show(node)))
            if len(first) != 1 or len(rest) != 1:
                raise Malformed(
                    f"a list cell has {len(first)} rdf:first and {len(rest)} rdf:rest, not one of each"
                )
            cells[node] = None
            node = rest[0]
        return list(cells)

    def show(self, node: int) -> str:
        """A node, for a message."""
        return self.names.term(self.terms[node])

    def triple(self, subject: int, predicate: str, target: int) -> pyoxigraph.Triple:
        return pyoxigraph.Triple(self.terms[subject], self.terms[self.iris[predicate]], self.terms[target])
