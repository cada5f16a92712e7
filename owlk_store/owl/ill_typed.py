"""Ill-typed literals that Oxigraph turns into valid ones as it stores them, such as `"300"^^xsd:byte`.

Nothing can tell afterwards, so they are reported on the way in. It keeps every other ill-typed literal as
it is, for the guard to report.
"""

import re
from collections.abc import Iterable, Mapping
from typing import Final

from pyoxigraph import Literal, NamedNode, Quad, Store

from owlk_store.errors import LimitError
from owlk_store.owl.vocabulary import XSD

_NAMES: Final = (
    "byte short int long unsignedByte unsignedShort unsignedInt unsignedLong positiveInteger negativeInteger "
    "nonPositiveInteger nonNegativeInteger float double dateTimeStamp duration "
    "dayTimeDuration yearMonthDuration"
)
_DATATYPES: Final = frozenset(NamedNode(XSD + name) for name in _NAMES.split())
_TYPED: Final = rb"\^\^\s*+(<[^>\s#]*+#|[\w.-]*+:)(%b)(?![\w-])" % _NAMES.replace(" ", "|").encode()
#: Most numbers are passed over at a glance: nine digits of a wide type, or a float or a double in figures.
_PLAINLY_VALID: Final = (
    rb"""-?\d{1,9}+["']\^\^[^\s"']*?[#:](?:int|long)\b"""
    rb"""|[1-9]\d{0,8}+["']\^\^[^\s"']*?[#:](?:(?:nonNegative|positive)Integer|unsigned(?:Int|Long))\b"""
    rb"""|-?\d++(?:\.\d++)?+(?:[eE][+-]?\d++)?+["']\^\^[^\s"']*?[#:](?:float|double)\b"""
)
_WRITTEN: Final = rb"""["'](?!%b)([\w+.:-]++)["']++\s*+%b""" % (_PLAINLY_VALID, _TYPED)
_LISTED: Final = 5
_ANY: Final = NamedNode("urn:x:x")


def altered(terms: Iterable[object]) -> dict[Literal, str]:
    """Those of the terms that storing would alter so, each with what is wrong and what it becomes."""
    found: dict[Literal, str] = {}
    suspects = {term for term in terms if type(term) is Literal and term.datatype in _DATATYPES}
    if not suspects:
        return found
    from owlk_store.owl.values import IllTypedLiteral, value_of

    for literal in suspects:
        try:
            value_of(literal.value, literal.datatype.value)
        except LimitError:
            continue  # Oxigraph keeps so long a number as it is written.
        except IllTypedLiteral as error:
            scratch = Store()
            scratch.add(Quad(_ANY, _ANY, literal))
            if (stored := next(iter(scratch)).object) != literal:
                shown = str(stored).replace(f"<{XSD}", "xsd:").removesuffix(">")
                found[literal] = f"{error}. It is stored as {shown}, and keys and rules compare it as that."
    return found


def written_in(text: bytes, prefixes: Mapping[str, str] | None = None) -> list[Literal]:
    """The literals of Turtle or SPARQL that `altered` should see. Without `prefixes`, any may be XSD's."""
    if not re.search(_TYPED, text):
        return []
    literals = []
    for found in set(re.findall(_WRITTEN, text)):
        lexical, start, name = (part.decode(errors="replace") for part in found)
        if prefixes is None or (start[1:] if start[0] == "<" else prefixes.get(start[:-1])) == XSD:
            literals.append(Literal(lexical, datatype=NamedNode(XSD + name)))
    return literals


def notices(found: Mapping[Literal, str], quads: Iterable[Quad] = ()) -> list[str]:
    """Warnings about what `altered` has found, with a place among `quads` for each."""
    if not found:
        return []
    places = {quad.object: f" in {quad.subject} {quad.predicate}" for quad in quads if quad.object in found}
    lines = [f"ill-typed literal{places.get(each, '')}: {found[each]}" for each in sorted(found, key=str)]
    if len(lines) > _LISTED:
        lines[_LISTED:] = [
            f"{len(lines) - _LISTED:,} more ill-typed literals are stored as valid ones likewise"
        ]
    return lines
