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
    """Return the result of work for a form or a suggestion, which cannot follow a deferral.

    Late work is cancelled without being waited for, and TimeoutError is raised.
    """
    task = asyncio.ensure_future(work)
    done, _ = await asyncio.wait([task], timeout=VALIDATION_SECONDS)
    if not done:
        task.cancel()
        raise TimeoutError
    return task.result()


class Responder:
    """Sends the responses to one interaction, and remembers which have gone."""

    def __init__(self, interaction: discord.Interaction, in_flight: InFlight) -> None:
        self.interaction = interaction
        self._in_flight = in_flight
        self._began = time.monotonic()
        in_flight.arrived()
        self._acknowledged = False
        self._has_placeholder = False  # a deferral that still waits for its content
        self.is_private = False  # of the first response; Discord can force it on a user install
        self.may_turn_public = False  # a private placeholder is only a precaution, and gives way to a public answer

    @property
    def elapsed(self) -> float:
        """The seconds since the interaction arrived."""
        return time.monotonic() - self._began

    async def _first_response(self, call: Awaitable[discord.InteractionCallbackResponse | None], private: bool) -> None:
        """Make the call that acknowledges the interaction, and note whether it turned out private."""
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
        """Stop counting the interaction as in flight."""
        if not self._acknowledged:
            self._in_flight.acknowledged()
        self._in_flight.left()

    async def _defer(self, private: bool | None) -> None:
        """Acknowledge the interaction with a placeholder, or with None as an edit that is to come."""
        thinking = private is not None
        await self._first_response(
            self.interaction.response.defer(ephemeral=bool(private), thinking=thinking), bool(private)
        )
        self._has_placeholder = thinking

    async def wait(
        self, work: Coroutine[Any, Any, Result], *, private: bool | None, until: float = VALIDATION_SECONDS
    ) -> Result:
        """Return the work's result, and defer if it is not done `until` seconds after arrival.

        When the bot is busy, it defers before the work even starts. `private=None` defers an edit instead.
        """
        with closing(work):
            if not self._acknowledged and self._in_flight.is_busy:
                await self._defer(private)
            if self._acknowledged:
                await self._in_flight.backlog_cleared()
                return await work
            task = asyncio.ensure_future(work)
            try:
                done, _ = await asyncio.wait([task], timeout=max(until - self.elapsed, 0.005))
                if not done:
                    await self._defer(private)
                return await task
            finally:
                if task.cancel():
                    await asyncio.wait([task])

    async def send(self, message: Message, *, private: bool) -> None:
        """Send a message as the first response, in place of the placeholder, or as a follow-up."""
        interaction = self.interaction
        if not self._acknowledged and sum(len(file.data) for file in message.attachments) > _QUICK_UPLOAD_BYTES:
            await self._defer(private)
        if not self._acknowledged:
            sending = interaction.response.send_message(**message.arguments("files"), ephemeral=private)
            await self._first_response(sending, private)
        elif self._has_placeholder and self.is_private and self.may_turn_public and not private:
            await interaction.delete_original_response()
            self._has_placeholder = False
            sent = await interaction.followup.send(**message.arguments("files"), wait=True)
            self.is_private = sent.flags.ephemeral
        elif self._has_placeholder and (self.is_private or not private):
            await interaction.edit_original_response(**message.arguments("attachments"))
        else:
            if self._has_placeholder:
                # A follow-up would take over the public placeholder, and be public too.
                await interaction.delete_original_response()
            await interaction.followup.send(**message.arguments("files"), ephemeral=private)
        self._has_placeholder = False

    async def update(self, message: Message) -> None:
        """Edit the message whose button was pressed, and keep its chart.

        Discord does not list a file that an embed shows, so the edit must list none. An edit that is itself the first
        response has been seen to drop the files anyway.
        """
        if not self._acknowledged:
            await self._defer(None)
        await self.interaction.edit_original_response(**message.arguments(None))
