"""The optional health endpoint."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from aiohttp import web

from bot.discord_app.client import Curvebot
from bot.settings import Settings, SettingsError
from bot.store.database import Database, StoreError


def _store_is_up(database: Database) -> bool:
    """Tell whether the store answers."""
    try:
        database.check()
    except StoreError:
        return False
    return True


@asynccontextmanager
async def health_endpoint(client: Curvebot, database: Database, settings: Settings) -> AsyncIterator[None]:
    """Serve /health for the length of the block, if a port is set."""

    async def report(_: web.Request) -> web.Response:
        store = await asyncio.to_thread(_store_is_up, database)
        state = {"gateway": client.is_connected, "store": store, "commands": client.has_commands}
        return web.json_response(state, status=200 if all(state.values()) else 503)

    app = web.Application()
    app.router.add_get("/health", report)
    runner = web.AppRunner(app, access_log=None, shutdown_timeout=1)
    await runner.setup()
    try:
        if settings.health_port:
            try:
                await web.TCPSite(runner, settings.health_host, settings.health_port).start()
            except OSError:
                raise SettingsError(f"CURVEBOT_HEALTH_PORT: port {settings.health_port} cannot be opened.") from None
        yield
    finally:
        await runner.cleanup()
