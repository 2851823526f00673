"""What happens inside a worker process."""

import os
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from bot.logs import start_logging
from bot.service import Service
from bot.settings import Settings

Result = TypeVar("Result")
_NICENESS = 10
# Python seldom gives memory back, so a worker that has needed this much more is replaced.
_MOST_GROWTH_BYTES = 80 << 20
_service: Service | None = None
_size_at_start = 0


def _data_size() -> int:
    """Return this process's data memory in bytes, on Linux. Elsewhere it is zero, and there is no cap."""
    with suppress(OSError):
        return int(Path("/proc/self/statm").read_text().split()[5]) * os.sysconf("SC_PAGE_SIZE")
    return 0


def begin(settings: Settings) -> None:
    """Set a new worker up with its service, a low priority and a memory cap."""
    global _service, _size_at_start
    start_logging(settings.log_level)
    _service = settings.service()
    _size_at_start = _data_size()
    if sys.platform != "win32":
        import resource

        os.nice(_NICENESS)  # acknowledging a command matters more than working on one
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        if _size_at_start:
            with suppress(ValueError):  # the operator's own limit is lower
                cap = _size_at_start + (settings.worker_memory_mb << 20)
                resource.setrlimit(resource.RLIMIT_DATA, (cap, cap))


def run(job: Callable[..., Result], arguments: tuple[Any, ...]) -> tuple[Result, bool]:
    """Return a job's result, and whether this worker has grown so much that it should be replaced."""
    return job(_service, *arguments), _data_size() - _size_at_start > _MOST_GROWTH_BYTES
