"""The connection to Discord."""

import asyncio
import logging
import time
from itertools import chain, repeat

import aiohttp
import discord

from bot.discord_app.buttons import handle_click
from bot.discord_app.conversation.addressing import Address, Payload, address_of
from bot.discord_app.conversation.listener import Listener
from bot.discord_app.dispatcher import Dispatcher
from bot.discord_app.identity import with_known_channel
from bot.discord_app.process.login import proxy
from bot.discord_app.process.restarts import note_connection
from bot.discord_app.tree import Tree
from bot.settings import Settings

log = logging.getLogger(__name__)
# A connection for each command of a burst would pass the usual limit of 1,024 open files.
_MOST_CONNECTIONS = 200
_RETRY_SECONDS = (30, 120, 600, 3_600)
# These come with the message intents. An edit is never answered, so discord.py need not build anything from them.
_IGNORED_EVENTS = ("MESSAGE_UPDATE", "MESSAGE_DELETE", "MESSAGE_DELETE_BULK")
_INSTALL_ADVICE = "In the Developer Portal, under Installation, tick both User Install and Guild Install."


class Curvebot(discord.AutoShardedClient):
    """The Discord client, which registers the commands and passes on interactions and messages."""

    def __init__(self, dispatcher: Dispatcher, settings: Settings) -> None:
        hears = settings.messages == "on"
        super().__init__(
            intents=discord.Intents(guilds=True, guild_messages=hears, dm_messages=hears),
            allowed_mentions=discord.AllowedMentions.none(),
            max_messages=None,
            proxy=proxy(),
            connector=aiohttp.TCPConnector(limit=_MOST_CONNECTIONS),
            shard_count=settings.shard_count,
            shard_ids=settings.shard_ids,  # type: ignore[arg-type]
        )
        self.dispatcher = dispatcher
        self.tree = Tree(self, dispatcher)
        self._folder = settings.folder
        self._connected_shards: set[int] = set()
        parse = self._connection.parsers["INTERACTION_CREATE"]
        self._connection.parsers["INTERACTION_CREATE"] = lambda payload: parse(with_known_channel(payload))
        self.listener = Listener(self, dispatcher)
        self._connection.parsers["MESSAGE_CREATE"] = self._sift_message
        self._connection.parsers.update(dict.fromkeys(_IGNORED_EVENTS, lambda _payload: None))
        self.has_commands = True
        self._retrying: asyncio.Task[None] | None = None

    def _sift_message(self, payload: Payload) -> None:
        """Build a message and pass it on if it is for the bot. Any other is dropped unread."""
        if address := address_of(payload, self):
            channel, _ = self._connection._get_guild_channel(payload)  # type: ignore[arg-type]
            message = discord.Message(state=self._connection, channel=channel, data=payload)  # type: ignore[arg-type]
            self.dispatch("addressed", message, address)

    async def on_addressed(self, message: discord.Message, address: Address) -> None:
        """Answer a message that is for the bot."""
        await self.listener.hear(message, address)

    @property
    def is_connected(self) -> bool:
        """Whether all of this process's shards are connected."""
        return bool(self._connected_shards) and self._connected_shards >= set(
            self.shard_ids or range(self.shard_count or 1)
        )

    async def _register(self) -> bool:
        """Register the commands with Discord, and return whether that worked."""
        try:
            log.info("registered %d commands", len(await self.tree.sync()))
            self.has_commands = True
        except (discord.HTTPException, aiohttp.ClientError, OSError) as error:
            self.has_commands = False
            if isinstance(error, discord.HTTPException):
                reason = f"{error.status}, code {error.code}: {' '.join(error.text.split())[:300]}"
                advice = _INSTALL_ADVICE if error.status < 500 else ""
            else:
                reason = type(error).__name__
                advice = ""
            log.error("Discord did not register the commands (%s). %s It will be tried again.", reason, advice)
        return self.has_commands

    async def _keep_registering(self) -> None:
        """Try to register the commands, at growing intervals, until it works."""
        for seconds in chain(_RETRY_SECONDS, repeat(_RETRY_SECONDS[-1])):
            await asyncio.sleep(seconds)
            if await self._register():
                return

    async def setup_hook(self) -> None:
        """Register the commands. Of several processes, only the one with shard 0 does."""
        if 0 in (self.shard_ids or [0]) and not await self._register():
            self._retrying = asyncio.create_task(self._keep_registering())

    async def before_identify_hook(self, shard_id: int | None, *, initial: bool = False) -> None:
        """Count each new connection, so that a crash loop can be slowed down."""
        await asyncio.to_thread(note_connection, self._folder, time.time())
        await super().before_identify_hook(shard_id, initial=initial)

    async def on_interaction(self, interaction: discord.Interaction) -> None:
        """Handle buttons and forms. The command tree handles the rest."""
        is_click = interaction.type in (discord.InteractionType.component, discord.InteractionType.modal_submit)
        if is_click and not await self.listener.held.handle_click(interaction):
            await handle_click(self.dispatcher, interaction)

    async def on_shard_connect(self, shard_id: int) -> None:
        self._connected_shards.add(shard_id)

    async def on_shard_resumed(self, shard_id: int) -> None:
        self._connected_shards.add(shard_id)

    async def on_shard_disconnect(self, shard_id: int) -> None:
        self._connected_shards.discard(shard_id)
