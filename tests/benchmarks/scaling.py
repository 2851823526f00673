"""Ten times the input should cost at most ten times as much, and a little for noise."""

import tempfile
from contextlib import closing, suppress
from datetime import date, timedelta
from functools import partial
from pathlib import Path

import numpy as np

from bot.output.pages import pages
from bot.service import Service
from bot.store.database import Database
from bot.terminal.session import Output, Session
from engine import InputError
from engine.reading.phrases.runs.run import read_run
from tests.benchmarks.curves import DAY
from tests.benchmarks.timing import race

LINEAR = 12
AWKWARD_TEXTS = [
    "5y 3.52/54 ",
    "1",
    "1 ",
    "1,",
    "1.1/",
    "5y",
    "5y ",
    "5y, ",
    "T 4 ",
    "- ",
    "5y a ",
    "5y\n",
    "df ",
    "1/1/",
    "5y 1 ",
    "*",
    "\n1",
]


def _reading(unit, length, times):
    def read():
        for _ in range(times):
            with suppress(InputError):
                read_run((unit * length)[:length], DAY)

    return read


def results():
    # Both sides read as much text, so linear time gives 1 and quadratic time 10.
    work, against = f"6,000 characters of marks, the worst of {len(AWKWARD_TEXTS)} kinds", "ten times 600 characters"
    sides = ((_reading(unit, 6_000, 1), _reading(unit, 600, 10)) for unit in AWKWARD_TEXTS)
    races = (race(work, against, *pair, None, at_most=1.5) for pair in sides)
    yield max(races, key=lambda result: result.ours / result.theirs)
    with tempfile.TemporaryDirectory() as folder, closing(Database(Path(folder) / "store")) as database:
        session = Session(Service(database), Output(Path(folder)))

        def scaled(work, against, line, count):
            def answered(count):
                reply = session.answer(f"{line(count)} private:true")
                pages(reply)
                return len(reply.rows) == count

            sides = (lambda: answered(count)), (lambda: answered(count // 10))
            return race(work, against, *sides, lambda *both: all(both), at_most=LINEAR)

        def curve(count):
            return " ".join(f"{600 // count * step}m={2 + step / count:.3f}" for step in range(1, count + 1))

        def flows(count):
            return " ".join(f"{day}d 5" for day in range(1, count + 1))

        yield scaled("/curve on 300 par rates", "30 rates", lambda count: f"/curve {curve(count)} type:par", 300)
        yield scaled(
            "/pv on 800 flows, near the 6,000-character limit", "80 flows", lambda n: f"/pv {flows(n)} curve:3", 800
        )
        yield _many_flows(session, Path(folder))


def _many_flows(session, folder):
    def value(count):
        reply = session.answer(f"/pv Claims file:{folder / f'{count}.csv'} curve:3")
        pages(reply)
        return reply.values["present_value"] / count

    for count in (100_000, 10_000):
        rows = (
            f"{date.today() + timedelta(1 + row * 20_000 // count)},{1000 + row % 97}.25,40.5" for row in range(count)
        )
        (folder / f"{count}.csv").write_text("\n".join(["Date,Claims,Expenses", *rows]))
    sides = (lambda: value(100_000)), (lambda: value(10_000))
    agree = partial(np.allclose, rtol=0.01)
    return race("/pv on a file of 100,000 dated flows", "10,000 flows", *sides, agree, rounds=3, at_most=LINEAR)
