"""GET /backup: a backup of the store, as a tar file. The client names no path."""

import asyncio
import os
from tempfile import TemporaryDirectory

from starlette.requests import Request
from starlette.responses import Response
from starlette.types import Receive, Scope, Send

from owlk_store.server.service import Service
from owlk_store.server.streaming import Streamed


class Backups:
    """They take turns, since each needs room for a copy of the store among the temporary files."""

    def __init__(self, service: Service) -> None:
        self._service = service
        self._turn = asyncio.Lock()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        from owlk_store.store.archive import MEDIA_TYPE, pack

        service = self._service
        # A backup holds what no query shows, such as the addresses of sites.
        service.policy.require_token(Request(scope), "a backup")
        if scope["method"] == "HEAD":
            await Response(media_type=MEDIA_TYPE)(scope, receive, send)
            return
        async with self._turn:
            with TemporaryDirectory(prefix="owlk-backup-", ignore_cleanup_errors=True) as scratch:
                folder = os.path.join(scratch, "store")
                await service.read(lambda: service.store.backup(folder), limited=False)
                await Streamed(service, lambda start: pack(folder, start(MEDIA_TYPE)), None)(
                    scope, receive, send
                )
