"""Opening the folder of a store, and saying plainly why it cannot be opened."""

import os
import re
from typing import Final

import pyoxigraph

from owlk_store.errors import InputError

#: What a file manager or a volume leaves in a folder, and what RocksDB has written if it is killed at birth.
_NO_CONTENT: Final = re.compile(
    r"\.DS_Store|\.gitkeep|lost\+found|LOCK|LOG(\.old\.\d+)?|IDENTITY|MANIFEST-000001|\d+\.dbtmp"
)
#: The subfolder in which a large first write is built, and the files that move up from it.
STAGING: Final = "owlk-unfinished"
ROCKSDB_FILE: Final = re.compile(r"\d+\.(sst|log)|(MANIFEST|OPTIONS)-\d+|IDENTITY|LOG(\.old\.\d+)?")


class StoreError(InputError):
    """The store cannot be used: it is missing, locked, closed, damaged, or of a newer format."""


def holds_store(path: str) -> bool:
    """Whether there is a store at `path`. False if one may be made there; an error for anything else."""
    try:
        names = os.listdir(path)
    except FileNotFoundError:
        return False
    except NotADirectoryError:
        raise StoreError(f"{path} is not a store: a store is a folder, and a file is in the way") from None
    except OSError as error:
        raise StoreError(f"the store {path} cannot be opened: {error.strerror}") from None
    if "CURRENT" in names and any(name.startswith("MANIFEST-") for name in names):
        return True
    if STAGING in names:
        names = [name for name in names if name != STAGING and not ROCKSDB_FILE.fullmatch(name)]
    if others := sorted(name for name in names if not _NO_CONTENT.fullmatch(name)):
        if any(name.endswith(".sst") for name in others):
            raise StoreError(f"the store {path} is damaged: its CURRENT or MANIFEST file is missing")
        raise StoreError(
            f"{path} is not a store: the folder holds other files, such as {others[0]}. "
            "Name a new or an empty folder."
        )
    return False


def open_folder(path: str) -> pyoxigraph.Store:
    """Open the Oxigraph store at `path`, making it if need be, and take its lock."""
    try:
        os.makedirs(path, exist_ok=True)
        return pyoxigraph.Store(path)
    except (OSError, RuntimeError) as error:
        reason = getattr(error, "strerror", None) or str(error)
    if "lock hold by current process" in reason:
        raise StoreError(f"the store {path} is locked: this process has it open already. Close that first.")
    if "While lock file" in reason:
        raise StoreError(f"the store {path} is locked: it is in use by another process")
    if "orruption" in reason or ("No such file" in reason and os.path.isdir(path)):
        raise StoreError(f"the store {path} is damaged: {reason}")
    raise StoreError(f"the store {path} cannot be opened: {reason}")
