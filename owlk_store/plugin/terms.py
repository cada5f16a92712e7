"""Terms, between rdflib and pyoxigraph."""

from functools import lru_cache
from typing import Any, Final

import pyoxigraph
import rdflib

from owlk_store.errors import InputError
from owlk_store.owl.vocabulary import XSD

#: Starts the label of a blank node whose label in rdflib is none that RDF's syntaxes allow.
_ESCAPED: Final = "rdflib-hex-"
_STRING: Final = XSD + "string"


def to_oxigraph(term: object) -> Any:
    """Raises `InputError` for what is not RDF, such as a relative IRI or a variable."""
    try:
        if isinstance(term, rdflib.URIRef):
            return pyoxigraph.NamedNode(term)
        if isinstance(term, rdflib.Literal):
            if term.language:
                return pyoxigraph.Literal(str(term), language=term.language)
            return pyoxigraph.Literal(str(term), datatype=pyoxigraph.NamedNode(term.datatype or _STRING))
    except ValueError as error:
        raise InputError(f"{term!r} cannot be stored: {error}") from None
    if not isinstance(term, rdflib.BNode):
        raise InputError(f"{term!r} cannot be stored: it is no IRI, blank node or literal")
    try:
        return pyoxigraph.BlankNode(str(term))
    except ValueError:
        return pyoxigraph.BlankNode(_ESCAPED + term.encode().hex())


def to_quad(triple: tuple[object, object, object], graph: Any) -> pyoxigraph.Quad:
    subject, predicate, value = map(to_oxigraph, triple)
    try:
        return pyoxigraph.Quad(subject, predicate, value, graph)
    except TypeError:
        raise InputError(
            f"{subject} {predicate} {value} cannot be stored: "
            "a subject must not be a literal, and a predicate must be an IRI"
        ) from None


def to_pattern(triple: tuple[object, object, object]) -> tuple[Any, Any, Any] | None:
    """None if nothing that can be stored matches."""
    try:
        subject, predicate, value = (None if term is None else to_oxigraph(term) for term in triple)
    except InputError:
        return None
    if isinstance(subject, pyoxigraph.Literal) or not isinstance(predicate, pyoxigraph.NamedNode | None):
        return None
    return subject, predicate, value


@lru_cache(maxsize=1 << 14)
def to_rdflib(term: Any) -> Any:
    if isinstance(term, pyoxigraph.NamedNode):
        return rdflib.URIRef(term.value)
    if isinstance(term, pyoxigraph.Literal):
        if term.language:
            return rdflib.Literal(term.value, lang=term.language)
        datatype = term.datatype.value
        return rdflib.Literal(term.value, datatype=None if datatype == _STRING else rdflib.URIRef(datatype))
    if isinstance(term, pyoxigraph.BlankNode):
        label = term.value
        return rdflib.BNode(
            bytes.fromhex(label[len(_ESCAPED) :]).decode() if label.startswith(_ESCAPED) else label
        )
    raise InputError(f"rdflib has no triple terms, and so cannot show <<( {term} )>>")


def to_triple(statement: pyoxigraph.Quad | pyoxigraph.Triple) -> tuple[Any, Any, Any]:
    return to_rdflib(statement.subject), to_rdflib(statement.predicate), to_rdflib(statement.object)
