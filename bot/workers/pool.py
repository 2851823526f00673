"""The workers as the gateway sees them. Charts and pictures have their own, so that text never waits for those."""

import asyncio
import logging
import os
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from typing import Concatenate, ParamSpec, TypeVar

from bot.pictures import MISSING, is_installed
from bot.requests.faults import trace
from bot.service import Service
from bot.settings import Settings
from bot.store.database import StoreError
from bot.workers import jobs
from bot.workers.fair_queue import FairQueue
from bot.workers.worker import OnDemandWorker, ProcessWorker, TooCostlyError, Worker
from engine.errors import InputError
from engine.reading.screens import RecognisedTable

log = logging.getLogger(__name__)
Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
COMMAND_SECONDS = 15
_CHART_SECONDS = 5
_LONGEST_WAIT_FOR_CHART = 15
_PICTURE_SECONDS = 60
_PICTURE_IDLE_SECONDS = 120
_MOST_PICTURES = 6


class WorkerPool:
    """The queues for commands, for charts and for pictures."""

    def __init__(
        self, commands: Sequence[Worker], charts: Sequence[Worker], chart_queue: int, pictures: Worker
    ) -> None:
        self._commands = FairQueue(commands)
        self._charts = FairQueue(charts)
        self._pictures = FairQueue([pictures])
        self._pictures_by_user = Counter[str]()
        self._free_chart_slots = len(charts) + chart_queue

    async def _work(
        self, queue: FairQueue[Worker], user: str, job: Callable[..., Result], *arguments: object
    ) -> Result:
        """Run a job when the user's turn comes in a queue."""
        async with queue.turn(user) as worker:
            running = asyncio.ensure_future(worker.run(job, *arguments))
            try:
                return await asyncio.shield(running)
            except asyncio.CancelledError:
                # The asker has stopped waiting, but the worker is not free until its job ends.
                await asyncio.gather(running, return_exceptions=True)
                raise

    async def work(
        self,
        user: str,
        job: Callable[Concatenate[Service, Arguments], Result],
        *arguments: Arguments.args,
        **_: Arguments.kwargs,
    ) -> Result:
        """Run a job on a command worker, in the user's turn."""
        return await self._work(self._commands, user, job, *arguments)

    async def recognise(self, user: str, data: bytes) -> list[RecognisedTable]:
        """Return the tables in a picture, or refuse if too many pictures are waiting."""
        if not is_installed():
            raise InputError(MISSING)
        if self._pictures_by_user[user] > 1 or self._pictures_by_user.total() >= _MOST_PICTURES:
            raise InputError("Other pictures are still being read. Send this one again in a minute.")
        self._pictures_by_user[user] += 1
        try:
            return await self._work(self._pictures, user, jobs.recognise, data)
        finally:
            self._pictures_by_user -= Counter([user])

    async def draw(self, user: str, chart: bytes) -> bytes | None:
        """Return a pickled chart as a PNG. A chart that cannot be had is None, and never an exception."""
        if not self._free_chart_slots:
            return None
        self._free_chart_slots -= 1
        try:
            return await asyncio.wait_for(self._work(self._charts, user, jobs.draw, chart), _LONGEST_WAIT_FOR_CHART)
        except Exception as error:
            log.warning("a chart was not drawn: %s", trace(error).rpartition("\n")[2])
            return None
        finally:
            self._free_chart_slots += 1


@contextmanager
def running_pool(settings: Settings) -> Iterator[WorkerPool]:
    """Start the workers, migrate the store, and stop the workers when the block ends."""
    os.environ.pop("DISCORD_TOKEN", None)  # workers have no use for it
    commands = [ProcessWorker(settings, COMMAND_SECONDS) for _ in range(settings.workers)]
    charts = [ProcessWorker(settings, _CHART_SECONDS) for _ in range(settings.chart_workers)]
    picture_settings = settings.model_copy(update={"worker_memory_mb": settings.picture_memory_mb})
    pictures = OnDemandWorker(picture_settings, _PICTURE_SECONDS, _PICTURE_IDLE_SECONDS)
    try:
        # Migrating loads 11 MiB of libraries, so a worker does it and is then replaced. The gateway reports any fault.
        with suppress(StoreError, TooCostlyError):
            asyncio.run(commands[-1].run(jobs.open_store))
        # The queue hands out the last worker first. The others start when they are first needed.
        commands[-1].start()
        charts[-1].start()
        yield WorkerPool(commands, charts, settings.chart_queue, pictures)
    finally:
        with ThreadPoolExecutor() as threads:
            threads.map(ProcessWorker.close, (*commands, *charts, pictures))
