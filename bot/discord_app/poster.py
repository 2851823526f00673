"""Posts scheduled commands. Any process may, since posting needs no shard."""

import asyncio
import logging
import zlib
from collections import defaultdict
from contextlib import suppress
from datetime import datetime
from zoneinfo import ZoneInfo

import aiohttp
import discord

from bot.discord_app.dispatcher import Dispatcher
from bot.discord_app.messages import Message, post_message
from bot.replies.answer import Refusal
from bot.requests.faults import refusal_for
from bot.service import Service
from bot.store.asker import Asker
from bot.store.database import StoreError
from bot.store.schedules import PostSchedule, ScheduleStore
from bot.workers import jobs

log = logging.getLogger(__name__)
_POLL_SECONDS, _LATEST_SECONDS = 2, 3_600
_ENDED = "Ended, since its channel is gone. Remove it."
_PAUSED = "Paused, since Curvebot may no longer post in its channel. Mend that, then remove it and add it again."
_GONE, _CLOSED = {10003, 10004}, {50001, 50013, 50083, 160005}
_UNCONFIRMED = "The last post was begun, and is not known to have arrived."


def _trouble_from(error: Exception) -> str:
    if isinstance(error, discord.HTTPException):
        if error.code in _GONE:
            return _ENDED
        if error.code in _CLOSED or isinstance(error, discord.Forbidden):
            return _PAUSED
        return f"The last post failed: Discord answered {error.status}, code {error.code}."
    if isinstance(error, aiohttp.ClientError | OSError):
        return "The last post failed: Discord could not be reached."
    return f"The last post failed: {refusal_for(error).message}"


def _asker(schedule: PostSchedule) -> Asker:
    return Asker(schedule.author_id, schedule.author_name, schedule.scope, schedule.place, parent=schedule.parent)


def _turn(schedule: PostSchedule) -> str:
    return f"schedules of {schedule.scope}"


class Poster:
    """A post is claimed only when it is ready to send, so a stop leaves the others due."""

    def __init__(self, client: discord.Client, dispatcher: Dispatcher, service: Service) -> None:
        self._client, self._dispatcher, self._service = client, dispatcher, service
        self._schedules, self._is_stopping = ScheduleStore(service.database), False
        self._posting: dict[tuple[str, int], asyncio.Task[None]] = {}
        self._sending: defaultdict[str, asyncio.Lock] = defaultdict(asyncio.Lock)

    async def _prepare(self, schedule: PostSchedule, now: datetime) -> tuple[jobs.Post, Message] | str:
        """The post, or why there is none."""
        if now.timestamp() - (schedule.due_at or 0) > _LATEST_SECONDS:
            return "The last post was skipped, since it was over an hour late."
        workers, turn = self._dispatcher.workers, _turn(schedule)
        asked = _asker(schedule), schedule.line, schedule.number, now.astimezone(ZoneInfo(schedule.zone))
        try:
            post = await self._dispatcher.with_feeds(lambda tried: workers.work(turn, jobs.scheduled, *asked, tried))
        except Exception as error:
            post = refusal_for(error)
        if isinstance(post, Refusal):
            return f"The last post was refused: {post.message}"
        return post, post_message(post, await workers.draw(turn, post.chart) if post.chart else None)

    async def _send(self, schedule: PostSchedule, post: jobs.Post, message: Message) -> str | None:
        """What went wrong, if anything."""
        # With one nonce, a request that is repeated after an error makes no second message.
        nonce = f"{zlib.crc32(schedule.scope.encode()):x}.{schedule.number}.{int(schedule.due_at or 0):x}"[:25]

        async def send() -> bool:
            channel = self._client.get_partial_messageable(schedule.channel_id)
            await channel.send(**message.arguments("files"), nonce=nonce)
            return True

        try:
            await self._dispatcher.deliver(_turn(schedule), _asker(schedule), post, send)
        except Exception as error:
            return _trouble_from(error)
        return None

    async def _post(self, schedule: PostSchedule, now: datetime) -> None:
        ready = await self._prepare(schedule, now)
        trouble: str | None = ready if isinstance(ready, str) else _UNCONFIRMED
        # Discord takes a channel's messages a few at a time, and one that waits there must not be claimed yet.
        async with self._sending[schedule.place]:
            with suppress(StoreError):
                if self._is_stopping or not await asyncio.to_thread(self._schedules.claim, schedule, now, trouble):
                    return
                if not isinstance(ready, str):
                    trouble = await self._send(schedule, *ready)
                    stops = trouble in (_ENDED, _PAUSED)
                    await asyncio.to_thread(self._schedules.report, schedule, trouble, stops=stops)
                log.info("a scheduled post %s", "failed" if trouble else "went out")

    async def post_due(self) -> list[asyncio.Task[None]]:
        now = self._service.clock()
        self._posting = {key: task for key, task in self._posting.items() if not task.done()}
        for schedule in await asyncio.to_thread(self._schedules.due, now):
            if (key := (schedule.scope, schedule.number)) not in self._posting:
                self._posting[key] = asyncio.create_task(self._post(schedule, now))
        return list(self._posting.values())

    async def run(self, stop: asyncio.Event) -> None:
        while not stop.is_set():
            if self._client.user:  # logged in
                with suppress(StoreError):
                    await self.post_due()
            with suppress(TimeoutError):
                await asyncio.wait_for(stop.wait(), _POLL_SECONDS)

    async def finish(self, seconds: float) -> None:
        """Waits for the posts that are claimed, which have no second chance."""
        self._is_stopping = True
        with suppress(TimeoutError):
            async with asyncio.timeout(seconds):
                for lock in list(self._sending.values()):
                    async with lock:
                        pass
        for task in self._posting.values():
            task.cancel()
