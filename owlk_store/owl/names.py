"""Short names for RDF terms, as messages print them."""

import pyoxigraph

from owlk_store.owl.short_names import ShortNames


class Names(ShortNames):
    """Writes pyoxigraph's terms and triples too."""

    def term(self, term: object) -> str:
        """Any pyoxigraph term."""
        if isinstance(term, pyoxigraph.NamedNode):
            return self.short(term.value)
        if isinstance(term, pyoxigraph.Literal) and term.direction is None:
            return self.literal(term.value, term.datatype.value, term.language or "")
        if isinstance(term, pyoxigraph.Triple):
            return f"<<( {term} )>>"
        return str(term)

    def triple(self, triple: pyoxigraph.Triple | pyoxigraph.Quad) -> str:
        """Subject, predicate and object, with no final full stop."""
        return f"{self.term(triple.subject)} {self.term(triple.predicate)} {self.term(triple.object)}"
