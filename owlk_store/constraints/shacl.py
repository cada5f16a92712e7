"""Violations as a SHACL validation report."""

from collections.abc import Iterator, Sequence
from typing import Final

from pyoxigraph import BlankNode, Literal, NamedNode, Triple

from owlk_store.constraints.report import SH, Violation
from owlk_store.constraints.terms import TYPE, Node, Term
from owlk_store.owl.rules.stored import rule_node
from owlk_store.owl.vocabulary import RDFS

_COMPONENTS: Final = {"missing": "MinCount", "multiple": "MaxCount", "ill-typed": "Datatype"}


def validation_report(violations: Sequence[Violation]) -> list[Triple]:
    report = BlankNode()
    triples = [
        Triple(report, TYPE, _sh("ValidationReport")),
        Triple(report, _sh("conforms"), Literal(not violations)),
    ]
    shapes: dict[tuple[bool, str], Node] = {}
    results: list[Triple] = []
    labels: list[Triple] = []
    for violation in violations:
        is_rule, name = key = violation.kind == "rule", violation.constraint
        if key not in shapes:
            shapes[key] = rule_node(name) if is_rule else _shape(name)
            if is_rule:
                labels.append(Triple(shapes[key], NamedNode(RDFS + "label"), Literal(name)))
        for focus, values in _subjects(violation, shapes[key]):
            result = BlankNode()
            triples.append(Triple(report, _sh("result"), result))
            results.extend(_result(result, violation, focus, shapes[key]))
            if len(values) == 1:  # SHACL allows at most one
                results.append(Triple(result, _sh("value"), values[0]))
    return triples + results + labels


def _sh(name: str) -> NamedNode:
    return NamedNode(SH + name)


def _shape(constraint: str) -> Node:
    try:
        return NamedNode(constraint)
    except ValueError:
        return BlankNode()


def _subjects(violation: Violation, shape: Node) -> list[tuple[Term, Sequence[Term]]]:
    """The focus node of each result, with the values that it is about. Every result must have one."""
    if violation.kind != "rule":
        return [(focus, violation.values) for focus in violation.individuals or [BlankNode()]]
    terms: list[Term] = [*violation.individuals, *violation.values]
    return [(terms[0] if terms else shape, terms[1:])]


def _result(result: BlankNode, violation: Violation, focus: Term, shape: Node) -> Iterator[Triple]:
    yield Triple(result, TYPE, _sh("ValidationResult"))
    yield Triple(result, _sh("focusNode"), focus)
    severity = "Violation" if violation.severity == "error" else "Warning"
    yield Triple(result, _sh("resultSeverity"), _sh(severity))
    yield Triple(result, _sh("sourceShape"), shape)
    component = _COMPONENTS.get(violation.kind, "SPARQL") + "ConstraintComponent"
    yield Triple(result, _sh("sourceConstraintComponent"), _sh(component))
    yield Triple(result, _sh("resultMessage"), Literal(violation.message))
    if violation.path is not None:
        name, backwards = violation.path
        path = BlankNode() if backwards else name
        yield Triple(result, _sh("resultPath"), path)
        if backwards:
            yield Triple(path, _sh("inversePath"), name)
