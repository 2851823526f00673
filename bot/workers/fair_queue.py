"""Shares a few workers among many users, in turn."""

import asyncio
from collections import OrderedDict, deque
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager
from typing import Generic, TypeVar

Worker = TypeVar("Worker")


class FairQueue(Generic[Worker]):
    """A user has one worker at a time, and then goes to the back of the line."""

    def __init__(self, workers: Sequence[Worker]) -> None:
        self._free, self._served = list(workers), set[str]()
        self._line: OrderedDict[str, deque[asyncio.Future[Worker]]] = OrderedDict()
        self.waiting = 0

    def _hand_out(self) -> None:
        while self._free and (user := next((user for user in self._line if user not in self._served), None)):
            turn = self._line[user].popleft()
            if not self._line[user]:
                del self._line[user]
            if not turn.cancelled():
                self._served.add(user)
                turn.set_result(self._free.pop())

    def _give_back(self, user: str, worker: Worker) -> None:
        self._served.discard(user)
        self._free.append(worker)
        if user in self._line:
            self._line.move_to_end(user)
        self._hand_out()

    @asynccontextmanager
    async def turn(self, user: str) -> AsyncIterator[Worker]:
        granted: asyncio.Future[Worker] = asyncio.get_running_loop().create_future()
        self._line.setdefault(user, deque()).append(granted)
        self._hand_out()
        self.waiting += 1
        try:
            worker = await granted
        except asyncio.CancelledError:
            if not granted.cancelled():
                self._give_back(user, granted.result())
            raise
        finally:
            self.waiting -= 1
        try:
            yield worker
        finally:
            self._give_back(user, worker)
