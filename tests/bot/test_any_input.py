"""Whatever is typed, the answer is a refusal or a reply that Discord and a phone can show."""

import json
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from rich.cells import cell_len

from bot.commands import all_commands
from bot.discord_app.messages import refusal_message
from bot.output.charts.draw import draw
from bot.output.export import csv_bytes, json_line
from bot.output.pages import pages
from bot.replies.answer import Refusal
from bot.requests.request import Upload
from tests.bot.output.charts.test_draw import assert_legible

NUMBERS = [
    "0",
    "1",
    "2",
    "3",
    "2.5",
    "2,5",
    "-0.5",
    "4.25",
    "30",
    "99.5",
    "0.97",
    "200",
    "999",
    "-99.9",
    "1e-9",
    "1e17",
    "150",
]
TENORS = ["1d", "1w", "3m", "1y", "2y", "10y", "50y", "200y", "0y", "0.0001y", "1y6m", "o/n"]
OTHERS = [
    "5y5y",
    "3x6",
    "2s10s",
    "2s5s10s",
    "df",
    "par",
    "spot",
    "T",
    "UKT",
    "4 1/4",
    "11/15/34",
    "2030-02-28",
    "1900-01-01",
    "2299-12-31",
    "99-16+",
    "10mm",
    "50M",
    "(5)",
    "nan",
    "eur",
    "eur@1",
    "+25bp",
    "%",
    "@everyone",
    "```",
    "$x^$",
    "😀",
    "",
]
atoms = st.sampled_from(NUMBERS + TENORS + OTHERS)
numbers, tenors = st.sampled_from(NUMBERS), st.sampled_from(TENORS)
dates = st.dates().map(str) | st.sampled_from(["2026-05-14", "2026-11-15", "2028-02-29", "2100-12-31", "2299-01-01"])
separators = st.sampled_from([" ", " ", " ", "=", ",", ", ", ";", "\t", "\n", "/", "-", ""])
noise = st.lists(st.tuples(atoms, separators).map("".join), max_size=10).map("".join) | st.text(max_size=20)
lists = st.lists(numbers, min_size=1, max_size=5).map(" ".join)
pairs = st.dictionaries(tenors, numbers, min_size=1, max_size=5).map(
    lambda d: " ".join(f"{k}={v}" for k, v in d.items())
)
points = st.sampled_from([*TENORS, *OTHERS[:4], "3y df", "9y par", "100y100y", "2030-02-28", "2026-05-14"])
bonds = st.builds("{} {} {}".format, st.sampled_from(["T", "UKT", "DBR", ""]), numbers, dates)
marks = st.lists(st.builds("{} {}".format, points | bonds, numbers), min_size=1, max_size=5).map("; ".join)
PLAUSIBLE = {
    **dict.fromkeys(
        ["rates", "curve", "first", "second", "cashflows", "scr", "weights"], lists | pairs | st.just("eur")
    ),
    **dict.fromkeys(["date", "settle", "dated", "first_coupon", "maturity"], dates),
    **dict.fromkeys(["years", "llp", "convergence"], tenors),
    "query": st.lists(points, min_size=1, max_size=4).map(", ".join),
    "marks": marks,
    "bond": bonds,
    "name": st.sampled_from(["eur", "曲線", "a_b_c"]),
}
cells = st.lists(st.lists(atoms | numbers | tenors | dates, max_size=4), max_size=6)
files = (
    st.builds(lambda rows, sep: "\n".join(sep.join(row) for row in rows).encode(), cells, st.sampled_from(",;\t"))
    | st.binary()
)


def assert_presentable(answer):
    json.loads(json_line(answer))
    if isinstance(answer, Refusal):
        assert not answer.failed
        assert 10 < len(refusal_message(answer).content) <= 2000
        return
    csv_bytes(answer)
    for page in pages(answer):
        assert len(page) <= 4096
        assert page.count("```") % 2 == 0
        assert "@everyone" not in page or "```" in page
        for block in re.findall(r"```\n(.*?)```", page, re.DOTALL):
            assert max(map(cell_len, block.splitlines())) <= 30
    if answer.chart:
        assert_legible(draw(answer.chart))


@pytest.mark.parametrize("name", [name for name in all_commands() if not name.startswith("library")] + ["library pin"])
def test_any_options(name, service, session, ask):
    command = all_commands()[name]
    ask("/curve 1y=3 5y=3.5 30y=4 market:sofr name:eur")

    @given(st.data())
    def run(data):
        given_options = {}
        for option in command.options:
            if option.kind != "flag" and (option.required or data.draw(st.integers(0, 3)) == 3):
                plausible = st.sampled_from(option.choices) if option.choices else PLAUSIBLE.get(option.name, numbers)
                given_options[option.name] = data.draw(noise if data.draw(st.integers(0, 5)) == 5 else plausible)
        upload = Upload(data.draw(files)) if "file" in given_options else None
        assert_presentable(service.answer(command, given_options, session.asker, upload))

    run()


def test_any_line(session):
    @given(st.sampled_from(list(all_commands())), noise)
    def run(name, text):
        assert_presentable(session.answer(f"/{name} {text}"))

    run()


def test_a_chart_that_overflows_beside_a_finite_answer(ask):
    assert_presentable(ask("/rate 50y curve:0 0 -99.9"))
