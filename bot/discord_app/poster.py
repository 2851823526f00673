"""Posts scheduled commands. Any process may, since posting needs no shard."""

import asyncio
import logging
import zlib
from contextlib import suppress
from datetime import datetime
from zoneinfo import ZoneInfo

import aiohttp
import discord

from bot.discord_app.desk import Desk
from bot.discord_app.messages import post_message
from bot.replies.answer import Refusal
from bot.requests.faults import refusal_for
from bot.service import Service
from bot.store.asker import Asker
from bot.store.database import StoreError
from bot.store.schedules import Schedule, Schedules
from bot.workers import jobs

log = logging.getLogger(__name__)
_POLL_SECONDS, _LATEST_SECONDS = 2, 3_600
_ENDED = "Ended, since its channel is gone. Remove it."
_PAUSED = "Paused, since Curvebot may no longer post in its channel. Mend that, then remove it and add it again."
_GONE, _CLOSED = {10003, 10004}, {50001, 50013, 50083, 160005}


class Poster:
    def __init__(self, client: discord.Client, desk: Desk, service: Service) -> None:
        self._client, self._desk, self._service = client, desk, service
        self._schedules, self._posting = Schedules(service.database), set[asyncio.Task[None]]()

    async def _send(self, schedule: Schedule, now: datetime) -> str | None:
        """What went wrong, if anything."""
        crew, turn = self._desk.crew, f"schedules of {schedule.scope}"
        asker = Asker(schedule.author_id, schedule.author_name, schedule.scope, schedule.place, parent=schedule.parent)
        post = await self._desk.with_feeds(
            lambda tried: crew.work(turn, jobs.scheduled, asker, schedule.line, schedule.number, now, tried)
        )
        if isinstance(post, Refusal):
            return f"The last post was refused: {post.message}"
        message = post_message(post, await crew.draw(turn, post.chart) if post.chart else None)
        # With one nonce, a request that is repeated after an error makes no second message.
        nonce = f"{zlib.crc32(schedule.scope.encode()):x}.{schedule.number}.{int(schedule.due_at or 0):x}"[:25]
        try:
            await self._client.get_partial_messageable(schedule.channel_id).send(
                **message.arguments("files"), nonce=nonce
            )
        except BaseException:
            if post.result_id:
                await crew.work(turn, Service.withdraw, asker, post.result_id)
            raise
        return None

    async def _post(self, schedule: Schedule, now: datetime) -> None:
        trouble: str | None = "The last post was skipped, since it was over an hour late."
        try:
            if now.timestamp() - (schedule.due_at or 0) <= _LATEST_SECONDS:
                trouble = await self._send(schedule, now.astimezone(ZoneInfo(schedule.zone)))
        except discord.HTTPException as error:
            trouble = f"The last post failed: Discord answered {error.status}, code {error.code}."
            if error.code in _GONE:
                trouble = _ENDED
            elif error.code in _CLOSED or isinstance(error, discord.Forbidden):
                trouble = _PAUSED
        except (aiohttp.ClientError, OSError):
            trouble = "The last post failed: Discord could not be reached."
        except Exception as error:
            trouble = f"The last post failed: {refusal_for(error).message}"
        log.info("a scheduled post %s", "failed" if trouble else "went out")
        if trouble != schedule.trouble:
            with suppress(StoreError):
                await asyncio.to_thread(self._schedules.report, schedule, trouble, stops=trouble in (_ENDED, _PAUSED))

    async def post_due(self) -> None:
        now = self._service.clock()
        for schedule in await asyncio.to_thread(self._schedules.claim_due, now):
            self._posting.add(task := asyncio.create_task(self._post(schedule, now)))
            task.add_done_callback(self._posting.discard)

    async def run(self, stop: asyncio.Event) -> None:
        while not stop.is_set():
            if self._client.user:  # logged in
                with suppress(StoreError):
                    await self.post_due()
            with suppress(TimeoutError):
                await asyncio.wait_for(stop.wait(), _POLL_SECONDS)

    async def finish(self, seconds: float) -> None:
        """A post that was claimed has no second chance."""
        if self._posting:
            await asyncio.wait(self._posting, timeout=seconds)
