"""Reading the body and the parameters of a request."""

import zlib
from email.message import Message
from urllib.parse import parse_qsl

from starlette.datastructures import ImmutableMultiDict
from starlette.exceptions import HTTPException
from starlette.requests import Request

from owlk_store.errors import InputError
from owlk_store.formats.decoding import ENCODING_HINT, decode_text

Parameters = ImmutableMultiDict[str, str]


def too_large(limit: int) -> HTTPException:
    return HTTPException(413, f"the body is larger than the limit of {limit:,} bytes. See --max-body.")


def content_type(request: Request) -> tuple[str, str | None]:
    """The media type, which is empty if none is given, and the charset."""
    header = request.headers.get("content-type", "")
    message = Message()
    message["content-type"] = header
    return header.partition(";")[0].strip().lower(), message.get_content_charset()


async def body(request: Request) -> bytes:
    """The body as it was sent, which `unpacked` can read."""
    coding = request.headers.get("content-encoding", "identity").lower()
    if coding not in ("identity", "gzip", "x-gzip"):
        reason = f"a body may be plain or gzipped, not {coding!r}"
        raise HTTPException(415, reason, {"Accept-Encoding": "gzip"})
    return await request.body()


def unpacked(data: bytes, limit: int) -> bytes:
    """The data without its gzip, if it has any. The limit holds for what comes out."""
    magic = b"\x1f\x8b"
    if not data.startswith(magic):
        return data
    import gzip
    import io

    try:
        plain = gzip.GzipFile(fileobj=io.BytesIO(data)).read(limit + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"the gzip data is damaged: {error}") from None
    if len(plain) > limit:
        raise too_large(limit)
    if plain.startswith(magic):
        raise InputError("the body is gzipped twice. Unpack it first.")
    return plain


def saved_text(data: bytes, charset: str | None) -> str:
    """A body, decoded as a file would be."""
    try:
        "a".encode(charset or "utf-8")
    except (LookupError, ValueError):
        raise HTTPException(415, f"unknown charset {charset!r}. Send UTF-8.") from None
    try:
        return decode_text(data, "the request", encoding=charset)
    except InputError as error:
        raise InputError(str(error).replace(ENCODING_HINT, "`; charset=` in the Content-Type")) from None


def parameters(request: Request, form: bytes = b"") -> Parameters:
    """Those of the URL and of a form. Bytes that are not UTF-8 are an error, never a stand-in character."""
    try:
        encoded = (request.scope["query_string"] + b"&" + form).decode()
        return ImmutableMultiDict(parse_qsl(encoded, keep_blank_values=True, errors="strict"))
    except UnicodeError as error:
        raise InputError(f"a parameter is not percent-encoded UTF-8: {error}") from None


def single(given: Parameters, name: str) -> str | None:
    values = given.getlist(name)
    if len(values) > 1:
        raise InputError(f"the parameter `{name}` is given {len(values)} times. Give it once.")
    return values[0] if values else None


def switch(given: Parameters, name: str) -> bool:
    value = single(given, name)
    if value not in (None, "", "true", "false", "1", "0"):
        raise InputError(f"the parameter `{name}` is true or false, not {value!r}")
    return value in ("", "true", "1")


def time_limit(given: Parameters, most: float | None) -> float | None:
    """A request may ask for less time than the server allows."""
    if (value := single(given, "timeout")) is None:
        return most
    try:
        seconds = float(value)
    except ValueError:
        seconds = 0
    if not 0 < seconds < 1e9:
        raise InputError(f"the parameter `timeout` is a positive number of seconds, not {value!r}")
    return min(seconds, most or seconds)


def own_url(request: Request, path: str) -> str:
    """The address by which the client knows a path of this server."""
    return str(request.base_url).rstrip("/") + path
