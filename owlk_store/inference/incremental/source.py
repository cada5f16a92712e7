"""What following a change needs from a store."""

from collections.abc import Iterable, Iterator
from typing import Any, Final, Protocol

from pyoxigraph import BlankNode, NamedNode, Quad, Triple

Node = NamedNode | BlankNode

# The states that a triple is in: before the change, after it, or both.
OLD: Final = 1
NEW: Final = 2
BOTH: Final = OLD | NEW

#: The triples that are in one state only.
Changes = dict[Triple, int]

# The outline of the data: all that the reading of the schema takes from it, and where the schema is.
PREDICATE: Final = "predicate"  # a predicate of the schema
TYPE: Final = "type"  # an object of rdf:type that makes its triple a part of the schema
LINKS: Final = "links"  # a property is used with individuals, and the schema does not say so
VALUES: Final = "values"  # likewise, with literals
NOTES: Final = "notes"  # an undeclared property is used on the schema alone
INSTANCES: Final = "instances"  # an undeclared class has instances
STATEMENT: Final = "statement"  # the node of an annotated axiom has a property that is no sure annotation
LOGICAL: Final = "logical"  # an annotation property is in a logical axiom

Use = tuple[str, Node]


class NotLocal(Exception):
    """The change calls for a fresh run. The message says why."""


class Source(Protocol):
    def matching(self, subject: Node | None, predicate: NamedNode | None, value: Any) -> Iterator[Quad]:
        """The asserted quads that fit a pattern. Those of a changed triple may or may not be there."""

    def outline(self) -> Iterable[Use]:
        """As the last fresh run found it."""

    def in_outline(self, kind: str, node: Node) -> bool: ...

    def ties(self, node: Node) -> set[int]:
        """As they were when the inferences were last current."""

    def tied(self, tie: int) -> Iterable[Node]: ...
