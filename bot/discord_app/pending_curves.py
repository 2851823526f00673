"""Holds a channel's commands back while a curve is being posted there.

A posted curve becomes the channel's only after it is seen, yet whoever has seen it must already find it there.
"""

import asyncio
from collections.abc import Iterator
from contextlib import contextmanager


class PendingCurves:
    """The curves that are being sent, by channel."""

    def __init__(self) -> None:
        self._under_way: dict[str, set[asyncio.Future[None]]] = {}

    @contextmanager
    def sending(self, place: str) -> Iterator[None]:
        """Mark a curve as on its way to a channel for the length of the block."""
        done: asyncio.Future[None] = asyncio.get_running_loop().create_future()
        self._under_way.setdefault(place, set()).add(done)
        try:
            yield
        finally:
            done.set_result(None)
            self._under_way[place].remove(done)
            if not self._under_way[place]:
                del self._under_way[place]

    async def settled(self, place: str, seconds: float) -> None:
        """Wait, for at most so many seconds, until the curves now on their way to a channel have been recorded."""
        if under_way := self._under_way.get(place):
            await asyncio.wait(under_way, timeout=seconds)
