"""Writes in a channel within the bot's rights there.

Anybody can mention the bot where it may not write, and Discord bans an address after 10,000 refused requests in ten
minutes. So the rights are looked at first, and a channel that refuses all the same is left alone for a while.
"""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress

import discord

from bot.discord_app.conversation.plain import without_embed
from bot.discord_app.conversation.recent import Recent
from bot.discord_app.dispatcher import BLOCK_CODES, UNREACHABLE
from bot.discord_app.messages import Message

# Typing is a request like any other, and most answers come sooner than this.
_SECONDS_BEFORE_TYPING = 1.0
_TYPING_SECONDS = 9  # Discord shows it for ten
_NO_HISTORY = 160002
_CLOSED_CODES = {10003, 50001, 50007, 50013, 50083, 160005}


class ChannelClosedError(ConnectionError):
    """The channel has refused the bot a short while ago, so no request was made."""


def is_closed_by(error: discord.HTTPException) -> bool:
    """Tell whether an error means that the channel would refuse any message, and not only this one."""
    if error.code in BLOCK_CODES:
        return False
    return error.code in _CLOSED_CODES or isinstance(error, discord.Forbidden)


def rights_in(message: discord.Message) -> discord.Permissions | None:
    """Return the bot's rights where a message was written, or None if it may not write there or cannot tell."""
    channel = message.channel
    if isinstance(channel, discord.DMChannel):
        return channel.permissions_for(None)
    is_thread = isinstance(channel, discord.Thread)
    if not message.guild or not message.guild.me or (isinstance(channel, discord.Thread) and not channel.parent):
        return None
    rights = channel.permissions_for(message.guild.me)
    may_send = rights.send_messages_in_threads if is_thread else rights.send_messages
    return rights if rights.view_channel and may_send else None


class ChannelWriter:
    """Answers one message in its channel. `closed` holds the channels that have lately refused the bot."""

    def __init__(self, question: discord.Message, rights: discord.Permissions, closed: Recent[bool]) -> None:
        self.question = question
        self.rights = rights
        self._closed = closed

    @asynccontextmanager
    async def _request(self) -> AsyncIterator[None]:
        """Allow a request unless the channel is closed, and close the channel if it refuses."""
        channel_id = self.question.channel.id
        if self._closed.get(channel_id):
            raise ChannelClosedError
        try:
            yield
        except discord.HTTPException as error:
            if is_closed_by(error):
                self._closed.add(channel_id, True)
            raise

    async def _keep_typing(self) -> None:
        """Wait a moment, and then show the bot as typing until cancelled."""
        await asyncio.sleep(_SECONDS_BEFORE_TYPING)
        with suppress(*UNREACHABLE):
            while True:
                async with self._request():
                    await self.question.channel.typing()
                await asyncio.sleep(_TYPING_SECONDS)

    @asynccontextmanager
    async def typing_if_slow(self) -> AsyncIterator[None]:
        """Show the bot as typing if the block takes long."""
        typing = asyncio.create_task(self._keep_typing())
        try:
            yield
        finally:
            typing.cancel()

    async def _post(self, message: Message, *, as_reply: bool) -> None:
        """Make the one request that posts a message, which pings nobody."""
        arguments = message.arguments("files")
        if as_reply:
            arguments["reference"] = self.question.to_reference(fail_if_not_exists=False)
        # With one nonce, a request that is repeated after an error makes no second message.
        await self.question.channel.send(
            **arguments, nonce=self.question.id, allowed_mentions=discord.AllowedMentions.none()
        )

    async def send(self, message: Message) -> None:
        """Send the answer: as a reply and with its embed, as far as the bot's rights go."""
        allowed = message if self.rights.embed_links else without_embed(message)
        as_reply = self.rights.read_message_history
        async with self._request():
            try:
                await self._post(allowed, as_reply=as_reply)
            except discord.HTTPException as error:
                if not as_reply or error.code != _NO_HISTORY:
                    raise
                await self._post(allowed, as_reply=False)
