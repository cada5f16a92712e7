"""Reading a text, and giving an error its place."""

import re

from owlk_store.formats.axiom_document import axiom_document
from owlk_store.formats.document import Document, Source
from owlk_store.formats.functional import quick
from owlk_store.formats.functional.grammar import SORTS
from owlk_store.formats.functional.terms import Terms
from owlk_store.formats.functional.tokens import QUOTED
from owlk_store.formats.scanning import Fault
from owlk_store.monitor import Monitor
from owlk_store.owl.to_rdf.extras import AnnotatedOntology


def parse_functional(
    text: str, *, name: str = "<data>", base: str | None = None
) -> tuple[AnnotatedOntology, dict[str, str]]:
    """The ontology of a text, with its axioms as written, and the prefixes that it declares.

    Imports are listed, not followed. Raises `InputError` with `name`, the line and the column.
    """
    terms = Terms(base, lenient=False)
    return _parse(text.removeprefix("\ufeff"), name, terms, Monitor()), terms.prefixes


def read_functional(source: Source) -> Document:
    terms = Terms(source.base, source.lenient)
    return axiom_document(
        source,
        lambda: _parse(source.content.decode(), source.name, terms, source.monitor),
        terms.prefixes,
        terms.mended,
    )


def _parse(text: str, name: str, terms: Terms, monitor: Monitor) -> AnnotatedOntology:
    try:
        return quick.parse(text, terms, lambda offset: monitor.report(f"reading {name}", offset, len(text)))
    except quick.Mismatch as mismatch:
        from owlk_store.formats.functional.plain import expectation

        expected = expectation(text, mismatch.axiom) or "this does not fit here"
        fault = Fault(f"{expected}, found {_found(text, mismatch.offset)}", mismatch.offset)
    except Fault as raised:
        fault = raised
    raise fault.placed_in(name, text)


def _found(text: str, offset: int) -> str:
    if offset == len(text):
        return "the end of the file"
    if text[offset] == '"' and not re.compile(QUOTED).match(text, offset):
        return "a string that is never closed"
    word = re.findall(r"[()]|[^\s()]+", text[offset : offset + 60])[0]
    keywords = {form.keyword.lower(): form.keyword for sort in SORTS.values() for form in sort.forms}
    if not word.isalpha():
        return repr(word)
    if word in keywords.values():
        return repr(word) + (
            "" if re.match(r"\s*[(#]", text[offset + len(word) :]) else " with no '(' after it"
        )
    from difflib import get_close_matches

    near = get_close_matches(word.lower(), keywords, 1, 0.8)
    return f"{word!r}; did you mean {keywords[near[0]]}?" if near else repr(word)
