"""The SPARQL that asks a site for the triples of one predicate that have certain subjects or objects."""

import re
from collections.abc import Iterable, Iterator
from typing import Final
from urllib.parse import quote

from pyoxigraph import Literal, NamedNode

from owlk_store.constraints.terms import STRING, Term
from owlk_store.owl.vocabulary import OWL, RDF, XSD

#: So many IRIs, or so many values, go in one request.
BATCH: Final = 500
_VALUES_BATCH: Final = 50
_NUMBERS: Final = (XSD + "integer", XSD + "decimal")
_TIMES: Final = (XSD + "date", XSD + "dateTime")
#: A literal of these types may have the value of a string or a number, under quite another spelling.
_DISGUISES: Final = f"DATATYPE(?o) IN (<{RDF}PlainLiteral>, <{OWL}rational>)"


def by_names(variable: str, names: Iterable[Term], predicate: NamedNode) -> Iterator[str]:
    ordered = sorted(map(str, names))
    for start in range(0, len(ordered), BATCH):
        yield f"VALUES ?{variable} {{ {' '.join(ordered[start : start + BATCH])} }} ?s {predicate} ?o ."


def by_values(values: Iterable[Literal], predicate: NamedNode) -> Iterator[str]:
    """Patterns for every spelling of some canonical literals. They may match other values too."""
    tests = sorted({test for value in values for test in _tests(value)})
    for start in range(0, len(tests), _VALUES_BATCH):
        batch = " || ".join([*tests[start : start + _VALUES_BATCH], _DISGUISES])
        yield f"?s {predicate} ?o . FILTER(isLiteral(?o) && ({batch}))"


def _tests(value: Literal) -> Iterator[str]:
    datatype, text = value.datatype.value, value.value
    if value.datatype == STRING or value.language:
        if text.isascii() and text.isprintable() and "\\" not in text:
            yield f"STR(?o) = {Literal(text)}"
        else:  # Virtuoso finds no text beyond ASCII by comparing it, and some engines misread a backslash.
            yield _encoded_test(text)
    elif datatype in _NUMBERS and len(text) < 16:
        yield f"(isNumeric(?o) && ?o = {text})"
    elif datatype in _NUMBERS:  # beyond what an engine may hold as a number
        yield f'CONTAINS(STR(?o), "{text.lstrip("-0")[:12]}")'
    elif datatype in _TIMES:
        yield f'CONTAINS(STR(?o), "{text[:10]}")'
        yield 'CONTAINS(STR(?o), "T24:")'
    else:
        yield f"DATATYPE(?o) = {value.datatype}"
        if "Duration" in datatype or datatype == XSD + "duration":
            yield 'CONTAINS(STR(DATATYPE(?o)), "uration")'


def _encoded_test(text: str) -> str:
    # Virtuoso does not encode the letters of Latin-1, so only the text between them can be asked for.
    parts = [quote(part, safe="") for part in re.split("[\x80-\xff]", text)]
    if len(parts) == 1:
        return f'ENCODE_FOR_URI(STR(?o)) = "{parts[0]}"'
    longest = sorted(filter(None, parts), key=len, reverse=True)[:3]
    tests = [f'CONTAINS(ENCODE_FOR_URI(STR(?o)), "{part}")' for part in longest]
    return f"({' && '.join(tests)})" if any(parts) else f"STRLEN(STR(?o)) = {len(text)}"
