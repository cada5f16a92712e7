"""Mending the IRIs that a lenient parse lets through, so that the store holds only valid ones."""

import re
from typing import Any, Final

from pyoxigraph import Literal, NamedNode, Quad, RdfFormat, Triple, parse, serialize

from owlk_store.formats.document import Document, Source

LENIENT_HINT: Final = "--lenient (lenient=True in Python)"

#: A string, a comment or an escape, else an IRI. With spaces allowed, only its start tells it from `a < b`.
_WRITTEN: Final = (
    r'''"""(?:[^"\\]++|\\.|"(?!""))*+"""|"(?:[^"\\\n]++|\\.)*+"|'''
    r"""'''(?:[^'\\]++|\\.|'(?!''))*+'''|'(?:[^'\\\n]++|\\.)*+'|#[^\n]*+|\\.|"""
    r"<((?:[A-Za-z][\w+.-]*+://|urn:|mailto:|file:|#)[^<>\n]*+)>|<[^<>\s\"']*+>"
)


def is_iri(text: str) -> bool:
    """Whether `text` is a valid absolute IRI."""
    try:
        NamedNode(text)
    except ValueError:
        return False
    return True


def all_valid(quads: list[Quad]) -> bool:
    """Whether a strict parser takes every term. The round trip is quicker than a look at each."""
    try:
        for _ in parse(serialize(quads, format=RdfFormat.N_QUADS), RdfFormat.N_QUADS):
            pass
    except SyntaxError:
        return False
    return True


def line_of_iri(source: Source, iri: str) -> int | None:
    """Where an IRI is written: in full, or relative to a base or a prefix."""
    return source.line_of(iri) or source.line_of(re.split("[/#:]", iri.rstrip("/#:"))[-1])


def mend_iris(source: Source, document: Document) -> None:
    """Percent-encode what an IRI may not hold, and say so. Raises `InputError` if that is not enough."""
    document.prefixes = {name: encoded(iri) for name, iri in document.prefixes.items()}
    if all_valid(document.quads):
        return
    mended: dict[str, str] = {}

    def mend(term: Any) -> Any:
        if isinstance(term, NamedNode) and not is_iri(term.value):
            if not is_iri(mended.setdefault(term.value, encoded(term.value))):
                raise source.error(
                    f"the IRI <{term.value}> cannot be mended", line_of_iri(source, term.value)
                )
            return NamedNode(mended[term.value])
        if isinstance(term, Literal) and term.language:
            try:
                return Literal(term.value, language=term.language.replace("_", "-"), direction=term.direction)
            except ValueError:
                message = f"invalid language tag {term.language!r}"
                raise source.error(message, source.line_of(term.language)) from None
        if isinstance(term, Literal):
            return Literal(term.value, datatype=mend(term.datatype))
        return Triple(*map(mend, term)) if isinstance(term, Triple) else term

    document.quads = [Quad(*map(mend, quad)) for quad in document.quads]
    document.warnings += mending_warnings(source, mended)


def mending_warnings(source: Source, mended: dict[str, str]) -> list[str]:
    """One line for all the invalid IRIs and what they became, if there are any."""
    if not mended:
        return []
    before, after = next(iter(mended.items()))
    others = f", and {len(mended) - 1} more likewise" if len(mended) > 1 else ""
    return [f"{source.name}: read the invalid IRI <{before}> as <{after}>{others}"]


def mend_text(text: str) -> tuple[str, dict[str, str]]:
    """SPARQL or rules with the invalid IRIs percent-encoded, and what became of each."""
    mended: dict[str, str] = {}

    def mend(found: re.Match[str]) -> str:
        iri = found[1]
        if iri is None or re.search(r"\\[uU]", iri) or encoded(iri) == iri:
            return found[0]
        return f"<{mended.setdefault(iri, encoded(iri))}>"

    return re.sub(_WRITTEN, mend, text), mended


def lenient_advice(text: str) -> str:
    """To follow the syntax error of such a text. It is empty if no IRI is to blame."""
    iri = next(iter(mend_text(text)[1]), None)
    way_out = f"Correct it, or have it percent-encoded with {LENIENT_HINT}."
    return "" if iri is None else f"\nThe IRI <{iri}> is invalid. {way_out}"


def encoded(iri: str) -> str:
    """An IRI, perhaps a relative one, with what it may not hold percent-encoded."""
    if is_iri(iri):
        return iri
    forbidden = r'[\x00-\x20\x7f-\x9f<>"{}|\\^`\[\]\ufffd]|%(?![0-9A-Fa-f]{2})'
    escaped = re.sub(forbidden, lambda m: "".join(f"%{byte:02X}" for byte in m[0].encode()), iri.strip())
    start, mark, fragment = escaped.partition("#")
    return start + mark + fragment.replace("#", "%23")
