"""Fetches attachments a few at a time, since a file takes many times its size in memory."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from weakref import WeakValueDictionary

import aiohttp
import discord

from engine import InputError
from engine.reading.sources import require_small

_DOWNLOADS_AT_ONCE, _READ_AT_ONCE, _DOWNLOAD_SECONDS = 3, 2, 60


class Uploads:
    def __init__(self) -> None:
        self._downloads, self._reading = asyncio.Semaphore(_DOWNLOADS_AT_ONCE), asyncio.Semaphore(_READ_AT_ONCE)
        self._turns: WeakValueDictionary[str, asyncio.Lock] = WeakValueDictionary()

    @asynccontextmanager
    async def opened(self, attachment: discord.Attachment, user_id: str) -> AsyncIterator[bytes]:
        """One file of each user is in line at a time, so that nobody's pile holds up the others."""
        require_small(attachment.size)
        turn = self._turns.setdefault(user_id, asyncio.Lock())
        async with turn, self._downloads:
            try:
                data = await asyncio.wait_for(attachment.read(), _DOWNLOAD_SECONDS)
            except (discord.HTTPException, aiohttp.ClientError, OSError):
                raise InputError("The file could not be downloaded from Discord. Attach it again.") from None
            async with self._reading:
                yield data
