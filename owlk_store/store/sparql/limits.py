"""Limits on the shape of a request. Oxigraph recurses over it, and past these would crash the process."""

import re
from typing import Final

from owlk_store.errors import LimitError
from owlk_store.store.sparql.lexing import COMMENT, IRI, STRING, tokens

#: How deep brackets of any kind may nest.
MAX_DEPTH: Final = 200
#: How many patterns and operators one query or WHERE clause may join.
MAX_LINKS: Final = 4000

_OPENING: Final = frozenset({"{", "(", "[", "<<"})
_CLOSING: Final = frozenset({"}", ")", "]", ">>"})
_LINKS: Final = dict.fromkeys([*"{[.;+-*/|!", "||", "&&", "BIND", "FILTER", "AS"], 1)
_LINKS.update(dict.fromkeys(["OPTIONAL", "MINUS", "LATERAL", "VALUES"], 4))  # These take more of the stack.
_BRACKET: Final = re.compile(rf"{STRING}|{IRI}|{COMMENT}|\\.|(<<|>>|[(){{}}\[\]])", re.DOTALL)


def check_nesting(text: str) -> None:
    """Refuse a text whose brackets nest too deep."""
    if len(text) <= MAX_DEPTH or sum(map(text.count, _OPENING)) <= MAX_DEPTH:
        return
    depth = 0
    for bracket in _BRACKET.findall(text):
        if bracket in _OPENING:
            depth += 1
            if depth > MAX_DEPTH:
                raise _too_deep()
        elif bracket and depth:
            depth -= 1


def check_links(text: str) -> None:
    """Refuse a query or a WHERE clause that chains too much, since a chain is parsed into a deep tree."""
    if len(text) <= MAX_LINKS and text.count("(") <= MAX_DEPTH:
        return
    links = parentheses = 0
    in_values = after_term = False
    for kind, token, _, _ in tokens(text):
        if in_values:
            in_values = token != "}"
            links += not in_values
            continue
        in_values = token == "VALUES"
        links += _LINKS.get(token, 0)
        is_term = kind not in ("mark", "word", "language") or token in ("TRUE", "FALSE")
        if (token == "," and not parentheses) or (parentheses and after_term and (is_term or token == "(")):
            links += 1  # One more object, or one more member of a collection.
        after_term = is_term or token == ")" or kind == "language"
        # In `?a<((1>2))` what looks like an IRI is an expression.
        if kind == "mark" or (kind == "iri" and parentheses and not token.startswith("<http")):
            parentheses += token.count("(")
            if parentheses > MAX_DEPTH:
                raise _too_deep()
            parentheses = max(0, parentheses - token.count(")"))
            links += sum(map(token.count, "+*!")) if kind == "iri" else 0
    if links > MAX_LINKS:
        raise LimitError(
            f"the request joins more than {MAX_LINKS} patterns and operators, which is the limit. "
            "List the alternatives with VALUES or IN."
        )


def _too_deep() -> LimitError:
    return LimitError(f"the request nests brackets more than {MAX_DEPTH} deep, which is the limit")
