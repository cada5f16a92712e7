"""Closed-world constraint rules: their syntax tree, its checks, and the mapping to and from triples."""

from owlk_store.owl.rules.program import Program
from owlk_store.owl.rules.rendering import rule_text
from owlk_store.owl.rules.stored import program_triples, read_program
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
from owlk_store.owl.rules.vocabulary import RULE, RULE_PREDICATES, SWITCHES

__all__ = [
    "PLACEHOLDER",
    "RULE",
    "RULE_PREDICATES",
    "SWITCHES",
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
    "program_triples",
    "read_program",
    "rule_text",
    "variables_of",
]
