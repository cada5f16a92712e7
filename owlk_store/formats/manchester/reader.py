"""Reading a text, with a second try once its imports are read if only they can tell what a name is."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Final

from pyoxigraph import NamedNode, Quad

from owlk_store.formats.axiom_document import axiom_document
from owlk_store.formats.document import Document, Source, WaitingDocument
from owlk_store.formats.manchester.expressions import Undecided
from owlk_store.formats.manchester.frames import Frames
from owlk_store.formats.manchester.outline import Outline, outline_of
from owlk_store.formats.manchester.parsing import parse_clauses
from owlk_store.formats.manchester.words import Words
from owlk_store.formats.scanning import Fault
from owlk_store.owl.collector import collector_paused
from owlk_store.owl.to_rdf.expressions import ENTITY_TYPES
from owlk_store.owl.to_rdf.extras import AnnotatedOntology
from owlk_store.owl.to_rdf.graph import V
from owlk_store.owl.vocabulary import RDF

_TYPE: Final = NamedNode(RDF + "type")
_KINDS: Final[dict[object, type]] = {NamedNode(V[name][1:-1]): kind for kind, name in ENTITY_TYPES.items()}


def read_manchester(source: Source) -> Document:
    text = source.content.decode()

    def tick(offset: int) -> None:
        source.monitor.report(f"reading {source.name}", offset, len(text))

    with _placed(source, text), collector_paused():
        outline = outline_of(parse_clauses(text, tick))
        if not any(outline):
            return Document()
        try:
            return _document(source, outline, ())
        except Undecided:
            if not any(clause.keyword == "Import" for clause in outline.header):
                raise
        document = _document(source, outline, None)

    def complete(imported: Iterable[Quad]) -> Document:
        with _placed(source, text):
            try:
                return _document(source, outline, imported)
            except Undecided as fault:
                advice = " or, if an import that was not read does so, give --import IRI=FILE."
                raise Fault(f"{fault}{advice}", fault.offset) from None

    return WaitingDocument(document, complete)


def _document(source: Source, outline: Outline, imported: Iterable[Quad] | None) -> Document:
    """With `imported` None, only the header and the declarations."""
    words = Words(source.base, source.lenient)

    def parse() -> AnnotatedOntology:
        frames = Frames(outline, words, source.monitor)
        if imported is None:
            return frames.ontology
        for quad in imported:
            if quad.predicate == _TYPE and quad.object in _KINDS and isinstance(quad.subject, NamedNode):
                frames.kinds.declare(_KINDS[quad.object], quad.subject.value)
        return frames.finish()

    return axiom_document(source, parse, words.prefixes, words.mended)


@contextmanager
def _placed(source: Source, text: str) -> Iterator[None]:
    try:
        yield
    except Fault as fault:
        raise fault.placed_in(source.name, text) from None
