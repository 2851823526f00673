"""Puts first responses before all other work when many commands arrive together."""

import asyncio
from collections.abc import Iterator
from contextlib import contextmanager

_MOST_WHILE_QUIET = 24


class InFlight:
    """Counts the interactions and messages being handled, and the interactions that still need a first response."""

    def __init__(self) -> None:
        self.count = 0
        self._unacknowledged = 0
        self._backlog_cleared = asyncio.Event()
        self._idle = asyncio.Event()
        self._backlog_cleared.set()
        self._idle.set()

    @property
    def is_busy(self) -> bool:
        """Whether so many are in flight that a new one should be deferred at once."""
        return self.count > _MOST_WHILE_QUIET

    def arrived(self) -> None:
        """Count a new interaction."""
        self.count += 1
        self._unacknowledged += 1
        self._idle.clear()
        if self._unacknowledged > 2 * _MOST_WHILE_QUIET:
            self._backlog_cleared.clear()

    def acknowledged(self) -> None:
        """Note that an interaction no longer needs its first response."""
        self._unacknowledged -= 1
        if self._unacknowledged <= _MOST_WHILE_QUIET:
            self._backlog_cleared.set()

    def left(self) -> None:
        """Note that an interaction is finished."""
        self.count -= 1
        if not self.count:
            self._idle.set()

    @contextmanager
    def without_deadline(self) -> Iterator[None]:
        """Count an ordinary message, which needs no first response, for the length of the block."""
        self.count += 1
        self._idle.clear()
        try:
            yield
        finally:
            self.left()

    async def backlog_cleared(self) -> None:
        """Wait until few interactions still need their first response."""
        await self._backlog_cleared.wait()

    async def idle(self) -> None:
        """Wait until nothing is in flight."""
        await self._idle.wait()
