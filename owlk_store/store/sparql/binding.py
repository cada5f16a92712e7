"""Binding variables before a query runs.

Oxigraph's own substitutions reach only projected variables, and not into BIND. So each group of the query
that mentions a variable is made to begin by binding it, which is how SHACL defines pre-binding.
"""

from collections.abc import Callable, Mapping
from functools import partial

from pyoxigraph import NamedNode, Variable

from owlk_store.store.graphs import RESERVED, Term
from owlk_store.store.sparql.lexing import block_end, tokens
from owlk_store.store.terms import written

Functions = dict[NamedNode, Callable[[], Term]]


class _Group:
    """The text between two braces. `mentioned` leaves out the groups within it."""

    def __init__(self, start: int, is_pattern: bool, is_subquery: bool = False) -> None:
        self.start, self.is_pattern, self.is_subquery = start, is_pattern, is_subquery
        self.mentioned: set[str] = set()
        self.assigned: set[str] = set()


def bound(body: str, substitutions: Mapping[Variable, Term]) -> tuple[str, Functions]:
    """The query, without its prologue, with the variables bound; and the functions that it then calls."""
    functions: Functions = {}
    clauses: dict[str, str] = {}
    for variable, term in substitutions.items():
        text = written(term)
        if "_:" in text or "/." in text:  # SPARQL cannot name a blank node, and resolves dot segments
            function = NamedNode(f"{RESERVED}function:bound{len(functions)}")
            functions[function] = partial(_itself, term)
            clauses[variable.value] = f" BIND({function}() AS {variable}) "
        else:
            clauses[variable.value] = f" VALUES {variable} {{ {text} }} "
    body = _with_pattern(body)
    insertions: list[tuple[int, str]] = []
    groups = [_Group(0, False, True)]
    previous = ""
    in_values = False
    for token in tokens(body):
        group = groups[-1]
        if token.kind == "variable":
            (group.assigned if previous == "AS" else group.mentioned).add(token.text[1:])
        elif token.text == "{":
            groups.append(_Group(token.end, not in_values and previous != "CONSTRUCT"))
            in_values = False
        elif token.text == "}" and len(groups) > 1:
            groups.pop()
            outer = groups[-1]
            if not group.is_pattern:
                outer.mentioned |= group.mentioned
            else:
                # What a SELECT, a template or a modifier mentions is bound in the pattern that feeds it.
                wanted = group.mentioned | (_around(body, outer, token.end) if outer.is_subquery else set())
                text = "".join(clauses[name] for name in clauses if name in wanted - group.assigned)
                if not group.is_subquery:
                    insertions.append((group.start, text))
                elif outer.is_subquery:
                    insertions += [(group.start, text + "{"), (token.start, "}")]
        elif token.text == "VALUES":
            in_values = True
        elif token.text == "SELECT":
            group.is_subquery = True
        previous = token.text
    for offset, text in sorted(insertions, reverse=True):
        body = body[:offset] + text + body[offset:]
    return body, functions


def _itself(term: Term) -> Term:
    return term


def _around(body: str, query: _Group, after: int) -> set[str]:
    """The variables that a query reads before its pattern, and in the modifiers after it."""
    names, assigned = set(query.mentioned), set(query.assigned)
    previous = ""
    for token in tokens(body, after):
        if token.text in ("{", "}", "VALUES"):
            break
        if token.kind == "variable":
            (assigned if previous == "AS" else names).add(token.text[1:])
        previous = token.text
    return names - assigned


def _with_pattern(body: str) -> str:
    """Spell out `CONSTRUCT WHERE { … }` and a DESCRIBE with no pattern, which leave no room for a binding."""
    stream = tokens(body)
    first = next(stream, None)
    if first is None or first.text not in ("CONSTRUCT", "DESCRIBE"):
        return body
    brace = next((token for token in stream if token.text == "{"), None)
    if brace is None:
        return body + "\n{}"
    if first.text == "DESCRIBE" or brace == next(tokens(body, first.end)):
        return body
    return f"{body[: first.end]} {body[brace.start : block_end(body, brace.start)]} {body[first.end :]}"
