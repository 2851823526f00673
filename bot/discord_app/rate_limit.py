"""Limits how fast one user can ask."""

import time
from collections import OrderedDict, deque
from collections.abc import Callable

_WINDOW_SECONDS = 60


class RateLimiter:
    """Allows each user so many commands in any minute."""

    def __init__(self, per_minute: int, clock: Callable[[], float] = time.monotonic) -> None:
        self.per_minute = per_minute
        self._clock = clock
        self._recent: OrderedDict[int, deque[float]] = OrderedDict()

    def _forget_idle_users(self, now: float) -> None:
        """Drop the users whose last command is older than the window. They are kept in order of that command."""
        while self._recent and next(iter(self._recent.values()))[-1] <= now - _WINDOW_SECONDS:
            self._recent.popitem(last=False)

    def seconds_to_wait(self, user_id: int) -> float:
        """Return the seconds until the user may ask. If that is zero, the command is counted."""
        now = self._clock()
        self._forget_idle_users(now)
        times = self._recent.setdefault(user_id, deque(maxlen=self.per_minute))
        if len(times) == self.per_minute and times[0] > now - _WINDOW_SECONDS:
            return times[0] + _WINDOW_SECONDS - now
        times.append(now)
        self._recent.move_to_end(user_id)
        return 0.0
