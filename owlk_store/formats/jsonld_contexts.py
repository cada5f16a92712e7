"""Limits on the terms of JSON-LD contexts. Oxigraph defines them recursively, and copies them at each use."""

import json
import re
from graphlib import CycleError, TopologicalSorter
from typing import Any, Final

from owlk_store.formats.document import Source
from owlk_store.owl.sizes import LONG_NAMESPACE, MAX_NAMESPACE

#: How long a chain of terms may be in which each is defined by the next.
MAX_CHAIN: Final = 200

#: The key, in which any character may be written as an escape.
_CONTEXT: Final = re.compile(
    '"' + "".join(rf"(?:{letter}|\\u(?i:{ord(letter):04x}))" for letter in "@context") + r'"\s*+:\s*+'
)
_DECODER: Final = json.JSONDecoder(parse_int=float)


def check_contexts(source: Source) -> None:
    text = source.content.decode()
    lengths: dict[str, int] = {}  # the most that each term has stood for
    seen: set[str] = set()
    for key in _CONTEXT.finditer(text):
        try:
            value, end = _DECODER.raw_decode(text, key.end())
        except ValueError:
            return  # The parser will stop here, and say why.
        if (written := text[key.end() : end]) not in seen:
            seen.add(written)
            for context in value if isinstance(value, list) else [value]:
                if isinstance(context, dict) and (reason := _excess(context, lengths)):
                    raise source.past_limit(reason, text.count("\n", 0, key.start()) + 1)


def _excess(context: dict[str, Any], lengths: dict[str, int]) -> str | None:
    """The limit that the context is past, if any."""
    needs = {}
    for term, definition in context.items():
        names = [term, *_strings(definition, "@id", "@reverse", "@type", "@index")]
        used = {part for name in names for part in (name, name.partition(":")[0])}
        needs[term] = {part for part in used if part in context and part != term}
    depths: dict[str, int] = {}
    try:
        order = list(TopologicalSorter(needs).static_order())
    except CycleError:  # The parser refuses a cycle, but only once it has gone round it.
        order, depths = [], {"": sum(map(bool, needs.values()))}
    for term in order:
        depths[term] = 1 + max((depths[part] for part in needs[term]), default=0)
        for iri in _strings(context[term], "@id", "@reverse"):
            prefix, colon, _ = iri.partition(":")
            starts = [prefix] * (prefix != term) + ["@base", "@vocab"] * (not colon)
            length = len(iri) + max((lengths.get(start, 0) for start in starts), default=0)
            lengths[term] = max(length, lengths.get(term, 0))
            if length > MAX_NAMESPACE:
                return LONG_NAMESPACE
    if max(depths.values(), default=0) > MAX_CHAIN:
        return f"the definitions of terms are nested more than {MAX_CHAIN} deep, which is the limit"
    return None


def _strings(definition: object, *keys: str) -> list[str]:
    values = [definition.get(key) for key in keys] if isinstance(definition, dict) else [definition]
    return [value for value in values if isinstance(value, str)]
