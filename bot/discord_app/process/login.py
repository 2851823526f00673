"""One clear line for each way that connecting can fail."""

from collections.abc import Iterator
from contextlib import contextmanager

import aiohttp
import discord

from bot.feeds.network import UNTRUSTED, proxy_for
from bot.settings import SettingsError

_REJECTED = "Discord rejected DISCORD_TOKEN. Copy a new one from the Developer Portal, under Bot, Reset Token."
_BAD_SHARDS = "Discord rejected the shards. Check CURVEBOT_SHARD_COUNT and CURVEBOT_SHARD_IDS."
_FATAL_CLOSES = {4004: _REJECTED, 4010: _BAD_SHARDS, 4011: _BAD_SHARDS}

# The bot has no voice, so the warnings that voice libraries are missing are noise.
discord.VoiceClient.warn_nacl = discord.VoiceClient.warn_dave = False


def proxy() -> str | None:
    """Return the environment's proxy for Discord, which discord.py does not read by itself."""
    return proxy_for(discord.http.Route.BASE)


@contextmanager
def explained_login() -> Iterator[None]:
    """Turn a failure to connect into one clear line.

    A SettingsError needs a person. A ConnectionError may pass, and is worth a restart.
    """
    try:
        yield
    except discord.LoginFailure:
        raise SettingsError(_REJECTED) from None
    except discord.ConnectionClosed as error:
        raise SettingsError(
            _FATAL_CLOSES.get(error.code, f"Discord closed the connection for good, with code {error.code}.")
        ) from None
    except aiohttp.ClientConnectorCertificateError:
        raise ConnectionError(f"Discord {UNTRUSTED}.") from None
    except (discord.DiscordException, aiohttp.ClientError, OSError) as error:
        raise ConnectionError(f"Discord cannot be reached ({type(error).__name__}).") from None
