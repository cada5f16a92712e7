"""Reading RocksDB's logs and its manifest, to find the damage that RocksDB itself would pass over.

Both are blocks of 32 KiB, filled with records. A block ends in zeros where no header would fit.

    checksum (4)  length (2)  kind (1)  [the number of the log (4), for kinds 5 to 8]  content

A log may be an old one that is being overwritten, so what follows its last record is not a fault.
"""

import re
from collections.abc import Iterator
from functools import cache
from struct import unpack_from
from typing import Final

#: The last bytes of a table.
TABLE_END: Final = (0x88E241B785F4CFF7).to_bytes(8, "little")

_BLOCK: Final = 1 << 15
_NUMBERED: Final = range(5, 9)
#: The kinds that hold a whole entry or its first part, and those that hold a whole one or its last part.
_FIRST: Final = (1, 2, 5, 6)
_LAST: Final = (1, 4, 5, 8)
#: The fields that open an entry of the manifest: two with a text, and those with a number.
_TEXT_FIELDS: Final = (1, 8193)
_NUMBER_FIELDS: Final = (2, 3, 4, 9, 10, 203)
_OLDEST_LOG: Final = 10


def sound_length(data: bytes, log: int = 0) -> int:
    """Where the last whole entry ends, of those that can be read from the start."""
    return max((end for kind, _, end in _records(data, log) if kind in _LAST), default=0)


def goes_on(data: bytes, length: int, log: int) -> bool:
    """Whether a log has a sound record beyond the first unsound one. A write that was cut short has none."""
    stop = max((end for _, _, end in _records(data, log, length)), default=length)
    header = re.compile(rb"[\x05-\x08](?=" + re.escape(log.to_bytes(4, "little")) + rb")")
    return any(_record(data, found.start() - 6, log) for found in header.finditer(data, stop + 7))


def ends_in_a_cut(manifest: bytes, length: int) -> bool:
    """Whether all beyond `length` is the start of one entry, as a crash during its writing leaves it."""
    stop = max((end for _, _, end in _records(manifest, 0, length)), default=length)
    stop += -stop % _BLOCK if -stop % _BLOCK < 7 else 0
    return stop + 7 + int.from_bytes(manifest[stop + 4 : stop + 6], "little") > len(manifest)


def oldest_log(manifest: bytes) -> int:
    """The logs with a lower number than this are no longer needed."""
    oldest = 0
    for kind, start, end in _records(manifest, 0):
        if kind in _FIRST:
            content = iter(manifest[start:end])
            while (field := _number(content)) in _TEXT_FIELDS or field in _NUMBER_FIELDS:
                value = _number(content)
                if field == _OLDEST_LOG:
                    oldest = max(oldest, value)
                for _ in range(value if field in _TEXT_FIELDS else 0):
                    next(content, None)
    return oldest


def _number(content: Iterator[int]) -> int:
    value = 0
    for place, byte in enumerate(content):
        value |= (byte & 127) << 7 * place
        if byte < 128:
            break
    return value


def _records(data: bytes, log: int, place: int = 0) -> Iterator[tuple[int, int, int]]:
    while True:
        left = -place % _BLOCK
        if left < 11 and not any(data[place : place + left]):
            place += left
        if (record := _record(data, place, log)) is None:
            return
        yield record
        place = record[2]


def _record(data: bytes, place: int, log: int) -> tuple[int, int, int] | None:
    """Its kind, and where its content starts and ends. None unless a sound record of this log is there."""
    if place + 7 > len(data):
        return None
    masked, length, kind = unpack_from("<IHB", data, place)
    start = place + (11 if kind in _NUMBERED else 7)
    end = start + length
    if end > len(data) or (kind in _NUMBERED and unpack_from("<I", data, place + 7)[0] != log):
        return None
    checksum = crc32c(data[place + 6 : end])
    return (kind, start, end) if ((checksum >> 15 | checksum << 17) + 0xA282EAD8) % 2**32 == masked else None


def crc32c(data: bytes) -> int:
    """The checksum of Castagnoli, which the standard library lacks.

    Its polynomial divides x^209 + x^144 + x^54 + x^39 + x^14 + 1, and every repeated square of that. So the
    head of a long text can be added to five later places and dropped, by operations on whole integers.
    """
    state, length = 0xFFFFFFFF, len(data)
    if length >= 65 + 209:
        rest, state = int.from_bytes(data, "little") ^ state, 0
        while length >= 65 + 209:
            step = 4 << (length // (65 + 209)).bit_length()
            head = rest & ((1 << 65 * step) - 1)
            spread = head | head << 90 * step
            rest = rest >> 65 * step ^ spread ^ (head ^ head << 25 * step ^ head << 39 * step) << 105 * step
            length -= 65 * step // 8
        data = rest.to_bytes(length, "little")
    table = _table()
    for byte in data:
        state = table[state & 255 ^ byte] ^ state >> 8
    return state ^ 0xFFFFFFFF


@cache
def _table() -> list[int]:
    table = list(range(256))
    for _ in range(8):
        table = [value >> 1 ^ 0x82F63B78 * (value & 1) for value in table]
    return table
