"""The grammar of "OWL Semantics and Abstract Syntax", section 2, and of the thesis, as a table.

A slot takes one sort of thing. After the sort, `?` is at most one, `*` any number and `+` at least one. The
next token goes to the first slot that can take it. Keywords are read in any case, and the parts of a frame in
any order. Whether a property is data-valued is no matter of syntax, and is left to `building`.
"""

import re
from typing import Final, NamedTuple

from owlk_store.formats.functional import MAX_NESTING
from owlk_store.formats.functional.tokens import QUOTED
from owlk_store.formats.scanning import Fault

#: White space, commas and comments.
GAP: Final = r"(?:[\s,]++|(?:#|//)[^\n\r]*+|/\*[\s\S]*?\*/)*+"
#: How an IRI starts that needs no `<...>`.
SCHEME: Final = r"[A-Za-z][\w+.-]*+://|(?:urn|mailto|tag|file):"

_LETTER: Final = r"""[^\s()<>",#/;=^{}\[\]|\\`]"""
_NAME: Final = rf'<[^<>\n]*+>|(?:{SCHEME})[^\s()<>",]*+|{_LETTER}(?:{_LETTER}++|/(?![/*]))*+'

#: The first that matches is the token.
_TERMINALS: Final = {
    "close": r"\)",
    "open": rf"(?P<keyword>[A-Za-z]++){GAP}\(",
    "prefix": r"[\w.-]*+:?+\s*+=",
    "literal": rf"{QUOTED}(?:\s*+(?:\^\^\s*+(?:{_NAME})|@[\w-]++))?+|[\w.:+-]++\^\^(?:{_NAME})",
    "count": rf"[0-9]++(?!{_LETTER})",
    "number": rf"[+-]?+(?:[0-9]++(?:\.[0-9]*+)?+|\.[0-9]++)(?:[eE][+-]?[0-9]++)?+(?!{_LETTER})",
    "blank": rf"_:{_LETTER}++",
    "name": _NAME,
    "end": r"\Z",
    "other": ".",
}
#: The name of its last group is the kind of the token.
TOKEN: Final = re.compile(GAP + "(?:" + "|".join(f"(?P<{k}>{v})" for k, v in _TERMINALS.items()) + ")")
#: Brackets may be open this many at once. A restriction takes two for one level.
DEEPEST: Final = 2 * MAX_NESTING + 4


class Node(NamedTuple):
    """A keyword in lower case with its parts, a word such as `partial` alone, or a terminal with its text."""

    kind: str
    offset: int
    text: str = ""
    parts: tuple["Node", ...] = ()


class Slot(NamedTuple):
    sort: str
    needed: bool
    repeats: bool


class Sort(NamedTuple):
    #: For "expected ...".
    title: str
    terminals: frozenset[str]
    #: Names that are keywords here.
    words: frozenset[str]
    forms: dict[str, tuple[Slot, ...]]


def _slots(text: str) -> tuple[Slot, ...]:
    slots = []
    for word in text.split():
        sort = word.rstrip("?*+")
        if word[-1] not in "?*":
            slots.append(Slot(sort, needed=True, repeats=False))
        if word != sort:
            slots.append(Slot(sort, needed=False, repeats=word[-1] != "?"))
    return tuple(slots)


def _sort(title: str, terminals: str = "", words: str = "", **forms: str) -> Sort:
    slots = {keyword.lower(): _slots(text) for keyword, text in forms.items()}
    return Sort(title, frozenset(terminals.split()), frozenset(words.lower().split()), slots)


_LITERAL: Final = "literal count number"
_ANNOTATION: Final = {"annotation": "name value"}
_INDIVIDUAL: Final = {"Individual": "individual? fact*"}
_DESCRIPTIONS: Final = {
    "restriction": "property component+",
    "unionOf": "description*",
    "intersectionOf": "description*",
    "complementOf": "description",
    "oneOf": "individual*",
}
_PROPERTY: Final = _ANNOTATION | {"super": "property", "domain": "description"}
_DIRECTIVES: Final = {
    "Annotation": "name value",
    "Class": "name deprecated? modality? classPart*",
    "EnumeratedClass": "name deprecated? member*",
    "DisjointClasses": "description description+",
    "EquivalentClasses": "description+",
    "SubClassOf": "description description",
    "Datatype": "name deprecated? annotation*",
    "DatatypeProperty": "name dataPart*",
    "ObjectProperty": "name objectPart*",
    "AnnotationProperty": "name deprecated? annotation*",
    "OntologyProperty": "name deprecated? annotation*",
    "EquivalentProperties": "property property+",
    "SubPropertyOf": "property property",
    "SameIndividual": "individual individual+",
    "DifferentIndividuals": "individual individual+",
    "ICAssertion": "key description keyPart+",
} | _INDIVIDUAL

SORTS: Final = {
    "namespace": _sort("Namespace(...)", Namespace="prefix name"),
    "prefix": _sort("a prefix and '='", "prefix"),
    "ontology": _sort("Ontology(...)", Ontology="name? directive*"),
    "directive": _sort("an axiom or a fact", **_DIRECTIVES),
    "name": _sort("a name", "name"),
    "key": _sort("the name of the key", "name blank"),
    "individual": _sort("an individual", "name blank"),
    "count": _sort("a non-negative integer", "count"),
    "literal": _sort("a literal", _LITERAL, "true false"),
    "constant": _sort("an individual or a literal", f"name blank {_LITERAL}"),
    "value": _sort("a name, a literal or Individual(...)", f"name blank {_LITERAL}", **_INDIVIDUAL),
    "deprecated": _sort("Deprecated", words="Deprecated"),
    "modality": _sort("partial or complete", words="partial complete"),
    "annotation": _sort("annotation(...)", **_ANNOTATION),
    "description": _sort("a description", "name", **_DESCRIPTIONS),
    "classPart": _sort("a description, annotation(...)", "name", **_DESCRIPTIONS, **_ANNOTATION),
    "member": _sort("an individual, annotation(...)", "name blank", **_ANNOTATION),
    "range": _sort("a data range", "name", oneOf="literal*"),
    "filler": _sort("a description or a data range", "name", **_DESCRIPTIONS | {"oneOf": "constant*"}),
    "property": _sort("a property", "name", inverseOf="name"),
    "keyPart": _sort("a property", "name", inverseOf="name", **_ANNOTATION),
    "component": _sort(
        "allValuesFrom, someValuesFrom, value or a cardinality",
        **dict.fromkeys(("allValuesFrom", "someValuesFrom"), "filler"),
        **dict.fromkeys(("value", "hasValue"), "constant"),
        **dict.fromkeys(("minCardinality", "maxCardinality", "cardinality"), "count"),
    ),
    "dataPart": _sort(
        "super, domain, range, annotation, Functional, Deprecated",
        words="Deprecated Functional",
        range="range",
        **_PROPERTY,
    ),
    "objectPart": _sort(
        "super, inverseOf, domain, range, annotation, a characteristic such as Transitive",
        words="Deprecated Functional InverseFunctional Symmetric Transitive",
        range="description",
        inverseOf="property",
        **_PROPERTY,
    ),
    "fact": _sort("type, value, annotation", type="description", value="property value", **_ANNOTATION),
}

_WRAPPED: Final = _slots("namespace* ontology")
_BARE: Final = _slots("namespace* directive+")
_STARTS_BARE: Final = re.compile(
    rf"(?i){GAP}(?:Namespace{GAP}\((?:<[^<>\n]*+>|[^)])*+\){GAP})*+(?:{'|'.join(_DIRECTIVES)}){GAP}\("
)


def document_slots(text: str) -> tuple[Slot, ...]:
    """Papers often print axioms with no `Ontology(...)` around them."""
    return _BARE if _STARTS_BARE.match(text) else _WRAPPED


def ending(slots: tuple[Slot, ...], end: str) -> str:
    """What is expected once the slots have all that they need."""
    return end if slots[-1].needed else f"{SORTS[slots[-1].sort].title} or {end}"


def misfit(expected: str, text: str, offset: int) -> Fault:
    if offset == len(text):
        found = "the end of the file"
    elif text[offset] == '"' and not re.compile(QUOTED).match(text, offset):
        found = "a string that is never closed"
    elif text.startswith("/*", offset):
        found = "a comment that is never closed"
    else:
        found = repr(re.findall(r"[()]|[^\s()]+\(?", text[offset : offset + 60])[0])
    return Fault(f"expected {expected}, found {found}", offset)
