"""One site during one check: which predicates it holds, and its triples on request."""

from collections.abc import Collection, Sequence
from typing import Final

from pyoxigraph import BlankNode, Literal, NamedNode, Quad

from owlk_store.constraints.sites.address import Address
from owlk_store.constraints.sites.endpoint import Endpoint, Row
from owlk_store.constraints.sites.lookups import by_names
from owlk_store.constraints.terms import OWN, TYPE, Node
from owlk_store.monitor import Monitor

_SURVEYED_AT_ONCE: Final = 30
_UNNAMED_TYPES: Final = "?s a ?o . FILTER(isBlank(?o))"


class Site:
    def __init__(self, address: Address, number: int, monitor: Monitor) -> None:
        self.endpoint = Endpoint(address, monitor)
        self.number = number
        #: Where its triples are kept here: those without a blank node, and those with one.
        self.graph = NamedNode(f"urn:x-owlk-site:{number}")
        self.blank_graph = NamedNode(f"urn:x-owlk-site:{number}:blank")
        #: Of the predicates that it was asked about, those that it has.
        self.held: set[NamedNode] = set()
        #: The predicates of which all triples with a blank node have been fetched, and those to be added.
        self.blank_held: set[NamedNode] = set()
        self.blank_wanted: set[NamedNode] = set()
        self.has_graphs = False
        self._met = False

    @property
    def is_virtuoso(self) -> bool:
        return self.endpoint.server.startswith("Virtuoso")

    def survey(self, predicates: Sequence[NamedNode]) -> None:
        """Find out which of these it has."""
        if not self._met:
            self._met = True
            self._meet()
        for start in range(0, len(predicates), _SURVEYED_AT_ONCE):
            batch = {Literal(str(i)): each for i, each in enumerate(predicates[start:][:_SURVEYED_AT_ONCE])}
            probes = (
                f"{{ SELECT ({mark} AS ?held) WHERE {{ {self.anywhere(f'?s {each} ?o')} }} LIMIT 1 }}"
                for mark, each in batch.items()
            )
            for (mark,) in self.endpoint.select(["held"], "\nUNION ".join(probes)):
                if not isinstance(mark, Literal) or mark not in batch:
                    raise self.endpoint.failure("answered with rows that the query cannot have")
                self.held.add(batch[mark])

    def has_instances(self, classes: Collection[Node]) -> bool:
        """Whether anything is said to be in one of these classes. Any blank class counts as one of them."""
        patterns = list(by_names("o", (each for each in classes if type(each) is NamedNode), TYPE))
        if any(type(each) is BlankNode for each in classes):
            patterns.append(_UNNAMED_TYPES)
        return TYPE in self.held and any(map(self.has, patterns))

    def has_unnamed_types(self) -> bool:
        return TYPE in self.held and self.has(_UNNAMED_TYPES)

    def has(self, pattern: str) -> bool:
        return self.endpoint.any(self.anywhere(pattern))

    def triples(self, predicate: NamedNode, pattern: str) -> list[Quad]:
        """The matches of a pattern in ?s and ?o. Those with a blank node are left to `blank_triples`."""
        found = []
        for subject, value in self.endpoint.select("so", self.anywhere(pattern), literals="o"):
            if type(subject) is BlankNode or type(value) is BlankNode:
                self.blank_wanted.add(predicate)
            else:
                found.append(self._quad((subject, predicate, value), self.graph))
        return found

    def blank_triples(self, predicates: Collection[NamedNode]) -> list[Quad]:
        """All that have a blank node, from one answer, so that equal labels are equal nodes."""
        names = " ".join(sorted(map(str, predicates)))
        pattern = f"VALUES ?p {{ {names} }} ?s ?p ?o . FILTER(isBlank(?s) || isBlank(?o))"
        rows = self.endpoint.select("spo", self.anywhere(pattern), literals="o", linked=True)
        blanks = dict.fromkeys(term for row in rows for term in row if type(term) is BlankNode)
        labels: dict[object, BlankNode] = {
            node: BlankNode(f"site{self.number}-{count}") for count, node in enumerate(blanks, 1)
        }
        return [self._quad(tuple(labels.get(term, term) for term in row), self.blank_graph) for row in rows]

    @staticmethod
    def in_graphs(pattern: str) -> str:
        """A pattern in any named graph but the inferences of a store like ours."""
        return f'GRAPH ?graph {{ {pattern} }} FILTER(!isIRI(?graph) || !STRSTARTS(STR(?graph), "{OWN}"))'

    def anywhere(self, pattern: str) -> str:
        return f"{{ {pattern} }} UNION {{ {self.in_graphs(pattern)} }}" if self.has_graphs else pattern

    def _meet(self) -> None:
        address = self.endpoint.address
        if address.names_graphs:
            return
        # What a store like ours infers may come from its keys, and a key never excuses itself.
        inferences = f"GRAPH <{OWN}inferred> {{ ?s ?p ?o }}"
        if "asserted" not in dict(address.parameters) and self.endpoint.any(inferences):
            self.endpoint.parameters.append(("asserted", "true"))
        self.has_graphs = self.endpoint.any(self.in_graphs("?s ?p ?o"))

    def _quad(self, row: Row, graph: NamedNode) -> Quad:
        subject, predicate, value = row
        if (
            not isinstance(subject, NamedNode | BlankNode)
            or type(predicate) is not NamedNode
            or value is None
        ):
            raise self.endpoint.failure("answered with rows that the query cannot have")
        return Quad(subject, predicate, value, graph)
