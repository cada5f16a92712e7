"""Telling the abstract syntax from the functional one, which opens alike and shares seven keywords.

The first keyword that only one of them has decides. Failing that, a `Namespace`, a bare name or a comment
in the style of C tells the abstract syntax. Any other text means the same in both.
"""

from typing import Final

_C_COMMENT: Final = rb"//[^\n\r]*+|/\*.*?\*/"
_GAP: Final = rb"(?:\s++|#[^\n\r]*+|%b)*+" % _C_COMMENT
_OPAQUE: Final = rb'[\s)]++|#[^\n\r]*+|"(?:[^"\\]++|\\.)*+"(?:\^\^|@[\w-]++)?|<[^<>\n]*+>'
_SHARED: Final = (
    rb"(?:Ontology|Annotation|SubClassOf|(?:Equivalent|Disjoint)Classes|SameIndividual|DifferentIndividuals"
    rb"|ICAssertion)\s*+\("
)
_FRAME: Final = (
    rb"(?:(?:Enumerated)?Class|Individual|Datatype|(?:Object|Datatype|Annotation|Ontology)Property"
    rb"|SubPropertyOf|EquivalentProperties)\s*+\("
)
_WORD: Final = rb'[^\s()<"]++'
_FUNCTIONAL: Final = (
    rb"(?:%b|%b|Namespace\s*+\(|%b|%b(?!\s*+\())*+(?!%b)(?:Declaration|Import|HasKey|DLSafeRule|DisjointUnion"
    rb"|(?:Object|Data)\w++|[A-Z]\w*(?:Assertion|Propert)\w*+|(?:[\w.-]*+:[^\s()]*+)?)\s*+\("
) % (_OPAQUE, _C_COMMENT, _SHARED, _WORD, _FRAME)
_TELLING: Final = rb"(?:%b|%b|[\w.-]*+:[^\s()]*+)*+(?:%b|[a-z]|/[/*]|%b(?!\s*+\())" % (
    _OPAQUE,
    _SHARED,
    _FRAME,
    _WORD,
)

ABSTRACT: Final = rb"(?s)(?:(?=%b(?:Namespace\s*+\(|%b))|(?=%b%b)(?=%b))(?!%b)" % (
    _GAP,
    _FRAME,
    _GAP,
    _SHARED,
    _TELLING,
    _FUNCTIONAL,
)
