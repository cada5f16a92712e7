"""What a write and a run of the reasoner report."""

from dataclasses import dataclass, field
from typing import Any

from pyoxigraph import Triple

from owlk_store.constraints import Report, Violation


@dataclass(slots=True)
class Outcome:
    """The net counts of a write, and the violations that did not stop it."""

    asserted: int = 0
    retracted: int = 0
    inferred: int = 0
    withdrawn: int = 0
    violations: list[Violation] = field(default_factory=list)

    @property
    def report(self) -> Report:
        """The violations, to be printed as text, JSON or SHACL."""
        return Report(self.violations)


@dataclass(slots=True)
class Reasoning:
    """`unsatisfiable` holds IRIs of classes, and `triples` what is entailed and not asserted."""

    consistent: bool
    unsatisfiable: list[str] = field(default_factory=list)
    triples: list[Triple] = field(default_factory=list, repr=False)
    #: False if axioms that the reasoner cannot use were ignored, so that more may follow.
    complete: bool = True

    @property
    def inferred(self) -> int:
        """The number of inferred triples."""
        return len(self.triples)

    def to_json(self) -> dict[str, Any]:
        """The result as `json.dumps` takes it."""
        return {"consistent": self.consistent, "unsatisfiable": self.unsatisfiable, "inferred": self.inferred}
