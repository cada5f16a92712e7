"""Rules as standard SPARQL 1.1 queries that people can read and run anywhere."""

from owlk_store.constraints.rules.sparql.queries import RuleQuery, compile_query

__all__ = ["RuleQuery", "compile_query"]
