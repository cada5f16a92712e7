"""Reading a text, and giving an error its place."""

from contextlib import suppress
from typing import Final

from owlk_store.formats.abstract import quick
from owlk_store.formats.abstract.building import build
from owlk_store.formats.abstract.grammar import Node
from owlk_store.formats.abstract.vocabulary import Vocabulary
from owlk_store.formats.axiom_document import axiom_document
from owlk_store.formats.document import Document, Source
from owlk_store.formats.scanning import Fault
from owlk_store.owl.to_rdf.extras import AnnotatedOntology

#: From this many characters on, pyparsing would keep the user waiting.
_LONG: Final = 1 << 14


def read_abstract(source: Source) -> Document:
    vocabulary = Vocabulary(source)

    def parse() -> AnnotatedOntology:
        text = source.content.decode()
        try:
            return build(_tree(text, source), vocabulary)
        except Fault as fault:
            raise fault.placed_in(source.name, text) from None

    return axiom_document(source, parse, vocabulary.terms.prefixes, vocabulary.terms.mended)


def _tree(text: str, source: Source) -> list[Node]:
    if len(text) < _LONG:
        from owlk_store.formats.abstract import plain

        with suppress(RecursionError):
            return plain.parse(text)
    return quick.parse(
        text, lambda offset: source.monitor.report(f"reading {source.name}", offset, len(text))
    )
