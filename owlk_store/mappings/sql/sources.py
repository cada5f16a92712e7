"""Telling a database from other input. Every file that is read passes here, so it imports little."""

import os
import re
import zlib
from typing import Final

SQLITE_MAGIC: Final = b"SQLite format 3\0"
_OPENING: Final = 4096


def is_url(name: str) -> bool:
    """Whether it has the form `dialect://…` or `dialect+driver://…`, and is no web address."""
    form = re.match(r"(?i)(?!(?:https?|ftps?|file)://)(?:jdbc:)?[a-z]\w+(?:\+\w+)?://", name)
    return form is not None and not os.path.exists(name)


def is_sqlite(content: bytes) -> bool:
    """Whether these are the first bytes of a SQLite file, gzipped or not."""
    if content.startswith(b"\x1f\x8b"):
        try:
            content = zlib.decompressobj(wbits=31).decompress(content[:_OPENING], len(SQLITE_MAGIC))
        except zlib.error:
            return False
    return content.startswith(SQLITE_MAGIC)


def is_database(name: str) -> bool:
    """Whether it is a database URL or the path of a SQLite file. A pipe is not looked into."""
    if not os.path.isfile(name):
        return is_url(name)
    try:
        with open(name, "rb", buffering=0) as file:
            place = file.tell()  # /dev/stdin may share it with whoever reads next
            opening = file.read(_OPENING)
            file.seek(place)
    except OSError:
        return False
    return is_sqlite(opening)
