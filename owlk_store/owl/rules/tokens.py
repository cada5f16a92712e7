"""The tokens of the rule language, as patterns that both of its parsers use."""

from typing import Final

GAP: Final = r"(?:\s++|#[^\n\r]*+)*+"

_IRI: Final = r"""<[^<>"{}|^`\x00-\x20]*+>"""
_PREFIX: Final = r"(?:[^\W\d_](?:[\w.·-]*[\w·-])?)?:"
_ESCAPE: Final = r"%[0-9A-Fa-f]{2}|\\[_~.!$&'()*+,;=/?#@%-]"
_LOCAL: Final = rf"(?:[\w:]|{_ESCAPE})(?:\.*+(?:[\w:·-]|{_ESCAPE}))*+"
_NAME: Final = rf"(?:{_IRI}|{_PREFIX}(?!-)(?:{_LOCAL})?)"
_STRING: Final = "(?:{})".format(
    "|".join(
        [rf"{q}{q}{q}(?:{q}{{0,2}}(?:[^{q}\\]|\\.))*+{q}{q}{q}" for q in "\"'"]
        + [rf"{q}(?:[^{q}\\\n\r]|\\.)*+{q}" for q in "\"'"]
    )
)
_NUMBER: Final = r"[+-]?(?:(?:[0-9]++(?:\.[0-9]*+)?|\.[0-9]++)[eE][+-]?[0-9]+|[0-9]*\.[0-9]+|[0-9]+)"
_WORD: Final = r"[^\W\d]\w*+"
_END: Final = r"(?![\w:-])"

TOKENS: Final = {
    "@prefix": r"@prefix(?!\w)",
    "@base": r"@base(?!\w)",
    "@closed": r"@closed(?!\w)",
    "PREFIX": r"(?i:prefix)(?=\s)" + f"(?={GAP}{_PREFIX}(?!-))",
    "BASE": rf"(?i:base)(?={GAP}<)",
    "prefix": _PREFIX,
    "iri": _IRI,
    "switch": r"[\w-]++",
    "label": r"""[^\s\[\],"](?:[^\[\],"\n\r]*[^\s\[\],"])?""",
    "severity": rf"(?:warning|error){_END}",
    "string": _STRING,
    # K is also a variable, as in `K < 3`.
    "K": rf"""K{_END}(?={GAP}(?:[\w:("']|{_IRI}{GAP}\())""",
    "not": rf"not{_END}",
    "asserted": rf"asserted{_END}",
    "predicate": rf"(?:{_NAME}|{_WORD}(?:-\w++)*+)(?={GAP}\()",
    "proposition": rf"[a-z]\w*+(?:-\w++)*+(?={GAP}(?:[,.]|:-))",
    "group": r"<\s*+(?:[A-Z]\w*+|_)\s*+>",
    "term": rf"{_STRING}(?:@[A-Za-z]++(?:--?[A-Za-z0-9]++)*+|\^\^{_NAME})?|{_NAME}|{_NUMBER}|{_WORD}",
    "comparison": r"<=|>=|<>|!=|[<>=≠≤≥]",
    "sum": r"[+-]",
    "product": r"[*/]",
    "minus": r"-",
    ":-": r":-",
    "end": r"\Z",
} | {mark: "\\" + mark for mark in "[](),."}

#: What a message calls the things that a parser can miss.
TITLES: Final = {
    "statement": "a rule, a [name] or @prefix",
    "prefix": "a prefix such as ex:",
    "iri": "an IRI in angle brackets",
    "switch": "the name of a switch",
    "label": "the name of the rule",
    "option": "warning, error or a message in quotes",
    "condition": "an atom such as ex:p(X, Y), or a comparison",
    "term": "a variable or a constant",
    "comparison": "a comparison operator",
    "after options": "',' or ']'",
    "after arguments": "',' or ')'",
    "after conditions": "',' or '.'",
    "after head": "':-' or '.'",
}
