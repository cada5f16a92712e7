"""The file OWLK, which says how we left the folder, and the inspection that comes before each opening.

    MANIFEST-000017 1709     the manifest in use, and how much of it was written
    000016.log 638099        after a close, the same for each log in use

RocksDB starts a new manifest whenever it is opened for writing, so another name there means another program.
It takes a damaged log or a short manifest for the work of a crash: it drops the rest, and deletes the files.
"""

import os
import re
import time
from contextlib import suppress
from typing import Final

from owlk_store.store import rocks
from owlk_store.store.folder import SEAL, StoreError, damaged

_LOG: Final = re.compile(r"\d+\.log")
_LINE: Final = re.compile(r"^(MANIFEST-\d+|\d+\.log) (\d+)\n", re.MULTILINE)
_SECOND_LOOK_SECONDS: Final = 0.02


def inspect(path: str) -> bool:
    """Raise if opening would lose commits. True if nobody else has opened the store since we did."""
    try:
        return _inspect(path)
    except (StoreError, FileNotFoundError):
        time.sleep(_SECOND_LOOK_SECONDS)  # Another process may be writing what we have just read.
    try:
        return _inspect(path)
    except FileNotFoundError as error:
        raise damaged(path, f"{os.path.basename(error.filename)} is missing") from None


def seal(path: str, *, closing: bool = False) -> None:
    """Note the state of a store that we have open. If that fails, the next opening only trusts less."""
    with suppress(OSError, StoreError):
        name = _manifest_name(path)
        manifest = _read(path, name)
        lengths = {name: rocks.sound_length(manifest)}
        for number, log in _logs(path, rocks.oldest_log(manifest)) if closing else ():
            with open(os.path.join(path, log), "rb+") as file:
                if length := rocks.sound_length(file.read(), number):
                    os.fsync(file.fileno())  # The seal must not claim what a power cut could take.
                    lengths[log] = length
        if lengths != _sealed(path):
            draft = os.path.join(path, SEAL + ".new")
            with open(draft, "w", encoding="ascii", newline="") as text:
                text.writelines(f"{each} {length}\n" for each, length in lengths.items())
            os.replace(draft, os.path.join(path, SEAL))


def _inspect(path: str) -> bool:
    sealed, name = _sealed(path), _manifest_name(path)
    manifest = _read(path, name)
    length = rocks.sound_length(manifest)
    crashed = name in sealed and rocks.ends_in_a_cut(manifest, length)
    if length < sealed.get(name, 1) or (length < len(manifest) and not crashed):
        raise damaged(path, f"{name} is cut short or unreadable at byte {length:,}")
    if b"id2str" not in manifest and any(each.endswith(".sst") for each in os.listdir(path)):
        raise damaged(path, f"{name} is cut short, or is that of a RocksDB database other than Oxigraph's")
    oldest = rocks.oldest_log(manifest)
    logs = dict(_logs(path, oldest))
    if name in sealed:
        logs.update((int(log[:-4]), log) for log in sealed if log != name and int(log[:-4]) >= oldest)
    if oldest and not logs:
        raise damaged(path, "its .log file, which holds the latest commits, is missing")
    for number, log in logs.items():
        data = _read(path, log)
        length = rocks.sound_length(data, number)
        if (name in sealed and length < sealed.get(log, 0)) or rocks.goes_on(data, length, number):
            raise damaged(
                path, f"{log} is cut short or unreadable at byte {length:,}, before its last commit"
            )
    return name in sealed


def _sealed(path: str) -> dict[str, int]:
    try:
        return {name: int(length) for name, length in _LINE.findall(_read(path, SEAL).decode("latin-1"))}
    except FileNotFoundError:
        return {}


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
