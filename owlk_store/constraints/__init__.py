"""Keys: their meaning for a database, the SPARQL they compile to, the guard, and reports."""

from owlk_store.constraints.change import Change, Verdict
from owlk_store.constraints.report import ConstraintViolation, Report, Violation

__all__ = ["Change", "ConstraintViolation", "Report", "Verdict", "Violation"]
