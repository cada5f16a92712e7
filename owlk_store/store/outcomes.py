"""What a write and a run of the reasoner report."""

from typing import Any

from pyoxigraph import Triple

from owlk_store.constraints import Report, Violation


class _Fields:
    """Compares and shows its slots. Importing `dataclasses` would add a tenth to a command's time."""

    __slots__: tuple[str, ...] = ()

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and all(
            getattr(self, n) == getattr(other, n) for n in self.__slots__
        )

    def __repr__(self) -> str:
        shown = (f"{name}={getattr(self, name)!r}" for name in self.__slots__ if name != "triples")
        return f"{type(self).__name__}({', '.join(shown)})"


class Outcome(_Fields):
    """The net counts of a write, and the violations that did not stop it."""

    __slots__ = ("asserted", "retracted", "inferred", "withdrawn", "violations")  # noqa: RUF023

    def __init__(
        self,
        asserted: int = 0,
        retracted: int = 0,
        inferred: int = 0,
        withdrawn: int = 0,
        violations: list[Violation] | None = None,
    ) -> None:
        self.asserted, self.retracted = asserted, retracted
        self.inferred, self.withdrawn = inferred, withdrawn
        self.violations = [] if violations is None else violations

    @property
    def report(self) -> Report:
        """The violations, to be printed as text, JSON or SHACL."""
        return Report(self.violations)

    def to_json(self) -> dict[str, Any]:
        """The report and the counts, as `json.dumps` takes them."""
        return self.report.to_json() | {name: getattr(self, name) for name in self.__slots__[:4]}


class Reasoning(_Fields):
    """`unsatisfiable` holds IRIs of classes, and `triples` what is entailed and not asserted."""

    __slots__ = ("consistent", "unsatisfiable", "triples", "complete")  # noqa: RUF023

    def __init__(
        self,
        consistent: bool,
        unsatisfiable: list[str] | None = None,
        triples: list[Triple] | None = None,
        complete: bool = True,
    ) -> None:
        self.consistent = consistent
        self.unsatisfiable = [] if unsatisfiable is None else unsatisfiable
        self.triples = [] if triples is None else triples
        #: False if axioms that the reasoner cannot use were ignored, so that more may follow.
        self.complete = complete

    @property
    def inferred(self) -> int:
        """The number of inferred triples."""
        return len(self.triples)

    def to_json(self) -> dict[str, Any]:
        """The result as `json.dumps` takes it."""
        return {"consistent": self.consistent, "unsatisfiable": self.unsatisfiable, "inferred": self.inferred}
