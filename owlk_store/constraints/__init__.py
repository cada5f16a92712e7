"""Keys: their meaning for a database, the SPARQL they compile to, the guard, and reports."""

from owlk_store.constraints.change import Change, Verdict
from owlk_store.constraints.guard import Guard
from owlk_store.constraints.key import Key
from owlk_store.constraints.report import ConstraintViolation, Report, Violation
from owlk_store.constraints.terms import REASONED_GRAPH

__all__ = [
    "REASONED_GRAPH",
    "Change",
    "ConstraintViolation",
    "Guard",
    "Key",
    "Report",
    "Verdict",
    "Violation",
]
