"""Puts first responses before all other work when many commands arrive together."""

import asyncio

_MOST_WHILE_QUIET = 24


class InFlight:
    def __init__(self) -> None:
        self.count, self._unacknowledged = 0, 0
        self._backlog_cleared, self._idle = asyncio.Event(), asyncio.Event()
        self._backlog_cleared.set()
        self._idle.set()

    @property
    def is_busy(self) -> bool:
        return self.count > _MOST_WHILE_QUIET

    def arrived(self) -> None:
        self.count += 1
        self._unacknowledged += 1
        self._idle.clear()
        if self._unacknowledged > 2 * _MOST_WHILE_QUIET:
            self._backlog_cleared.clear()

    def acknowledged(self) -> None:
        self._unacknowledged -= 1
        if self._unacknowledged <= _MOST_WHILE_QUIET:
            self._backlog_cleared.set()

    def left(self) -> None:
        self.count -= 1
        if not self.count:
            self._idle.set()

    async def backlog_cleared(self) -> None:
        await self._backlog_cleared.wait()

    async def idle(self) -> None:
        await self._idle.wait()
