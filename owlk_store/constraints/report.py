"""Violations, and the forms in which they reach the user: text, JSON, SHACL and an exception."""

from collections.abc import Iterable, Sequence
from typing import Any

from pyoxigraph import BlankNode, Literal, NamedNode, Triple

from owlk_store.errors import OwlkError
from owlk_store.owl.immutable import immutable

SH = "http://www.w3.org/ns/shacl#"

#: An exception's message spells out this many violations, and counts the rest.
SHOWN_IN_REFUSAL = 10


@immutable
class Violation:
    """One way in which the data breaks one constraint.

    `kind` is duplicate, multiple, missing, ill-typed, rule or inconsistent; `severity` is error or warning.
    `constraint` is a bare IRI or a name. `individuals` and `values` are pyoxigraph terms.
    """

    kind: str
    severity: str
    constraint: str
    individuals: Sequence[NamedNode | BlankNode]
    values: Sequence[NamedNode | BlankNode | Literal | Triple]
    message: str
    #: What the user might do about it.
    advice: str = ""
    #: The property concerned, if there is just one, and whether it is read backwards.
    path: tuple[NamedNode, bool] | None = None

    def __str__(self) -> str:
        return self.message

    def to_text(self) -> str:
        """The message, with the name of the rule before it if it has no word of that."""
        name = f"[{self.constraint}]"
        return f"{name} {self.message}" if self.kind == "rule" and name not in self.message else self.message

    def to_json(self) -> dict[str, Any]:
        """IRIs are bare; blank nodes and literals are written as in N-Triples."""
        return {
            "kind": self.kind,
            "severity": self.severity,
            "constraint": self.constraint,
            "individuals": [bare(term) for term in self.individuals],
            "values": [bare(term) for term in self.values],
            "message": self.message,
        }


class Report:
    """The outcome of a check. `notices` are remarks on the constraints themselves."""

    __slots__ = ("notices", "violations")

    def __init__(self, violations: list[Violation] | None = None, notices: list[str] | None = None) -> None:
        self.violations = [] if violations is None else violations
        self.notices = [] if notices is None else notices

    def __eq__(self, other: object) -> bool:
        return type(other) is Report and (self.violations, self.notices) == (other.violations, other.notices)

    def __repr__(self) -> str:
        return f"Report(violations={self.violations!r}, notices={self.notices!r})"

    @property
    def conforms(self) -> bool:
        """True if no violation is an error."""
        return all(violation.severity != "error" for violation in self.violations)

    def __str__(self) -> str:
        return self.to_text()

    def to_json(self) -> dict[str, Any]:
        """The report as `json.dumps` takes it."""
        return {"conforms": self.conforms, "violations": [each.to_json() for each in self.violations]}

    def to_text(self) -> str:
        """Every violation, and a last line that sums up."""
        lines = []
        for violation in self.violations:
            lines.append(f"{violation.severity}: {violation.to_text()}")
            if violation.advice:
                lines.append(f"  {violation.advice}")
        errors = sum(violation.severity == "error" for violation in self.violations)
        counts = [(errors, "error"), (len(self.violations) - errors, "warning")]
        summary = ", ".join(f"{n:,} {noun}{'s' * (n != 1)}" for n, noun in counts if n)
        lines.append(f"{'does not conform' if errors else 'conforms'}: {summary or 'no violations'}")
        return "\n".join(lines)

    def to_shacl(self) -> list[Triple]:
        """A SHACL validation report: a result for each violation of a rule and each individual of others.

        SHACL counts warnings too, so `sh:conforms` is true only if there is no result at all.
        """
        from owlk_store.constraints.shacl import validation_report

        return validation_report(self.violations)


class ConstraintViolation(OwlkError):
    """A change was refused (exit status 1), and nothing of it remains."""

    _remarks: tuple[str, ...] = ()

    def __init__(self, violations: Iterable[Violation]) -> None:
        self.violations = list(violations)
        super().__init__(self.violations)

    @property
    def report(self) -> Report:
        return Report(self.violations)

    def __str__(self) -> str:
        errors = [each for each in self.violations if each.severity == "error"] or self.violations
        lines = [f"refused: {violation.to_text()}" for violation in errors[:SHOWN_IN_REFUSAL]]
        if len(errors) > SHOWN_IN_REFUSAL:
            lines.append(f"... and {len(errors) - SHOWN_IN_REFUSAL:,} more")
        lines.append(f"Nothing was changed. {errors[0].advice if errors else ''}".rstrip())
        return "\n".join([*lines, *self._remarks])

    def __repr__(self) -> str:
        return f"<ConstraintViolation with {len(self.violations):,} violations>"


def bare(term: NamedNode | BlankNode | Literal | Triple) -> str:
    return term.value if isinstance(term, NamedNode) else str(term)
