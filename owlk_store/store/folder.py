"""Telling whether a folder holds a store, and saying plainly what is wrong with one."""

import os
import re
from typing import Final

from owlk_store.errors import InputError

#: What a file manager or a volume leaves in a folder, and what RocksDB has written if it is killed at birth.
_NO_CONTENT: Final = re.compile(
    r"\.DS_Store|\.gitkeep|lost\+found|LOCK|LOG(\.old\.\d+)?|IDENTITY|MANIFEST-000001|\d+\.dbtmp"
)
#: The subfolder in which a large first write is built, and the files that move up from it.
STAGING: Final = "owlk-unfinished"
ROCKSDB_FILE: Final = re.compile(r"\d+\.(sst|log)|(MANIFEST|OPTIONS)-\d+|IDENTITY|LOG(\.old\.\d+)?")
#: Our one file among RocksDB's: see `seal`.
SEAL: Final = "OWLK"

_ROCKSDB_ERROR: Final = re.compile(r"Corruption: |IO error: ")
_CAUSES: Final = (
    (
        ("No space left", "File too large", "uota exceeded"),
        "the disk is full",
        "What was committed before is kept. Make room, and open the store again.",
    ),
    (
        ("Permission denied", "Read-only file system"),
        "its folder is read-only, or not yours",
        "Even reading a store writes to its folder: allow that, or use a copy.",
    ),
)


class StoreError(InputError):
    """The store cannot be used: it is missing, locked, closed, damaged, or of a newer format."""


class LockedError(StoreError):
    """Another process has the store open."""


def holds_store(path: str) -> bool:
    """Whether there is a store at `path`. False if one may be made there; an error for anything else."""
    try:
        names = os.listdir(path)
    except FileNotFoundError:
        return False
    except NotADirectoryError:
        raise StoreError(f"{path} is not a store: a store is a folder, and a file is in the way") from None
    except OSError as error:
        raise explained(path, "cannot be opened", error) from None
    if "CURRENT" in names and any(name.startswith("MANIFEST-") for name in names):
        return True
    if STAGING in names:
        names = [name for name in names if name != STAGING and not ROCKSDB_FILE.fullmatch(name)]
    if others := sorted(name for name in names if not _NO_CONTENT.fullmatch(name)):
        if any(name in (SEAL, "CURRENT") or re.fullmatch(r"\d+\.sst", name) for name in others):
            raise damaged(path, f"its file {'MANIFEST' if 'CURRENT' in names else 'CURRENT'} is missing")
        raise StoreError(
            f"{path} is not a store: the folder holds other files, such as {others[0]}. "
            "Name a new or an empty folder."
        )
    return False


def locked(path: str) -> StoreError:
    """The error for a folder that another process has open."""
    return LockedError(
        f"the store {path} is locked: it is in use by another process. "
        "Wait for that to end or, if it is `owlk serve`, use its address."
    )


def damaged(path: str, cause: str) -> StoreError:
    """The error for files that are not as they were written."""
    return StoreError(
        f"the store {path} is damaged: {cause}. Restore a backup, "
        "or copy what can still be read with `owlk backup --salvage STORE TARGET`."
    )


def explained(path: str, failure: str, error: OSError | RuntimeError) -> StoreError:
    """The error for a fault of the disk. `failure` says what became of the store: "cannot be read"."""
    reason = (getattr(error, "strerror", None) or str(error)).removeprefix("IO error: ").strip().rstrip(".")
    if re.search(r"[Cc]orruption|No such file.*\.sst|\.sst.*No such file", reason):
        return damaged(path, reason.removeprefix("Corruption: "))
    for signs, cause, advice in _CAUSES:
        if any(sign in reason for sign in signs):
            return StoreError(f"the store {path} {failure}: {cause} ({reason}). {advice}")
    return StoreError(f"the store {path} {failure}: {reason}")


def raise_if_fault(error: BaseException) -> None:
    """Raise `StoreError` in place of an error of RocksDB's, which may come with any read. Pass any other."""
    if type(error) in (OSError, RuntimeError) and _ROCKSDB_ERROR.match(str(error)):
        file = re.search(r"(?:in |: |file )((?:/|[A-Za-z]:\\)(?:(?!: ).)*?)[/\\]\d+\.(?:sst|log)", str(error))
        raise explained(file[1] if file else "in use", "cannot be read", error) from None  # type: ignore[arg-type]
