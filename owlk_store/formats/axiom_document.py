"""The last step of a reader that builds axioms: the document with their triples."""

from collections.abc import Callable

from owlk_store.errors import InputError, LimitError
from owlk_store.formats.document import Document, Source
from owlk_store.formats.iris import mending_warnings
from owlk_store.owl.collector import collector_paused
from owlk_store.owl.model import Ontology
from owlk_store.owl.to_rdf import ontology_quads


def axiom_document(
    source: Source, parse: Callable[[], Ontology], prefixes: dict[str, str], mended: dict[str, str]
) -> Document:
    """`parse` fills in `prefixes`, and `mended`: each invalid IRI that it let through, and what it became."""
    with collector_paused():
        ontology = parse()
        try:
            quads, warnings = ontology_quads(ontology, rename_blank_nodes=True, monitor=source.monitor)
        except InputError as error:
            raise source.error(str(error), None) from None
        except LimitError as error:
            raise source.past_limit(str(error), None) from None
        del ontology  # before the collector wakes and walks it
    document = Document(quads, prefixes)
    document.warnings += [f"{source.name}: {warning}" for warning in warnings]
    document.warnings += mending_warnings(source, mended)
    return document
