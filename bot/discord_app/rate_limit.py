"""Limits how fast one user can ask."""

import time
from collections import OrderedDict, deque
from collections.abc import Callable

_WINDOW_SECONDS = 60


class RateLimiter:
    def __init__(self, per_minute: int, clock: Callable[[], float] = time.monotonic) -> None:
        self.per_minute, self._clock = per_minute, clock
        self._recent: OrderedDict[int, deque[float]] = OrderedDict()

    def seconds_to_wait(self, user_id: int) -> float:
        """Zero if the user may ask now, which is then counted; otherwise the seconds until they may."""
        now = self._clock()
        while self._recent and next(iter(self._recent.values()))[-1] <= now - _WINDOW_SECONDS:
            self._recent.popitem(last=False)
        times = self._recent.setdefault(user_id, deque(maxlen=self.per_minute))
        if len(times) == self.per_minute and times[0] > now - _WINDOW_SECONDS:
            return times[0] + _WINDOW_SECONDS - now
        times.append(now)
        self._recent.move_to_end(user_id)
        return 0.0
