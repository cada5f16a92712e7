"""A response that is sent while a thread is still writing it."""

import asyncio
import threading
from collections.abc import Callable
from time import monotonic
from typing import IO, Any, Final, cast

from starlette.responses import Response
from starlette.types import Receive, Scope, Send

from owlk_store.errors import TimeLimitError
from owlk_store.server.responses import log
from owlk_store.server.service import Service, out_of_time

#: Nothing is sent before there is this much, so an error in a shorter answer still gets its own status.
CHUNK: Final = 1 << 16
#: A client that takes nothing for this long is dropped.
STALL_SECONDS: Final = 60

#: Takes a function that it calls with the media type, and that gives it the stream to write to.
Producer = Callable[[Callable[[str], IO[bytes]]], None]


class _Pipe:
    """From the thread to the event loop, with room for a few chunks. Once closed, it stops the writer."""

    def __init__(self) -> None:
        self.media_type = ""
        self.chunks: asyncio.Queue[bytes | None] = asyncio.Queue()
        self.room = threading.Semaphore(4)
        self.rest = bytearray()
        self._loop = asyncio.get_running_loop()
        self._closed = False

    def open(self, media_type: str) -> IO[bytes]:
        self.media_type = media_type
        return cast(IO[bytes], self)

    def write(self, data: bytes) -> int:
        self.rest += data
        if len(self.rest) >= CHUNK and not self._closed:
            self.room.acquire()
            self._loop.call_soon_threadsafe(self.chunks.put_nowait, bytes(self.rest))
            self.rest.clear()
        if self._closed:
            raise BrokenPipeError
        return len(data)

    def flush(self) -> None:
        """Chunks go when they are full."""

    def shut(self) -> None:
        self._closed = True
        self.room.release()
        self.chunks.put_nowait(None)


class Streamed(Response):
    """The time spent waiting for the client does not count towards `seconds`.

    After the first chunk the status cannot change. A failure then breaks the connection off, so that no
    client takes part of an answer for the whole.
    """

    def __init__(self, service: Service, produce: Producer, seconds: float | None) -> None:
        super().__init__()
        self._service = service
        self._produce = produce
        self._seconds = seconds
        self._started = False

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        pipe = _Pipe()
        left = asyncio.create_task(_departure(receive))
        left.add_done_callback(lambda _: pipe.shut())
        try:
            async with self._service.reading(lambda: self._produce(pipe.open)) as job:
                job.done.add_done_callback(lambda _: pipe.chunks.put_nowait(None))
                if await self._relay(pipe, send, scope["method"] == "HEAD") and not left.done():
                    job.done.result()
                    await self._send(pipe, send, bytes(pipe.rest), more=False)
        except Exception as error:
            timed_out = isinstance(error, TimeLimitError)
            if not self._started:
                raise out_of_time(self._seconds) if timed_out else error from None
            log.warning("an answer was broken off: %s", str(error) or "the client took no more of it")
        finally:
            left.cancel()

    async def _relay(self, pipe: _Pipe, send: Send, head: bool) -> bool:
        """Send the full chunks. False if that ends the response."""
        seconds = self._seconds
        while True:
            start = monotonic()
            try:
                async with asyncio.timeout(seconds):
                    chunk = await pipe.chunks.get()
            except TimeoutError:
                raise out_of_time(self._seconds) from None
            if chunk is None:
                return True
            if seconds is not None and (seconds := seconds - (monotonic() - start)) <= 0:
                raise out_of_time(self._seconds)
            await self._send(pipe, send, chunk, more=True)
            if head:
                await self._send(pipe, send, b"", more=False)
                return False
            pipe.room.release()

    async def _send(self, pipe: _Pipe, send: Send, data: bytes, *, more: bool) -> None:
        if not self._started:
            self._started = True
            media_type = pipe.media_type + "; charset=utf-8" * pipe.media_type.startswith("text/")
            headers: list[Any] = [(b"content-type", media_type.encode()), (b"vary", b"Accept")]
            if not more:
                headers.append((b"content-length", b"%d" % len(data)))
            await send({"type": "http.response.start", "status": 200, "headers": headers})
        async with asyncio.timeout(STALL_SECONDS):
            await send({"type": "http.response.body", "body": data, "more_body": more})


async def _departure(receive: Receive) -> None:
    while (await receive())["type"] != "http.disconnect":
        pass
