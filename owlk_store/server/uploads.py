"""RDF that comes in the body of a request. Reading it opens no file and calls no host."""

from collections.abc import Iterator
from email import policy
from email.parser import BytesParser
from typing import Final

from starlette.exceptions import HTTPException
from starlette.requests import Request

from owlk_store.errors import InputError, LimitError
from owlk_store.formats import Document
from owlk_store.formats.syntaxes import by_extension, by_name
from owlk_store.monitor import Monitor
from owlk_store.server.negotiation import GRAPHS, RDF_TYPES
from owlk_store.server.received import Upload, read_together
from owlk_store.server.requests import content_type, parameters, single, switch, unpacked
from owlk_store.store import Transaction

#: These say too little, so the content decides.
_VAGUE: Final = ("", "application/octet-stream", "text/plain", "application/gzip", "application/x-gzip")
_MULTIPART: Final = "multipart/form-data"
#: Python's parser of headers takes quadratic time.
_LONGEST_HEADER: Final = 2000


def check_type(request: Request) -> None:
    """Raise 415 unless the body claims to be something that can be read."""
    if (media_type := content_type(request)[0]) != _MULTIPART:
        _format(media_type)


def read_upload(request: Request, body: bytes, base: str, limit: int, transaction: Transaction) -> Document:
    """The body, or all the files of a form together."""
    whole = Document()
    for document in read_together(list(_files(request, body, base, limit)), transaction, Monitor()):
        whole.absorb(document)
    return whole


def _files(request: Request, body: bytes, base: str, limit: int) -> Iterator[Upload]:
    media_type, charset = content_type(request)
    given = parameters(request)
    encoding, lenient = single(given, "encoding") or charset, switch(given, "lenient")
    body = unpacked(body, limit)
    if media_type != _MULTIPART:
        yield Upload("the body", body, base, False, encoding, lenient, _format(media_type))
        return
    header = b"Content-Type: %b\r\n\r\n" % request.headers["content-type"].encode("latin-1")
    try:
        form = BytesParser(policy=policy.HTTP.clone(header_factory=_header)).parsebytes(header + body)
    except RecursionError:
        raise InputError("the multipart body is malformed: its parts have parts of their own") from None
    if form.defects or not form.is_multipart():
        raise InputError("the multipart body is malformed or cut short")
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
        own = part.get_content_charset() or encoding
        yield Upload(name, content, base, False, own, lenient, format and _format(format))


def _header(name: str, value: str) -> str:
    if len(value) > _LONGEST_HEADER:
        raise LimitError(
            f"the form's header {name} is longer than the limit of {_LONGEST_HEADER:,} characters"
        )
    try:
        return policy.HTTP.header_factory(name, value)  # type: ignore[no-any-return]
    except (RecursionError, IndexError, ValueError, AttributeError):
        raise InputError(f"the form's header {name} is malformed") from None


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
