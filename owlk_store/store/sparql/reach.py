"""Telling that a query can match nothing in the hidden graphs, whose predicates are the store's own.

Only a plain shape is recognised: triple patterns with fixed predicates, in groups, with simple filters.
"""

import re
from functools import cache
from typing import Final

from owlk_store.store.graphs import RESERVED
from owlk_store.store.sparql.queries import Query

_LONGEST: Final = 10_000


def has_fixed_predicates(query: Query) -> bool:
    """True only if each pattern has a predicate that is written out, and is none of the store's own."""
    body = query.body
    if len(body) > _LONGEST or RESERVED in body or "\\" in body:
        return False
    for namespace in query.prefixes.values():
        if RESERVED.startswith(namespace) or namespace.startswith(RESERVED):
            return False
    return _shape().fullmatch(body) is not None


@cache
def _shape() -> re.Pattern[str]:
    """Tokens stand apart, and no step goes back, so this takes linear time and splits as Oxigraph does."""
    gap = r"(?:\s|#[^\n\r]*+)*+"
    name = r"(?:<[a-z][a-z0-9+.-]*+:[^<>\s]*+>|(?:[a-z][\w-]*+)?:\w[\w-]*+)"
    string = r'"[^"\n\r]*+"(?!")'
    term = rf"(?:[?$]\w++|{name}|{string}(?:@[a-z-]++|\^\^{name})?+|\d++)(?=[\s,;}}]|\.[\s}}]){gap}"
    values = rf"(?:{name}|a)\s{gap}{term}(?:,{gap}{term})*+"
    triples = rf"{term}{values}(?:;{gap}{values})*+(?=[.{{}}]|optional|filter|minus)"
    # With no brace an expression has no pattern. With no quote or # it hides no bracket.
    plain = r"""[^(){}"'#<]|<[\s=]|<[\w:/.-]*+(?:#[\w-]*+)?>"""
    expression = rf"\((?:{plain}|{string}|\((?:{plain}|{string})*+\))*+\)"
    part = rf"(?:{triples}|[.{{}}]|(?:optional|union|minus)(?=\s*\{{)|filter\s*+{expression}){gap}"
    outside = r"""[^{}"'#<]*+"""
    return re.compile(rf"{gap}(?:select|ask){outside}(?=\{{)(?:{part})++{outside}", re.ASCII | re.IGNORECASE)
