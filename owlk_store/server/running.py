"""The life of the server's process: serving, stopping on a signal, and restarting to end a runaway query.

Oxigraph cannot be told to stop, a thread cannot be killed, and no second process may open the folder. So the
one way to end a query that yields nothing is for the process to replace itself. It does so between requests,
and keeps its id and its listening socket: a client that calls meanwhile waits in the socket's queue.
"""

import asyncio
import logging
import os
import signal
import socket
import sys
import threading
import warnings
from collections.abc import Callable
from time import monotonic
from types import FrameType
from typing import Final, NoReturn

import uvicorn

from owlk_store.server import jobs
from owlk_store.server.app import application
from owlk_store.server.listening import HANDOVER
from owlk_store.server.responses import log
from owlk_store.server.service import Service

#: An abandoned job has this long to end by itself, and a restart waits for a pause this long.
QUIET_SECONDS: Final = 1.0
#: With a runaway this old, or with this many, a restart no longer waits for a pause.
OVERDUE_SECONDS: Final = 30.0
MOST_RUNAWAYS: Final = 8
#: After a signal, readers have this long from the end of the last write.
PARTING_SECONDS: Final = 2.0

_SIGNALS: Final = {signal.SIGINT, signal.SIGTERM}
_CAN_RESTART: Final = os.name == "posix"
_TICK: Final = 0.05


class _Server(uvicorn.Server):
    def __init__(self, service: Service, ready: Callable[[], None]) -> None:
        super().__init__(
            uvicorn.Config(
                application(service),
                interface="asgi3",
                http="h11",
                ws="none",
                lifespan="off",
                log_config=None,
                access_log=False,
                server_header=False,
                h11_max_incomplete_event_size=1 << 20,  # for a long query in a URL
            )
        )
        self.signalled = False
        self._service = service
        self._ready = ready
        self._not_before = 0.0
        service.on_jam = self._stop_accepting

    def handle_exit(self, sig: int, frame: FrameType | None) -> None:
        if self.signalled and sig == signal.SIGINT:
            os._exit(130)  # A write is one transaction, so none is left half made.
        self.signalled = True
        self._service.stop_writes()

    async def main_loop(self) -> None:
        if _CAN_RESTART:
            signal.pthread_sigmask(signal.SIG_UNBLOCK, _SIGNALS)
        self._ready()
        ticks = 0
        while not self.signalled and not self._must_restart():
            await self.on_tick(ticks)
            ticks += 1
            await asyncio.sleep(_TICK)

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        service = self._service
        self._stop_accepting()
        if not self.signalled:
            await asyncio.sleep(0.25)  # for the request of a client that has only just connected
        for connection in list(self.server_state.connections):
            connection.shutdown()
        last_write = monotonic()
        while service.writing or self.server_state.connections:
            patience = PARTING_SECONDS if self.signalled else service.policy.query_timeout or OVERDUE_SECONDS
            if service.writing:
                last_write = monotonic()
            elif monotonic() - last_write > patience + QUIET_SECONDS * (not self.signalled):
                break
            await asyncio.sleep(_TICK)

    def _stop_accepting(self) -> None:
        self._service.closing = True
        for server in self.servers:
            server.close()

    def _must_restart(self) -> bool:
        service, now = self._service, monotonic()
        ages = [now - (job.abandoned_at or now) for job in service.runaways]
        stuck = [age for age in ages if age > QUIET_SECONDS]
        if service.jammed:
            return True
        # New clients would have to wait for a long write, and the job may only be waiting for it too.
        if service.writing and now - service.write_begun > QUIET_SECONDS:
            self._not_before = now + QUIET_SECONDS
        if not stuck or not _CAN_RESTART or now < self._not_before:
            return False
        if not (service.requests or service.writing) and now - service.last_request > QUIET_SECONDS:
            return True
        return len(stuck) >= MOST_RUNAWAYS or max(stuck) > OVERDUE_SECONDS


def serve(service: Service, listener: socket.socket, ready: Callable[[], None]) -> None:
    """Serve until SIGTERM or SIGINT. This is the process's whole work: it may end or replace the process."""
    _prepare_process()
    server = _Server(service, ready)

    async def run() -> None:
        await server.serve([listener.dup()])
        if not server.signalled:
            _restart(listener, service)
        if service.runaways or service.requests:
            os._exit(0)  # Closing the store could wait for them. Every commit is in its log already.

    asyncio.run(run())


def _restart(listener: socket.socket, service: Service) -> NoReturn:
    if not _CAN_RESTART:
        log.error("stopping, since an update past its time limit keeps every writer out")
        os._exit(3)
    log.warning("restarting, to end a request that nobody waits for any more")
    signal.pthread_sigmask(signal.SIG_BLOCK, _SIGNALS)  # until the new program can handle them
    listener.set_inheritable(True)
    environment = {**os.environ, HANDOVER: f"{os.getpid()}:{listener.fileno()}"}
    if service.policy.token:
        environment["OWLK_TOKEN"] = service.policy.token
    os.execve(sys.executable, [sys.executable, *sys.orig_argv[1:]], environment)


def _prepare_process() -> None:
    signal.set_wakeup_fd(-1)  # Ctrl-C is ours to handle: it lets the write in hand finish.
    threading.stack_size(16 << 20)  # Oxigraph recurses over a query, and some systems give a thread little.
    logging.basicConfig(level=logging.WARNING, format="%(asctime)s %(message)s")
    # An answer that is broken off on purpose has been logged already, or its client has left.
    logging.getLogger("uvicorn.error").addFilter(lambda record: "returned without" not in str(record.msg))
    show = warnings.showwarning

    def note(message: Warning | str, *details: object, **options: object) -> None:
        jobs.notices().append(str(message))
        show(message, *details, **options)  # type: ignore[arg-type]

    warnings.showwarning = note
