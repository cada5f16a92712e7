"""The value of a tag in pyparsing, which can tell where a line goes wrong."""

import re
from functools import cache

import pyparsing as pp

from owlk_store.formats.obo import grammar as g


def _word(pattern: str, expected: str) -> pp.ParserElement:
    return pp.Regex(re.compile(pattern)).set_name(expected).set_whitespace_chars(g.SPACES)


@cache
def parser_of(shape: g.Shape) -> pp.ParserElement:
    """It gives the text of each token and of the qualifiers, and an empty one for what is absent."""
    string, comma = _word(g.QUOTED, g.STRING.expected), _word(",", "','")
    qualifier = _word(g.QUALIFIER_NAME, "a name") - _word("=", "'=' after the name of a qualifier")
    qualifier -= _word(g.QUALIFIER_VALUE, "the value of the qualifier")
    qualifiers = _word(r"\{", "'{'") - (qualifier + pp.Opt(comma))[...] - _word(r"\}", "a qualifier or '}'")
    xref = _word(g.LISTED_XREF, "a cross-reference") + pp.Opt(string) + pp.Opt(_word(g.QUALIFIERS, "{...}"))
    xrefs = _word(r"\[", "'['") - (comma | xref)[...] - _word(r"\]", "a cross-reference or ']'")
    parts: list[pp.ParserElement] = []
    for token in shape:
        part = pp.original_text_for(xrefs) if token == g.XREFS else _word(token.pattern, token.expected)
        parts.append(pp.Opt(part, "") if token.optional else part)
    ending = f"{g.XREFS.expected} or the end of the line" if g.XREFS in shape else "the end of the line"
    parts.append(pp.Opt(pp.original_text_for(qualifiers), ""))
    parts.append(_word(rf"(?:{g.COMMENT})?\Z", ending).suppress())
    return pp.And(parts).parse_with_tabs()


def mistake(row: str, start: int, shape: g.Shape) -> tuple[int, str]:
    """The offset at which the value after `start` stops fitting, and what was expected there."""
    try:
        parser_of(shape).parse_string(row[start:])
    except pp.ParseBaseException as error:
        offset = min(start + error.loc, len(row))
        return offset, f"{error.msg.replace('Expected', 'expected', 1)}, found {_found(row[offset:])}"
    return start, "this value does not fit"


def _found(rest: str) -> str:
    if not rest.strip():
        return "the end of the line"
    if rest[0] == '"' and not re.match(g.QUOTED, rest):
        return "a text whose quotes are never closed"
    return repr(rest.split()[0][:40])
