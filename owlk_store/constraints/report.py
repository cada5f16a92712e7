"""Violations, and the forms in which they reach the user: text, JSON, SHACL and an exception."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from pyoxigraph import BlankNode, Literal, NamedNode, Triple

from owlk_store.errors import OwlkError
from owlk_store.owl.immutable import immutable
from owlk_store.owl.vocabulary import RDF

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
            lines.append(f"{violation.severity}: {violation.message}")
            if violation.advice:
                lines.append(f"  {violation.advice}")
        errors = sum(violation.severity == "error" for violation in self.violations)
        counts = [(errors, "error"), (len(self.violations) - errors, "warning")]
        summary = ", ".join(f"{n:,} {noun}{'s' * (n != 1)}" for n, noun in counts if n)
        lines.append(f"{'does not conform' if errors else 'conforms'}: {summary or 'no violations'}")
        return "\n".join(lines)

    def to_shacl(self) -> list[Triple]:
        """A SHACL validation report, with a result for each individual of each violation.

        SHACL counts warnings too, so `sh:conforms` is true only if there is no result at all.
        """
        report = BlankNode()
        triples = [
            Triple(report, NamedNode(RDF + "type"), _sh("ValidationReport")),
            Triple(report, _sh("conforms"), Literal(not self.violations)),
        ]
        shapes: dict[str, NamedNode | BlankNode] = {}
        results: list[Triple] = []
        for violation in self.violations:
            if violation.constraint not in shapes:
                shapes[violation.constraint] = _shape(violation.constraint)
            for focus in violation.individuals or [BlankNode()]:
                result = BlankNode()
                triples.append(Triple(report, _sh("result"), result))
                results.extend(_result(result, violation, focus, shapes[violation.constraint]))
        return triples + results


class ConstraintViolation(OwlkError):
    """A change was refused (exit status 1), and nothing of it remains."""

    def __init__(self, violations: Iterable[Violation]) -> None:
        self.violations = list(violations)
        super().__init__(self.violations)

    @property
    def report(self) -> Report:
        return Report(self.violations)

    def __str__(self) -> str:
        errors = [each for each in self.violations if each.severity == "error"] or self.violations
        lines = [f"refused: {violation.message}" for violation in errors[:SHOWN_IN_REFUSAL]]
        if len(errors) > SHOWN_IN_REFUSAL:
            lines.append(f"... and {len(errors) - SHOWN_IN_REFUSAL:,} more")
        lines.append(f"Nothing was changed. {errors[0].advice if errors else ''}".rstrip())
        return "\n".join(lines)

    def __repr__(self) -> str:
        return f"<ConstraintViolation with {len(self.violations):,} violations>"


def bare(term: NamedNode | BlankNode | Literal | Triple) -> str:
    return term.value if isinstance(term, NamedNode) else str(term)


def _sh(name: str) -> NamedNode:
    return NamedNode(SH + name)


def _shape(constraint: str) -> NamedNode | BlankNode:
    try:
        return NamedNode(constraint)
    except ValueError:
        return BlankNode()


def _result(
    result: BlankNode, violation: Violation, focus: NamedNode | BlankNode, shape: NamedNode | BlankNode
) -> Iterator[Triple]:
    component = {"missing": "MinCount", "multiple": "MaxCount", "ill-typed": "Datatype"}
    yield Triple(result, NamedNode(RDF + "type"), _sh("ValidationResult"))
    yield Triple(result, _sh("focusNode"), focus)
    severity = "Violation" if violation.severity == "error" else "Warning"
    yield Triple(result, _sh("resultSeverity"), _sh(severity))
    yield Triple(result, _sh("sourceShape"), shape)
    source = component.get(violation.kind, "SPARQL") + "ConstraintComponent"
    yield Triple(result, _sh("sourceConstraintComponent"), _sh(source))
    yield Triple(result, _sh("resultMessage"), Literal(violation.message))
    if len(violation.values) == 1:  # SHACL allows at most one
        yield Triple(result, _sh("value"), violation.values[0])
    if violation.path is not None:
        name, backwards = violation.path
        path = BlankNode() if backwards else name
        yield Triple(result, _sh("resultPath"), path)
        if backwards:
            yield Triple(path, _sh("inversePath"), name)
