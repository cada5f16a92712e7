"""What a conversion makes of a file's imports: it merges them, or takes from them only what names are."""

from typing import Final

from pyoxigraph import BlankNode, NamedNode, Quad

from owlk_store.formats.document import Document, LeftOut
from owlk_store.formats.files import File
from owlk_store.owl.vocabulary import OWL, RDF, RDFS

_TYPE: Final = NamedNode(RDF + "type")
_ONTOLOGY: Final = NamedNode(OWL + "Ontology")
_IMPORTS: Final = NamedNode(OWL + "imports")
KINDS: Final = frozenset(
    [NamedNode(OWL + kind + "Property") for kind in ("Object", "Datatype", "Annotation")]
    + [NamedNode(OWL + "Class"), NamedNode(RDFS + "Datatype")]
)


def borrowed_declarations(file: File, imported: list[File]) -> list[Quad]:
    """The declarations, in its imports, of the names that a file uses. Its triples need them to be axioms."""
    used = {term for quad in file.document.quads for term in quad.triple}
    return [
        quad
        for other in imported
        for quad in other.document.quads
        if quad.predicate == _TYPE
        and quad.object in KINDS
        and isinstance(quad.subject, NamedNode)
        and quad.subject in used
    ]


def merged(file: File, imported: list[File]) -> Document:
    """One ontology, under the header of `file`. It imports only what was not found."""
    whole = Document()
    whole.absorb(file.document)
    header = next(iter(_headers(file.document)), None)
    for other in imported:
        whole.absorb(_without_header(other, header))
    missing = {iri for each in (file, *imported) for iri in each.missing}
    whole.quads = [
        quad
        for quad in whole.quads
        if quad.predicate != _IMPORTS
        or not isinstance(quad.object, NamedNode)
        or quad.object.value in missing
    ]
    return whole


def _headers(document: Document) -> list[NamedNode | BlankNode]:
    """Some files also type what they import as an ontology."""
    quads = document.quads
    imports = {quad.object for quad in quads if quad.predicate == _IMPORTS}
    nodes = [quad.subject for quad in quads if quad.predicate == _TYPE and quad.object == _ONTOLOGY]
    return [node for node in nodes if isinstance(node, NamedNode | BlankNode) and node not in imports]


def _without_header(file: File, heir: NamedNode | BlankNode | None) -> Document:
    document, headers = file.document, _headers(file.document)
    if heir is None:
        return document
    own = [quad for quad in document.quads if quad.subject in headers]
    document.quads = [quad for quad in document.quads if quad.subject not in headers]
    document.quads += [Quad(heir, _IMPORTS, q.object, q.graph_name) for q in own if q.predicate == _IMPORTS]
    if any(quad.predicate not in (_TYPE, _IMPORTS) for quad in own):
        what = f"the version and the ontology annotations of {file.name}"
        document.left_out.append(LeftOut(what, "a merged ontology has only those of the importing one"))
    return document
