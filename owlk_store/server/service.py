"""What every route works through: the store, the policy, and the turns of readers and writers."""

import asyncio
import threading
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from time import monotonic
from typing import Any, Final

from starlette.exceptions import HTTPException
from starlette.requests import Request

from owlk_store.errors import TimeLimitError
from owlk_store.server.jobs import Job, Value
from owlk_store.server.policy import Policy
from owlk_store.store import Outcome, Store, Transaction

#: This many reads run at once. Others wait for a place.
READERS: Final = 64
#: How long past its limit an update has to stop by itself.
_GRACE_SECONDS: Final = 1.0


class Service:
    """Its methods are for the event loop. The store is to be touched only within the work they are given."""

    def __init__(self, store: Store, policy: Policy | None = None) -> None:
        self.store = store
        self.policy = policy or Policy()
        #: Jobs that nobody waits for, and that have not ended.
        self.runaways: set[Job[Any]] = set()
        #: Whether one of them is an update, which keeps every other writer out.
        self.jammed = False
        self.on_jam: Callable[[], None] = lambda: None
        #: Whether the process is about to end or to be replaced.
        self.closing = False
        #: The requests in hand, when the last one ended, and when the last write began.
        self.requests = 0
        self.last_request = self.write_begun = monotonic()
        self._readers = asyncio.Semaphore(READERS)
        self._writer = asyncio.Lock()
        self._stopped = False

    @property
    def read_only(self) -> bool:
        return self.policy.read_only

    @property
    def writing(self) -> bool:
        """Whether a write is in hand."""
        return self._writer.locked()

    def authorise(self, request: Request) -> None:
        """Raise the right HTTP error unless this request may write."""
        self.policy.authorise(request)

    async def read(self, work: Callable[[], Value], *, limited: bool = True) -> Value:
        """Run `work` off the event loop, within the time limit of queries if it is `limited`.

        It must not return a result object of Oxigraph's, which belongs to the thread that made it.
        """
        seconds = self.policy.query_timeout if limited else None
        async with self.reading(work) as job:
            await asyncio.wait([job.done], timeout=seconds)
            if not job.done.done():
                raise out_of_time(seconds)
            return job.done.result()

    @asynccontextmanager
    async def reading(self, work: Callable[[], Value]) -> AsyncIterator[Job[Value]]:
        """A job that is abandoned, and gives up its place, if it outlasts the block."""
        async with self._readers:
            job = Job(work)
            try:
                yield job
            finally:
                self._abandon(job)

    async def write(self, work: Callable[[], Value]) -> Value:
        """Run `work` off the event loop, after earlier writes. Once begun, it is finished even on SIGTERM."""
        job = await self._start_write(work)
        return await asyncio.shield(job.done)

    async def transact(
        self,
        work: Callable[[Transaction], Value],
        seconds: float | None,
        then: Callable[[Value, Outcome], Any],
    ) -> Any:
        """Run `work` in a transaction, commit it, and return what `then` makes of that on the same thread.

        Work that outlasts `seconds` is given up, and can no longer commit.
        """
        # Taken once: by the job in order to commit, or by the waiter in order to give up.
        decision = threading.Lock()

        def run() -> Any:
            start = monotonic()
            transaction = self.store.begin()
            try:
                value = work(transaction)
                if not decision.acquire(blocking=False):
                    raise out_of_time(seconds)
                left = None if seconds is None else seconds - (monotonic() - start)
                outcome = transaction.commit(timeout=left)
            except TimeLimitError:
                raise out_of_time(seconds, " Nothing was changed.") from None
            finally:
                transaction.rollback()
            return then(value, outcome)

        job = await self._start_write(run)
        await asyncio.wait([job.done], timeout=None if seconds is None else seconds + _GRACE_SECONDS)
        if not job.done.done() and decision.acquire(blocking=False):
            self.jammed = self._stopped = True
            self.on_jam()
            job.done.remove_done_callback(self._end_write)
            self._end_write()
            self._abandon(job)
            raise out_of_time(seconds, " Nothing was changed.")
        return await asyncio.shield(job.done)

    def stop_writes(self) -> None:
        """Refuse every write that has not begun."""
        self._stopped = True

    async def _start_write(self, work: Callable[[], Value]) -> Job[Value]:
        await self._writer.acquire()
        try:
            if self._stopped:
                reason = "the server is stopping or restarting. Nothing was changed: try again."
                raise HTTPException(503, reason, {"Retry-After": "1"})
            self.write_begun = monotonic()
            job = Job(work)
        except BaseException:
            self._writer.release()
            raise
        job.done.add_done_callback(self._end_write)
        return job

    def _end_write(self, _: object = None) -> None:
        self._writer.release()

    def _abandon(self, job: Job[Any]) -> None:
        if not job.done.done():
            job.abandon()
            self.runaways.add(job)
            job.done.add_done_callback(lambda _: self.runaways.discard(job))


def out_of_time(seconds: float | None, remark: str = "") -> TimeLimitError:
    """The error for a request that has used up its time."""
    return TimeLimitError(f"no answer within the time limit of {seconds or 0:g} s.{remark}")
