"""Wide tables cost no more than their cells."""

from contextlib import suppress
from itertools import count

from bot.output.charts.draw import draw
from engine import InputError, read_file
from tests.benchmarks.charts import fresh_charts
from tests.benchmarks.curves import DAY
from tests.benchmarks.timing import race


def _scenarios(columns):
    """No two alike, so that no cell comes from a cache."""
    heading, shifts = ",".join(f"Scenario {number}" for number in range(columns)), count()
    files = [
        "\n".join(
            [f"Tenor,{heading}"]
            + [
                ",".join([f"{y}Y", *(f"{2 + y / 30 + n / 1e3 + k / 7:.5f}" for n in range(columns))])
                for y in range(1, 31)
            ]
        ).encode()
        for k in range(4)
    ]

    def read():
        with suppress(InputError):
            return read_file(files[next(shifts) % len(files)], DAY)

    return read


def results():
    charts, wide = fresh_charts(), _scenarios(1_000)
    work = "30 tenors by 1,000 scenarios, asked about"
    yield race(work, "100 scenarios", wide, _scenarios(100), None, rounds=5, at_most=12)
    yield race(
        work, "100 charts", wide, lambda: [draw(next(charts)).png() for _ in range(100)], None, rounds=3, at_most=1
    )
