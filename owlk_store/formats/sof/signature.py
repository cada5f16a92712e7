"""How the opening of a text tells SOF from Turtle and from JSON-LD. This module loads at start-up."""

from typing import Final

_TELLING: Final = rb"namespaces|ontology iri|classes|individuals|(?:class|(?:data )?property) axioms"
_KEY: Final = (
    _TELLING + rb"|version iri|imports|annotations|annotated|(?:data |annotation )?properties|datatypes|facts"
)
_PROLOG: Final = rb"(?:\s++|[#%][^\n]*+|---(?=\s))*+"
_NOT_LINKED: Final = rb'(?![\s\S]*?"@(?:context|id|graph|type)"\s*:)'

YAML: Final = _PROLOG + rb"""(?!\{\s*")(?:\{\s*)?["']?(?:%b)["']?[ \t]*:(?:\s|\Z)""" % _KEY
JSON: Final = rb'\s*\{%b(?:\s*"(?:%b)"|[\s\S]*?"(?:%b)")\s*:' % (_NOT_LINKED, _KEY, _TELLING)
#: Under an extension of SOF, this is SOF with a slip in its first key.
SLIPPED: Final = _PROLOG + rb"(?:(?!(?i:prefix)\s)[a-z][\w ]*+:\s|[{\[]%b)" % _NOT_LINKED
