"""Warm worker processes behind a bounded queue. A chart that cannot be had is None, and never an exception."""

import logging
import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Sequence
from concurrent.futures import Future
from contextlib import suppress

from bot.replies.chart import Chart

log = logging.getLogger(__name__)
WORKER = (sys.executable, "-P", "-m", "bot.output.charts.worker")
# A first start builds matplotlib's font cache.
_START_SECONDS = 90
Job = tuple[Chart, "Future[bytes | None]"]


class _Worker:
    def __init__(self, command: Sequence[str], timeout: float) -> None:
        self._command, self._timeout = command, timeout
        self.process: subprocess.Popen[bytes] | None = None

    def _exchange(self, process: "subprocess.Popen[bytes]", chart: Chart | None, seconds: float) -> bytes | str:
        """Killing a process that is late ends the read that waits for it."""
        assert process.stdin and process.stdout
        watchdog = threading.Timer(seconds, process.kill)
        watchdog.daemon = True
        watchdog.start()
        try:
            if chart:
                pickle.dump(chart, process.stdin)
                process.stdin.flush()
            answer: bytes | str = pickle.load(process.stdout)
            return answer
        finally:
            watchdog.cancel()

    def draw(self, chart: Chart | None) -> bytes | None:
        """Starts the process if it is not running. With no chart, that is all it does."""
        try:
            if self.process is None or self.process.poll() is not None:
                self.stop()
                env = {
                    name: value for name, value in os.environ.items() if not name.startswith(("DISCORD", "CURVEBOT"))
                }
                env["OPENBLAS_NUM_THREADS"] = "1"
                self.process = subprocess.Popen(self._command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=env)
                self._exchange(self.process, None, _START_SECONDS)
            answer = self._exchange(self.process, chart, self._timeout) if chart else None
        except (OSError, EOFError, pickle.UnpicklingError):
            log.warning("a chart worker died or hung, and will be replaced")
            self.stop()
            return None
        if isinstance(answer, str):
            log.error("a chart could not be drawn: %s", answer)
            return None
        return answer

    def stop(self) -> None:
        process, self.process = self.process, None
        if process:
            process.kill()
            with suppress(OSError), process:
                pass


class ChartPool:
    def __init__(self, workers: int, waiting: int, *, timeout: float = 5, command: Sequence[str] = WORKER) -> None:
        self._jobs: queue.SimpleQueue[Job | None] = queue.SimpleQueue()
        self._places = threading.BoundedSemaphore(workers + waiting)
        self._workers = [_Worker(command, timeout) for _ in range(workers)]
        self._threads = [
            threading.Thread(target=self._serve, args=(w,), name="chart", daemon=True) for w in self._workers
        ]
        self._closed = False
        for thread in self._threads:
            thread.start()

    def _serve(self, worker: _Worker) -> None:
        worker.draw(None)
        while job := self._jobs.get():
            chart, result = job
            wanted = result.set_running_or_notify_cancel()
            png = worker.draw(chart) if wanted and not self._closed else None
            self._places.release()
            if wanted:
                result.set_result(png)
        worker.stop()

    def submit(self, chart: Chart) -> "Future[bytes | None]":
        result: Future[bytes | None] = Future()
        if not self._closed and self._places.acquire(blocking=False):
            self._jobs.put((chart, result))
        else:
            result.set_result(None)
        return result

    def close(self) -> None:
        self._closed = True
        for worker in self._workers:
            self._jobs.put(None)
            if process := worker.process:
                process.kill()
        for thread in self._threads:
            thread.join()
