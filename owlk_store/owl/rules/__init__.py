"""Closed-world constraint rules: their syntax tree, its checks, and the mapping to and from triples."""

from owlk_store.owl.rules.program import Program
from owlk_store.owl.rules.tree import (
    PLACEHOLDER,
    Argument,
    Arithmetic,
    Assignment,
    Atom,
    Cardinality,
    Comparison,
    Condition,
    Constant,
    Expression,
    Rule,
    Variable,
    variables_of,
)

__all__ = [
    "PLACEHOLDER",
    "Argument",
    "Arithmetic",
    "Assignment",
    "Atom",
    "Cardinality",
    "Comparison",
    "Condition",
    "Constant",
    "Expression",
    "Program",
    "Rule",
    "Variable",
    "variables_of",
]
