"""A backup as a tar file of its folder: what a server sends, and fetching that."""

import os
import shutil
import tarfile
from http.client import HTTPException
from typing import IO, Final
from urllib.error import HTTPError, URLError
from urllib.parse import urlsplit
from urllib.request import Request, urlopen

from owlk_store.errors import InputError
from owlk_store.monitor import Monitor
from owlk_store.store.backing_up import new_folder
from owlk_store.store.folder import ROCKSDB_FILE, SEAL, StoreError, holds_store
from owlk_store.store.opening import open_folder

MEDIA_TYPE: Final = "application/x-tar"


def pack(folder: str, output: IO[bytes]) -> None:
    """Write the files of a closed store, with no folder around them, and less the diaries that name paths."""
    with tarfile.open(fileobj=output, mode="w|") as archive:
        for name in sorted(os.listdir(folder)):
            if not name.startswith("LO"):
                with open(os.path.join(folder, name), "rb") as file:
                    entry, status = tarfile.TarInfo(name), os.fstat(file.fileno())
                    entry.size, entry.mtime = status.st_size, int(status.st_mtime)
                    archive.addfile(entry, file)


def download(url: str, target: str, token: str | None, monitor: Monitor) -> None:
    """Make `target` a backup of the store that `owlk serve` has at `url`."""
    with new_folder(target) as draft:
        try:
            parts = urlsplit(url)
            path = parts.path.rstrip("/").removesuffix("/backup") + "/backup"
            request = Request(parts._replace(path=path).geturl(), headers={"Accept": MEDIA_TYPE})
            if token is not None:
                request.add_unredirected_header("Authorization", f"Bearer {token}")
            with urlopen(request, timeout=monitor.remaining()) as response:
                _unpack(response, draft, monitor)
                response.read(1 << 16)  # This raises if the answer was broken off in its padding.
        except HTTPError as error:
            raise InputError(f"{url} gives no backup: {_refusal(error)}") from None
        except (
            URLError,
            HTTPException,
            ConnectionError,
            TimeoutError,
            tarfile.TarError,
            ValueError,
        ) as error:
            monitor.check()
            raise InputError(f"{url} gives no whole backup: {getattr(error, 'reason', error)}") from None
        try:
            if not holds_store(draft):
                raise StoreError("it is empty")
            open_folder(draft)
        except StoreError as error:
            raise InputError(f"what {url} sent is not a sound store: {error}") from None


def _unpack(stream: IO[bytes], folder: str, monitor: Monitor) -> None:
    with tarfile.open(fileobj=stream, mode="r|") as archive:
        for done, entry in enumerate(archive):
            monitor.report("fetching files", done)
            ours = entry.name in ("CURRENT", SEAL) or ROCKSDB_FILE.fullmatch(entry.name)
            if not ours or not entry.isreg() or (content := archive.extractfile(entry)) is None:
                raise ValueError(f"{entry.name!r} is no file of a store")
            with open(os.path.join(folder, entry.name), "wb") as file:
                shutil.copyfileobj(content, file)


def _refusal(error: HTTPError) -> str:
    with error:
        if error.code == 401:
            return "the token is missing or wrong. Set OWLK_TOKEN, or give --token-file."
        plain = error.headers.get_content_type() == "text/plain"
        return f"{error.code}, {error.read(500).decode(errors='replace').strip() if plain else error.reason}"
