"""Answers one interaction within Discord's rules: one first response, in three seconds, whose visibility is final."""

import asyncio
import time
from collections.abc import Awaitable, Coroutine
from contextlib import closing
from typing import Any, TypeVar

import discord

from bot.discord_app.in_flight import InFlight
from bot.discord_app.messages import Message

Result = TypeVar("Result")
# Long enough for nearly all input to be validated before the reply's visibility is fixed.
VALIDATION_SECONDS = 1.7
_ALREADY_ACKNOWLEDGED = 40060
_QUICK_UPLOAD_BYTES = 200_000  # an upload counts against the three seconds


async def in_time(work: Coroutine[Any, Any, Result]) -> Result:
    """For a form or a suggestion, which cannot follow a deferral. Late work raises TimeoutError, and winds up alone."""
    task = asyncio.ensure_future(work)
    if not (await asyncio.wait([task], timeout=VALIDATION_SECONDS))[0]:
        task.cancel()
        raise TimeoutError
    return task.result()


class Responder:
    def __init__(self, interaction: discord.Interaction, in_flight: InFlight) -> None:
        self.interaction, self._in_flight, self._began = interaction, in_flight, time.monotonic()
        in_flight.arrived()
        self._acknowledged = False
        self._placeholder = False  # a deferral that still waits for its content
        self.is_private = False  # of the first response; Discord can force it on a user install

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._began

    async def _first_response(self, call: Awaitable[discord.InteractionCallbackResponse | None], private: bool) -> None:
        self.is_private = private
        try:
            response = await call
            self.is_private = private or bool(response and response.is_ephemeral())
        except discord.HTTPException as error:
            # After a 5xx discord.py tries again, and the first try may have gone through.
            if error.code != _ALREADY_ACKNOWLEDGED:
                raise
        self._acknowledged = True
        self._in_flight.acknowledged()

    def finish(self) -> None:
        if not self._acknowledged:
            self._in_flight.acknowledged()
        self._in_flight.left()

    async def _defer(self, private: bool | None) -> None:
        thinking = private is not None
        await self._first_response(
            self.interaction.response.defer(ephemeral=bool(private), thinking=thinking), bool(private)
        )
        self._placeholder = thinking

    async def wait(
        self, work: Coroutine[Any, Any, Result], *, private: bool | None, until: float = VALIDATION_SECONDS
    ) -> Result:
        """Defers if the work is not done `until` seconds after arrival, or in a crowd before it even starts.

        `private=None` defers an edit instead.
        """
        with closing(work):
            if not self._acknowledged and self._in_flight.is_busy:
                await self._defer(private)
            if self._acknowledged:
                await self._in_flight.backlog_cleared()
                return await work
            task = asyncio.ensure_future(work)
            try:
                if not (await asyncio.wait([task], timeout=max(until - self.elapsed, 0.005)))[0]:
                    await self._defer(private)
                return await task
            finally:
                if task.cancel():
                    await asyncio.wait([task])

    async def send(self, message: Message, *, private: bool) -> None:
        interaction = self.interaction
        if not self._acknowledged and sum(len(file.data) for file in message.attachments) > _QUICK_UPLOAD_BYTES:
            await self._defer(private)
        if not self._acknowledged:
            sending = interaction.response.send_message(**message.arguments("files"), ephemeral=private)
            await self._first_response(sending, private)
        elif self._placeholder and (self.is_private or not private):
            await interaction.edit_original_response(**message.arguments("attachments"))
        else:
            if self._placeholder:
                # A follow-up would take over the public placeholder, and be public too.
                await interaction.delete_original_response()
            await interaction.followup.send(**message.arguments("files"), ephemeral=private)
        self._placeholder = False

    async def update(self, message: Message) -> None:
        """Edits the message whose button was pressed, and keeps its chart.

        Discord does not list a file that an embed shows, so the edit must list none. An edit that is itself the first
        response has been seen to drop the files anyway.
        """
        if not self._acknowledged:
            await self._defer(None)
        await self.interaction.edit_original_response(**message.arguments(None))
