"""Slows a crash loop down, whatever supervises the bot: Discord resets a token after 1,000 connections in a day."""

from contextlib import suppress
from pathlib import Path

_HOUR = 3_600
_CONNECTIONS_AN_HOUR = 24


def _recent(folder: Path, now: float) -> list[float]:
    """Return the times of the last hour's connections."""
    with suppress(OSError, ValueError):
        return [time for time in map(float, (folder / "connections").read_text().split()) if 0 <= now - time < _HOUR]
    return []


def note_connection(folder: Path, now: float) -> None:
    """Record a connection in the data folder, where it outlives the process."""
    times = [*_recent(folder, now), now]
    with suppress(OSError):
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        (folder / "connections").write_text("\n".join(map(str, times)))


def wait_before_connecting(folder: Path, now: float) -> float:
    """Return the seconds until the last hour holds fewer connections than its allowance."""
    times = _recent(folder, now)
    return times[-_CONNECTIONS_AN_HOUR] + _HOUR - now if len(times) >= _CONNECTIONS_AN_HOUR else 0.0
