"""Puts first responses before all other work when many commands arrive together."""

import asyncio

_FEW = 24


class InFlight:
    def __init__(self) -> None:
        self.in_flight, self._unacknowledged = 0, 0
        self._calm, self._idle = asyncio.Event(), asyncio.Event()
        self._calm.set()
        self._idle.set()

    @property
    def is_large(self) -> bool:
        return self.in_flight > _FEW

    def arrived(self) -> None:
        self.in_flight += 1
        self._unacknowledged += 1
        self._idle.clear()
        if self._unacknowledged > 2 * _FEW:
            self._calm.clear()

    def acknowledged(self) -> None:
        self._unacknowledged -= 1
        if self._unacknowledged <= _FEW:
            self._calm.set()

    def left(self) -> None:
        self.in_flight -= 1
        if not self.in_flight:
            self._idle.set()

    async def calm(self) -> None:
        await self._calm.wait()

    async def idle(self) -> None:
        await self._idle.wait()
