"""Slows a crash loop down, whatever supervises the bot: Discord resets a token after 1,000 connections in a day."""

from contextlib import suppress
from pathlib import Path

_HOUR, _FREE_CONNECTIONS = 3_600, 20
_WAIT_SECONDS = _HOUR // _FREE_CONNECTIONS


def wait_before_connecting(folder: Path, now: float, shards: int) -> int:
    """Notes this start, and gives the seconds to wait. The first twenty connections in an hour wait for nothing."""
    path, starts = folder / "starts", []
    with suppress(OSError, ValueError):
        starts = [start for start in map(float, path.read_text().split()) if 0 <= now - start < _HOUR]
    with suppress(OSError):
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        path.write_text("\n".join(map(str, [*starts[-100:], now])))
    return _WAIT_SECONDS * shards if len(starts) > 1 and len(starts) * shards >= _FREE_CONNECTIONS else 0
