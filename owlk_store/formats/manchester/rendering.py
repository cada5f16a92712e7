"""Expressions as text that reads back the same. `owl.rendering` is only for messages."""

import re
from collections.abc import Mapping
from typing import Any, Final

from owlk_store.formats.escapes import in_quotes
from owlk_store.formats.functional import MAX_NESTING
from owlk_store.formats.manchester.expressions import FACETS, OPERATORS, SHORT_TYPES
from owlk_store.formats.manchester.tree import INFIX, PREFIX, SHAPES
from owlk_store.formats.manchester.words import bare_literal
from owlk_store.owl import model as m
from owlk_store.owl.immutable import parts_of
from owlk_store.owl.names import Names
from owlk_store.owl.vocabulary import LITERAL, PREFIXES, THING, XSD

_OPERATORS: Final = {kind: word for word, kinds in OPERATORS.items() for kind in kinds}
_FACETS: Final = {iri: word for word, iri in FACETS.items()}
_ENTITIES: Final = frozenset(m.Entity.__args__)
_ATOMIC: Final = (m.Class, m.Datatype, m.ObjectOneOf, m.DataOneOf, m.DatatypeRestriction)
_ANYTHING: Final = (m.Class(THING), m.Datatype(LITERAL))
_BARE_TYPES: Final = frozenset(XSD + name for name in ("integer", "decimal", "boolean"))
# Other tools take these for keywords in any case, with or without a colon.
_RESERVED: Final = frozenset(
    word.lower()
    for word in (*INFIX, *PREFIX, *SHAPES, "inverse", "inv", "o", "true", "false", "xor", "INFf", "NaNf")
)
_PLAIN: Final = re.compile(r"[^\W\d][\w.-]*(?<![.-])")


class Unwritable(Exception):
    """The syntax cannot say this. The message is the reason."""


class Renderer:
    """Names under the empty prefix are written bare.

    With `fillers`, a cardinality has one even if it is owl:Thing, as older versions of the OWL API require.
    """

    def __init__(self, prefixes: Mapping[str, str], *, fillers: bool = False) -> None:
        self._fillers = fillers
        usable = {
            prefix: iri
            for prefix, iri in prefixes.items()
            if not prefix or (_PLAIN.fullmatch(prefix) and prefix != "_" and prefix.lower() not in _RESERVED)
        }
        # The specification fixes what the standard prefixes stand for.
        self._names = Names(dict(sorted({**usable, **PREFIXES}.items())))
        self._short: dict[str, str] = {}
        self._used: set[str] = set()

    def prefixes(self) -> dict[str, str]:
        """Those that have been used so far."""
        return {prefix: iri for prefix, iri in self._names.prefixes.items() if prefix in self._used}

    def name(self, iri: str) -> str:
        short = self._short.get(iri)
        if short is None:
            short = self._names.short(iri)
            prefix, _, local = short.partition(":")
            if short[0] == "<" or not local or local[-1] == "-" or not (prefix or _may_be_bare(local)):
                short = f"<{iri}>"
            else:
                self._used.add(prefix)
            short = self._short[iri] = short.removeprefix(":")
        return short

    def literal(self, literal: m.Literal) -> str:
        lexical = literal.lexical
        if literal.datatype in _BARE_TYPES and bare_literal(lexical) == literal and _is_canonical(lexical):
            return lexical
        quoted = in_quotes(lexical)
        if literal.language:
            return f"{quoted}@{literal.language}"
        return quoted if literal.datatype == XSD + "string" else f"{quoted}^^{self.name(literal.datatype)}"

    def text(self, thing: Any, depth: int = 0) -> str:
        """An expression, an entity, an anonymous individual, a literal or an IRI. Raises `Unwritable`."""
        kind = type(thing)
        if kind in _ENTITIES:
            return self.name(thing.iri)
        if kind is m.Literal:
            return self.literal(thing)
        if kind is str:
            return self.name(thing)
        if kind is m.AnonymousIndividual:
            return f"_:{thing.node_id}"
        depth += 1
        if depth > MAX_NESTING:
            raise Unwritable(f"it is nested more than {MAX_NESTING} deep, which could not be read back")
        parts = parts_of(thing)
        if () in parts:
            raise Unwritable("the Manchester syntax has no empty lists")
        if kind is m.ObjectInverseOf:
            return f"inverse ({self.text(thing.property)})"
        if kind is m.ObjectHasSelf:
            return f"{self.text(thing.property, depth)} Self"
        if kind is m.ObjectOneOf or kind is m.DataOneOf:
            return "{" + ", ".join(map(self.text, parts[0])) + "}"
        if kind is m.DatatypeRestriction:
            facets = [
                f"{_FACETS.get(iri) or f'<{iri}>'} {self.literal(value)}" for iri, value in thing.facets
            ]
            return f"{self.text(thing.datatype)}[{', '.join(facets)}]"
        word = _OPERATORS.get(kind)
        if word is None:
            raise Unwritable("the Manchester syntax has no restriction on several properties at once")
        if word in ("and", "or"):
            return f" {word} ".join([self.operand(one, depth) for one in parts[0]])
        if word == "not":
            return f"not {self.operand(parts[0], depth)}"
        start = f"{self.text(thing.property, depth)} {word}"
        if word == "value":
            return f"{start} {self.text(thing.value)}"
        if len(parts) == 3:
            start += f" {thing.cardinality}"
            if not self._fillers and thing.filler in _ANYTHING:
                return start
        return f"{start} {self.operand(thing.filler, depth)}"

    def operand(self, thing: Any, depth: int = 0) -> str:
        """In brackets, unless it has no operator."""
        text = self.text(thing, depth)
        return text if isinstance(thing, _ATOMIC) else f"({text})"


def _may_be_bare(local: str) -> bool:
    return bool(_PLAIN.fullmatch(local)) and local.lower() not in _RESERVED and local not in SHORT_TYPES


def _is_canonical(lexical: str) -> bool:
    """Other tools read a bare number by its value, and forget its spelling."""
    return re.fullmatch(r"true|false|0|-?[1-9][0-9]{0,8}", lexical) is not None
