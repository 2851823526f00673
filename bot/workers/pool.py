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
from bot.workers.lane import Lane, OnDemandLane, ProcessLane, TooCostlyError
from engine.errors import InputError
from engine.reading.screens import RecognisedTable

log = logging.getLogger(__name__)
Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
COMMAND_SECONDS, _CHART_SECONDS = 15, 5
_LONGEST_WAIT_FOR_CHART = 15
_PICTURE_SECONDS, _PICTURE_IDLE_SECONDS, _MOST_PICTURES = 60, 120, 6


class WorkerPool:
    def __init__(self, commands: Sequence[Lane], charts: Sequence[Lane], chart_queue: int, pictures: Lane) -> None:
        self._commands, self._charts, self._pictures = FairQueue(commands), FairQueue(charts), FairQueue([pictures])
        self._lookers = Counter[str]()
        self._chart_places = len(charts) + chart_queue

    async def _work(self, queue: FairQueue[Lane], user: str, job: Callable[..., Result], *arguments: object) -> Result:
        async with queue.turn(user) as lane:
            running = asyncio.ensure_future(lane.run(job, *arguments))
            try:
                return await asyncio.shield(running)
            except asyncio.CancelledError:
                # The asker has stopped waiting, but the lane is not free until its job ends.
                await asyncio.gather(running, return_exceptions=True)
                raise

    async def work(
        self,
        user: str,
        job: Callable[Concatenate[Service, Arguments], Result],
        *arguments: Arguments.args,
        **_: Arguments.kwargs,
    ) -> Result:
        return await self._work(self._commands, user, job, *arguments)

    async def look(self, user: str, data: bytes) -> list[RecognisedTable]:
        if not is_installed():
            raise InputError(MISSING)
        if self._lookers[user] > 1 or self._lookers.total() >= _MOST_PICTURES:
            raise InputError("Other pictures are still being read. Send this one again in a minute.")
        self._lookers[user] += 1
        try:
            return await self._work(self._pictures, user, jobs.look, data)
        finally:
            self._lookers -= Counter([user])

    async def draw(self, user: str, chart: bytes) -> bytes | None:
        """A chart that cannot be had is None, and never an exception."""
        if not self._chart_places:
            return None
        self._chart_places -= 1
        try:
            return await asyncio.wait_for(self._work(self._charts, user, jobs.draw, chart), _LONGEST_WAIT_FOR_CHART)
        except Exception as error:
            log.warning("a chart was not drawn: %s", trace(error).rpartition("\n")[2])
            return None
        finally:
            self._chart_places += 1


@contextmanager
def running_pool(settings: Settings) -> Iterator[WorkerPool]:
    os.environ.pop("DISCORD_TOKEN", None)  # workers have no use for it
    commands = [ProcessLane(settings, COMMAND_SECONDS) for _ in range(settings.workers)]
    charts = [ProcessLane(settings, _CHART_SECONDS) for _ in range(settings.chart_workers)]
    for_pictures = settings.model_copy(update={"worker_memory_mb": settings.picture_memory_mb})
    pictures = OnDemandLane(for_pictures, _PICTURE_SECONDS, _PICTURE_IDLE_SECONDS)
    try:
        # Migrating loads 11 MiB of libraries, so a worker does it and is then replaced. The gateway reports any fault.
        with suppress(StoreError, TooCostlyError):
            asyncio.run(commands[-1].run(jobs.open_store))
        # The queue hands out the last lane first. The others start when they are first needed.
        commands[-1].start()
        charts[-1].start()
        yield WorkerPool(commands, charts, settings.chart_queue, pictures)
    finally:
        with ThreadPoolExecutor() as threads:
            threads.map(ProcessLane.close, (*commands, *charts, pictures))
