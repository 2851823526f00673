import math
import re

import pytest

from bot.output.export import csv_bytes
from bot.output.table import table_text

EXAMPLE = "/curve 2.0 2.2 2.4 2.6 2.8"


def column(reply, name):
    return [row[name] for row in reply.rows]


def test_the_five_year_example(ask):
    reply = ask(EXAMPLE)
    assert reply.headline == "Average discount factor 0.9285"
    assert table_text(reply.tables[0]).splitlines() == [
        "Tenor   Spot Discount Forward",
        "1Y    2.000% 0.980392  2.000%",
        "2Y    2.200% 0.957411  2.400%",
        "3Y    2.400% 0.931323  2.801%",
        "4Y    2.600% 0.902424  3.202%",
        "5Y    2.800% 0.871033  3.604%",
    ]
    assert [step.split("(")[0].strip(" =") for step in reply.working[5:]] == ["DF"] * 5 + ["Forward"] * 4 + ["Average"]
    assert column(reply, "quote") == [2.0, 2.2, 2.4, 2.6, 2.8]


@pytest.mark.parametrize(
    "line",
    [
        *(
            f"/curve 6m=-0.5 1y=2 30m=3 type:{kind} comp:{comp}"
            for kind in ("spot", "forward")
            for comp in ("annual", "monthly", "continuous", "simple")
        ),
        "/curve 3m=2 1y=2.5 5y=3 type:par comp:semiannual interp:cubic",
        "/curve 1m=4 1y=4.2 5y=4.3 market:ust",
        "/curve 0.98 0.95 type:df",
        "/df rate:-0.5 years:18m comp:quarterly amount:1,000",
        "/rate 7y, 2y3y, 3x6, 1s2s3s curve:2 3 3.5",
        "/bond T 4 1/4 11/15/28 price:99-16 method:treasury curve:4",
        "/bill 13w discount:4.1",
        "/pv (50k) 100k curve:3",
        "/solvency margin 100 50 curve:3 regime:uk-life",
        "/solvency curve 2 2.5 3 ufr:3.3 method:fsp",
    ],
)
def test_the_working_is_arithmetic_that_a_reader_can_redo(ask, line):
    def evaluated(formula):
        for shown, python in (("−", "-"), ("×", "*"), ("^", "**"), ("ln", "log"), (",", "")):
            formula = formula.replace(shown, python)
        return eval(re.sub(r"([0-9.]+)%", r"(\1/100)", formula), {"exp": math.exp, "log": math.log})

    checked = 0
    for step in ask(line).working[:40]:
        *_, formula, result = ["", *re.split(r" = |: ", re.sub(r", (by|to) .*", "", step).replace(" bp", "/10000"))]
        if re.fullmatch(r"(?:[-−+×/^()0-9.,% ]|exp|ln)+", formula) and re.fullmatch(r"[-+0-9.,%/]+", result):
            slack = 1e-5 if result.endswith(("%", "/10000")) else 3 * 0.1 ** len(result.partition(".")[2])
            assert evaluated(formula) == pytest.approx(evaluated(result), abs=slack), step
            checked += 1
    assert checked >= 3


def test_df_gives_the_same_rate_in_each_compounding(ask):
    reply = ask("/df rate:4.5 years:3 comp:quarterly amount:250k")
    assert reply.values["present_value"] == pytest.approx(250_000 / 1.01125**12)
    for row in reply.rows:
        again = ask(f"/df {row['rate_pct']} years:3 comp:{row['comp']}")
        assert again.values["discount_factor"] == pytest.approx(1.01125**-12)


def test_a_long_curve_shows_its_key_tenors_and_exports_all(ask):
    reply = ask("/curve " + "3 " * 150)
    assert [row[0] for row in reply.tables[0].rows][-3:] == ["100Y", "120Y", "150Y"]
    assert "key tenors of 150" in reply.notes[0]
    assert len(csv_bytes(reply).splitlines()) == 151


@pytest.mark.parametrize(
    "options",
    [
        "1w=2 1.5m=2.1 1y=2.123456789012 type:forward comp:simple",
        "1y=3 5y=3.5 type:par comp:semiannual interp:cubic date:2026-01-02",
        "0.99 0.95 type:df interp:linear",
        "1m=4 2y=3.7 10y=3.9 market:sofr date:2026-02-27",
        "3",
    ],
)
def test_an_export_reads_back_as_the_same_curve(ask, tmp_path, options):
    reply = ask(f"/curve {options}")
    (path := tmp_path / "my curve.csv").write_bytes(csv_bytes(reply))
    again = ask(f'/import "{path}"')
    assert (again.rows, again.values) == (reply.rows, reply.values)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("/crve 2", "/curve"),
        ("/df 4.5", "needs `years`"),
        ("/df rate:4 years:3 rate:5", "twice"),
        ("/df rate:4 years:3 comp:weekly", "`weekly`"),
        ("/curve 2 3 compounding:annual", "Did you mean `comp`"),
        ("/df rate:4 years:3 amount:10m", "10mm"),
        ("/df rate:-100 years:1", "floor"),
        ("/df rate:1000 years:200 comp:continuous", "overflows"),
        ("/curve 2 market:sofr type:forward", "contradicts"),
        ("/curve 2 date:01/02/2026", "two ways"),
        ("/curve 2 name:9", "letter"),
        ("/library", "`list`"),
        ("/import nowhere.csv", "no file"),
        ("/curve 2 private:maybe", "`maybe`"),
        ("/bond T 4 5/15/31 price:99 yield:4", "not both"),
        ("/bond T 4 5/15/21 price:99", "matured"),
        ("/bond T 4 5/15/31", "`price` or `yield`"),
        ("/bill 13w", "either"),
        ("/check hello curve:2", "no marks"),
        ("/check 5y 3", "no curve yet"),
        ("/check 1y 2 curve:2 tolerance:-1", "zero or more"),
        ("/pv 1y=5 curve:2 timing:mid", "bare list"),
        ("/solvency margin 1y=5 curve:2", "year 0"),
        ("/rate 0y curve:2", "end after"),
    ],
)
def test_refusals_name_the_cause(refusal, line, cause):
    assert cause in refusal(line)


def test_the_day_of_a_review_is_not_the_curve_s(ask, tmp_path):
    (tmp_path / "c.csv").write_text("Tenor,Spot\n1Y,2.1\n2Y,2.2\nSource: Group Risk. Checked 12.05.2026")
    assert ask("/import file:c.csv").curve.spec.date is None


def test_one_year_forwards_over_calendar_years_are_a_curve(ask, tmp_path):
    (tmp_path / "c.csv").write_text("Year,1y forward\n2027,2.0\n2028,2.4\n2029,2.8")
    assert len(ask("/import file:c.csv").curve.spec.tenors) == 3


def test_yesterday_in_chat_dates_nothing(ask):
    assert ask("/curve Yesterday I sent the wrong ones. 1y 3.2 2y 3.4").curve.spec.date is None
