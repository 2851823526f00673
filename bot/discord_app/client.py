"""The connection to Discord."""

import asyncio
import logging
import time

import discord

from bot.discord_app.buttons import handle_click
from bot.discord_app.desk import Desk
from bot.discord_app.process.restarts import note_connection
from bot.discord_app.tree import Tree
from bot.settings import Settings

log = logging.getLogger(__name__)


class Curvebot(discord.AutoShardedClient):
    def __init__(self, desk: Desk, settings: Settings) -> None:
        super().__init__(
            intents=discord.Intents(guilds=True),
            allowed_mentions=discord.AllowedMentions.none(),
            max_messages=None,
            shard_count=settings.shard_count,
            shard_ids=settings.shard_ids,  # type: ignore[arg-type]
        )
        self.desk, self.tree = desk, Tree(self, desk)
        self._folder = settings.folder
        self._connected: set[int] = set()

    @property
    def is_connected(self) -> bool:
        return bool(self._connected) and self._connected >= set(self.shard_ids or range(self.shard_count or 1))

    async def setup_hook(self) -> None:
        """Of several processes, the one with shard 0 registers the commands."""
        if 0 in (self.shard_ids or [0]):
            try:
                log.info("registered %d commands", len(await self.tree.sync()))
            except discord.HTTPException as error:
                log.error("Discord answered %s to the commands, so those registered before stay", error.status)

    async def before_identify_hook(self, shard_id: int | None, *, initial: bool = False) -> None:
        await asyncio.to_thread(note_connection, self._folder, time.time())
        await super().before_identify_hook(shard_id, initial=initial)

    async def on_interaction(self, interaction: discord.Interaction) -> None:
        if interaction.type in (discord.InteractionType.component, discord.InteractionType.modal_submit):
            await handle_click(self.desk, interaction)

    async def on_shard_connect(self, shard_id: int) -> None:
        self._connected.add(shard_id)

    async def on_shard_resumed(self, shard_id: int) -> None:
        self._connected.add(shard_id)

    async def on_shard_disconnect(self, shard_id: int) -> None:
        self._connected.discard(shard_id)
