import sys
from contextlib import closing

import psutil
import pytest

from bot.output.charts.pool import ChartPool
from bot.replies.chart import Chart, Panel, Series

CHART = Chart("Title", "", "", (Panel((Series("line", "blue", (0, 1), (1, 2)),)),))


def process_ids(pool):
    return [worker.process.pid for worker in pool._workers]


def drawn(pool, chart=CHART):
    return (pool.submit(chart).result(60) or b"").startswith(b"\x89PNG")


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_the_pool_recovers_from_a_killed_worker_a_hung_one_and_a_bad_chart(monkeypatch):
    monkeypatch.setenv("DISCORD_TOKEN", "secret")
    with closing(ChartPool(1, 1, timeout=1.5)) as pool:
        assert drawn(pool)
        worker = psutil.Process(*process_ids(pool))
        assert "DISCORD_TOKEN" not in worker.environ()
        assert not drawn(pool, Chart("No panels", "", "", ()))
        assert process_ids(pool) == [worker.pid]
        worker.suspend()
        doomed = pool.submit(CHART)
        worker.kill()
        doomed.result(60)
        assert drawn(pool)
        psutil.Process(*process_ids(pool)).suspend()
        hung, waiting, surplus = (pool.submit(CHART) for _ in range(3))
        assert surplus.done()
        assert (surplus.result(), hung.result(60)) == (None, None)
        assert waiting.result(60)
        (last,) = process_ids(pool)
    assert not psutil.pid_exists(last)


def test_a_worker_that_cannot_start_costs_only_the_chart():
    with closing(ChartPool(1, 0, command=(sys.executable, "-c", "raise SystemExit"))) as pool:
        assert not drawn(pool)
