"""Ten years of an official curve, from what is kept."""

import tempfile
from contextlib import closing
from pathlib import Path

from bot.output.charts.draw import draw
from bot.output.pages import pages
from bot.service import Service
from bot.store.database import Database
from bot.terminal.session import Output, Session
from tests.benchmarks.timing import race
from tests.bot.feeds.mirror import Mirror


def results():
    with tempfile.TemporaryDirectory() as folder, Mirror() as mirror, closing(Database(Path(folder) / "db")) as store:
        session = Session(Service(store), Output(Path(folder)), mirror.url)
        chart = session.answer("/curve 2.0 2.2 2.4 2.6 2.8").chart
        for point in ("2s10s curve:ust", "5y5y curve:ecb"):

            def history(point=point):
                reply = session.answer(f"/history {point} since:2016-01-01 until:2025-12-31")
                return pages(reply) and draw(reply.chart).png() and reply

            def ten_charts():
                return [draw(chart).png() for _ in range(10)]

            work = f"/history {point}, ten years with its chart"
            yield race(work, "ten charts", history, ten_charts, lambda reply, _: len(reply.rows) > 2_400, at_most=1)
        mirror.shutdown()
