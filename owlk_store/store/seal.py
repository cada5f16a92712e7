"""The file OWLK, which says how we left the folder, and the inspection that comes before each opening.

    MANIFEST-000017 1709           the manifest in use, and how much of it was written
    000016.log 638099              after a close, the same for each log in use
    000012.sst 4672 TIME CRC32     each table: its size, when it was changed, and its checksum

RocksDB starts a new manifest whenever it is opened for writing, so another name there means another program.
It takes a damaged log or a short manifest for the work of a crash: it drops the rest, and deletes the files.
It does notice a damaged table, but Oxigraph may then skip the rows, or ask for them again without end.
"""

import os
import re
import time
from contextlib import suppress
from typing import Final
from zlib import crc32

from owlk_store.store import rocks
from owlk_store.store.folder import SEAL, StoreError, damaged, locked

_LOG: Final = re.compile(r"\d+\.log")
_LINE: Final = re.compile(r"^(MANIFEST-\d+|\d+\.log|\d+\.sst)((?: \d{1,20})+)\n", re.MULTILINE)
_TABLE: Final = re.compile(r"\d+\.sst")
#: With more bytes of tables than this, only those are read again whose size or time has changed.
_SMALL = 32 << 20
#: Files that another process is writing may look damaged, but not twice in the same way.
_LOOKS: Final = 8
_PAUSE_SECONDS: Final = 0.02

_Notes = dict[str, tuple[int, ...]]


def inspect(path: str) -> bool:
    """Raise if opening would lose commits. True if nobody else has opened the store since we did."""
    seen = None
    for _ in range(_LOOKS):
        try:
            return _inspect(path)
        except FileNotFoundError as error:
            fault = damaged(path, f"{os.path.basename(error.filename)} is missing")
        except StoreError as error:
            fault = error
        if str(fault) == seen:
            raise fault
        seen = str(fault)
        time.sleep(_PAUSE_SECONDS)
    raise locked(path)


def seal(path: str, manifest: str | None = None) -> None:
    """Note the state of a store that we have just opened or, given its `manifest`, have just closed.

    If that fails, the next opening only trusts less.
    """
    with suppress(OSError, StoreError):
        name, old = _manifest_name(path), _sealed(path)
        if manifest not in (None, name):
            return
        content = _read(path, name)
        new: _Notes = {name: (rocks.sound_length(content),)}
        for number, log in _logs(path, rocks.oldest_log(content)) if manifest else ():
            with suppress(FileNotFoundError), open(os.path.join(path, log), "rb+") as file:
                if length := rocks.sound_length(file.read(), number):
                    os.fsync(file.fileno())  # The seal must not claim what a power cut could take.
                    new[log] = (length,)
        for table, stamp in _tables(path).items():
            if table in old and (manifest in old or old[table][:2] == stamp):  # A table never changes.
                new[table] = old[table]
            elif (checksum := _checksum(path, table, stamp[0])) is not None:
                new[table] = (*stamp, checksum)
        if new != old:
            draft = os.path.join(path, SEAL + ".new")
            with open(draft, "w", encoding="ascii", newline="") as text:
                text.writelines(" ".join([each, *map(str, notes)]) + "\n" for each, notes in new.items())
            os.replace(draft, os.path.join(path, SEAL))


def manifest_of(path: str) -> str:
    """The name to give to `seal` once the store, which is still open, has been closed."""
    try:
        return _manifest_name(path)
    except (OSError, StoreError):
        return ""


def _inspect(path: str) -> bool:
    sealed, name = _sealed(path), _manifest_name(path)
    if name not in sealed:
        sealed = {}
    manifest, tables = _read(path, name), _tables(path)
    length = rocks.sound_length(manifest)
    crashed = bool(sealed) and rocks.ends_in_a_cut(manifest, length)
    if length < max(sealed.get(name, [1])) or (length < len(manifest) and not crashed):
        raise damaged(path, f"{name} is cut short or unreadable at byte {length:,}")
    if tables and b"id2str" not in manifest:
        raise damaged(path, f"{name} is cut short, or is that of a RocksDB database other than Oxigraph's")
    _inspect_logs(path, rocks.oldest_log(manifest), sealed)
    is_small = sum(size for size, _ in tables.values()) <= _SMALL
    for table, stamp in tables.items():
        notes = sealed.get(table, ())
        if not notes or (notes[:2] == stamp and not is_small):
            continue
        if _checksum(path, table, notes[0]) != notes[-1] and os.path.exists(os.path.join(path, table)):
            raise damaged(path, f"{table} has changed since it was written")
    return bool(sealed)


def _inspect_logs(path: str, oldest: int, sealed: _Notes) -> None:
    logs = dict(_logs(path, oldest))
    logs.update((int(log[:-4]), log) for log in sealed if _LOG.fullmatch(log) and int(log[:-4]) >= oldest)
    if oldest and not logs:
        raise damaged(path, "its .log file, which holds the latest commits, is missing")
    for number, log in logs.items():
        data = _read(path, log)
        length = rocks.sound_length(data, number)
        if length < sealed.get(log, [0])[0] or rocks.goes_on(data, length, number):
            raise damaged(path, f"{log} loses commits: it is cut short or unreadable at byte {length:,}")


def _sealed(path: str) -> _Notes:
    try:
        lines = _LINE.findall(_read(path, SEAL).decode("latin-1"))
    except FileNotFoundError:
        return {}
    return {name: tuple(map(int, numbers.split())) for name, numbers in lines}


def _tables(path: str) -> dict[str, tuple[int, int]]:
    """The size of each, and when it was last changed."""
    tables = {}
    for name in sorted(filter(_TABLE.fullmatch, os.listdir(path))):
        with suppress(FileNotFoundError):  # RocksDB has just merged it into another.
            status = os.stat(os.path.join(path, name))
            tables[name] = status.st_size, max(status.st_mtime_ns, 0)
    return tables


def _checksum(path: str, table: str, size: int) -> int | None:
    """None unless the table is there, is finished, and has this size."""
    with suppress(FileNotFoundError), open(os.path.join(path, table), "rb") as file:
        checksum, end = 0, b""
        while part := file.read(1 << 20):
            checksum, end = crc32(part, checksum), (end + part[-8:])[-8:]
        if file.tell() == size and end == rocks.TABLE_END:
            return checksum
    return None


def _manifest_name(path: str) -> str:
    current = _read(path, "CURRENT")
    if re.fullmatch(rb"MANIFEST-\d+\n", current) is None:
        raise damaged(path, "its file CURRENT does not name a manifest")
    return current.decode().strip()


def _logs(path: str, oldest: int) -> list[tuple[int, str]]:
    logs = ((int(name[:-4]), name) for name in os.listdir(path) if _LOG.fullmatch(name))
    return sorted(log for log in logs if log[0] >= oldest)


def _read(path: str, name: str) -> bytes:
    with open(os.path.join(path, name), "rb") as file:
        return file.read()
