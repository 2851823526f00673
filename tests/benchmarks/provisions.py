import tempfile
from contextlib import closing
from pathlib import Path

import numpy as np

from bot.output.charts.draw import draw
from bot.output.pages import pages
from bot.service import Service
from bot.store.database import Database
from bot.terminal.session import Output, Session
from tests.benchmarks.timing import race


def results():
    with tempfile.TemporaryDirectory() as folder, closing(Database(Path(folder) / "store")) as database:
        session = Session(Service(database), Output(Path(folder)))
        chart = session.answer("/curve 2.0 2.2 2.4 2.6 2.8").chart
        for months in (720, 72):
            rows = (
                [month, *(f"{at * 1000 * 0.995**month:.2f}" for at in range(1, 21))] for month in range(1, months + 1)
            )
            lines = (
                ",".join(map(str, row)) for row in (["Month", *(f"Product {chr(65 + at)}" for at in range(20))], *rows)
            )
            (Path(folder) / f"{months}.csv").write_text("\n".join(lines))

        def provisions(months):
            reply = session.answer(f"/solvency provisions all scr:6000 curve:3 file:{folder}/{months}.csv")
            pages(reply)
            draw(reply.chart).png()
            times = np.arange(1, months + 1)
            return np.isclose(reply.values["bel"], (210_000 * 0.995**times / 1.03 ** (times / 12)).sum())

        def charts():
            return all(draw(chart).png() for _ in range(20))

        work, sides = "Provisions for 60 years of monthly flows in 20 products", (charts, lambda: provisions(72))
        for against, other, at_most in zip(("20 charts", "6 years"), sides, (1, 12), strict=True):
            yield race(
                work, against, lambda: provisions(720), other, lambda *both: all(both), rounds=7, at_most=at_most
            )
