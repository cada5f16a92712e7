"""The regions of strings, IRIs and binary data that datatypes and their facets pick out."""

import re
from functools import cache
from math import inf

from owlk_store.errors import InputError
from owlk_store.owl.values import kinds
from owlk_store.reasoner.datatypes.automata import Automaton, Texts
from owlk_store.reasoner.datatypes.characters import ALL, OCTETS
from owlk_store.reasoner.datatypes.patterns import automaton_of
from owlk_store.reasoner.datatypes.regions import Pairs, Position, Region, both


@cache
def _anything(binary: bool) -> Automaton:
    return Automaton([[(low, high, 0) for low, high in (OCTETS if binary else ALL)]], frozenset([0]))


def _texts(pattern: str) -> Texts:
    return Texts([(0, inf, automaton_of(pattern))])


def _in_kind(kind: str, texts: Texts) -> Region:
    return Pairs([(_texts(kinds.LANGUAGE_TAG), texts)]) if kind == kinds.LANG_STRING else texts


def with_length(kind: str, start: Position = 0, stop: Position = inf) -> Region:
    """The values with a length from `start` up to `stop`: in octets if they are binary."""
    return _in_kind(kind, Texts([(start, stop, _anything(kind in (kinds.HEX_BINARY, kinds.BASE64_BINARY)))]))


def matching(kind: str, pattern: str) -> Region:
    return _in_kind(kind, _texts(pattern))


def in_language(language_range: str) -> Region:
    """The tagged strings whose tag passes the extended filtering of RFC 4647."""
    if not re.fullmatch(r"(\*|[a-zA-Z]{1,8})(-(\*|[a-zA-Z0-9]{1,8}))*", language_range):
        raise InputError(f'"{language_range}" is not a language range such as "en", "de-*-CH" or "*"')
    first, *rest = language_range.lower().split("-")
    pattern = "[a-z]+" if first == "*" else first
    # Subtags may be skipped, unless they have one character.
    pattern += "".join(f"(-[a-z0-9]{{2,}})*-{subtag}" for subtag in rest if subtag != "*")
    tags = _texts(pattern + "(-.*)?").combine(_texts(kinds.LANGUAGE_TAG), both)
    return Pairs([(tags, with_length(kinds.STRING))])
