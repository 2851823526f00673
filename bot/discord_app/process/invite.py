"""The links that install the app."""

import asyncio
import base64
from contextlib import suppress

import discord

from bot.discord_app.identity import INVITED
from bot.discord_app.process.login import explained_login, proxy
from bot.settings import Settings, SettingsError

_LINK = "https://discord.com/oauth2/authorize?client_id={}&integration_type={}&scope={}"


async def _ask_discord(token: str) -> int:
    """Log in to learn the application's id."""
    async with discord.Client(intents=discord.Intents(guilds=True), proxy=proxy()) as client:
        with explained_login():
            await client.login(token)
        assert client.application_id
        return client.application_id


def _application_id(settings: Settings) -> int:
    """Return the application's id from the settings, or else from the token, or else from Discord."""
    if settings.application_id:
        return settings.application_id
    if not settings.token:
        raise SettingsError("Set DISCORD_TOKEN, or CURVEBOT_APPLICATION_ID, to get the install links.")
    with suppress(ValueError):  # a token opens with its bot's id, which is the application's too
        return int(base64.urlsafe_b64decode(settings.token.partition(".")[0] + "=="))
    return asyncio.run(_ask_discord(settings.token))


def install_links(settings: Settings) -> str:
    """Return the two lines with the links for a server and for a user."""
    application = _application_id(settings)
    rights = INVITED.value  # for schedules and messages: slash commands need none
    return (
        f"Add to a server:      {_LINK.format(application, 0, 'applications.commands+bot')}&permissions={rights}\n"
        f"Add to your account:  {_LINK.format(application, 1, 'applications.commands')}"
    )
