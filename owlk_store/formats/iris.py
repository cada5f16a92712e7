"""Mending the IRIs that a lenient parse lets through, so that the store holds only valid ones."""

import re
from typing import Any

from pyoxigraph import Literal, NamedNode, Quad, RdfFormat, Triple, parse, serialize

from owlk_store.formats.document import Document, Source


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
    if mended:
        before, after = next(iter(mended.items()))
        others = f", and {len(mended) - 1} more likewise" if len(mended) > 1 else ""
        document.warnings.append(f"{source.name}: read the invalid IRI <{before}> as <{after}>{others}")


def encoded(iri: str) -> str:
    """An IRI, perhaps a relative one, with what it may not hold percent-encoded."""
    if is_iri(iri):
        return iri
    forbidden = r'[\x00-\x20\x7f-\x9f<>"{}|\\^`\[\]\ufffd]|%(?![0-9A-Fa-f]{2})'
    escaped = re.sub(forbidden, lambda m: "".join(f"%{byte:02X}" for byte in m[0].encode()), iri.strip())
    start, mark, fragment = escaped.partition("#")
    return start + mark + fragment.replace("#", "%23")
