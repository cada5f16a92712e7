"""The one place where bytes, as people save them, become text."""

import codecs
import os
import re
import zlib
from contextlib import suppress
from typing import Final

from owlk_store.errors import InputError, LimitError
from owlk_store.formats.document import error_at

StrPath = str | os.PathLike[str]

ENCODING_HINT: Final = "--encoding (encoding= in Python)"

#: Compressed data may grow by this factor, beyond a first allowance. RDF shrinks 10 to 100 times.
GZIP_FACTOR: Final = 300
GZIP_ALLOWANCE: Final = 64 << 20
_GZIP_MAGIC: Final = b"\x1f\x8b"
_GZIP_STEP: Final = 1 << 15

# UTF-32 comes first: its little-endian mark starts with that of UTF-16.
_MARKS: Final = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_ARCHIVES: Final = {
    b"PK\x03\x04": "a zip archive",
    b"BZh9": "compressed with bzip2",
    b"\xfd7zXZ": "compressed with xz",
    b"\x28\xb5\x2f\xfd": "compressed with zstd",
    _GZIP_MAGIC: "compressed twice",
}


def read_text(path: StrPath, *, encoding: str | None = None) -> str:
    """The text of a file, such as a query or an update."""
    return decode_text(read_bytes(path), os.fspath(path), encoding=encoding)


def decode_text(data: bytes, name: str, *, encoding: str | None = None) -> str:
    """The text of bytes that came from `name`."""
    return to_utf8(data, name, encoding).decode()


def read_bytes(path: StrPath) -> bytes:
    name = os.fspath(path)
    try:
        with open(name, "rb") as file:
            return file.read()
    except FileNotFoundError:
        if re.match("(https?|ftp)://", name):
            raise InputError(f"{name}: nothing is fetched. Download it, and name the file.") from None
        raise InputError(f"{name}: no such file") from None
    except IsADirectoryError:
        raise InputError(f"{name}: this is a folder, and a file is needed") from None
    except OSError as error:
        raise InputError(f"{name}: cannot be read: {error.strerror}") from None
    except ValueError as error:
        raise InputError(f"{name!r} is not the name of a file: {error}") from None


def to_utf8(data: bytes, name: str, encoding: str | None = None) -> bytes:
    """Unpack and decode a file's bytes to valid UTF-8, with no byte-order mark and with LF line ends.

    `encoding` is for a file that does not tell its own, by a byte-order mark, an XML declaration or being
    UTF-8. So one option serves a mixture of files. An undeclared code page is never guessed.
    """
    if data.startswith(_GZIP_MAGIC):
        data = _gunzip(data, name)
    for magic, kind in _ARCHIVES.items():
        if data.startswith(magic):
            raise InputError(f"{name}: the file is {kind}. Unpack it first; only gzip is read directly.")
    given = _codec(encoding, name) if encoding else None
    for mark, marked in _MARKS:
        if data.startswith(mark):
            return unify_line_ends(_recode(data[len(mark) :], name, marked))
    if wide := _wide_codec(data):
        return unify_line_ends(_recode(data, name, wide))
    if given is not None and given != "utf-8":
        with suppress(InputError):
            if own := _declared_codec(data, name) or ("utf-8" if _rules_out(data, given) else None):
                return unify_line_ends(_recode(data, name, own))
    elif given is not None and _is_utf8(data):
        return unify_line_ends(data)
    elif declared := _declared_codec(data, name):
        given = declared
    return unify_line_ends(_recode(data, name, given or "utf-8"))


def seems_misdeclared(data: bytes, encoding: str | None) -> bool:
    """Whether XML that declares a code page has been saved again as UTF-8, as editors do."""
    if encoding and codecs.lookup(encoding).name == "utf-8":
        return False
    with suppress(InputError):
        declared = _declared_codec(data, "")
        return declared not in (None, "utf-8") and not data.isascii() and _is_utf8(data)
    return False


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def _rules_out(data: bytes, codec: str) -> bool:
    """Whether the text, should it be valid UTF-8, cannot be meant as `codec`.

    The accents of a code page do not fall into the patterns of UTF-8. East Asian pairs of bytes may.
    """
    if codec.startswith(("utf-16", "utf-32")):
        return b"\0" not in data
    if data.isascii():
        return False
    try:
        data.decode(codec)
    except UnicodeError:
        return _is_utf8(data)
    return len("\u4e00".encode(codec, "replace")) == 1


def _gunzip(data: bytes, name: str) -> bytes:
    parts: list[bytes] = []
    size = position = 0
    try:
        while position < len(data):
            member = zlib.decompressobj(wbits=31)
            while not member.eof:
                step = data[position : position + _GZIP_STEP]
                if not step:
                    raise InputError(f"{name}: the gzip data is cut short")
                position += len(step)
                parts.append(member.decompress(step))
                size += len(parts[-1])
                if size > GZIP_ALLOWANCE + GZIP_FACTOR * position:
                    raise LimitError(
                        f"{name}: the gzip data expands more than {GZIP_FACTOR} times, which is the limit. "
                        "If you trust the file, unpack it first."
                    )
            position -= len(member.unused_data)
            if not data.startswith(_GZIP_MAGIC, position) and not data[position:].strip(b"\0"):
                break
    except zlib.error as error:
        raise InputError(f"{name}: the gzip data is damaged ({error})") from None
    return b"".join(parts)


def _codec(label: str, name: str) -> str:
    try:
        "a".encode(label)  # refuses codecs that are not for text, too
    except (LookupError, ValueError):
        raise InputError(
            f"{name}: unknown encoding {label!r}. Name the right one with {ENCODING_HINT}, such as cp1252."
        ) from None
    return codecs.lookup(label).name


def _wide_codec(data: bytes) -> str | None:
    """UTF-16 or UTF-32 with no mark: every syntax starts with ASCII, so the zeros give it away."""
    zeros = "".join("x" if byte else "0" for byte in data[:4])
    return {"x000": "utf-32-le", "000x": "utf-32-be", "x0x0": "utf-16-le", "0x0x": "utf-16-be"}.get(zeros)


def _declared_codec(data: bytes, name: str) -> str | None:
    declared = re.match(rb"""\s*<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)["']""", data)
    if declared is None:
        return None
    codec = _codec(declared[1].decode(), name)
    # The declaration was legible as ASCII, so a claim to be UTF-16 is left over from an earlier save.
    return None if codec.startswith(("utf-16", "utf-32")) else codec


def _recode(data: bytes, name: str, codec: str) -> bytes:
    if codec == "utf-8" and data.isascii():
        return data
    try:
        if codec == "iso8859-1":
            return _decode_latin1(data).encode()
        text = data.decode(codec)
        return data if codec == "utf-8" else text.encode()
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(codec, "replace").count("\n") + 1
        message = (
            f"byte 0x{data[error.start]:02X} is not valid {codec.upper()}. If the file was saved in another "
            f"encoding, name it with {ENCODING_HINT}, such as cp1252 or latin-1."
        )
        raise error_at(name, message, line) from None
    except UnicodeError as error:
        raise InputError(f"{name}: cannot be read as {codec}: {error}") from None


def _decode_latin1(data: bytes) -> str:
    """Files labelled Latin-1 often hold Windows's quotes and dashes, where Latin-1 has only controls."""
    try:
        return data.decode("cp1252")
    except UnicodeDecodeError:
        return data.decode("latin-1")


def unify_line_ends(data: bytes) -> bytes:
    """Turn the file's own kind of line end into LF. In an LF file, a CR inside a literal is data."""
    first = data.find(b"\n")
    if first < 0:
        return data.replace(b"\r", b"\n")
    if data[first - 1 : first] != b"\r":
        return data
    in_string = data.count(b'"""', 0, first) % 2 or data.count(b"'''", 0, first) % 2
    return data if in_string and not data.endswith(b"\r\n") else data.replace(b"\r\n", b"\n")
