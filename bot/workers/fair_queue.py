"""Shares a few workers among many users, in turn."""

import asyncio
from collections import OrderedDict, deque
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager
from typing import Generic, TypeVar

Worker = TypeVar("Worker")


class FairQueue(Generic[Worker]):
    """A queue in which a user has one worker at a time, and then goes to the back."""

    def __init__(self, workers: Sequence[Worker]) -> None:
        self._free = list(workers)
        self._users_at_work: set[str] = set()
        self._waiting_turns: OrderedDict[str, deque[asyncio.Future[Worker]]] = OrderedDict()
        self.waiting = 0

    def _hand_out(self) -> None:
        """Give each free worker to the first waiting user who has none."""
        while self._free:
            user = next((user for user in self._waiting_turns if user not in self._users_at_work), None)
            if not user:
                return
            turn = self._waiting_turns[user].popleft()
            if not self._waiting_turns[user]:
                del self._waiting_turns[user]
            if not turn.cancelled():
                self._users_at_work.add(user)
                turn.set_result(self._free.pop())

    def _give_back(self, user: str, worker: Worker) -> None:
        """Free a user's worker, and send the user to the back of the queue."""
        self._users_at_work.discard(user)
        self._free.append(worker)
        if user in self._waiting_turns:
            self._waiting_turns.move_to_end(user)
        self._hand_out()

    @asynccontextmanager
    async def turn(self, user: str) -> AsyncIterator[Worker]:
        """Wait for a worker, and hold it for the length of the block."""
        granted: asyncio.Future[Worker] = asyncio.get_running_loop().create_future()
        self._waiting_turns.setdefault(user, deque()).append(granted)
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
