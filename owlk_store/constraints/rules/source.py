"""Where the evaluator of rules gets its facts."""

from collections.abc import Iterable
from typing import NamedTuple, Protocol

from pyoxigraph import NamedNode

from owlk_store.constraints.terms import Node, Term

#: The arguments of a question, with None for those that are open.
Pattern = tuple[Term | None, ...]
Fact = tuple[Term, ...]


class Relation(NamedTuple):
    """A property, with two arguments, or, if there is a `concept`, a class, with one.

    A class has the predicate rdf:type. Without a concept, that predicate relates things to their classes.
    """

    predicate: NamedNode
    concept: Node | None = None
    asserted: bool = False


class Source(Protocol):
    """One state of some data, in which one term stands for each individual and for each value."""

    def identify(self, term: Term) -> Term:
        """The term that stands for this one."""

    def facts(self, relation: Relation, pattern: Pattern) -> Iterable[Fact]:
        """Those that fit, perhaps with repeats. The reader may stop early, so long answers should be lazy."""
