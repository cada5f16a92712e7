"""The check of a whole store against its rules."""

from owlk_store.constraints.implied.facts import Facts
from owlk_store.constraints.report import Violation
from owlk_store.constraints.rules.extents import Extents
from owlk_store.constraints.rules.joins import Solver
from owlk_store.constraints.rules.messages import violations_of
from owlk_store.constraints.rules.reach import Reach
from owlk_store.monitor import Monitor
from owlk_store.owl.names import Names
from owlk_store.owl.rules import Program


def check_rules(
    program: Program, asserted: Facts, known: Facts, first: bool, names: Names | None, monitor: Monitor
) -> list[Violation]:
    """Errors come first. `known` is `asserted`, with the inferences if there are any."""
    extents = Extents(asserted, known, Reach(program, known), monitor)
    solver = Solver(program, extents, monitor)
    rules = sorted(program.constraints, key=lambda rule: (rule.severity != "error", rule.name))
    violations: list[Violation] = []
    for done, rule in enumerate(rules):
        monitor.report("checking rules", done, len(rules))
        rows = solver.cells(rule)
        if first and rows:
            return violations_of(rule, [min(rows, key=lambda row: list(map(str, row)))], names, extents.terms)
        violations += violations_of(rule, rows, names, extents.terms)
    return violations
