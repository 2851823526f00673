"""Takes an interaction from arrival to reply, with everything slow kept off the event loop."""

import asyncio
import logging
import math
from collections.abc import Awaitable, Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import ParamSpec, TypeVar

import aiohttp
import discord

from bot.discord_app.flood import FloodGate
from bot.discord_app.identity import asker_of
from bot.discord_app.messages import actions, is_editable, refusal_message, reply_message
from bot.discord_app.responder import Responder
from bot.discord_app.uploads import Uploads
from bot.output.charts.pool import ChartPool
from bot.output.pages import pages
from bot.replies.answer import Refusal, Reply
from bot.requests.command import Command
from bot.requests.faults import refusal_for
from bot.requests.request import Upload
from bot.service import Service
from bot.store.asker import Asker
from bot.store.database import StoreError

log = logging.getLogger(__name__)
Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
Handler = Callable[[Responder, Asker], Awaitable[Refusal | None]]
_THREADS, _MOST_IN_FLIGHT = 6, 1_000
# A chart that is ready by then saves a round trip; a later one is not worth risking the deadline for.
_DIRECT_REPLY_SECONDS = 0.25
_CHART_SECONDS = 15
_UNSEEN = Reply(
    title="Only you can see that curve", headline="Discord made the reply private, so it is not this channel's curve"
)
_GONE = {10062, 10015, 50027}  # the interaction or its token has expired: another request would only count against us
_UNREACHABLE = (discord.HTTPException, aiohttp.ClientError, OSError)


class Desk:
    def __init__(self, service: Service, charts: ChartPool, commands_per_minute: int) -> None:
        self.service, self._charts, self._gate = service, charts, FloodGate(commands_per_minute)
        self._threads = ThreadPoolExecutor(_THREADS, "command")
        self.uploads = Uploads()
        self._in_flight, self._idle, self._closing = 0, asyncio.Event(), False
        self._idle.set()

    def off_loop(
        self, work: Callable[Arguments, Result], *args: Arguments.args, **kwargs: Arguments.kwargs
    ) -> Awaitable[Result]:
        return asyncio.get_running_loop().run_in_executor(self._threads, lambda: work(*args, **kwargs))

    def _turn_away(self, user_id: int) -> Refusal | None:
        if self._closing or self._in_flight > _MOST_IN_FLIGHT:
            return Refusal(f"Curvebot is {'restarting' if self._closing else 'overloaded'}. Try again in a minute.")
        if wait := self._gate.wait_for(user_id):
            limit = f"the limit of {self._gate.per_minute} commands a minute"
            return Refusal(f"You are past {limit}. Try again in {math.ceil(wait)} s.")
        return None

    async def handle(self, interaction: discord.Interaction, name: str, handler: Handler) -> None:
        """Every command, menu and button comes through here, and so does every failure."""
        responder, outcome = Responder(interaction), "ok"
        self._in_flight += 1
        self._idle.clear()
        try:
            try:
                refusal = self._turn_away(interaction.user.id) or await handler(responder, asker_of(interaction))
            except discord.HTTPException as error:
                if error.code in _GONE:
                    raise
                refusal = refusal_for(error)
                log.warning("%s: Discord answered %s, code %s", name, error.status, error.code)
            except Exception as error:
                refusal = refusal_for(error)
            if refusal:
                outcome = "failed" if refusal.failed else "refused"
                await self._refuse(responder, refusal)
        except _UNREACHABLE as error:
            outcome = f"undelivered ({getattr(error, 'code', None) or type(error).__name__})"
        finally:
            log.info("%s %s in %.0f ms", name, outcome, responder.elapsed * 1e3)
            self._in_flight -= 1
            if not self._in_flight:
                self._idle.set()

    async def _refuse(self, responder: Responder, refusal: Refusal) -> None:
        result_id = None
        if refusal.choices or is_editable(refusal):
            keeping = self.off_loop(self.service.record_question, refusal, asker_of(responder.interaction))
            result_id = await responder.wait(keeping, private=True)
        await responder.send(refusal_message(refusal, result_id), private=True)

    async def _answer_file(
        self, command: Command, given: Mapping[str, str], asker: Asker, attachment: discord.Attachment
    ) -> Reply | Refusal:
        async with self.uploads.opened(attachment, asker.user_id) as data:
            return await self.off_loop(self.service.answer, command, given, asker, Upload(data))

    async def run(
        self,
        responder: Responder,
        asker: Asker,
        command: Command,
        given: Mapping[str, str],
        file: discord.Attachment | Upload | None = None,
    ) -> Refusal | None:
        if isinstance(file, discord.Attachment):
            work: Awaitable[Reply | Refusal] = self._answer_file(command, given, asker, file)
        else:
            work = self.off_loop(self.service.answer, command, given, asker, file)
        return await self.post(responder, asker, await responder.wait(work, private=command.is_private(given)))

    def _keep(self, reply: Reply, asker: Asker) -> tuple[Reply, list[str], str | None]:
        shown = pages(reply)
        if not (actions(reply) or reply.choices) and len(shown) == 1:
            return reply, shown, None
        kept, result_id = self.service.record(reply, asker)
        return kept, shown if result_id else pages(kept), result_id

    async def post(self, responder: Responder, asker: Asker, answer: Reply | Refusal) -> Refusal | None:
        """Stores the reply before sending it, so that its buttons and its curve work from the moment it is seen."""
        if isinstance(answer, Refusal):
            return answer
        drawing = asyncio.wrap_future(self._charts.submit(answer.chart)) if answer.chart else None
        result_id, is_seen = None, False

        async def prepare() -> tuple[Reply, list[str], bytes | None]:
            nonlocal result_id
            reply, shown, result_id = await self.off_loop(self._keep, answer, asker)
            with suppress(TimeoutError):
                return reply, shown, await asyncio.wait_for(drawing, _CHART_SECONDS) if drawing else None
            return reply, shown, None

        try:
            reply, shown, png = await responder.wait(prepare(), private=answer.private, until=_DIRECT_REPLY_SECONDS)
            await responder.send(reply_message(reply, shown, result_id, png), private=reply.private)
            is_seen = not responder.is_private
        finally:
            if result_id and not is_seen and not answer.private:
                with suppress(StoreError):
                    await self.off_loop(self.service.withdraw, result_id, asker)
        if answer.curve and not (is_seen or answer.private):
            await responder.send(reply_message(_UNSEEN, pages(_UNSEEN), None), private=True)
        return None

    async def drain(self, seconds: float) -> None:
        """Turns new work away, and lets the replies in flight finish."""
        self._closing = True
        with suppress(TimeoutError):
            await asyncio.wait_for(self._idle.wait(), seconds)
        self._threads.shutdown(wait=False, cancel_futures=True)
