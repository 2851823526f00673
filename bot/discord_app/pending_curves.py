"""A posted curve becomes the channel's only after it is seen. Whoever has seen it must already find it there."""

import asyncio
from collections.abc import Iterator
from contextlib import contextmanager


class PendingCurves:
    def __init__(self) -> None:
        self._under_way: dict[str, set[asyncio.Future[None]]] = {}

    @contextmanager
    def sending(self, place: str) -> Iterator[None]:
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
        if under_way := self._under_way.get(place):
            await asyncio.wait(under_way, timeout=seconds)
