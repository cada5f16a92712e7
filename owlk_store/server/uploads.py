"""RDF that comes in the body of a request. Reading it opens no file and calls no host."""

from email import policy
from email.parser import BytesParser
from typing import Final

from pyoxigraph import NamedNode
from starlette.exceptions import HTTPException
from starlette.requests import Request

from owlk_store import formats
from owlk_store.errors import InputError
from owlk_store.formats import Document
from owlk_store.formats.document import data_named
from owlk_store.formats.syntaxes import by_extension, by_name
from owlk_store.owl.vocabulary import OWL, PREFIXES, RDF
from owlk_store.server.negotiation import GRAPHS, RDF_TYPES
from owlk_store.server.requests import content_type, unpacked
from owlk_store.store import Transaction

#: These say too little, so the content decides.
_VAGUE: Final = ("", "application/octet-stream", "text/plain", "application/gzip", "application/x-gzip")
_MULTIPART: Final = "multipart/form-data"
_IMPORTS: Final = NamedNode(OWL + "imports")


def check_type(request: Request) -> None:
    """Raise 415 unless the body claims to be something that can be read."""
    if (media_type := content_type(request)[0]) != _MULTIPART:
        _format(media_type)


def read_upload(request: Request, body: bytes, base: str, limit: int) -> Document:
    """The body, or all the files of a form together. `owl:imports` are not followed."""
    media_type, charset = content_type(request)
    body = unpacked(body, limit)
    if media_type != _MULTIPART:
        return _read("the body", body, _format(media_type), charset, base)
    header = b"Content-Type: %b\r\n\r\n" % request.headers["content-type"].encode("latin-1")
    form = BytesParser(policy=policy.HTTP).parsebytes(header + body)
    if form.defects or not form.is_multipart():
        raise InputError("the multipart body is malformed or cut short")
    whole = Document()
    for number, part in enumerate(form.iter_parts(), 1):
        name = part.get_filename() or f"part {number}"
        content = part.get_payload(decode=True)
        if not isinstance(content, bytes):
            raise InputError(f"{name}: a part of the form cannot have parts of its own")
        content = unpacked(content, limit)
        limit -= len(content)
        # A browser's type for a file is a guess from its name, and often wrong for RDF.
        claimed = part.get_content_type()
        format = claimed if claimed in RDF_TYPES and not by_extension(name) else None
        whole.absorb(_read(name, content, format and _format(format), part.get_content_charset(), base))
    return whole


def missing_imports(document: Document, transaction: Transaction) -> list[str]:
    """A warning for each import of the document that the store, with the document in it, does not hold."""
    imported = {quad.object for quad in document.quads if quad.predicate == _IMPORTS}
    built_in = {iri.rstrip("#/") for iri in PREFIXES.values()}
    return sorted(
        f"the import {iri} is not in the store, so its axioms are missing. Nothing is fetched: upload it."
        for iri in imported
        if isinstance(iri, NamedNode)
        and iri.value.rstrip("#/") not in built_in
        and not any(transaction.quads(iri, NamedNode(RDF + "type"), NamedNode(OWL + "Ontology")))
        and not any(transaction.quads(None, NamedNode(OWL + "versionIRI"), iri))
    )


def _read(name: str, content: bytes, format: str | None, charset: str | None, base: str) -> Document:
    with data_named(name):
        return formats.read(data=content, format=format, base=base, encoding=charset, known=lambda _: True)


def _format(media_type: str) -> str | None:
    if media_type in _VAGUE:
        return None
    if media_type in GRAPHS:
        return GRAPHS[media_type].media_type
    try:
        return by_name(media_type).names[0]
    except InputError:
        known = ", ".join((*RDF_TYPES[:6], _MULTIPART))
        raise HTTPException(415, f"{media_type!r} cannot be read. Send one of {known}.") from None
